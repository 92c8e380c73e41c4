"""Hazard curves, and the risk integral over them."""

from dataclasses import dataclass

import numpy as np

from quakebrief.core.arrays import Floats, freeze_arrays
from quakebrief.core.errors import refuse_if_any
from quakebrief.core.intensity import IntensityMeasure
from quakebrief.formats.columns import Column, NumberColumn
from quakebrief.formats.tables import Table
from quakebrief.study.typologies import read_measures

_LN_STEP = 0.01


def hazard_columns(rate: str = "annual_rate") -> tuple[Column, ...]:
    level = NumberColumn("level", low=0, above_low=True, high=100, units=("g",))
    return Column("im"), level, NumberColumn(rate, low=0, high=1e6)


@dataclass(frozen=True, eq=False)
class HazardCurve:
    """How often each level in g is exceeded. It is a straight line between points on log-log axes."""

    levels: Floats
    rates: Floats

    def __post_init__(self) -> None:
        freeze_arrays(self)

    def occurrence(self) -> tuple[Floats, Floats]:
        """Values of ln IM, and how often shaking falls at each: the dλ of the risk integral.

        Shaking beyond the last level counts at that level.

        >>> ln_im, rate = HazardCurve(np.array([0.1, 1.0]), np.array([1e-2, 1e-4])).occurrence()
        >>> round(float(rate.sum()), 6)
        0.01
        """
        ln_levels = np.log(self.levels)
        edges = np.linspace(ln_levels[0], ln_levels[-1], int(np.ptp(ln_levels) / _LN_STEP) + 2)
        exceeded = np.exp(np.interp(edges, ln_levels, np.log(self.rates)))
        return np.append((edges[1:] + edges[:-1]) / 2, edges[-1]), -np.diff(exceeded, append=0)


def read_hazard(table: Table, rate: str = "annual_rate") -> dict[IntensityMeasure, HazardCurve]:
    """One curve for each measure. Levels that are never exceeded end the curve."""
    measures, levels, rates = read_measures(table), table.numbers["level"], table.numbers[rate]
    curves, problems = {}, []
    for measure in dict.fromkeys(measures):
        rows = np.array(
            sorted((row for row, each in enumerate(measures) if each == measure), key=levels.__getitem__)
        )
        for row in rows[1:][np.diff(levels[rows]) == 0].tolist():
            problems.append(table.problem(row, "level", "is given twice", "Keep one row."))
        for row in rows[1:][np.diff(rates[rows]) > 1e-9 * rates[rows][1:]].tolist():
            cure = "Give the rate of exceeding each level, which cannot rise."
            problems.append(table.problem(row, rate, "is above the rate of a lower level", cure))
        if (rates[rows] > 0).sum() < 2:
            cure = "Give at least two levels with a rate above 0."
            problems.append(table.problem(int(rows[0]), "im", "has too short a curve", cure))
        rows = rows[rates[rows] > 0]
        curves[measure] = HazardCurve(levels[rows], rates[rows])
    refuse_if_any(problems)
    return curves
