"""An event's records to and from CSV."""

import hashlib
import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, replace
from datetime import UTC, datetime, timedelta

import pandas as pd

from quakebrief.core import InputError, Problem, distance_km, refuse_if_any
from quakebrief.formats import Column, Table, read_table, read_times
from quakebrief.study import (
    BUILDING_COLUMNS,
    DEFAULT_VS30,
    Inspection,
    ListedBuilding,
    Study,
    all_standing_states,
    inspection_columns,
    read_inspections,
    unknown_typology,
)
from quakebrief.workspace.database import Event, InspectionStore, Record, as_saved

_FAR_KM = 1000
_KINDS = ("drill", "real")
_OWN_COLUMNS = (
    Column("record", optional=True, blanks=True),
    Column("event", optional=True, blanks=True),
    Column("event_kind", optional=True, blanks=True, choices=_KINDS),
    Column("event_time", optional=True, blanks=True),
    *(replace(column, optional=True, blanks=True) for column in BUILDING_COLUMNS[1:]),
)


def records_table(event: Event, records: Sequence[Record]) -> pd.DataFrame:
    about = {
        "event": event.name,
        "event_kind": _KINDS[event.is_real],
        "event_time": event.origin and event.origin.isoformat(),
    }
    rows = [
        {
            **each.inspection.cells(),
            **(asdict(each.building) if each.building else {}),
            **about,
            "record": each.key,
        }
        for each in records
    ]
    return pd.DataFrame(rows) if rows else pd.DataFrame(columns=["id", "time"])


def import_records(
    store: InspectionStore, study: Study, data: bytes, file: str, default: Event | None = None
) -> tuple[Event, int]:
    """Add a file's records to the event that it names, or else to ``default``. Gives it, and how many were new."""
    states = all_standing_states(study.typologies.values())
    table = read_table(data, file, [*inspection_columns(states), *_OWN_COLUMNS], sheet="inspections")
    texts = defaultdict(lambda: [""] * len(table), {name: list(cells) for name, cells in table.texts.items()})
    named = set(zip(texts["event"], texts["event_kind"], read_times(table, "event_time"), strict=True))
    name, kind, origin = next(iter(named))
    event = Event(study.name, name, kind == "real", origin) if name else default
    if len(named) > 1 or event is None:
        raise InputError(
            "does not name just one event",
            "Give every row the same event, event_kind and event_time.",
            file=file,
        )
    known = study.typologies
    refuse_if_any(
        [
            unknown_typology(table, row, known)
            for row, each in enumerate(texts["typology"])
            if each and each.casefold() not in known
        ]
    )
    saved = {each.key: each for each in store.records(event)}
    records = []
    for row, inspection in enumerate(read_inspections(table, states)):
        building = _building(table, texts, row) if texts["typology"][row] else None
        key = texts["record"][row] or _content_key(event, inspection, building, saved)
        records.append(Record(key, inspection, building))
    refuse_if_any(list(_slips(study, event, table, records)))
    return event, store.save(event, records)


def _content_key(
    event: Event, inspection: Inspection, building: ListedBuilding | None, saved: Mapping[str, Record]
) -> str:
    """A key from all that a row says, so that importing it twice adds it once, and correcting it adds it anew."""

    def digest(*parts: object) -> str:
        return hashlib.sha256(repr(parts).encode()).hexdigest()[:32]

    short = digest(event, inspection)  # Stores hold rows under this, with or without a building.
    if saved.get(short) == as_saved(Record(short, inspection, building)):
        return short
    return digest(event, inspection, inspection.reason, building)


def _slips(study: Study, event: Event, table: Table, records: Sequence[Record]) -> Iterator[Problem]:
    """A mistyped year would outrank every later inspection, and a lost minus sign would give a green tag."""
    earthquake = study.settings.earthquake
    latest = datetime.now(UTC) + timedelta(days=1)
    for row, record in enumerate(records):
        if event.is_real and record.inspection.time > latest:
            yield table.problem(row, "time", "is in the future", "Check the date.")
        place = record.building
        if (
            place
            and earthquake
            and distance_km(earthquake.lon, earthquake.lat, place.lon, place.lat) > _FAR_KM
        ):
            yield table.problem(
                row, "lon", "is far from the earthquake", "Check both coordinates, and their signs."
            )


def _building(table: Table, texts: dict[str, list[str]], row: int) -> ListedBuilding:
    given = table.row(row)
    lon = given.get("lon", math.nan)
    lat = given.get("lat", math.nan)
    occupants = given.get("occupants", math.nan)
    if math.isnan(lon + lat + occupants):
        raise InputError(
            "a new building lacks lon, lat or occupants",
            "Give all three.",
            file=table.file,
            row=table.row_numbers[row],
        )
    vs30 = float(table.filled("vs30", DEFAULT_VS30)[row])
    return ListedBuilding(
        id=texts["id"][row],
        lon=lon,
        lat=lat,
        vs30=vs30,
        typology=texts["typology"][row],
        occupants=occupants,
        name=texts["name"][row],
        address=texts["address"][row],
    )
