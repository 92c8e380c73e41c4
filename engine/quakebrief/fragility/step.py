"""One step of the hierarchical model: of the buildings that reach a state, F(a0 + a1 ln IM) go further."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import expit, log_expit, log_ndtr, ndtr

from quakebrief.core import Floats

_BINS = 64
_LN_ROOT_TWO_PI = 0.5 * math.log(2 * math.pi)


@dataclass(frozen=True)
class Link:
    """F, ln F and ln(1 − F). ``k`` is half the distance between the points where F is 16% and 84%."""

    chance: Callable[[Floats], Floats]
    ln_chance: Callable[[Floats], Floats]
    ln_complement: Callable[[Floats], Floats]
    k: float


def _hazard(eta: Floats) -> Floats:
    return np.exp(np.clip(eta, -700, 300))


_UPPER = float(ndtr(1))
LINKS = {
    "logit": Link(expit, log_expit, lambda eta: log_expit(-eta), math.log(_UPPER / (1 - _UPPER))),
    "probit": Link(ndtr, log_ndtr, lambda eta: log_ndtr(-eta), 1.0),
    "cloglog": Link(
        lambda eta: -np.expm1(-_hazard(eta)),
        lambda eta: np.where(eta < -30, eta, np.log(-np.expm1(-_hazard(eta)))),
        lambda eta: -_hazard(eta),
        0.5 * math.log(math.log(1 - _UPPER) / math.log(_UPPER)),
    ),
}


@dataclass(frozen=True, eq=False)
class Posterior:
    """Weighted values of (a0, a1), whether nodes of a quadrature or draws of a chain."""

    a0: Floats
    a1: Floats
    weights: Floats
    ln_evidence: float
    diagnostics: dict[str, float] | None = None

    def moments(self, link: Link, ln_im: Floats) -> Floats:
        """The mean of F and of F², at each intensity."""
        chance = link.chance(self.a0[:, None] + self.a1[:, None] * ln_im)
        return np.array([self.weights @ chance, self.weights @ chance**2])


class Step:
    """A step's unnormalised posterior, in terms of the ``level`` a0 + a1 × centre and a ``slope``.

    Under our prior the slope is ln a1, so curves rise, and the result does not depend on the unit. Given the
    ``mle``, the prior is computeFrag's, and the slope is a1.
    """

    def __init__(
        self,
        ln_im: Floats,
        further: Floats,
        stopped: Floats,
        link: Link,
        mle: tuple[float, float] | None = None,
    ) -> None:
        self.link = link
        self.mle = mle
        self.centre = float(np.average(ln_im, weights=further + stopped))
        self.reach = float(np.abs(ln_im - self.centre).max())
        self._further = _condensed(ln_im[further > 0] - self.centre, further[further > 0])
        self._stopped = _condensed(ln_im[stopped > 0] - self.centre, stopped[stopped > 0])
        # The prior's centre and deviation for the slope: a dispersion of 0.8 give or take a factor e, or a CoV of 3.2.
        self.slope_prior = (mle[1], _spread(mle[1])) if mle else (math.log(link.k / 0.8), 1.0)

    def coefficients(self, level: Floats, slope: Floats) -> tuple[Floats, Floats]:
        a1 = slope if self.mle else np.exp(np.clip(slope, -50, 50))
        return level - a1 * self.centre, a1

    def ln_density(self, level: Floats, slope: Floats) -> Floats:
        a0, a1 = self.coefficients(level, slope)
        intercept_prior = (
            _ln_normal(a0, self.mle[0], _spread(self.mle[0])) if self.mle else -math.log(self.link.k)
        )
        density = intercept_prior + _ln_normal(slope, *self.slope_prior)
        for ln_chance, (x, count) in (
            (self.link.ln_chance, self._further),
            (self.link.ln_complement, self._stopped),
        ):
            density = density + ln_chance(level[..., None] + a1[..., None] * x) @ count
        return density


def _spread(estimate: float) -> float:
    return max(3.2 * abs(estimate), 1e-6)


def _ln_normal(value: Floats, mean: float, deviation: float) -> Floats:
    return -0.5 * ((value - mean) / deviation) ** 2 - math.log(deviation) - _LN_ROOT_TWO_PI


def _condensed(x: Floats, count: Floats) -> tuple[Floats, Floats]:
    """At most two points for each of some narrow bins, keeping its count and first three moments.

    That is Gauss's rule: the error is of the fourth order in the bin's width, and the time stops growing with the rows.
    """
    if len(x) <= 2 * _BINS:
        return x, count
    _, member = np.unique(
        np.minimum((x - x.min()) / np.ptp(x) * _BINS, _BINS - 1).astype(int), return_inverse=True
    )
    total = np.bincount(member, count)
    mean = np.bincount(member, count * x) / total
    deviation = np.sqrt(np.bincount(member, count * (x - mean[member]) ** 2) / total) + 1e-12
    skew = np.bincount(member, count * ((x - mean[member]) / deviation[member]) ** 3) / total
    low, high = skew / 2 + np.array([[-1], [1]]) * np.sqrt(1 + skew**2 / 4)
    points = np.append(mean + deviation * low, mean + deviation * high)
    counts = np.append(total * high, -total * low) / np.tile(high - low, 2)
    return points, counts
