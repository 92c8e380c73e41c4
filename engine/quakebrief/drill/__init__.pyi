from .drill import Drill as Drill
from .drill import make_drill as make_drill
from .timeline import Inject as Inject
from .truth import HOURS as HOURS
from .truth import LAST_HOUR as LAST_HOUR
from .truth import Aftershock as Aftershock
from .truth import BuildingState as BuildingState
from .truth import HospitalState as HospitalState
