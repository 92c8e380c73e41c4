"""Each row's mean damage and casualties over all the fields."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from quakebrief.casualties.portfolio import Portfolio
from quakebrief.core import (
    UNDAMAGED,
    Floats,
    IntensityMeasure,
    Progress,
    collapse_index,
    freeze_arrays,
    map_blocks,
)
from quakebrief.damage import Grid, merged_states, state_probabilities
from quakebrief.shaking import Fields
from quakebrief.study import SEVERITIES

_TALLY_CELLS_AT_ONCE = 100_000


@dataclass(frozen=True, eq=False)
class Expectation:
    states: tuple[str, ...]
    damage: Floats  # Buildings, by row and state.
    collapses: Floats  # Buildings, by row.
    casualties: Floats  # People, by row and severity.

    def __post_init__(self) -> None:
        freeze_arrays(self)


def expect(
    portfolio: Portfolio,
    fields: Fields,
    grids: Mapping[IntensityMeasure, Grid],
    progress: Progress | None = None,
) -> Expectation:
    chances = _mean_chances(portfolio, fields, grids, progress)
    states = merged_states(typology.fragility for typology in portfolio.typologies)
    damage = np.zeros((len(portfolio), len(states)))
    collapses = np.zeros(len(portfolio))
    casualties = np.zeros((len(portfolio), len(SEVERITIES)))
    for index, typology in enumerate(portfolio.typologies):
        rows = portfolio.rows_of(index)
        of_rows = chances[index][portfolio.site[rows]]
        buildings = portfolio.buildings[rows, None] * of_rows
        columns = [states.index(state) for state in (UNDAMAGED, *typology.fragility.states)]
        damage[rows[:, None], columns] = buildings
        collapses[rows] = buildings[:, collapse_index(typology.fragility) :].sum(axis=1)
        casualties[rows] = portfolio.people[rows, None] * (of_rows @ typology.rate_matrix())
    return Expectation(tuple(states), damage, collapses, casualties)


def _mean_chances(
    portfolio: Portfolio, fields: Fields, grids: Mapping[IntensityMeasure, Grid], progress: Progress | None
) -> dict[int, Floats]:
    """For each typology, the mean chance of each state at each site."""
    members = portfolio.typologies_by_measure()
    tables = {
        measure: [
            state_probabilities(portfolio.typologies[index].fragility, grids[measure].nodes)
            for index in indices
        ]
        for measure, indices in members.items()
    }
    joined = {measure: np.hstack(parts) for measure, parts in tables.items()}

    def block_sums(block: int) -> Floats:
        return np.hstack([_summed(grids[im], joined[im], fields.ln_block(im, block)) for im in members])

    total = np.asarray(sum(map_blocks(block_sums, fields.count, progress)))
    ends = np.cumsum([part.shape[1] for parts in tables.values() for part in parts])
    order = [index for indices in members.values() for index in indices]
    return dict(zip(order, np.split(total / fields.count, ends[:-1], axis=1), strict=True))


def _summed(grid: Grid, table: Floats, ln_intensity: Floats) -> Floats:
    """The table's values summed over the fields, for each site."""
    step = max(_TALLY_CELLS_AT_ONCE // grid.size, 1)
    return np.vstack(
        [
            grid.tally(ln_intensity[start : start + step]) @ table
            for start in range(0, len(ln_intensity), step)
        ]
    )
