"""Geometry on a spherical earth, in degrees and km. Nothing here minds the 180th meridian."""

import numpy as np
from numpy.typing import ArrayLike

from quakebrief.core.arrays import Flags, Floats

EARTH_RADIUS_KM = 6371.0


def earth_centred(lon: ArrayLike, lat: ArrayLike, depth_km: ArrayLike = 0.0) -> Floats:
    """Cartesian coordinates in km, along a new last axis."""
    east = np.radians(lon)
    north = np.radians(lat)
    radius = EARTH_RADIUS_KM - np.asarray(depth_km, dtype=float)
    parts = np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)
    return np.stack(np.broadcast_arrays(*(radius * part for part in parts)), axis=-1)


def arc_km(chord_km: Floats) -> Floats:
    """The distance along the surface between two points that are a chord apart."""
    return np.asarray(2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(chord_km / (2 * EARTH_RADIUS_KM), 1.0)))


def distance_km(lon: ArrayLike, lat: ArrayLike, to_lon: ArrayLike, to_lat: ArrayLike) -> Floats:
    """The great-circle distance.

    >>> round(float(distance_km(179.5, 0, -179.5, 0)), 1)
    111.2
    """
    return arc_km(np.linalg.norm(earth_centred(lon, lat) - earth_centred(to_lon, to_lat), axis=-1))


def bearing(lon: ArrayLike, lat: ArrayLike, to_lon: ArrayLike, to_lat: ArrayLike) -> Floats:
    """The initial bearing, clockwise from north."""
    start = np.radians(lat)
    end = np.radians(to_lat)
    across = np.radians(to_lon) - np.radians(lon)
    north = np.cos(start) * np.sin(end) - np.sin(start) * np.cos(end) * np.cos(across)
    return np.asarray(np.degrees(np.arctan2(np.sin(across) * np.cos(end), north)) % 360)


def travel(lon: ArrayLike, lat: ArrayLike, heading: ArrayLike, km: ArrayLike) -> tuple[Floats, Floats]:
    """The longitude and latitude reached along a great circle."""
    start = np.radians(lat)
    turn = np.radians(heading)
    arc = np.asarray(km) / EARTH_RADIUS_KM
    end = np.arcsin(np.clip(np.sin(start) * np.cos(arc) + np.cos(start) * np.sin(arc) * np.cos(turn), -1, 1))
    # The usual form has a factor of cos(start) on both sides, which leaves nothing at a pole.
    across = np.arctan2(
        np.sin(turn) * np.sin(arc), np.cos(arc) * np.cos(start) - np.sin(arc) * np.sin(start) * np.cos(turn)
    )
    return wrap_longitude(np.asarray(lon) + np.degrees(across)), np.degrees(end)


def wrap_longitude(lon: ArrayLike, around: float = 0.0) -> Floats:
    """The same meridians, written within 180 degrees of ``around``.

    >>> wrap_longitude([179.0, -179.0], around=178).tolist()
    [179.0, 181.0]
    """
    degrees = np.asarray(lon, dtype=float)
    return np.asarray(degrees - 360 * np.floor((degrees - around + 180) / 360))


def nearest_points(
    lon: Floats, lat: Floats, among_lon: Floats, among_lat: Floats
) -> tuple[np.ndarray, Floats]:
    """For each point, the index of the nearest of the others, and its distance in km."""
    from scipy.spatial import KDTree  # Slow to import, and many studies never need it.

    chord, index = KDTree(earth_centred(among_lon, among_lat)).query(earth_centred(lon, lat))
    return np.asarray(index), arc_km(np.asarray(chord))


def inside_ring(ring: Floats, lon: Floats, lat: Floats) -> Flags:
    """Whether each point lies inside a ring of (lon, lat), by counting crossings.

    >>> inside_ring(np.array([[0, 0], [2, 0], [0, 2]]), np.array([0.5, 1.5]), np.array([0.5, 1.5])).tolist()
    [True, False]
    """
    x, y = ring.T[..., None]
    next_x, next_y = np.roll(ring, -1, axis=0).T[..., None]
    crossing = x + (lat - y) * (next_x - x) / np.where(next_y == y, 1, next_y - y)
    return np.asarray((((y > lat) != (next_y > lat)) & (crossing > lon)).sum(axis=0) % 2 == 1)
