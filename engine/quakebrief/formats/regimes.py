"""The tectonic regime at a place, from a grid of the USGS's STREC polygons."""

from functools import cache
from typing import NamedTuple

import numpy as np

from quakebrief.formats.bundled import bundled_arrays


class Regime(NamedTuple):
    """A place that is none of the first three is in active crust."""

    subduction: bool
    stable: bool
    volcanic: bool
    allows_interface: bool
    allows_intraslab: bool


def regime_at(lon: float, lat: float) -> Regime:
    """
    >>> regime_at(-77.9, -12.2).subduction, regime_at(2.35, 48.85).stable
    (True, True)
    """
    rows = len(_grids()["stable"])
    row = min(int((lat + 90) / 180 * rows), rows - 1)
    byte, bit = divmod(int((lon + 180) / 180 * rows) % (2 * rows), 8)
    return Regime(**{name: bool(np.unpackbits(grid[row, byte])[bit]) for name, grid in _grids().items()})


@cache
def _grids() -> dict[str, np.ndarray]:
    return dict(bundled_arrays("world/regimes.npz"))
