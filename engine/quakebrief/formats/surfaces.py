"""Fault surfaces in files, as four-cornered segments."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from quakebrief.core import earth_centred

Points = Sequence[Sequence[float]]

_STRIPS = 20


def segments_between(top: Points, bottom: Points) -> list[list[list[float]]]:
    """Corners (top-left, top-right, bottom-right, bottom-left) between two edges that run the same way."""
    if min(len(top), len(bottom)) < 2:
        raise ValueError("an edge has fewer than two points")
    if len(top) != len(bottom):
        top = _resampled(top)
        bottom = _resampled(bottom)
    pairs = zip(pairwise(top), pairwise(bottom), strict=True)
    return [
        [list(point) for point in (*upper, *lower[::-1])] for upper, lower in pairs if upper[0] != upper[1]
    ]


def _resampled(edge: Points) -> list[list[float]]:
    lon, lat, depth = np.transpose(edge)
    along = np.append(0, np.cumsum(np.linalg.norm(np.diff(earth_centred(lon, lat, depth), axis=0), axis=1)))
    at = np.linspace(0, along[-1], _STRIPS + 1)
    lon, lat, depth = (np.interp(at, along, values) for values in (np.unwrap(lon, period=360), lat, depth))
    points: list[list[float]] = np.column_stack([(lon + 180) % 360 - 180, lat, depth]).tolist()
    return points
