"""A user's file, put into a study with a note of where it came from."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from quakebrief.core.errors import InputError, Problem, nearest_name, refuse_if_any
from quakebrief.formats.columns import Column
from quakebrief.formats.export import rows_csv
from quakebrief.formats.openquake.fragility import read_fragility_xml
from quakebrief.formats.raw import RawTable
from quakebrief.formats.tables import read_table
from quakebrief.study.editing import as_csv, edited, file_of, mapped_table, table_columns
from quakebrief.study.loading import GUESSED_SETTING, guess_setting, read_rupture
from quakebrief.study.settings import Source
from quakebrief.study.study import Study

# Only a guess that the user sees may go by these.
_OTHER_NAMES = {
    "area": ("district", "region", "zone", "municipality", "ward", "distrito"),
    "typology": ("taxonomy", "type", "class", "building type", "tipo"),
    "buildings": ("number", "count", "houses", "edificios"),
    "occupants_night": ("night", "people", "population", "occupants", "residents", "personas"),
    "occupants_day": ("day",),
    "occupants_commute": ("transit", "commute"),
    "lon": ("x", "long"),
    "lat": ("y",),
}


def template(study: Study, kind: str) -> bytes:
    """The study's table as CSV, or the bare headings if it has none in our columns."""
    columns, file = table_columns(study)[kind], file_of(study, kind)
    if file and not file.lower().endswith((".xml", ".json")):
        try:
            return as_csv(read_table(study.files[file], file, columns, sheet=kind))
        except InputError:
            pass  # Another program's format.
    return rows_csv([column.name for column in columns], [])


def guess_headings(raw: RawTable, columns: Sequence[Column]) -> dict[Column, str]:
    guessed = {column: heading for column in columns for heading in raw.places if column.is_headed(heading)}
    for column in columns:
        free = [heading for heading in raw.places if heading not in guessed.values() and "(" not in heading]
        near = (nearest_name(name, free, 0.85) for name in (column.name, *_OTHER_NAMES.get(column.name, ())))
        if column not in guessed and (heading := next(filter(None, near), None)):
            guessed[column] = heading
    return guessed


def with_upload(
    study: Study, kind: str, raw: RawTable, headings: Mapping[Column, str], matches: Mapping[str, str]
) -> Study:
    """``matches`` gives a library class for each typology that the study does not know."""
    refuse_if_any(
        [
            Problem(f'no column is chosen for "{column.name}"', "Choose one.", raw.name)
            for column in table_columns(study)[kind]
            if not column.optional and column not in headings
        ]
        + [
            Problem("is chosen twice", "Use it for one thing.", raw.name, value=heading)
            for heading, times in Counter(headings.values()).items()
            if times > 1
        ]
    )
    name = raw.name.rsplit(".", 1)[0] + ".csv"
    changes: dict[str, Any] = {"rough": False} if kind == "exposure" else {}
    sources = [_supplied(kind, raw.name)]
    if matches:
        note = "; ".join(f"{own} as {match}" for own, match in matches.items())
        sources.append(Source(part=f"Typologies in {raw.name}", basis="assumed", note=f"Taken {note}."))
        changes["typologies"] = matches
    return edited(study, {kind: (name, as_csv(mapped_table(raw, headings)))}, sources, **changes)


def with_file(study: Study, kind: str, name: str, data: bytes, off_grid: str = "refuse") -> Study:
    """A ShakeMap or a rupture brings its own earthquake."""
    if kind == "rupture":
        given = read_rupture(data, name)
        depth_km = max(given.get("depth_km", 0.0), 0.0)
        setting, caution = guess_setting(depth_km)
        earthquake = _new_earthquake(study, {**given, "depth_km": depth_km, "setting": setting}, caution)
        return edited(study, {}, [_supplied("earthquake", name)], **earthquake)
    if kind == "fragility":
        tables = read_fragility_xml(data, name).tables()
        files = {
            each: (f"{each}.csv", tables[each]) if each in tables else None
            for each in ("fragility", "curves")
        }
        return edited(study, files, [_supplied(kind, name)])
    sources, changes = [_supplied(kind, name)], dict[str, Any]()
    if kind == "shakemap":
        sources.append(_supplied("earthquake", name))
        changes = {**_new_earthquake(study, {}), "shaking": {"off_grid": off_grid}}
    return edited(study, {kind: (name, data)}, sources, **changes)


def with_earthquake(study: Study, what_if: Study) -> Study:
    source = Source(
        part="The earthquake", basis="assumed", note="Chosen in the dashboard.", table="earthquake"
    )
    keys = _new_earthquake(study, what_if.require_earthquake().model_dump(exclude_none=True))
    return edited(study, {}, [source], **{**keys, "shaking": {"model": what_if.settings.shaking.model}})


def _new_earthquake(study: Study, keys: Mapping[str, Any], *cautions: str) -> dict[str, Any]:
    """Presets and a named model belong to the old earthquake."""
    kept = [text for text in study.settings.cautions if not text.startswith(GUESSED_SETTING)]
    return {
        "earthquake": dict(keys),
        "presets": {},
        "shaking": {"model": None},
        "cautions": [*kept, *cautions],
    }


def _supplied(kind: str, file: str) -> Source:
    part = "The earthquake" if kind == "earthquake" else kind.replace("_", " ").capitalize()
    return Source(part=part, basis="supplied", note=f"From {file}.", table=kind)
