"""Both algorithms side by side at median shaking, as in Ceferino et al. (2018), Figures 5 to 7 and Table 1."""

from dataclasses import dataclass
from time import perf_counter

import numpy as np
from scipy.special import ndtr

from quakebrief.casualties.direct import draw_direct
from quakebrief.casualties.moments import building_moments, occupancy_sums, unpack
from quakebrief.casualties.portfolio import Portfolio, build_portfolio
from quakebrief.core.arrays import Floats, Integers, lower_factor
from quakebrief.core.blocks import BLOCK_FIELDS, Progress, block_fields, map_blocks, random_stream
from quakebrief.core.defaults import DEFAULT_SEED
from quakebrief.core.errors import InputError, suggest
from quakebrief.core.intensity import IntensityMeasure
from quakebrief.shaking.medians import shaking_at
from quakebrief.study.study import Study
from quakebrief.study.typologies import SEVERITIES

_MOST_CDF_POINTS = 20_000


@dataclass(frozen=True)
class Agreement:
    """How the two distributions of one severity compare."""

    counts: Integers
    direct_cdf: Floats
    normal_cdf: Floats
    largest_gap: float
    chance_negative: float
    ks_statistic: float
    ks_p_value: float


@dataclass(frozen=True, eq=False)
class MethodCheck:
    """Algorithm 1's samples, and the paper's plain normal for Algorithm 2, which may go below zero."""

    area: str
    direct: Integers
    normal: Integers
    mean: Floats
    covariance: Floats
    direct_seconds: float
    normal_seconds: float

    def agreement(self, severity: str) -> Agreement:
        from scipy.stats import ks_2samp  # Takes a second to import.

        index = SEVERITIES.index(severity)
        direct, normal = np.sort(self.direct[:, index]), self.normal[:, index]
        mean, deviation = self.mean[index], max(float(np.sqrt(abs(self.covariance[index, index]))), 1e-9)
        low, high = min(direct[0], normal.min()) - 1, max(direct[-1], normal.max()) + 1
        counts = np.unique(np.linspace(low, high, min(high - low + 1, _MOST_CDF_POINTS)).round().astype(int))
        direct_cdf = np.searchsorted(direct, counts, side="right") / len(direct)
        normal_cdf = ndtr((counts + 0.5 - mean) / deviation)
        test = ks_2samp(direct, normal, method="asymp")
        gap, negative = np.abs(direct_cdf - normal_cdf).max(), ndtr((-0.5 - mean) / deviation)
        return Agreement(
            counts,
            direct_cdf,
            normal_cdf,
            float(gap),
            float(negative),
            float(test.statistic),
            float(test.pvalue),
        )


def check_methods(
    study: Study,
    area: str,
    *,
    samples: int = 10_000,
    seed: int = DEFAULT_SEED,
    progress: Progress | None = None,
) -> MethodCheck:
    """Run and time both algorithms on one area, with the shaking held at its median."""
    exposure, portfolio = study.require_exposure(), build_portfolio(study)
    if area not in exposure.areas:
        raise InputError("is not an area of the study", suggest(area, exposure.areas), value=area)
    rows = portfolio.select(portfolio.area == exposure.areas.index(area))
    ln_median = {
        im: np.log(shaking_at(study, exposure.sites, im).median) for im in rows.typologies_by_measure()
    }
    started = perf_counter()
    mean, covariance = _exact_moments(rows, ln_median)
    noise = random_stream(seed, "check 2").standard_normal((samples, len(SEVERITIES)))
    normal = np.rint(mean + noise @ lower_factor(covariance).T).astype(np.int64)
    halfway = perf_counter()
    repeated = {
        im: np.broadcast_to(values[:, None], (len(values), BLOCK_FIELDS)) for im, values in ln_median.items()
    }

    def draw_block(block: int) -> Integers:
        span = block_fields(block, samples)
        counts = draw_direct(
            rows, np.zeros(len(rows), int), 1, repeated, random_stream(seed, "check 1", block)
        )
        return counts[0, : span.stop - span.start]

    direct = np.vstack(list(map_blocks(draw_block, samples, progress)))
    return MethodCheck(area, direct, normal, mean, covariance, perf_counter() - halfway, halfway - started)


def _exact_moments(rows: Portfolio, ln_intensity: dict[IntensityMeasure, Floats]) -> tuple[Floats, Floats]:
    sums, parts = occupancy_sums(rows), []
    for index, typology in enumerate(rows.typologies):
        own = rows.rows_of(index)
        factors = building_moments(typology, ln_intensity[typology.fragility.measure][rows.site[own]])
        parts.append(np.einsum("pr,prm->m", sums[:, own], factors))
    return unpack(np.sum(parts, axis=0))
