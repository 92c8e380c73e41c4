"""Saved studies. Each has an id that never changes, and revisions that are only ever added."""

import sqlite3
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any, NamedTuple, Self

from quakebrief.core import InputError, english, translated
from quakebrief.study import Study
from quakebrief.workspace.database import Workspace, now_text
from quakebrief.workspace.schema import new_id
from quakebrief.workspace.snapshots import put_snapshot

BUILT_IN = "built-in:"
_CURRENT_OF_EVENT = "SELECT revision FROM event_revisions WHERE event = ? ORDER BY number DESC LIMIT 1"


@dataclass(frozen=True)
class Revision:
    """``number`` counts within the study. ``source`` is where it was read from, if it was not saved here."""

    id: int
    study_id: str
    number: int
    name: str
    snapshot: str
    saved: datetime
    source: str | None
    note: str

    @classmethod
    def of(cls, row: Sequence[Any]) -> Self:
        key, study_id, number, name, snapshot, saved, source, note = row
        return cls(key, study_id, number, name, snapshot, datetime.fromisoformat(saved), source, note)

    @property
    def built_in(self) -> str | None:
        return (
            self.source.removeprefix(BUILT_IN) if self.source and self.source.startswith(BUILT_IN) else None
        )

    @property
    def shown_name(self) -> str:
        """Only a built-in study's name follows the language being spoken."""
        return translated(self.name) if self.built_in else self.name


class Saved(NamedTuple):
    """If somebody else saved first, theirs is the ``rival`` and stays current. Both revisions are kept."""

    revision: Revision
    rival: Revision | None = None


def saved_studies(workspace: Workspace) -> list[Revision]:
    """Each study's current revision, the latest first."""
    return revisions_where(workspace, "id IN (SELECT head FROM studies)")


def revisions_of(workspace: Workspace, study_id: str) -> list[Revision]:
    return revisions_where(workspace, "study = ?", study_id)


def current_revision(workspace: Workspace, study_id: str) -> Revision | None:
    return next(
        iter(revisions_where(workspace, "id = (SELECT head FROM studies WHERE id = ?)", study_id)), None
    )


def revision_by_id(workspace: Workspace, key: int) -> Revision:
    return revisions_where(workspace, "id = ?", key)[0]


def revisions_where(workspace: Workspace, condition: str, *values: object) -> list[Revision]:
    rows = workspace.rows(f"SELECT * FROM revisions WHERE {condition} ORDER BY id DESC", *values)
    return [Revision.of(row) for row in rows]


def free_name(workspace: Workspace, name: str, shown_as: Callable[[str], str] = str) -> str:
    """No other study has it, or is shown by it."""
    name, others = shown_as(name), [each.name for each in saved_studies(workspace)]
    taken = {each.casefold() for each in (*others, *map(shown_as, others))}
    names = (f"{name} ({number})" if number > 1 else name for number in range(1, len(taken) + 2))
    return next(each for each in names if each.casefold() not in taken)


def save_new_study(workspace: Workspace, study: Study, study_id: str | None = None) -> Revision:
    study_id = study_id or new_id()
    with workspace.writing() as database:
        _check_name(database, study.name, None)
        revision = add_revision(database, study_id, study, note=english("First saved"))
        make_current(database, revision)
    return revision


def save_revision(workspace: Workspace, study: Study, base: Revision, event_id: str | None = None) -> Saved:
    """A change to ``base``. It becomes the event's revision, or else the study's current one, if ``base`` still is."""
    with workspace.writing() as database:
        if event_id:
            current = _revision(database, f"({_CURRENT_OF_EVENT})", event_id)
        else:
            current = _revision(database, "(SELECT head FROM studies WHERE id = ?)", base.study_id)
        rival = current if current and current.id != base.id else None
        if study.name != base.name:
            _check_name(database, study.name, base.study_id)
        revision = add_revision(database, base.study_id, study, note=_change_note(base, rival, event_id))
        if event_id and not rival:
            tie_event(database, event_id, revision)
        elif not rival:
            make_current(database, revision)
    return Saved(revision, rival)


def _change_note(base: Revision, rival: Revision | None, event_id: str | None) -> str:
    if rival and event_id:
        return english(
            "Changed from revision {base:d} in an event, beside revision {rival:d}",
            base=base.number,
            rival=rival.number,
        )
    if rival:
        return english(
            "Changed from revision {base:d}, beside revision {rival:d}", base=base.number, rival=rival.number
        )
    if event_id:
        return english("Changed from revision {base:d} in an event", base=base.number)
    return english("Changed from revision {base:d}", base=base.number)


def save_for_an_event(workspace: Workspace, study: Study, base: Revision) -> Revision:
    """A revision for an event to start from. The study's current one stays as it is."""
    with workspace.writing() as database:
        return add_revision(
            database,
            base.study_id,
            study,
            note=english("Changed from revision {base:d} for an event", base=base.number),
        )


def use_revision(workspace: Workspace, revision: Revision, event_id: str | None = None) -> None:
    """Make it an event's revision; or, with no event, its study's current one."""
    with workspace.writing() as database:
        if event_id:
            tie_event(database, event_id, revision)
        else:
            make_current(database, revision)


def add_revision(
    database: sqlite3.Connection, study_id: str, study: Study, *, note: str, source: str | None = None
) -> Revision:
    number = "(SELECT count(*) + 1 FROM revisions WHERE study = ?1)"
    values = study_id, study.name, put_snapshot(database, study), now_text(), source, note
    added = database.execute(f"INSERT INTO revisions VALUES (NULL, ?1, {number}, ?2, ?3, ?4, ?5, ?6)", values)
    return Revision.of(
        database.execute("SELECT * FROM revisions WHERE id = ?", (added.lastrowid,)).fetchone()
    )


def make_current(database: sqlite3.Connection, revision: Revision) -> None:
    database.execute(
        "INSERT OR REPLACE INTO studies VALUES (?, ?, ?)", (revision.study_id, revision.name, revision.id)
    )


def tie_event(database: sqlite3.Connection, event_id: str, revision: Revision) -> None:
    database.execute(
        "INSERT INTO event_revisions VALUES (NULL, ?, ?, ?)", (event_id, revision.id, now_text())
    )


def _revision(database: sqlite3.Connection, key: str, value: object) -> Revision | None:
    row = database.execute(f"SELECT * FROM revisions WHERE id = {key}", (value,)).fetchone()
    return Revision.of(row) if row else None


def _check_name(database: sqlite3.Connection, name: str, own_id: str | None) -> None:
    others = database.execute("SELECT name FROM studies WHERE head IS NOT NULL AND id IS NOT ?", (own_id,))
    if name.casefold() in {other.casefold() for (other,) in others}:
        raise InputError(
            english("is the name of another saved study"), english("Choose another name."), value=name
        )
