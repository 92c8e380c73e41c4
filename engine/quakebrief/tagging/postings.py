"""How many of each placard inspectors should expect to post on the buildings that are still waiting."""

from typing import NamedTuple

import numpy as np
from scipy.special import ndtr, ndtri

from quakebrief.core import Floats
from quakebrief.study import TAGS
from quakebrief.tagging.tags import Tags

_DEVIATES = np.linspace(-4, 4, 81)
_MOST_COUNTS = 1000
# Both are assumed. They set the range, and not the mean.
_SHARED_WITHIN_EVENT = 0.5  # Of the shaking's variance within an earthquake.
_CAPACITY_BETA = 0.4


class Postings(NamedTuple):
    """A mean count, and its 5th and 95th percentiles."""

    mean: float
    low: float
    high: float


def expected_postings(tags: Tags) -> dict[str, Postings]:
    """Buildings fare well or badly together. One shared deviate stands for that, and given it they are independent."""
    chances = tags.tag_chances[tags.waiting]
    shared = _correlation(tags)[tags.waiting]
    not_green, red = (ndtri(each.clip(0, 1)) for each in (1 - chances[:, 0], chances[:, 2]))
    moments = []
    for deviate in _DEVIATES:
        worse, worst = (
            ndtr((each + np.sqrt(shared) * deviate) / np.sqrt(1 - shared)) for each in (not_green, red)
        )
        given = np.array([1 - worse, worse - worst, worst]).clip(0, 1)
        moments.append([given.sum(axis=1), (given * (1 - given)).sum(axis=1)])
    means, variances = np.transpose(moments, (1, 2, 0))
    return {
        tag: Postings(float(chances[:, level].sum()), *_range(means[level], variances[level], len(chances)))
        for level, tag in enumerate(TAGS)
    }


def _correlation(tags: Tags) -> Floats:
    """The share of the variance in each building's shaking over its strength that the others have too."""
    correlation = np.zeros(len(tags.ids))
    for group in tags.risk.groups:
        total = group.tau**2 + group.phi**2 + _CAPACITY_BETA**2
        correlation[group.rows] = (group.tau**2 + _SHARED_WITHIN_EVENT * group.phi**2) / total
    return correlation


def _range(means: Floats, variances: Floats, most: int) -> tuple[float, float]:
    """Of a count that is about normal for each of the deviates."""
    weights = np.exp(-(_DEVIATES**2) / 2)
    counts = np.unique(np.linspace(0, most, _MOST_COUNTS).round())
    at_most = ndtr((counts[:, None] + 0.5 - means) / np.sqrt(variances + 1e-12)) @ (weights / weights.sum())
    low, high = counts[np.searchsorted(at_most, (0.05, 0.95)).clip(max=len(counts) - 1)]
    return float(low), float(high)
