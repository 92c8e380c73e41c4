"""The fragility interface that every calculation uses, and its lognormal form."""

import math
from dataclasses import dataclass
from typing import Protocol, Self

import numpy as np
from scipy.special import ndtr

from quakebrief.core.arrays import Floats
from quakebrief.core.intensity import IntensityMeasure

UNDAMAGED = "none"


@dataclass(frozen=True)
class Lognormal:
    """A capacity: its median, and the deviation of its logarithm."""

    median: float
    beta: float

    @classmethod
    def from_moments(cls, mean: float, cov: float) -> Self:
        """The lognormal with this mean and coefficient of variation.

        >>> capacity = Lognormal.from_moments(0.52, 0.62)
        >>> round(capacity.median, 3), round(capacity.beta, 3)
        (0.442, 0.57)
        """
        return cls(median=mean / math.sqrt(1 + cov**2), beta=math.sqrt(math.log1p(cov**2)))


class Fragility(Protocol):
    """An intensity measure, and exceedance probabilities for ordered damage states."""

    @property
    def measure(self) -> IntensityMeasure: ...

    @property
    def states(self) -> tuple[str, ...]:
        """The damage states, mildest first, without ``none``."""

    def exceedance(self, ln_intensity: Floats) -> Floats:
        """P(state or worse), with the states along a new first axis."""


@dataclass(frozen=True)
class LognormalFragility:
    """P(state or worse) = share × Phi(ln(intensity / median) / beta).

    >>> from quakebrief.core.intensity import PGA
    >>> curves = LognormalFragility(PGA, ("complete", "collapse"), (0.4, 0.4), (0.6, 0.6), (1.0, 0.2))
    >>> curves.exceedance(np.log(0.4)).round(6).tolist()
    [0.5, 0.1]
    """

    measure: IntensityMeasure
    states: tuple[str, ...]
    medians: tuple[float, ...]
    betas: tuple[float, ...]
    shares: tuple[float, ...]

    def exceedance(self, ln_intensity: Floats) -> Floats:
        curves = zip(np.log(self.medians), self.betas, self.shares, strict=True)
        return np.stack([share * ndtr((ln_intensity - centre) / beta) for centre, beta, share in curves])


@dataclass(frozen=True)
class TabulatedFragility:
    """Points joined by straight lines in ln IM. A curve is level above its last, and falls with the IM below its first.

    >>> from quakebrief.core.intensity import PGA
    >>> curve = TabulatedFragility(PGA, ("collapse",), ((0.1, 0.4),), ((0.2, 0.6),))
    >>> curve.exceedance(np.log([0.05, 0.2, 9])).round(6).tolist()
    [[0.1, 0.4, 0.6]]
    """

    measure: IntensityMeasure
    states: tuple[str, ...]
    levels: tuple[tuple[float, ...], ...]
    probabilities: tuple[tuple[float, ...], ...]

    def exceedance(self, ln_intensity: Floats) -> Floats:
        curves = zip(map(np.log, self.levels), self.probabilities, strict=True)
        return np.stack(
            [np.interp(ln_intensity, x, y) * np.exp(np.minimum(ln_intensity - x[0], 0)) for x, y in curves]
        )


def collapse_index(fragility: Fragility) -> int:
    """Where collapse begins among ``none`` and the states: the state so named, else the worst."""
    states = fragility.states
    return 1 + states.index("collapse") if "collapse" in states else len(states)


def standing_states(fragility: Fragility) -> tuple[str, ...]:
    return (UNDAMAGED, *fragility.states)[: collapse_index(fragility)]
