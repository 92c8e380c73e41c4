"""Work in progress, private to one browser: a changed study, and a form that has not been sent."""

import json
import sqlite3
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from typing import Any

from quakebrief.study import Study
from quakebrief.workspace.database import Workspace, now_text
from quakebrief.workspace.schema import new_id
from quakebrief.workspace.snapshots import drop_unused, put_file, put_snapshot
from quakebrief.workspace.studies import Revision

DRAFT_DAYS = 90
MOST_DRAFTS = 20
UNDO_STEPS = 10


@dataclass(frozen=True)
class Draft:
    """``steps`` are snapshots, the latest last. ``base`` is the id of the revision that it began from."""

    id: str
    visitor: str
    study_id: str
    name: str
    base: int | None
    event_id: str | None
    steps: tuple[str, ...]
    touched: datetime


def drafts_of(workspace: Workspace, visitor: str) -> list[Draft]:
    rows = workspace.rows("SELECT * FROM drafts WHERE visitor = ? ORDER BY touched DESC", visitor)
    return [
        Draft(
            key,
            visitor,
            study_id,
            name,
            base,
            event_id,
            tuple(json.loads(steps)),
            datetime.fromisoformat(touched),
        )
        for key, _, study_id, name, base, event_id, steps, touched in rows
    ]


def start_draft(
    workspace: Workspace,
    visitor: str,
    study: Study,
    base: Revision | None = None,
    event_id: str | None = None,
) -> Draft:
    """Of a change to a revision, which may be an event's; or of a new study."""
    study_id = base.study_id if base else new_id()
    earlier = (base.snapshot,) if base else ()
    empty = Draft(
        new_id(), visitor, study_id, "", base.id if base else None, event_id, earlier, datetime.now(UTC)
    )
    return change_draft(workspace, empty, study)


def change_draft(workspace: Workspace, draft: Draft, study: Study) -> Draft:
    with workspace.writing() as database:
        steps = (*draft.steps[-UNDO_STEPS:], put_snapshot(database, study))
        return _keep(database, replace(draft, name=study.name, steps=steps, touched=datetime.now(UTC)))


def undo_step(workspace: Workspace, draft: Draft, name: str) -> Draft:
    """``name`` is the study's before that step."""
    with workspace.writing() as database:
        return _keep(database, replace(draft, name=name, steps=draft.steps[:-1]))


def discard_draft(workspace: Workspace, draft: Draft) -> None:
    with workspace.writing() as database:
        database.execute("DELETE FROM drafts WHERE id = ?", (draft.id,))
        drop_unused(database)


def unsent_entries(workspace: Workspace, visitor: str, scope: str) -> dict[str, Any]:
    rows = workspace.rows("SELECT entries FROM unsent WHERE visitor = ? AND scope = ?", visitor, scope)
    return dict(json.loads(rows[0][0])) if rows else {}


def keep_entries(workspace: Workspace, visitor: str, scope: str, entries: Mapping[str, Any]) -> None:
    """With no entries, it forgets them."""
    with workspace.writing() as database:
        database.execute(
            "DELETE FROM unsent WHERE (visitor = ? AND scope = ?) OR touched < ?", (visitor, scope, _oldest())
        )
        if entries:
            database.execute(
                "INSERT INTO unsent VALUES (?, ?, ?, ?)", (visitor, scope, json.dumps(entries), now_text())
            )


def keep_photo(workspace: Workspace, visitor: str, scope: str, photo: bytes) -> str:
    """With the form's other entries, under ``photo``. Gives its digest."""
    entries = unsent_entries(workspace, visitor, scope)
    with workspace.writing() as database:
        digest = put_file(database, photo)
        values = visitor, scope, json.dumps({**entries, "photo": digest}), now_text()
        database.execute("INSERT OR REPLACE INTO unsent VALUES (?, ?, ?, ?)", values)
    return digest


def _keep(database: sqlite3.Connection, draft: Draft) -> Draft:
    about = draft.id, draft.visitor, draft.study_id, draft.name, draft.base, draft.event_id
    database.execute(
        "INSERT OR REPLACE INTO drafts VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
        (*about, json.dumps(draft.steps), draft.touched.isoformat()),
    )
    latest = "SELECT id FROM drafts WHERE visitor = ?1 ORDER BY touched DESC LIMIT ?2"
    database.execute(
        f"DELETE FROM drafts WHERE (visitor = ?1 AND id NOT IN ({latest})) OR touched < ?3",
        (draft.visitor, MOST_DRAFTS, _oldest()),
    )
    drop_unused(database)
    return draft


def _oldest() -> str:
    return (datetime.now(UTC) - timedelta(days=DRAFT_DAYS)).isoformat()
