"""A box on the earth."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from quakebrief.core.arrays import Flags, Floats
from quakebrief.core.geodesy import EARTH_RADIUS_KM, wrap_longitude

KM_A_DEGREE = math.radians(EARTH_RADIUS_KM)


@dataclass(frozen=True)
class Extent:
    """In degrees. Its longitudes run past 180 where it spans that meridian."""

    west: float
    south: float
    east: float
    north: float

    @classmethod
    def around(cls, lon: ArrayLike, lat: ArrayLike, least_degrees: float = 0.05) -> Self:
        east, north = np.atleast_1d(lon), np.atleast_1d(lat)
        east = wrap_longitude(east, around=float(wrap_longitude(east[0])))
        half = least_degrees / 2
        corners = east.min() - half, north.min() - half, east.max() + half, north.max() + half
        return cls(*map(float, corners))

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        return self.west, self.south, self.east, self.north

    @property
    def centre(self) -> tuple[float, float]:
        return (self.west + self.east) / 2, (self.south + self.north) / 2

    @property
    def squeeze(self) -> float:
        """A degree of longitude at its centre, against one of latitude."""
        return max(math.cos(math.radians(self.centre[1])), 0.05)

    @property
    def size_km(self) -> float:
        """Its longer side."""
        return KM_A_DEGREE * max((self.east - self.west) * self.squeeze, self.north - self.south)

    def widened(self, km: float) -> Self:
        """One that reaches a pole has every longitude.

        >>> Extent(10, 89, 11, 89.5).widened(200).bounds[::2]
        (-169.5, 190.5)
        """
        south, north = max(self.south - km / KM_A_DEGREE, -90), min(self.north + km / KM_A_DEGREE, 90)
        shortest_degree_km = KM_A_DEGREE * max(math.cos(math.radians(max(-south, north))), 1e-9)
        half = min((self.east - self.west) / 2 + km / shortest_degree_km, 180)
        return type(self)(self.centre[0] - half, south, self.centre[0] + half, north)

    def unwrapped(self, lon: ArrayLike) -> Floats:
        return wrap_longitude(lon, self.centre[0])

    def holds(self, lon: ArrayLike, lat: Floats) -> Flags:
        east = self.unwrapped(lon)
        return np.asarray(
            (east >= self.west) & (east <= self.east) & (lat >= self.south) & (lat <= self.north)
        )

    def positions(self, lon: ArrayLike, lat: ArrayLike) -> list[list[float]]:
        """Points as a map wants them, on this side of the 180th meridian."""
        points: list[list[float]] = np.column_stack([self.unwrapped(lon), lat]).round(4).tolist()
        return points

    def lattice(self, nodes: int) -> tuple[Floats, Floats]:
        """Longitudes and latitudes, by row from the south and by column from the west."""
        lon, lat = np.meshgrid(
            np.linspace(self.west, self.east, nodes), np.linspace(self.south, self.north, nodes)
        )
        return lon, lat

    def nearest_node(self, lon: ArrayLike, lat: Floats, nodes: int) -> tuple[np.ndarray, np.ndarray]:
        """Each point's row and column in the ``lattice``."""
        up = (lat - self.south) / (self.north - self.south)
        across = (self.unwrapped(lon) - self.west) / (self.east - self.west)
        row, column = np.rint(np.clip([up, across], 0, 1) * (nodes - 1)).astype(int)
        return row, column
