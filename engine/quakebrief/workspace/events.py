"""What an event's records mean for tagging, and what a new record must be before it is saved."""

import uuid
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import UTC, datetime, timedelta

from quakebrief.core import Problem, refuse_if_any
from quakebrief.formats import in_utc
from quakebrief.study import TAGS, Inspection, ListedBuilding, Study
from quakebrief.tagging import BuildingRisk, Tags, tag_buildings
from quakebrief.workspace.database import Event, InspectionStore, Record, as_saved

_DOUBLE_TAP = timedelta(minutes=1)


def added_buildings(records: Iterable[Record]) -> tuple[ListedBuilding, ...]:
    """Those that inspectors added, each as it was last described."""
    return tuple({each.building.id.casefold(): each.building for each in records if each.building}.values())


def origin_of(event: Event, study: Study) -> datetime | None:
    """When it struck. An event's time is typed, often hours late, so the study's wins where it could be the same.

    It wins if it is later, too: the event then began with a foreshock.
    """
    earthquake = study.settings.earthquake
    known = in_utc(earthquake.time) if earthquake and earthquake.time else None
    if event.origin is None or known is None:
        return event.origin or known
    return known if event.origin - timedelta(days=1) < known <= datetime.now(UTC) else event.origin


def tag_event(risk: BuildingRisk, day: float, event: Event | None, records: Iterable[Record]) -> Tags:
    origin = origin_of(event, risk.study) if event else None
    return tag_buildings(risk, day, [each.inspection for each in records], origin=origin)


def is_milder(placard: str, advice: str) -> bool:
    return bool(placard) and TAGS.index(placard) < TAGS.index(advice)


def check_accountable(event: Event, inspection: Inspection, advice: str) -> None:
    """In a real event, somebody answers for every record, and for every placard that is milder than the advice."""
    problems = []
    if event.is_real and not _has_words(inspection.inspector):
        problems.append(Problem("In a real earthquake every record needs a name", "Give yours."))
    if event.is_real and is_milder(inspection.placard, advice) and not _has_words(inspection.reason):
        problems.append(Problem(f"The advice is {advice}, and this placard is milder", "Say why."))
    refuse_if_any(problems)


def save_inspection(
    store: InspectionStore, event: Event, inspection: Inspection, added: ListedBuilding | None = None
) -> None:
    """Make this the building's newest record. If that already says the same, it was a double tap."""
    record = Record(uuid.uuid4().hex, inspection, added)
    newest = newest_record(store.records(event), inspection.id)
    if newest and inspection.time - newest.inspection.time <= _DOUBLE_TAP:
        again = replace(record, key=newest.key, inspection=replace(inspection, time=newest.inspection.time))
        if as_saved(again) == newest:
            return
    store.save(event, [record])


def correct_building(store: InspectionStore, event: Event, building: ListedBuilding) -> None:
    """Records are never changed, so the building's newest is saved again, with the new description."""
    if newest := newest_record(store.records(event), building.id):
        store.save(event, [Record(uuid.uuid4().hex, newest.inspection, building)])


def newest_record(records: Sequence[Record], building_id: str) -> Record | None:
    own = [each for each in records if each.inspection.id.casefold() == building_id.casefold()]
    return max(reversed(own), key=lambda each: each.inspection.time, default=None)


def _has_words(text: str) -> bool:
    return any(character.isalnum() for character in text)
