"""Land outlines from Natural Earth, cut to the part of the world that a map shows."""

import io
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from quakebrief.core import Flags, Floats
from quakebrief.formats.bundled import bundled_bytes

_UNITS_A_DEGREE = 1000


class Ring(NamedTuple):
    """A closed outline as (lon, lat). It is water where it is a sea inside another ring."""

    points: Floats
    is_water: bool


@lru_cache(maxsize=8)
def land_within(west: float, south: float, east: float, north: float) -> tuple[Ring, ...]:
    """The land in a box, whose longitudes may run past 180.

    >>> len(land_within(-78, -13, -76, -11)) > 0, land_within(-140, -50, -139, -49)
    (True, ())
    """
    rings, is_water, lows, highs = _world()
    found = []
    for turn in (-360, 0, 360):
        overlaps = (highs >= [west - turn, south]).all(axis=1) & (lows <= [east - turn, north]).all(axis=1)
        for index in np.flatnonzero(overlaps):
            points: Floats = rings[index] + [turn, 0]
            for axis, limit, side in ((0, west, 1), (0, east, -1), (1, south, 1), (1, north, -1)):
                points = _cut(points, axis, limit, side)
            if len(points) >= 3:
                found.append(Ring(np.vstack([points, points[:1]]), bool(is_water[index])))
    return tuple(found)


@cache
def _world() -> tuple[list[Floats], Flags, Floats, Floats]:
    packed = np.load(io.BytesIO(bundled_bytes("land/land.npz")))
    points = np.cumsum(packed["steps"], axis=1).T / _UNITS_A_DEGREE
    starts = np.cumsum(packed["sizes"]) - packed["sizes"]
    bounds = np.minimum.reduceat(points, starts), np.maximum.reduceat(points, starts)
    return np.split(points, starts[1:]), packed["is_water"], *bounds


def _cut(points: Floats, axis: int, limit: float, side: int) -> Floats:
    """The part of a ring on one side of a line (a step of Sutherland and Hodgman's clipping)."""
    following = np.roll(points, -1, axis=0)
    inside = side * (points[:, axis] - limit) >= 0
    crosses = inside != np.roll(inside, -1)
    run = np.where(crosses, following[:, axis] - points[:, axis], 1.0)
    crossings = points + ((limit - points[:, axis]) / run)[:, None] * (following - points)
    return np.asarray(np.stack([points, crossings], axis=1)[np.column_stack([inside, crosses])])
