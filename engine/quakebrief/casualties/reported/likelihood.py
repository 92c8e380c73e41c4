"""How well a field explains a report. With miss = (ln(1 + true) − ln(1 + count)) / error, an estimate has the
likelihood φ(miss), and a lower bound Φ(miss).

Given the field the true count is still random. Where that matters, it is taken as negative binomial and summed out.
"""

import math

import numpy as np
from scipy.special import betainc, log_ndtr, ndtr

from quakebrief.core import Floats
from quakebrief.study import Report

_EDGES = np.arange(-3.5, 3.6, 1.0)  # Of miss.
_LUMPY_SHARE = 0.5  # Of the report's error. Below it, the count's own scatter is taken as lognormal.
_FLOOR = (
    25  # Far from the report the sum underflows. The lognormal form, lowered by this, still points the way.
)


def log_likelihood(report: Report, mean: Floats, variance: Floats) -> Floats:
    spread = np.log1p(variance / (1 + mean) ** 2)
    error = np.sqrt(report.error**2 + spread)
    miss = (np.log1p(mean) - spread / 2 - math.log1p(report.number)) / error
    found = log_ndtr(miss) if report.is_least else -(miss**2) / 2 - np.log(error / report.error)
    lumpy = is_lumpy(report, mean, variance)
    _, weights = _bins(report, mean[lumpy], variance[lumpy])
    found[lumpy] = np.logaddexp(np.log(weights.sum(axis=0) + 1e-300), found[lumpy] - _FLOOR)
    return np.asarray(found)


def is_lumpy(report: Report, mean: Floats, variance: Floats) -> np.ndarray:
    return np.asarray(np.sqrt(variance) > _LUMPY_SHARE * report.error * (1 + mean))


def draw_true_counts(report: Report, mean: Floats, variance: Floats, random: np.random.Generator) -> Floats:
    """Given both the field and the report."""
    from scipy.stats import nbinom  # Slow to import.

    below, weights = _bins(report, mean, variance)
    totals = (weights + 1e-300).cumsum(axis=0)
    chosen = (totals < random.random(len(mean)) * totals[-1]).sum(axis=0)
    low, high = (np.take_along_axis(below, chosen[None] + step, axis=0)[0] for step in (0, 1))
    level = (low + random.random(len(mean)) * (high - low)).clip(1e-15, 1 - 1e-15)
    return np.asarray(nbinom.ppf(level, *_shape(mean, variance)))


def _bins(report: Report, mean: Floats, variance: Floats) -> tuple[Floats, Floats]:
    """The distribution function at the edges of some bins around the report, and each bin's chance × likelihood."""
    tops = np.unique(np.floor(np.expm1(math.log1p(report.number) + report.error * _EDGES)).clip(0))
    firsts, lasts = np.append(0, tops + 1), np.append(tops, tops[-1] + 1)
    miss = ((np.log1p(firsts) + np.log1p(lasts)) / 2 - math.log1p(report.number)) / report.error
    likelihood = ndtr(miss) if report.is_least else np.exp(-(miss**2) / 2) * (firsts <= tops[-1])
    size, chance = _shape(mean, variance)
    below = np.vstack([np.zeros_like(mean), betainc(size, tops[:, None] + 1, chance), np.ones_like(mean)])
    return below, np.diff(below, axis=0).clip(0) * likelihood[:, None]


def _shape(mean: Floats, variance: Floats) -> tuple[Floats, Floats]:
    """The negative binomial with these moments, which is never narrower than Poisson's."""
    mean = np.maximum(mean, 1e-12)
    chance = mean / np.maximum(variance, 1.001 * mean)
    return mean * chance / (1 - chance), chance
