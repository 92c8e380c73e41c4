"""Curves and capacities that were worked out elsewhere, written into a study's own tables."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from quakebrief.core import Floats, IntensityMeasure, standing_states
from quakebrief.formats import Column, read_table, rows_csv
from quakebrief.study.editing import as_csv, edited, file_of, with_table
from quakebrief.study.settings import Source
from quakebrief.study.study import Study
from quakebrief.study.tagging.buildings import BUILDING_COLUMNS
from quakebrief.study.tagging.residual_capacity import CAPACITY_COLUMNS, ResidualCapacity
from quakebrief.study.typologies import CURVE_COLUMNS


def with_curves(
    study: Study,
    typology: str,
    measure: IntensityMeasure,
    levels_g: Floats,
    curves: Mapping[str, Floats],
    source: Source,
) -> Study:
    """The study with one typology's rows of the ``curves`` table replaced. ``curves`` are by state."""
    rows = _other_rows(study, "curves", CURVE_COLUMNS, typology)
    for state, chances in curves.items():
        for level, chance in zip(levels_g, chances, strict=True):
            rows.append((typology, str(measure), state, f"{level:.6g}", f"{chance:.6g}"))
    return with_table(study, "curves", _as_table(CURVE_COLUMNS, rows), source)


def with_capacity(study: Study, typology: str, capacity: ResidualCapacity, source: Source) -> Study:
    """The study with one typology's rows of the ``residual_capacity`` table replaced."""
    rows = _other_rows(study, "residual_capacity", CAPACITY_COLUMNS, typology)
    damaged = standing_states(study.typology(typology).fragility)[1:]
    for place, state in enumerate(damaged):
        ratio = capacity.ratios[place + 1]
        drift = capacity.drifts[place] if capacity.drifts else ""
        share, beta = capacity.residuals[place]
        rows.append((typology, state, round(ratio, 4), drift, round(share, 4), round(beta, 4)))
    return with_table(study, "residual_capacity", _as_table(CAPACITY_COLUMNS, rows), source)


def with_own_typology(study: Study, building_id: str) -> tuple[Study, str]:
    """A copy of its typology that only this building has, and the copy's name."""
    file = study.settings.tables.buildings
    building = study.tagging.buildings.building(building_id)
    if file is None or building.typology.endswith(f" at {building.id}"):
        return study, building.typology
    name = f"{building.typology} at {building.id}"
    table = read_table(study.files[file], file, BUILDING_COLUMNS, sheet="buildings")
    kinds = [
        name if each == building.id else kind
        for each, kind in zip(table.texts["id"], table.texts["typology"], strict=True)
    ]
    table = replace(table, texts={**table.texts, "typology": kinds})
    files = {"buildings": ("buildings.csv", as_csv(table))}
    return edited(study, files, typologies={name: building.typology}), name


def _other_rows(
    study: Study, kind: str, columns: Sequence[Column], typology: str
) -> list[tuple[object, ...]]:
    """The rows that a table, whose first column is the typology, has for all the others."""
    file = file_of(study, kind)
    if file is None:
        return []
    table = read_table(study.files[file], file, columns, sheet=kind)
    cells = [table.texts.get(column.name) or table.filled(column.name, np.nan).tolist() for column in columns]
    return [row for row in zip(*cells, strict=True) if str(row[0]).casefold() != typology.casefold()]


def _as_table(columns: Sequence[Column], rows: Sequence[Sequence[object]]) -> bytes:
    return rows_csv([column.name for column in columns], rows)
