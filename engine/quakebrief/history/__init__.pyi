from .hindcast import DEADLY as DEADLY
from .hindcast import STRONGLY_SHAKEN as STRONGLY_SHAKEN
from .hindcast import Hindcast as Hindcast
from .hindcast import Replay as Replay
from .hindcast import run_hindcast as run_hindcast
from .scores import Score as Score
from .scores import score as score
from .scores import track_record as track_record
