"""How the residuals of two periods move together at one place."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from quakebrief.core import Floats, correlation_of


def goda_atkinson(period: float, other: float) -> float:
    """Between events: Goda and Atkinson (2009), BSSA 99(5), 3003-3020. PGA counts as 0.05 s.

    >>> goda_atkinson(0, 0.05)
    1.0
    """
    short, long = sorted((period or 0.05, other or 0.05))
    gap = math.log10(long / short)
    turn = 1.374
    if short < 0.25:
        turn += 5.586 * (short / long) ** 0.728 * math.log10(short / 0.25)
    return min(1.0, (2 - math.sin(turn * gap) + math.cos(1.5 * gap)) / 3)


def baker_jayaram(period: float, other: float) -> float:
    """Baker and Jayaram (2008), Earthquake Spectra 24(1), 299-317. PGA counts as 0.01 s."""
    short, long = sorted((max(period, 0.01), max(other, 0.01)))
    if short == long:
        return 1.0
    apart = 1 - math.sin(0.366 * math.log(long / max(short, 0.109)))
    if short > 0.109:
        return apart
    both_short = 1 - 0.105 * (long - short) / ((long - 0.0099) * (1 + math.exp(5 - 100 * long)))
    if long < 0.109:
        return both_short
    mixed = apart + 0.5 * (math.sqrt(apart) - apart) * (1 + math.cos(math.pi * short / 0.109))
    return min(both_short, mixed) if long < 0.2 else mixed


def period_matrix(model: Callable[[float, float], float], periods: Sequence[float]) -> Floats:
    return np.array([[model(period, other) for other in periods] for period in periods])


def made_valid(covariance: Floats) -> Floats:
    """The matrix with negative eigenvalues removed and its variances kept.

    Correlations fitted pair by pair need not be possible all at once.
    """
    values, vectors = np.linalg.eigh(covariance)
    if values.min() >= 0:
        return covariance
    deviations = np.sqrt(np.diag(covariance))
    repaired = correlation_of((vectors * values.clip(1e-9)) @ vectors.T)
    return np.asarray(repaired * np.outer(deviations, deviations))
