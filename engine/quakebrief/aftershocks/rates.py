"""Reasenberg and Jones's rate, as the USGS uses it: 10^(a + b (Mm − M)) (t + c)^−p events a day of M or more."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import pdtr

from quakebrief.core import Floats, Notice, Warned

DAYS_A_YEAR = 365.25
_MERGED_WITHIN = 0.005
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(96)


@dataclass(frozen=True, eq=False)
class Sequence(Warned):
    """The aftershocks of one earthquake, which struck on ``start_day``. Days count from the mainshock.

    The productivity ``a`` is uncertain, and has these ``weights``.
    """

    magnitude: float
    a: Floats
    weights: Floats
    b: float
    p: float
    c_days: float
    source: str
    notices: tuple[Notice, ...] = ()
    start_day: float = 0.0

    @property
    def a_mean(self) -> float:
        return float(self.weights @ self.a)

    @property
    def a_sd(self) -> float:
        return float(np.sqrt(self.weights @ (self.a - self.a_mean) ** 2))

    @property
    def productivity(self) -> float:
        """The mean of 10^a. Risk is linear in it, and it is about twice 10^(mean a) before any update."""
        return float(self.weights @ 10**self.a)

    def rate_shape(self, day: Floats) -> Floats:
        """Events a day of magnitude 0 or more, if a were 0."""
        since = day - self.start_day
        shape = 10 ** (self.b * self.magnitude) * (np.maximum(since, 0) + self.c_days) ** -self.p
        return np.where(since > 0, shape, 0)

    def decay(self, start: ArrayLike, end: ArrayLike) -> Floats:
        """The integral of (t + c)^−p between two days."""
        first = self._age(start)
        spread = np.log(self._age(end) / first)
        power = 1 - self.p
        return np.asarray(first**power * (np.expm1(power * spread) / power if power else spread))

    def discounted_decay(self, day: ArrayLike, discount_rate: float) -> Floats:
        """The steady yearly rate with the same discounted total as (t + c)^−p from this day on.

        This is the equivalent constant rate of Yeo and Cornell: α ∫ λ(u) exp(−α (u − t)) du.
        """
        start = self._age(day)[..., None]
        daily = discount_rate / DAYS_A_YEAR
        reach = np.log1p(30 / (daily * start)) / 2  # Half the span of ln(u + c) that the discount leaves.
        time = start * np.exp(reach * (_NODES + 1))
        integrand = reach * time ** (1 - self.p) * np.exp(daily * (start - time))
        return np.asarray(discount_rate * integrand @ _WEIGHTS)

    def expected(self, start: float, end: float, magnitude: float) -> "ExpectedCount":
        """Of aftershocks of this magnitude or more."""
        values = 10 ** (self.a + self.b * (self.magnitude - magnitude)) * self.decay(start, end)
        return ExpectedCount(values, self.weights)

    def _age(self, day: ArrayLike) -> Floats:
        """t + c. Before the sequence begins, t is 0."""
        return np.asarray(np.maximum(np.subtract(day, self.start_day), 0) + self.c_days)


@dataclass(frozen=True, eq=False)
class ExpectedCount:
    """The uncertain mean of a Poisson count: its possible ``values``, and their ``weights``."""

    values: Floats
    weights: Floats

    def __add__(self, other: "ExpectedCount") -> "ExpectedCount":
        """The sum of two independent ones. Sums within half a percent of each other are merged."""
        sums = np.add.outer(self.values, other.values).ravel()
        weights = np.outer(self.weights, other.weights).ravel()
        bins = (np.log(sums / sums.min()) / _MERGED_WITHIN).astype(int)
        merged = np.bincount(bins, weights).astype(float)
        used = merged > 1e-200
        return ExpectedCount(np.bincount(bins, weights * sums)[used] / merged[used], merged[used])

    @property
    def chance(self) -> float:
        """Of one or more. Chances are averaged over a, not counts."""
        return min(float(self.weights @ -np.expm1(-self.values)), 1.0)

    def count(self, quantile: float) -> int:
        """The smallest count whose cumulative chance reaches the quantile."""
        low = -1
        high = int(2 * self.values.max()) + 50
        while high - low > 1:
            middle = (low + high) // 2
            if self.weights @ pdtr(middle, self.values) >= quantile:
                high = middle
            else:
                low = middle
        return high


def normal_productivity(mean: float, sigma: float) -> tuple[Floats, Floats]:
    """Values of a and their weights, on the USGS's grid wherever it is fine and wide enough."""
    if sigma == 0:
        return np.array([mean]), np.ones(1)
    on_grid = sigma >= 0.02 and -4.4 <= mean <= -0.6
    a = np.linspace(-4.5, -0.5, 401) if on_grid else mean + sigma * np.linspace(-6, 6, 401)
    return a, normalised(-0.5 * ((a - mean) / sigma) ** 2)


def normalised(ln_weights: Floats) -> Floats:
    weights = np.exp(ln_weights - ln_weights.max())
    return np.asarray(weights / weights.sum())
