"""Events and records in the test's own workspace."""

import uuid
from datetime import UTC, datetime, timedelta

from quakebrief import open_event
from quakebrief.workspace.database import Workspace
from quakebrief.workspace.records import Record
from quakebrief.workspace.register import save_records, start_event
from quakebrief.workspace.sources import revision_from


def started(study="lima", name="Real", is_real=True, origin=None):
    """By default it struck three hours ago."""
    origin = origin or datetime.now(UTC) - timedelta(hours=3)
    return open_event(
        start_event(Workspace(), revision_from(Workspace(), str(study)), name, is_real, origin).id
    )


def practice(study="lima"):
    return open_event("Practice", study)


def record(event, *inspections, building=None):
    """Gives the event with its new records."""
    save_records(Workspace(), event.entry, [Record(uuid.uuid4().hex, each, building) for each in inspections])
    return reopened(event)


def reopened(event):
    return open_event(event.id, event.revision.built_in or event.revision.source)


def inspections(event):
    return [each.inspection for each in reopened(event).records]
