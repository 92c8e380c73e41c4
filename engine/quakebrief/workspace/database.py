"""Inspections in SQLite. Rows are only ever added: a correction is a new record."""

import json
import os
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from dataclasses import asdict, dataclass
from datetime import datetime
from pathlib import Path

from platformdirs import user_data_path

from quakebrief.core import DATA_VARIABLE, InputError, suggest
from quakebrief.formats import in_utc, tidy
from quakebrief.study import Inspection, ListedBuilding

SCHEMA_VERSION = 1
_WAIT_SECONDS = 60
_SCHEMA = (
    """CREATE TABLE events (
        study TEXT NOT NULL, name TEXT NOT NULL COLLATE NOCASE, is_real INTEGER NOT NULL, origin TEXT,
        PRIMARY KEY (study, name))""",
    """CREATE TABLE inspections (
        number INTEGER PRIMARY KEY, key TEXT NOT NULL UNIQUE, study TEXT NOT NULL, event TEXT NOT NULL COLLATE NOCASE,
        inspection TEXT NOT NULL, building TEXT, FOREIGN KEY (study, event) REFERENCES events)""",
    "CREATE INDEX by_event ON inspections (study, event)",
    *(
        f"CREATE TRIGGER no_{change}_{table} BEFORE {change} ON {table} BEGIN SELECT RAISE(ABORT, 'append only'); END"
        for change in ("update", "delete")
        for table in ("events", "inspections")
    ),
    f"PRAGMA user_version = {SCHEMA_VERSION}",
)


@dataclass(frozen=True)
class Event:
    """A drill or a real earthquake, by the name of its study and its own. ``origin`` is when it struck."""

    study: str
    name: str
    is_real: bool = False
    origin: datetime | None = None


@dataclass(frozen=True)
class Record:
    """One saved inspection. Saving a ``key`` again changes nothing. ``building`` is one that the study lacks."""

    key: str
    inspection: Inspection
    building: ListedBuilding | None = None


class InspectionStore:
    """Each call is one transaction on its own connection, so any number of threads and processes may share a file."""

    def __init__(self, folder: str | Path | None = None) -> None:
        folder = folder or os.environ.get(DATA_VARIABLE) or user_data_path("quakebrief", appauthor=False)
        self.path = Path(folder) / "inspections.sqlite"

    def events(self, study: str) -> list[Event]:
        rows = self._read("SELECT name, is_real, origin FROM events WHERE study = ? ORDER BY rowid", study)
        return [
            Event(study, name, bool(real), datetime.fromisoformat(origin) if origin else None)
            for name, real, origin in rows
        ]

    def event(self, study: str, name: str) -> Event:
        events = {each.name.casefold(): each for each in self.events(study)}
        if name.casefold() not in events:
            raise InputError(
                f"is not an event of {study}",
                suggest(name, (each.name for each in events.values())),
                value=name,
            )
        return events[name.casefold()]

    def records(self, event: Event) -> list[Record]:
        """The whole history, in the order of saving."""
        query = (
            "SELECT key, inspection, building FROM inspections WHERE study = ? AND event = ? ORDER BY number"
        )
        return [_record(*row) for row in self._read(query, event.study, event.name)]

    def save(self, event: Event, records: Iterable[Record] = ()) -> int:
        """Save the event if it is new, and all the records or none. Gives the number that were new."""
        details = int(event.is_real), in_utc(event.origin).isoformat() if event.origin else None
        rows = [(each.key, event.study, event.name, *_encoded(each)) for each in records]
        with self._connection() as database:
            database.execute("BEGIN IMMEDIATE")
            if self._version(database) == 0:
                for statement in _SCHEMA:
                    database.execute(statement)
            database.execute(
                "INSERT OR IGNORE INTO events VALUES (?, ?, ?, ?)", (event.study, event.name, *details)
            )
            query = "SELECT is_real, origin FROM events WHERE study = ? AND name = ?"
            if database.execute(query, (event.study, event.name)).fetchone() != details:
                raise InputError(
                    "already names an event of another kind or time", "Choose another name.", value=event.name
                )
            added = database.executemany(
                "INSERT OR IGNORE INTO inspections VALUES (NULL, ?, ?, ?, ?, ?)", rows
            ).rowcount
            for row in rows:
                if not database.execute(_SAME_ROW, row).fetchone():
                    cure = "Saved records cannot be changed. Clear its record cell to add it as a correction."
                    raise InputError(
                        "is the key of a saved record that says something else", cure, value=row[0]
                    )
            database.execute("COMMIT")
        return max(added, 0)

    def _read(self, query: str, *values: str) -> list[tuple[str, ...]]:
        if not self.path.exists():
            return []
        with self._connection() as database:
            return database.execute(query, values).fetchall() if self._version(database) else []

    def _version(self, database: sqlite3.Connection) -> int:
        version = int(database.execute("PRAGMA user_version").fetchone()[0])
        if version > SCHEMA_VERSION:
            what = f"has schema {version}, and this release reads up to {SCHEMA_VERSION}"
            raise InputError(what, "Install a newer quakebrief.", file=self.path.name)
        return version

    @contextmanager
    def _connection(self) -> Iterator[sqlite3.Connection]:
        """Closing without a commit rolls back. The default journal keeps all the data in the one file."""
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            with closing(sqlite3.connect(self.path, timeout=_WAIT_SECONDS, isolation_level=None)) as database:
                database.execute("PRAGMA synchronous = FULL")
                yield database
        except (sqlite3.Error, OSError) as error:
            cure = (
                "Nothing was changed. Check the disk and the folder's permissions, or choose another with "
                "--data-folder."
            )
            raise InputError(f"cannot be used ({error})", cure, file=str(self.path)) from None


_SAME_ROW = (
    "SELECT 1 FROM inspections WHERE key = ? AND study = ? AND event = ? AND inspection = ? AND building IS ?"
)


def as_saved(record: Record) -> Record:
    """As it would be read back."""
    return _record(record.key, *_encoded(record))


def _encoded(record: Record) -> tuple[str, str | None]:
    inspection = {**asdict(record.inspection), "time": in_utc(record.inspection.time).isoformat()}
    if not record.inspection.reason:
        del inspection["reason"]  # A record is known again by its exact text, and older ones lack this key.
    building = json.dumps(_plain(asdict(record.building))) if record.building else None
    return json.dumps(_plain(inspection), sort_keys=True), building


def _plain(value: object) -> object:
    """One spelling for each value, which is also the one that a table gives back."""
    if isinstance(value, dict):
        return {key: _plain(each) for key, each in value.items()}
    if isinstance(value, str):
        return " ".join(tidy(value).split())
    return float(f"{value:.12g}") if isinstance(value, int | float) else value


def _record(key: str, inspection: str, building: str | None) -> Record:
    fields = json.loads(inspection)
    fields["time"] = datetime.fromisoformat(fields["time"])
    return Record(key, Inspection(**fields), ListedBuilding(**json.loads(building)) if building else None)
