"""The mean and covariance of casualties given a field: Ceferino et al. (2018), Eqs. 32c and 34c.

With p the chances of the damage states and r each state's casualty rates, one occupant has the mean
m = Σ p r. A building of n occupants has the mean n m and the covariance

    n (diag(m) − Σ p r rᵀ)  +  n² (Σ p r rᵀ − m mᵀ)

The second term is there because they all share one damage state. Buildings add up.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from quakebrief.casualties.portfolio import Portfolio
from quakebrief.core import Floats, Integers, IntensityMeasure
from quakebrief.damage import Grid, state_probabilities
from quakebrief.study import SEVERITIES, Typology

Terms = Callable[[Typology, Floats], Floats]

_COUNT = len(SEVERITIES)
_ROWS, _COLUMNS = np.tril_indices(_COUNT)  # Of a covariance's lower triangle.
_MOMENTS = _COUNT + len(_ROWS)
_TABLE_VALUES_AT_ONCE = 500_000  # Small enough to stay in the processor's cache.


def building_moments(typology: Typology, ln_intensity: Floats) -> Floats:
    """The factors of n and of n² (first axis) in the 4 means and 10 covariances (last axis)."""
    chances = state_probabilities(typology.fragility, ln_intensity)
    rates = typology.rate_matrix()
    mean = chances @ rates
    products = chances @ (rates[:, _ROWS] * rates[:, _COLUMNS])  # Σ p r rᵀ
    each_person = np.where(_ROWS == _COLUMNS, mean[..., _ROWS], 0) - products
    shared_state = products - mean[..., _ROWS] * mean[..., _COLUMNS]
    times_n = np.concatenate([mean, each_person], axis=-1)
    times_n_squared = np.concatenate([np.zeros_like(mean), shared_state], axis=-1)
    return np.stack([times_n, times_n_squared])


def occupancy_sums(portfolio: Portfolio) -> Floats:
    """Σ n and Σ n² over each row's buildings."""
    buildings, each = portfolio.occupancy()
    return np.stack([portfolio.people, (buildings * each.astype(float) ** 2).sum(axis=0)])


def unpack(moments: Floats) -> tuple[Floats, Floats]:
    """Packed moments as a mean vector and a covariance matrix."""
    covariance = np.empty((*moments.shape[:-1], _COUNT, _COUNT))
    covariance[..., _ROWS, _COLUMNS] = moments[..., _COUNT:]
    covariance[..., _COLUMNS, _ROWS] = moments[..., _COUNT:]
    return moments[..., :_COUNT], covariance


@dataclass(frozen=True, eq=False)
class _Cells:
    """The rows of one measure, merged into cells: one for each group and site, in order of group."""

    grid: Grid
    group: Integers
    site: Integers
    weights: Floats  # By cell, then Σ n and Σ n² of each typology.
    tables: Floats  # By the same weights, then node and moment.


class MomentTables:
    """Sums the moments of a portfolio's rows by group, for any field.

    Typologies at a site share its shaking, so their tables are added once, before any look-up. Other things can be
    summed in the same way: ``terms`` gives their factors of each of the two ``weights``, as ``building_moments`` does.
    """

    def __init__(
        self,
        portfolio: Portfolio,
        group: Integers,
        groups: int,
        grids: Mapping[IntensityMeasure, Grid],
        terms: Terms = building_moments,
        weights: Floats | None = None,
    ) -> None:
        weights = occupancy_sums(portfolio) if weights is None else weights
        self._groups = groups
        self._width = terms(portfolio.typologies[0], np.zeros(1)).shape[-1]
        self._cells = {
            measure: _merge_cells(portfolio, group, typologies, grids[measure], terms, weights)
            for measure, typologies in portfolio.typologies_by_measure().items()
            if np.isin(portfolio.typology, typologies).any()
        }

    def __call__(self, ln_intensity: Mapping[IntensityMeasure, Floats]) -> Floats:
        """Packed moments by group and field, from shaking by site and field."""
        fields = next(iter(ln_intensity.values())).shape[1]
        moments = np.zeros((self._groups, fields, self._width))
        for measure, cells in self._cells.items():
            step = max(_TABLE_VALUES_AT_ONCE // (cells.grid.size * _MOMENTS), 1)
            for start in range(0, len(cells.site), step):
                present, sums = _look_up(cells, slice(start, start + step), ln_intensity[measure])
                moments[present] += sums
        return moments


def _merge_cells(
    portfolio: Portfolio, group: Integers, typologies: list[int], grid: Grid, terms: Terms, of_rows: Floats
) -> _Cells:
    rows = np.flatnonzero(np.isin(portfolio.typology, typologies))
    sites = int(portfolio.site.max()) + 1
    keys, cell = np.unique(group[rows] * sites + portfolio.site[rows], return_inverse=True)
    weights = np.zeros((len(keys), len(typologies), 2), dtype=np.float32)
    column = np.searchsorted(typologies, portfolio.typology[rows])
    np.add.at(weights, (cell, column), of_rows[:, rows].T.astype(np.float32))
    tables = np.array([terms(portfolio.typologies[index], grid.nodes) for index in typologies])
    tables[np.abs(tables) < 1e-25] = 0  # Subnormal floats are many times slower.
    flat = tables.reshape(2 * len(typologies), -1).astype(np.float32)
    return _Cells(
        grid, group=keys // sites, site=keys % sites, weights=weights.reshape(len(keys), -1), tables=flat
    )


def _look_up(cells: _Cells, chunk: slice, ln_intensity: Floats) -> tuple[Integers, Floats]:
    """Interpolate and sum by group in one sparse product, whose rows are (field, group)."""
    width = cells.tables.shape[1] // cells.grid.size
    tables = (cells.weights[chunk] @ cells.tables).reshape(-1, width)
    below, above = cells.grid.locate(np.ascontiguousarray(ln_intensity[cells.site[chunk]].T))
    fields, count = below.shape
    below += cells.grid.size * np.arange(count, dtype=np.int32)
    present, first = np.unique(cells.group[chunk], return_index=True)
    starts = np.append((count * np.arange(fields)[:, None] + first).ravel(), below.size).astype(np.int32)
    shape = len(starts) - 1, len(tables) - 1
    sums = csr_array(((1 - above).ravel(), below.ravel(), starts), shape=shape) @ tables[:-1]
    sums += csr_array((above.ravel(), below.ravel(), starts), shape=shape) @ tables[1:]
    return present, np.swapaxes(np.asarray(sums).reshape(fields, len(present), width), 0, 1)
