from .app import program as program
from .app import run_app as run_app
from .options import DataFolderOption as DataFolderOption
from .options import StudyArgument as StudyArgument
