"""How near a forecast came to a toll."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from quakebrief.casualties import percentile
from quakebrief.core import Floats, Integers
from quakebrief.formats import bundled_table


class Score(NamedTuple):
    """One forecast: its 5th, 50th and 95th percentiles, against the toll."""

    observed: float
    low: float
    median: float
    high: float
    error: float

    @property
    def held(self) -> bool:
        return self.low <= self.observed <= self.high

    @property
    def ratio(self) -> float:
        return (self.median + 0.5) / (self.observed + 0.5)


class Summary(NamedTuple):
    """Many forecasts: their mean error, the share whose range held the toll, and their median ratio to it."""

    earthquakes: int
    error: float
    held: float
    median_ratio: float


def score(samples: Floats | Integers, observed: float) -> Score:
    """The error is the CRPS of ln(toll + 0.5): E|X − y| − E|X − X'| / 2. A sure forecast that is e times off has 1.

    >>> round(score(np.array([4.5, 4.5]), 0).error, 3), round(score(np.array([0, 4.5]), 0).error, 3)
    (2.303, 0.576)
    """
    ordered = np.log(np.sort(samples) + 0.5)
    count = len(ordered)
    half_spread = ordered @ (2 * np.arange(count) + 1 - count) / count**2
    error = np.abs(ordered - np.log(observed + 0.5)).mean() - half_spread
    low, median, high = (percentile(samples, each) for each in (5, 50, 95))
    return Score(observed, low, median, high, max(float(error), 0.0))


def summarised(scores: Sequence[Score]) -> Summary:
    errors, held, ratios = np.transpose([(each.error, each.held, np.log(each.ratio)) for each in scores])
    return Summary(len(scores), float(errors.mean()), float(held.mean()), float(np.exp(np.median(ratios))))


def track_record(calibration: str, kind: str) -> Summary:
    """How an estimate's deaths did in the ``strong`` or the ``deadly`` earthquakes that its fit never saw."""
    table = bundled_table("history/track_record.csv", "calibration", "what", "kind")
    earthquakes, *others = table.row_named(calibration=calibration, what="deaths", kind=kind).values()
    return Summary(int(earthquakes), *others)
