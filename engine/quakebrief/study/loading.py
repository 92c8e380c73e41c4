"""From files to a study."""

import hashlib
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from quakebrief.core.notices import Notice
from quakebrief.formats.columns import Column
from quakebrief.formats.folders import Folder, locate_study
from quakebrief.formats.tables import Table, read_table
from quakebrief.formats.toml_files import checked, parse_toml
from quakebrief.study.exposure import EXPOSURE_COLUMNS, read_exposure
from quakebrief.study.library import library
from quakebrief.study.settings import FORMAT, Settings, TableFiles
from quakebrief.study.shaking_table import SHAKING_COLUMNS, read_shaking_table
from quakebrief.study.study import Study
from quakebrief.study.typologies import (
    FRAGILITY_COLUMNS,
    RATE_COLUMNS,
    Typology,
    read_casualty_rates,
    read_fragility,
)


def load_study(source: str | Path = "lima") -> Study:
    """Read and check a study: a folder, a ``.toml`` file, a ``.zip``, or a built-in name.

    >>> load_study("lima")
    <Study 'Lima and Callao'>
    """
    folder, file = locate_study(source)
    reader = _Reader(folder)
    settings = checked(Settings, parse_toml(reader.read(file), file, FORMAT), file)
    own = _own_typologies(reader, settings.tables)
    exposure = reader.table(settings.tables.exposure, "exposure", EXPOSURE_COLUMNS)
    shaking = reader.table(settings.shaking.table, "shaking", SHAKING_COLUMNS)
    return Study(
        file=file,
        settings=settings,
        own_typologies=own,
        exposure=read_exposure(exposure, {**library(), **own}) if exposure else None,
        shaking_table=read_shaking_table(shaking) if shaking else None,
        fingerprint=reader.digest.hexdigest()[:16],
        warnings=tuple(reader.notices),
    )


class _Reader:
    """Reads a study's files, keeping their notices and a digest of their content."""

    def __init__(self, folder: Folder) -> None:
        self.folder = folder
        self.digest = hashlib.sha256()
        self.notices: list[Notice] = []

    def read(self, name: str) -> bytes:
        data = self.folder.read(name)
        self.digest.update(hashlib.sha256(data).digest())
        return data

    def table(self, file: str | None, kind: str, columns: Sequence[Column]) -> Table | None:
        if file is None:
            return None
        table = read_table(self.read(file), file, columns, sheet=kind)
        self.notices += table.notices
        return table


def _own_typologies(reader: _Reader, files: TableFiles) -> dict[str, Typology]:
    own = {}
    if curves := reader.table(files.fragility, "fragility", FRAGILITY_COLUMNS):
        own = read_fragility(curves)
    for key in own.keys() & library().keys():
        # New curves for a library class keep its casualty rates, unless the study gives its own.
        own[key] = replace(library()[key], fragility=own[key].fragility)
    if rates := reader.table(files.casualty_rates, "casualty_rates", RATE_COLUMNS):
        own |= read_casualty_rates(rates, {**library(), **own})
    return own
