"""People gathered into cells, which are small where there are many near the fault, and large far from it."""

from typing import NamedTuple

import numpy as np

from quakebrief.atlas.nations import province
from quakebrief.atlas.people import People
from quakebrief.atlas.places import towns
from quakebrief.atlas.region import Region
from quakebrief.core import Floats, Integers

_LEVELS = 8
_SPLITS = 110  # A simulation's time goes by the number of cells, which is about five times this.
_NEAR_KM = 10


class Cells(NamedTuple):
    """Each is at the middle of its people. ``stock`` is the code of the country, or of PAGER's region in it."""

    area: Integers
    lon: Floats
    lat: Floats
    vs30: Floats
    urban: Floats
    rural: Floats
    country: list[str]
    stock: list[str]

    @property
    def people(self) -> Floats:
        return self.urban + self.rural


def gather_cells(region: Region, people: People, area: Integers, vs30: Floats) -> Cells:
    """No cell spans two areas or two countries. Its vs30 is the geometric mean of those that are known."""
    provinces, of_point = np.unique(people.province, return_inverse=True)
    regions, of_province = np.unique(
        [province(row).pager_region for row in provinces.tolist()], return_inverse=True
    )
    key = ((_blocks(region, people) * (area.max() + 1) + area) * len(regions) + of_province[of_point]) * 256
    _, first, cell = np.unique(key + people.country, return_index=True, return_inverse=True)

    def total(values: Floats) -> Floats:
        return np.asarray(np.bincount(cell, people.count * values), float)

    count = total(np.ones(len(cell)))
    known = total(~np.isnan(vs30) * 1.0)
    countries = [towns().codes[each] for each in people.country[first]]
    return Cells(
        area=area[first],
        lon=total(people.lon) / count,
        lat=total(people.lat) / count,
        vs30=np.exp(total(np.nan_to_num(np.log(vs30))) / np.where(known > 0, known, np.nan)),
        urban=total(people.is_urban * 1.0),
        rural=total(~people.is_urban * 1.0),
        country=countries,
        stock=[
            str(own) or code
            for own, code in zip(regions[of_province[of_point[first]]], countries, strict=True)
        ],
    )


def _blocks(region: Region, people: People) -> Integers:
    """A quadtree. The blocks that are split are those across which the shaking of the most people changes most."""
    side = 2**_LEVELS
    row, column = region.extent.nearest_node(people.lon, people.lat, side)
    weight, km = (region.at(grid, people.lon, people.lat) for grid in (region.weight, region.km))
    finest = np.bincount(row * side + column, people.count * weight / (km + _NEAR_KM) ** 2, side**2)
    scores = []
    for level in range(_LEVELS):
        size = side >> level
        sums = finest.reshape(2**level, size, 2**level, size).sum(axis=(1, 3))
        scores.append(np.sqrt(sums) * size**1.5)
    least = np.sort(np.concatenate([each.ravel() for each in scores]))[-_SPLITS - 1]
    # A block never scores more than the one that it lies in, so the levels that pass are the first ones.
    depth = sum(
        each[row >> (_LEVELS - level), column >> (_LEVELS - level)] > least
        for level, each in enumerate(scores)
    )
    merged = _LEVELS - np.asarray(depth)
    return np.asarray((row >> merged << merged) * side + (column >> merged << merged))
