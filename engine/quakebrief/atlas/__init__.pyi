from .city import Cell as Cell
from .city import ExposureRow as ExposureRow
from .city import exposure_rows as exposure_rows
from .city import first_model as first_model
from .city import matched_types as matched_types
from .city import new_study as new_study
from .places import search_places as search_places
