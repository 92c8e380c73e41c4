"""The part of the world that a first model covers: a city's surroundings, or all that an earthquake shakes."""

from dataclasses import dataclass

import numpy as np

from quakebrief.core import Extent, Floats, distance_km
from quakebrief.formats import Shape, shape_between
from quakebrief.shaking import build_rupture, intensity_at
from quakebrief.study import Sites, Study

_NODES = 129
# Assumed. Beyond its ShakeMap, or the distance that the models are made for, only stronger shaking counts.
_LEAST_INTENSITY = 4.0
_LEAST_INTENSITY_FAR_OFF = 5.0
_MODELS_REACH_KM = 290
_NEAR_KM = 30
_FARTHEST_KM = 700


@dataclass(frozen=True, eq=False)
class Region:
    """Grids on the extent's lattice.

    ``margin`` is positive inside. ``km`` is the distance from the fault, and ``weight`` says how much one person at
    a place matters to the toll. For a city, whose earthquake may be anywhere, both are level.
    """

    extent: Extent
    margin: Floats
    km: Floats
    weight: Floats
    is_city: bool

    @property
    def outline(self) -> Shape:
        return shape_between(self.extent, self.margin, 0)

    def at(self, grid: Floats, lon: Floats, lat: Floats) -> Floats:
        return np.asarray(grid[self.extent.nearest_node(lon, lat, len(grid))])


def region_around(lon: float, lat: float, km: float) -> Region:
    extent = Extent.around(lon, lat, 0).widened(1.02 * km)
    margin = km - distance_km(lon, lat, *extent.lattice(2 * _NODES))
    return Region(extent, margin, np.zeros(margin.shape), np.ones(margin.shape), is_city=True)


def shaken_region(study: Study) -> Region:
    """Where its earthquake reaches intensity IV, and whatever lies near the fault."""
    corners = np.transpose(build_rupture(study.require_earthquake()).surface.corners)
    fault = Extent.around(corners[0], corners[1])
    rough = _shaken(study, fault.widened(_FARTHEST_KM), _NODES // 2)
    lon, lat = (each[rough.margin > 0] for each in rough.extent.lattice(len(rough.margin)))
    lon, lat = np.append(lon, rough.extent.unwrapped(corners[0])), np.append(lat, corners[1])
    tight = Extent(lon.min(), lat.min(), lon.max(), lat.max())
    return _shaken(study, tight.widened(max(rough.extent.size_km / len(rough.margin), _NEAR_KM) + 5), _NODES)


def _shaken(study: Study, extent: Extent, nodes: int) -> Region:
    lon, lat = (each.ravel() for each in extent.lattice(nodes))
    surface = build_rupture(study.require_earthquake()).surface
    intensity = intensity_at(study, Sites.at(lon, lat))
    km = surface.rjb_km(lon, lat)
    trusted = (_MODELS_REACH_KM - np.hypot(km, surface.top_km)) / _NEAR_KM
    if mapped := study.shakemap:
        trusted = np.where(np.isnan(mapped.at(next(iter(mapped.medians.values())), lon, lat)), -1, 1)
    margin = np.maximum(
        np.minimum(intensity - _LEAST_INTENSITY, trusted), intensity - _LEAST_INTENSITY_FAR_OFF
    )
    margin = np.maximum(margin, np.minimum(1 - km / _NEAR_KM, trusted if mapped else 1))
    # Deaths grow some tenfold with each degree of intensity. A gentler weight leaves room for other magnitudes.
    margin, km, weight = (each.reshape(nodes, nodes) for each in (margin, km, 5.0**intensity))
    return Region(extent, margin, km, weight, is_city=False)
