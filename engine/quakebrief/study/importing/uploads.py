"""A user's file, put into a study with a note of where it came from."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from quakebrief.core import InputError, Problem, distance_km, nearest_name, refuse_if_any
from quakebrief.formats import Column, RawTable, read_fragility_xml, read_table, rows_csv
from quakebrief.study.editing import as_csv, edited, file_of, mapped_table, table_columns
from quakebrief.study.loading import GUESSED_SETTING, guess_setting, read_rupture
from quakebrief.study.plausibility import solar_hour
from quakebrief.study.settings import Source
from quakebrief.study.study import Study

_SAME_EARTHQUAKE_KM = 100
_SAME_MAGNITUDE = 0.7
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
    columns = table_columns(study)[kind]
    file = file_of(study, kind)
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
        sources.append(Source(part=f"Typologies of the {kind}", basis="assumed", note=f"Taken {note}."))
        changes["typologies"] = matches
    return edited(study, {kind: (name, as_csv(mapped_table(raw, headings)))}, sources, **changes)


def with_file(
    study: Study, kind: str, name: str, data: bytes, off_grid: str = "refuse", setting: str | None = None
) -> Study:
    """A ShakeMap or a rupture brings its own earthquake, but neither says its ``setting``."""
    if kind == "rupture":
        return _with_rupture(study, name, data, setting)
    if kind == "fragility":
        tables = read_fragility_xml(data, name).tables()
        files = {
            each: (f"{each}.csv", tables[each]) if each in tables else None
            for each in ("fragility", "curves")
        }
        return edited(study, files, [_supplied(kind, name)])
    if kind == "shakemap":
        return _with_shakemap(study, name, data, off_grid, setting)
    return edited(study, {kind: (name, data)}, [_supplied(kind, name)])


def _with_shakemap(study: Study, name: str, data: bytes, off_grid: str, setting: str | None) -> Study:
    changes = {
        **_new_earthquake(study, {"setting": setting} if setting else {}),
        "shaking": {"off_grid": off_grid},
    }
    changed = edited(
        study,
        {"shakemap": (name, data)},
        [_supplied("shakemap", name), _supplied("earthquake", name)],
        **changes,
    )
    hour = solar_hour(changed)
    if hour is None or changed.exposure is None:
        return changed
    time = "day" if 10 <= hour < 17 else "commute" if 5 <= hour < 22 else "night"  # PAGER's hours.
    return edited(changed, {}, time_of_day=time) if time in changed.exposure.times else changed


def _with_rupture(study: Study, name: str, data: bytes, setting: str | None) -> Study:
    given = read_rupture(data, name)
    own = study.settings.earthquake
    given["depth_km"] = max(given.get("depth_km", 0.0), 0.0)
    if study.shakemap and own:
        km = distance_km(own.lon, own.lat, given["lon"], given["lat"])
        if km > _SAME_EARTHQUAKE_KM or abs(own.magnitude - given["magnitude"]) > _SAME_MAGNITUDE:
            raise InputError(
                "is not the earthquake of the study's ShakeMap", "Remove the ShakeMap first.", file=name
            )
        given = {"time": own.time, **given}
    if setting:
        earthquake = _new_earthquake(study, {**given, "setting": setting})
    else:
        guess, caution = guess_setting(given["depth_km"])
        earthquake = _new_earthquake(study, {**given, "setting": guess}, caution)
    return edited(study, {}, [_supplied("earthquake", name)], **earthquake)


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
