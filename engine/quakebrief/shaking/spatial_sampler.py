"""Turns independent noise at many places into a field with a given kernel.

The first places are drawn exactly, by a dense Cholesky factor. Each later one is drawn given its
nearest earlier neighbours (Vecchia's method), so time and memory grow in step with the places.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.sparse import csr_array

from quakebrief.core.arrays import Floats, Integers
from quakebrief.core.geodesy import EARTH_RADIUS_KM
from quakebrief.shaking.spatial_correlation import Kernel

_NEIGHBOURS = 30
_JITTER = 1e-7  # Keeps the matrix positive definite when places almost coincide.
_PLACES_AT_ONCE = 500


@dataclass(frozen=True, eq=False)
class Layout:
    """Earth-centred places in drawing order, and the earlier neighbours of all but the first ``exact``."""

    points: Floats
    exact: int
    neighbours: Integers
    waves: tuple[Integers, ...]  # Places in one wave depend only on earlier waves.


def plan_layout(points: Floats, exact: int) -> Layout:
    neighbours = _earlier_neighbours(points, exact)
    depth = np.zeros(len(points), dtype=int)
    for place, earlier in enumerate(neighbours, start=exact):
        depth[place] = depth[earlier].max() + 1
    order = np.argsort(depth, kind="stable")
    waves = np.split(order, np.cumsum(np.bincount(depth))[:-1])[1:]
    return Layout(points, exact, neighbours, tuple(waves))


class SpatialSampler:
    """Call it on noise, with places along the first axis, for fields of unit variance."""

    def __init__(self, layout: Layout, kernel: Kernel) -> None:
        correlation = _correlation(layout.points[: layout.exact], kernel)
        self._factor = np.linalg.cholesky(correlation).astype(np.float32)
        weights, spread = _kriging(layout, kernel)
        self._waves = [
            (wave, weights[wave - layout.exact], spread[wave - layout.exact, None]) for wave in layout.waves
        ]
        self.nbytes = self._factor.nbytes + weights.data.nbytes + weights.indices.nbytes

    def __call__(self, noise: Floats) -> Floats:
        exact = len(self._factor)
        field = np.zeros_like(noise)
        field[:exact] = self._factor @ noise[:exact]
        for wave, weights, spread in self._waves:
            field[wave] = weights @ field + spread * noise[wave]
        return field


def _correlation(points: Floats, kernel: Kernel) -> Floats:
    """The kernel's matrix for a set of points, or for a stack of sets."""
    near = points - points[..., :1, :]  # Small numbers keep the subtraction below accurate.
    squares = (near**2).sum(axis=-1)
    squared = near @ np.swapaxes(-2 * near, -1, -2)
    squared += squares[..., :, None]
    squared += squares[..., None, :]
    # Chords, not arcs: they keep every kernel positive definite, and are 0.01% short at 300 km.
    correlation = kernel(np.sqrt(np.clip(squared, 0, (2 * EARTH_RADIUS_KM) ** 2, out=squared), out=squared))
    diagonal = np.arange(points.shape[-2])
    correlation[..., diagonal, diagonal] = 1 + _JITTER
    return correlation


def _kriging(layout: Layout, kernel: Kernel) -> tuple[csr_array, Floats]:
    """For each later place, the weights of its neighbours and the deviation that they leave."""
    later, count = layout.neighbours.shape
    weights, spread = np.zeros((later, count), np.float32), np.zeros(later, np.float32)
    for start in range(0, later, _PLACES_AT_ONCE):
        chunk = slice(start, min(start + _PLACES_AT_ONCE, later))
        places = np.column_stack(
            [np.arange(chunk.start, chunk.stop) + layout.exact, layout.neighbours[chunk]]
        )
        correlation = _correlation(layout.points[places], kernel)
        solved = np.linalg.solve(correlation[:, 1:, 1:], correlation[:, 1:, :1])[..., 0]
        weights[chunk] = solved
        spread[chunk] = np.sqrt(np.clip(1 - (solved * correlation[:, 0, 1:]).sum(axis=1), 0, 1))
    starts = np.arange(later + 1) * count
    return csr_array(
        (weights.ravel(), layout.neighbours.ravel(), starts), shape=(later, len(layout.points))
    ), spread


def _earlier_neighbours(points: Floats, exact: int) -> Integers:
    count = min(_NEIGHBOURS, exact)
    found = [np.zeros((0, count), dtype=np.int32)]
    if exact == len(points):
        return found[0]
    from scipy.spatial import KDTree  # Slow to import, and small studies never need it.

    bounds = [exact]
    while bounds[-1] < len(points):
        bounds.append(min(bounds[-1] + max(bounds[-1] // 4, 8), len(points)))
    for start, stop in pairwise(bounds):
        batch, ranks = points[start:stop], list(range(1, count + 1))
        before_km, before = KDTree(points[:start]).query(batch, k=ranks)
        beside_km, beside = KDTree(batch).query(batch, k=ranks)
        beside_km = np.where(beside < np.arange(len(batch))[:, None], beside_km, np.inf)
        nearest = np.argsort(np.hstack([before_km, beside_km]), axis=1, kind="stable")[:, :count]
        found.append(
            np.take_along_axis(np.hstack([before, beside + start]), nearest, axis=1).astype(np.int32)
        )
    return np.concatenate(found)
