"""Putting derived capacities into a study, for a typology or for one building."""

from dataclasses import replace

import numpy as np

from quakebrief.core.errors import InputError
from quakebrief.core.fragility import standing_states
from quakebrief.formats.export import rows_csv
from quakebrief.formats.tables import read_table
from quakebrief.structures.ida import DamagedCapacities
from quakebrief.study.editing import as_csv, edited, with_table
from quakebrief.study.settings import Source
from quakebrief.study.study import Study
from quakebrief.study.tagging.buildings import BUILDING_COLUMNS
from quakebrief.study.tagging.residual_capacity import CAPACITY_COLUMNS


def falling_ratios(derived: DamagedCapacities) -> list[float]:
    """For the damaged states. Sampling can make a worse state look stronger, which is never credited."""
    ratios: list[float] = np.minimum.accumulate([each.ratio for each in derived.states.values()]).tolist()
    return ratios[1:]


def use_capacities(study: Study, typology: str, derived: DamagedCapacities) -> Study:
    name, states = study.typology(typology).name, standing_states(study.typology(typology).fragility)
    if tuple(derived.states) != states:
        raise InputError(
            "has other damage states than the analysis", f"Analyse {', '.join(states[1:])}.", value=name
        )
    drifts = study.tagging.capacity(study.typology(name)).drifts or [""] * len(states[1:])
    rows = [
        (
            name,
            state,
            round(ratio, 4),
            drift,
            round(derived.states[state].residual_share, 4),
            round(derived.states[state].residual_beta, 4),
        )
        for state, ratio, drift in zip(states[1:], falling_ratios(derived), drifts, strict=True)
    ]
    table, model = (
        rows_csv([column.name for column in CAPACITY_COLUMNS], [*_other_rows(study, name), *rows]),
        derived.structure,
    )
    note = (
        f"Back-to-back analysis of a {model.hysteresis} oscillator: period {model.period:g} s, yield "
        f"{model.yield_g:g} g, "
        f"ductility {max(model.states.values()):g}. {' '.join(notice.text for notice in derived.warnings)}"
    )
    return with_table(
        study,
        "residual_capacity",
        table,
        Source(part=f"Capacity left in {name}", basis="estimated", note=note),
    )


def with_own_typology(study: Study, building_id: str) -> tuple[Study, str]:
    """A copy of its typology that only this building has, and the copy's name."""
    listed, file = study.tagging.buildings, study.settings.tables.buildings
    building = listed.buildings[listed.row(building_id)]
    if file is None or building.typology.endswith(f" at {building.id}"):
        return study, building.typology
    name, table = (
        f"{building.typology} at {building.id}",
        read_table(study.files[file], file, BUILDING_COLUMNS, sheet="buildings"),
    )
    kinds = [
        name if each == building.id else kind
        for each, kind in zip(table.texts["id"], table.texts["typology"], strict=True)
    ]
    table = replace(table, texts={**table.texts, "typology": kinds})
    return edited(
        study, {"buildings": ("buildings.csv", as_csv(table))}, typologies={name: building.typology}
    ), name


def _other_rows(study: Study, name: str) -> list[tuple[object, ...]]:
    if not (file := study.settings.tables.residual_capacity):
        return []
    table = read_table(study.files[file], file, CAPACITY_COLUMNS, sheet="residual_capacity")
    columns = [
        table.texts.get(column.name) or table.filled(column.name, np.nan).tolist()
        for column in CAPACITY_COLUMNS
    ]
    return [row for row in zip(*columns, strict=True) if str(row[0]).casefold() != name.casefold()]
