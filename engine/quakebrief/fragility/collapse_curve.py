"""Collapse against intensity, and the spread of opinion about it (Jaiswal, Wald and D'Ayala 2011)."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import least_squares
from scipy.special import betainc, betaincinv, digamma

from quakebrief.core import Floats


@dataclass(frozen=True)
class CollapseCurve:
    """F(I) = A × 10^(B / (I − C)): 0 up to C, and never above 1. B is negative; Table 4 has lost its sign.

    >>> CollapseCurve(10.76, -5.34, 4.05)([4, 9, 10]).round(3).tolist()
    [0.0, 0.897, 1.0]
    """

    A: float
    B: float
    C: float
    r2: float | None = None

    def __call__(self, intensity: ArrayLike) -> Floats:
        return np.asarray(
            np.minimum(self.A * 10 ** (self.B / np.maximum(np.subtract(intensity, self.C), 1e-9)), 1)
        )


def fit_collapse_curve(intensity: Floats, collapse: Floats) -> CollapseCurve | None:
    """By least squares (Eq. 2), with the squared correlation as R² (Eq. 3). It takes three intensities."""
    if len(set(intensity.tolist())) < 3 or np.ptp(collapse) == 0:
        return None

    def curve(values: Floats) -> CollapseCurve:
        ln_a, ln_minus_b, c = values
        return CollapseCurve(A=float(np.exp(ln_a)), B=float(-np.exp(ln_minus_b)), C=float(c))

    top = float(intensity.max())
    starts = [
        (np.log(collapse.max()) + np.log(10) * slope / gap, np.log(slope), max(top - gap, 0.1))
        for slope in (1, 5)
        for gap in (2.0, 4.0)
    ]

    def misfit(values: Floats) -> Floats:
        return curve(values)(intensity) - collapse

    fits = [
        least_squares(misfit, start, bounds=([-30, -5, 0], [30, 6, top]), ftol=1e-13, xtol=1e-13, gtol=1e-13)
        for start in starts
    ]
    best = curve(min(fits, key=lambda fit: fit.cost).x)
    r2 = float(np.corrcoef(collapse, best(intensity))[0, 1] ** 2) if np.ptp(best(intensity)) > 0 else 0.0
    return CollapseCurve(best.A, best.B, best.C, r2)


@dataclass(frozen=True)
class Beta:
    """A belief about the share that collapses. Adding two adds their parameters, which is the paper's Eq. 8."""

    a: float
    b: float

    def __add__(self, other: "Beta") -> "Beta":
        return Beta(self.a + other.a, self.b + other.b)

    @property
    def mean(self) -> float:
        return self.a / (self.a + self.b)

    @property
    def median(self) -> float:
        return self.quantile(0.5)

    @property
    def p90(self) -> float:
        return self.quantile(0.9)

    def quantile(self, chance: float) -> float:
        return float(betaincinv(self.a, self.b, chance))

    def mean_density(self, edges: Floats) -> Floats:
        """The density averaged between each pair of edges. At a point it may be infinite, at either end."""
        chances = np.diff(betainc(max(self.a, 1e-9), max(self.b, 1e-9), edges))
        return np.asarray(chances / np.diff(edges))


def fit_beta(shares: Floats) -> Beta | None:
    """By maximum likelihood, from shares strictly between 0 and 1. It takes two that differ."""
    if len(set(shares.tolist())) < 2:
        return None
    mean = shares.mean()
    logs = np.array([np.log(shares).mean(), np.log1p(-shares).mean()])
    start = np.log(np.array([mean, 1 - mean]) * (mean * (1 - mean) / shares.var() - 1))
    return _solved(lambda a, b: digamma([a, b]) - digamma(a + b) - logs, start)


def beta_spanning(low: float, high: float) -> Beta | None:
    """The beta with 5% below a range and 5% above it: our reading of a range as a prior.

    An end at 0 or 1 is moved in by a hundredth of the range.
    """
    if high <= low:
        return None
    ends = np.clip([low, high], (high - low) / 100, 1 - (high - low) / 100)
    start = np.log(2 * np.array([1, 1 / ends.mean() - 1]))
    return _solved(lambda a, b: betainc(a, b, ends) - np.array([0.05, 0.95]), start)


def _solved(misfit: Callable[[float, float], Floats], ln_start: Floats) -> Beta:
    def in_logs(values: Floats) -> Floats:
        return misfit(*np.exp(values.clip(-30, 30)).tolist())

    return Beta(*np.exp(least_squares(in_logs, ln_start, method="lm", xtol=1e-14, ftol=1e-14).x).tolist())
