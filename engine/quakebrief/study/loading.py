"""From files to a study."""

from dataclasses import replace
from pathlib import Path

from quakebrief.formats.folders import Folder, MemoryFolder, locate_study
from quakebrief.formats.toml_files import changed, checked, parse_toml
from quakebrief.study.exposure import EXPOSURE_COLUMNS, read_exposure
from quakebrief.study.hospitals.table import HOSPITAL_COLUMNS, read_hospitals
from quakebrief.study.library import library
from quakebrief.study.reader import Reader
from quakebrief.study.settings import FORMAT, Settings, Source, TableFiles
from quakebrief.study.shaking_table import SHAKING_COLUMNS, read_shaking_table
from quakebrief.study.study import Study
from quakebrief.study.tagging.inputs import read_tagging
from quakebrief.study.typologies import (
    CURVE_COLUMNS,
    FRAGILITY_COLUMNS,
    RATE_COLUMNS,
    Typology,
    read_casualty_rates,
    read_curves,
    read_fragility,
)


def load_study(source: str | Path = "lima") -> Study:
    """Read and check a study: a folder, a ``.toml`` file, a ``.zip``, or a built-in name.

    >>> load_study("lima")
    <Study 'Lima and Callao'>
    """
    folder, file = locate_study(source)
    return assemble(checked(Settings, parse_toml(folder.read(file), file, FORMAT), file), folder, file)


def with_table(study: Study, kind: str, data: bytes, source: Source | None = None) -> Study:
    """The study as it was loaded, with one table replaced or added. All of it is checked again."""
    name = getattr(study.settings.tables, kind) or f"{kind}.csv"
    settings = changed(study.settings, tables=changed(study.settings.tables, **{kind: name}))
    if source:
        settings = changed(
            settings, sources=(*(each for each in settings.sources if each.part != source.part), source)
        )
    return assemble(settings, MemoryFolder({**study.files, name: data}), study.file)


def assemble(settings: Settings, folder: Folder, file: str) -> Study:
    reader, files = Reader(folder), settings.tables
    own = _own_typologies(reader, files)
    exposure = reader.table(files.exposure, "exposure", EXPOSURE_COLUMNS)
    shaking = reader.table(settings.shaking.table, "shaking", SHAKING_COLUMNS)
    hospitals = reader.table(files.hospitals, "hospitals", HOSPITAL_COLUMNS)
    return Study(
        file=file,
        settings=settings,
        own_typologies=own,
        exposure=read_exposure(exposure, {**library(), **own}) if exposure else None,
        shaking_table=read_shaking_table(shaking) if shaking else None,
        hospitals=read_hospitals(hospitals, reader) if hospitals else None,
        tagging=read_tagging(reader, settings, {**library(), **own}),
        files=reader.files,
        fingerprint=reader.fingerprint(settings.model_dump_json(exclude_defaults=True)),
        warnings=tuple(reader.notices),
    )


def _own_typologies(reader: Reader, files: TableFiles) -> dict[str, Typology]:
    own = {}
    if curves := reader.table(files.fragility, "fragility", FRAGILITY_COLUMNS):
        own = read_fragility(curves)
    if points := reader.table(files.curves, "curves", CURVE_COLUMNS):
        own |= read_curves(points)
    for key in own.keys() & library().keys():
        # Library rates fit only the library's states: without its collapse state they would lose most deaths.
        if own[key].fragility.states == library()[key].fragility.states:
            own[key] = replace(library()[key], fragility=own[key].fragility)
    if rates := reader.table(files.casualty_rates, "casualty_rates", RATE_COLUMNS):
        own |= read_casualty_rates(rates, {**library(), **own})
    return own
