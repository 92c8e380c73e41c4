from .database import Event as Event
from .database import InspectionStore as InspectionStore
from .database import Record as Record
from .exchange import import_records as import_records
from .exchange import records_table as records_table
