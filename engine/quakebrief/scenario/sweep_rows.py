"""Scenarios from a table, and one scenario's results as a row."""

import math
from dataclasses import replace
from typing import Any

from quakebrief.casualties.simulation import simulate_casualties
from quakebrief.casualties.toll import percentile
from quakebrief.core.errors import InputError, Problem, refuse_if_any
from quakebrief.formats.columns import Column, NumberColumn
from quakebrief.formats.tables import read_table
from quakebrief.hospitals.region import simulate_hospitals
from quakebrief.scenario.scenario import Scenario
from quakebrief.study.study import Study
from quakebrief.study.typologies import SEVERITIES

Row = dict[str, Any]

SCENARIO_COLUMNS = (
    *(NumberColumn(name, optional=True, blanks=True) for name in ("magnitude", "lon", "lat", "depth_km")),
    *(
        Column(name, optional=True, blanks=True)
        for name in ("name", "preset", "setting", "time_of_day", "model", "spatial_correlation")
    ),
)
_PERCENTILES = (5, 50, 95)


def read_scenarios(data: bytes, file: str, study: Study) -> list[Row]:
    """Each row's keys, with None for a blank. All are checked before any is run."""
    table = read_table(data, file, SCENARIO_COLUMNS, sheet="scenarios")
    # An unused column would look varied without being so.
    if unused := [notice.text for notice in table.notices if "columns are not used" in notice.text]:
        raise InputError(
            unused[0].rstrip("."), f"Keep only {', '.join(each.name for each in SCENARIO_COLUMNS)}."
        )
    columns: dict[str, list[Any]] = {
        name: [text or None for text in texts] for name, texts in table.texts.items()
    }
    columns |= {
        name: [None if math.isnan(each) else each for each in values.tolist()]
        for name, values in table.numbers.items()
    }
    rows, problems = (
        [dict(zip(columns, cells, strict=True)) for cells in zip(*columns.values(), strict=True)],
        list[Problem](),
    )
    for number, row in zip(table.row_numbers, rows, strict=True):
        try:
            scenario_of(row).apply(study)
        except InputError as error:
            problems += [replace(problem, file=file, row=number) for problem in error.problems]
    refuse_if_any(problems)
    return rows


def scenario_of(row: Row) -> Scenario:
    return Scenario(**{key: value for key, value in row.items() if key != "name"})


def result_row(study: Study, fields: int, seed: int) -> Row:
    """Every row has the same seed, so rows differ by their scenarios and not by chance."""
    result, row = simulate_casualties(study, fields=fields, seed=seed), Row()
    for health in SEVERITIES:
        row[f"{health}_mean"] = result.total.mean[health]
        row |= {f"{health}_p{at}": result.total.percentile(at)[health] for at in _PERCENTILES}
    if study.hospitals:
        total = simulate_hospitals(result).total
        row |= {
            "hospital_survival": total.survival,
            "mean_htc": float(total.htc.mean()),
            "mean_htd": total.mean_htd,
            "shortfall": total.shortfall,
        }
        row |= {f"untreated_p{at}": float(percentile(total.untreated, at)) for at in _PERCENTILES}
    cautions = " ".join(notice.text for notice in result.warnings if notice.kind == "caution")
    return row | {"cautions": cautions, "fingerprint": study.fingerprint, "fields": fields, "seed": seed}
