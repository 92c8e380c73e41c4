"""Reasenberg and Jones's rate, as the USGS uses it: 10^(a + b (Mm − M)) (t + c)^−p events a day of M or more."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import pdtr

from quakebrief.core import Floats, Notice, Warned
from quakebrief.study import Catalogue

DAYS_A_YEAR = 365.25
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(96)


@dataclass(frozen=True, eq=False)
class Sequence(Warned):
    """One mainshock's aftershocks. The productivity ``a`` is uncertain, and has these ``weights``."""

    magnitude: float
    a: Floats
    weights: Floats
    b: float
    p: float
    c_days: float
    source: str
    notices: tuple[Notice, ...] = ()
    catalogue: Catalogue | None = None  # If it was updated from one.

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

    def decay(self, start: ArrayLike, end: ArrayLike) -> Floats:
        """The integral of (t + c)^−p between two days."""
        first = np.add(start, self.c_days)
        spread = np.log(np.add(end, self.c_days) / np.add(start, self.c_days))
        power = 1 - self.p
        return np.asarray(first**power * (np.expm1(power * spread) / power if power else spread))

    def discounted_decay(self, day: ArrayLike, discount_rate: float) -> Floats:
        """The steady yearly rate with the same discounted total as (t + c)^−p from this day on.

        This is the equivalent constant rate of Yeo and Cornell: α ∫ λ(u) exp(−α (u − t)) du.
        """
        start = np.add(day, self.c_days)[..., None]
        daily = discount_rate / DAYS_A_YEAR
        reach = np.log1p(30 / (daily * start)) / 2  # Half the span of ln(u + c) that the discount leaves.
        time = start * np.exp(reach * (_NODES + 1))
        integrand = reach * time ** (1 - self.p) * np.exp(daily * (start - time))
        return np.asarray(discount_rate * integrand @ _WEIGHTS)

    def chance(self, start: float, end: float, magnitude: float) -> float:
        """Of at least one aftershock of this magnitude or more. Chances are averaged over a, not counts."""
        return float(self.weights @ -np.expm1(-self._expected(start, end, magnitude)))

    def count(self, start: float, end: float, magnitude: float, quantile: float) -> int:
        """The smallest count whose cumulative chance reaches the quantile."""
        expected = self._expected(start, end, magnitude)
        low = -1
        high = int(2 * expected.max()) + 50
        while high - low > 1:
            middle = (low + high) // 2
            if self.weights @ pdtr(middle, expected) >= quantile:
                high = middle
            else:
                low = middle
        return high

    def _expected(self, start: float, end: float, magnitude: float) -> Floats:
        return np.asarray(10 ** (self.a + self.b * (self.magnitude - magnitude)) * self.decay(start, end))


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
