from .risk import BuildingRisk as BuildingRisk
from .risk import assess_buildings as assess_buildings
from .risk import check_position as check_position
from .risk import damaged_curves as damaged_curves
from .tags import BuildingTag as BuildingTag
from .tags import Tags as Tags
from .tags import tag_buildings as tag_buildings
from .timeline import DAYS as DAYS
