"""Every number that a reader sees is rounded here, to what the model can know."""

from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Decimal
from typing import NamedTuple, Self

import numpy as np

from quakebrief.casualties import percentile
from quakebrief.core import Floats, Integers

RANGE_PERCENTILES = (5, 95)
PLANNING_PERCENTILE = 90
PLANNING_WORDS = "the 90th percentile: 1 simulation in 10 is worse"
_FIGURES = 2


def rounded(value: float, way: str = ROUND_HALF_UP, places: int = 0) -> Decimal:
    """Two significant figures, and no more than ``places`` decimals.

    >>> [f"{rounded(value):f}" for value in (18_589, 7.4, 0.2)]
    ['19000', '7', '0']
    """
    exact = Decimal(f"{value:.12g}")
    return exact.quantize(Decimal(1).scaleb(max(exact.adjusted() + 1 - _FIGURES, -places)), way) + 0


def number(value: float, way: str = ROUND_HALF_UP, places: int = 0) -> str:
    """A rounded number in writing. One that is above zero is never written as 0.

    >>> number(18_589), number(0.2), number(0.237, places=2)
    ('19,000', 'under 1', '0.24')
    """
    shown = rounded(value, way, places)
    if shown == 0 and value > 0 and way == ROUND_HALF_UP:
        return f"under {Decimal(1).scaleb(-places):f}"
    return f"{shown.normalize():,f}"


def chance(probability: float) -> str:
    """A percentage that never rounds a doubt into a certainty.

    >>> chance(0.004), chance(0.256), chance(0.9999)
    ('under 1%', '26%', 'over 99%')
    """
    if probability < 0.01:
        return "under 1%"
    return "over 99%" if probability > 0.99 else f"{number(100 * probability)}%"


@dataclass(frozen=True)
class Estimate:
    """A median, and the range that holds 9 in 10 simulations. The range is only ever rounded outwards.

    >>> estimate = Estimate(low=1074, middle=21_984, high=78_036)
    >>> estimate.about, estimate.span
    ('about 22,000', '1,000 to 79,000')
    >>> Estimate(low=41, middle=117, high=121, most=121).with_span
    '120 (41 to 121)'
    """

    low: float
    middle: float
    high: float
    places: int = 0
    most: int | None = None  # How many there are in all, which rounding must not pass.

    @classmethod
    def of(cls, samples: Floats | Integers, places: int = 0, most: int | None = None) -> Self:
        lowest, highest = RANGE_PERCENTILES
        return cls(
            low=percentile(samples, lowest),
            middle=percentile(samples, 50),
            high=percentile(samples, highest),
            places=places,
            most=most,
        )

    @property
    def with_span(self) -> str:
        return self.figure if self.span == self.figure else f"{self.figure} ({self.span})"

    @property
    def figure(self) -> str:
        return self._written(self.middle, ROUND_HALF_UP)

    @property
    def about(self) -> str:
        return self.figure if self.middle == 0 or self.figure.startswith("under") else f"about {self.figure}"

    @property
    def signed(self) -> str | None:
        """The median as a change, or None if it rounds to nothing."""
        shown = rounded(self.middle, places=self.places)
        return f"{shown.normalize():+,f}" if shown else None

    @property
    def span(self) -> str:
        low, high = self._written(self.low, ROUND_FLOOR), self._written(self.high, ROUND_CEILING)
        return low if low == high else f"{low} to {high}"

    def _written(self, value: float, way: str) -> str:
        if self.most is not None and rounded(value, way, self.places) > self.most:
            return f"{self.most:,}"
        return number(value, way, self.places)


def middle_half(samples: Floats | Integers) -> Estimate:
    """
    >>> middle_half(np.arange(1, 101)).span
    '25 to 75'
    """
    return Estimate(percentile(samples, 25), percentile(samples, 50), percentile(samples, 75))


class Figure(NamedTuple):
    """One of the large numbers that a page leads with. ``change`` is against a baseline."""

    label: str
    value: str
    note: str
    meaning: str | None = None
    change: str | None = None
    more_is_better: bool = False


class Band(NamedTuple):
    """A curve, between two others."""

    low: Floats
    middle: Floats
    high: Floats


def mostly_falls(change: Floats) -> bool:
    """Of paired differences: by their median, or where that is zero by their mean."""
    return bool((np.median(change) or change.mean()) < 0)


def gain_words(change: Floats) -> tuple[bool, str, str]:
    """Whether paired differences mostly fall, by how much, and their range.

    >>> gain_words(np.array([-30.0, -20.0, 4.0]))
    (True, 'about 20', 'range from 4 the other way to 30')
    """
    falls = mostly_falls(change)
    size = Estimate.of(-change if falls else change)
    span = size.span
    if size.low < 0:
        span = f"from {number(-size.low, ROUND_CEILING)} the other way to {number(max(size.high, 0), ROUND_CEILING)}"
    if size.middle == 0:
        return falls, f"on average {number(abs(float(change.mean())))}", f"most often none; range {span}"
    return falls, size.about, f"range {span}"
