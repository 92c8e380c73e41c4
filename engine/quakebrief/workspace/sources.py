"""Studies that live on disk, or are built in. Whenever their files have changed, that is a new revision."""

import sqlite3
from contextlib import suppress
from pathlib import Path
from threading import Lock

from cachetools import LRUCache

from quakebrief.formats import DiskFolder, built_in_studies, locate_study
from quakebrief.study import Study, is_same_earthquake, load_study
from quakebrief.workspace.database import Workspace
from quakebrief.workspace.schema import new_id
from quakebrief.workspace.snapshots import put_snapshot, study_of
from quakebrief.workspace.studies import (
    BUILT_IN,
    Revision,
    add_revision,
    current_revision,
    make_current,
    revisions_where,
    tie_event,
)

Stamps = dict[Path, tuple[int, int] | None]

_seen = LRUCache[tuple[Path, str], tuple[Stamps, Revision]](32)
_lock = Lock()


def revision_from(workspace: Workspace, source: str) -> Revision:
    """The revision that a source gives now: its files as they are, or what was last saved over them here."""
    key = _source_key(source)
    with _lock:
        stamps, own = _seen.get((workspace.path, key), ({}, None))
        if own is None or stamps != _stamps(list(stamps)) or own != last_read(workspace, source):
            before = _stamps(list(stamps) or _watched(source, None))
            study = load_study(source)
            own = _take_in(workspace, key, study, last_read(workspace, source))
            # A file that changed while it was being read is read again next time.
            _seen[workspace.path, key] = _stamps(_watched(source, study)) | before, own
    head = current_revision(workspace, own.study_id)
    return head if head and not own.built_in and head.source in (None, key) else own


def last_read(workspace: Workspace, source: str) -> Revision | None:
    """The last revision that was read from a source, without looking at its files."""
    found = revisions_where(
        workspace, "id = (SELECT max(id) FROM revisions WHERE source = ?)", _source_key(source)
    )
    return found[0] if found else None


def _source_key(source: str) -> str:
    name = source.casefold()
    if name in built_in_studies() and locate_study(source)[0] == DiskFolder(built_in_studies()[name]):
        return BUILT_IN + name
    path = Path(source).resolve()
    return str(path.parent if path.name == "study.toml" else path)


def _take_in(workspace: Workspace, key: str, study: Study, earlier: Revision | None) -> Revision:
    follows = earlier is not None and _has_the_same_earthquake(workspace, earlier, study)
    with workspace.writing() as database:
        rows = database.execute(
            "SELECT * FROM revisions WHERE source = ? ORDER BY id DESC LIMIT 1", (key,)
        ).fetchall()
        last = Revision.of(rows[0]) if rows else None
        if last and last.snapshot == put_snapshot(database, study):
            return last
        study_id = last.study_id if last else _id_by_name(database, study.name)
        note = "Built in" if key.startswith(BUILT_IN) else "Read from its files"
        revision = add_revision(database, study_id, study, note=note, source=key)
        query = "SELECT source FROM revisions WHERE id = (SELECT head FROM studies WHERE id = ?)"
        if not revision.built_in or database.execute(query, (study_id,)).fetchall() in ([], [(key,)]):
            make_current(database, revision)
        if follows and last == earlier and last:
            latest = "SELECT event, revision, max(number) FROM event_revisions GROUP BY event"
            for (event_id,) in database.execute(
                f"SELECT event FROM ({latest}) WHERE revision = ?", (last.id,)
            ).fetchall():
                tie_event(database, event_id, revision)
    return revision


def _has_the_same_earthquake(workspace: Workspace, earlier: Revision, study: Study) -> bool:
    """Events follow a revised ShakeMap or a longer catalogue, but never pass unasked to another earthquake."""
    before, now = study_of(workspace, earlier.snapshot), study.settings.earthquake
    return before.settings.earthquake == now or (
        now is not None and is_same_earthquake(before, now.model_dump())
    )


def _id_by_name(database: sqlite3.Connection, name: str) -> str:
    """A folder that was moved or copied is still the study of that name."""
    row = database.execute("SELECT id FROM studies WHERE name = ?", (name,)).fetchone()
    return str(row[0]) if row else new_id()


def _watched(source: str, study: Study | None) -> list[Path]:
    if source.lower().endswith(".zip"):
        return [Path(source)]
    folder, _ = locate_study(source)
    home = folder.path if isinstance(folder, DiskFolder) else Path(source)
    beside: list[Path] = []
    with suppress(OSError):  # Some files, such as a rupture, are read and not kept.
        beside = [path for path in home.iterdir() if ".sqlite" not in path.name and path.is_file()]
    return [*beside, *(home / name.replace("\\", "/") for name in (study.files if study else ()))]


def _stamps(paths: list[Path]) -> Stamps:
    stamps: Stamps = dict.fromkeys(paths)
    for path in paths:
        with suppress(OSError):
            status = path.stat()
            stamps[path] = status.st_mtime_ns, status.st_size
    return stamps
