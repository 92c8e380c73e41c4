"""A first model's areas: the towns that matter most, and the rest of each province."""

import json
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from quakebrief.atlas.ground import NONE, painted_at
from quakebrief.atlas.nations import nation, province
from quakebrief.atlas.people import People, town_deviation_km
from quakebrief.atlas.places import Place, folded, towns
from quakebrief.atlas.region import Region
from quakebrief.core import KM_A_DEGREE, Floats, Integers, distance_km
from quakebrief.formats import Shape, land_within, polygons_of, scaled, shapes_within
from quakebrief.study import REST_OF

_MOST_SHAKEN_TOWNS = 32
_LARGEST_TOWNS = 8
_MOST_PROVINCES = 24
_CANDIDATES = 400
_DEVIATIONS = 2.5  # They hold 96% of a town's people.
_SUBURB_SHARE = 0.2
_SLIVER = 1e-6  # Degrees.


class Areas(NamedTuple):
    """The towns come first, one for each of ``places``."""

    names: list[str]
    places: list[Place]
    outlines: list[Shape]
    of_point: Integers


def divide_into_areas(region: Region, people: People) -> Areas:
    rows, radii = _named_towns(region)
    places = [towns().place(row) for row in rows.tolist()]
    reaches = _reaches(region, places, radii)
    of_point = painted_at(enumerate(reaches), region.extent, people.lon, people.lat)
    is_rest = of_point == NONE
    rests, outlines, of_rest = _rests(region, people.select(is_rest))
    of_point[is_rest] = len(places) + of_rest
    in_towns = shapely.union_all(reaches)
    land = land_within(region.extent).intersection(region.outline)
    outlines = [*reaches, *(each.difference(in_towns) for each in outlines)]
    names = _distinct([each.name for each in places], [each.province for each in places])
    return Areas([*names, *rests], places, [each.intersection(land) for each in outlines], of_point)


def outlines_geojson(areas: Areas, used: Sequence[int], tolerance: float) -> bytes | None:
    shapes = {areas.names[area]: polygons_of(areas.outlines[area], tolerance) for area in used}
    features = [
        {
            "type": "Feature",
            "properties": {"area": name},
            "geometry": {"type": "MultiPolygon", "coordinates": shape},
        }
        for name, shape in shapes.items()
        if shape
    ]
    collection = {"type": "FeatureCollection", "features": features}
    return json.dumps(collection, ensure_ascii=False, separators=(",", ":")).encode() if features else None


def _named_towns(region: Region) -> tuple[Integers, Floats]:
    """Their rows, the largest first, and how far each reaches in km. Only a city's study names its boroughs."""
    every = towns()
    rows = every.within(region.extent)
    rows = rows[region.at(region.margin, every.lon[rows], every.lat[rows]) > 0]
    rows = rows[_leading(region, rows, _CANDIDATES, _CANDIDATES // 8)]
    lon, lat, people = every.lon[rows], every.lat[rows], every.population[rows]
    least_km = region.extent.size_km / (14 if region.is_city else 120)
    radii = np.maximum(_DEVIATIONS * town_deviation_km(people), least_km)
    km = distance_km(lon[:, None], lat[:, None], lon, lat)
    covers = km < least_km * (0.6 if region.is_city else 1)
    if not region.is_city:
        covers |= (km < radii[:, None]) & (people < _SUBURB_SHARE * people[:, None])
    covers &= every.country[rows][:, None] == every.country[rows]
    stands = np.zeros(len(rows), bool)
    for town in range(len(rows)):
        stands[town] = not covers[stands, town].any()
    chosen = _leading(region, rows[stands], _MOST_SHAKEN_TOWNS, _LARGEST_TOWNS)
    return rows[stands][chosen], radii[stands][chosen]


def _leading(region: Region, rows: Integers, most_shaken: int, largest: int) -> Integers:
    every = towns()
    weight = (every.population[rows] + 1) * region.at(region.weight, every.lon[rows], every.lat[rows])
    return np.union1d(np.argsort(-weight, kind="stable")[:most_shaken], np.arange(min(largest, len(rows))))


def _reaches(region: Region, places: Sequence[Place], radii: Floats) -> list[Shape]:
    """The ground within reach of any town is shared among them, apart from what is in another country."""
    if not places:
        return []
    extent = region.extent
    positions = np.array([(extent.unwrapped(each.lon), each.lat) for each in places])
    centres = scaled(shapely.points(positions), extent.squeeze)
    gap = radii.min() / KM_A_DEGREE  # Narrower ones between towns are closed.
    built_up = shapely.union_all(shapely.buffer(centres, radii / KM_A_DEGREE + gap)).buffer(-gap)
    sizes = _DEVIATIONS * town_deviation_km(np.array([each.population for each in places]))
    discs = shapely.buffer(centres, np.maximum(sizes, radii / _DEVIATIONS) / KM_A_DEGREE)
    parts = _shares(built_up, centres, discs) if len(places) > 1 else [built_up]
    provinces = shapes_within("provinces", extent)
    reaches = []
    for place, part in zip(places, parts, strict=True):
        whole = reach = shapely.make_valid(scaled(part, 1 / extent.squeeze))
        for row, outline in provinces.items():
            if province(row).country != place.country and outline.intersects(reach):
                reach = reach.difference(outline)
        reaches.append(reach if reach.area else whole)
    return reaches


def _shares(built_up: Shape, centres: np.ndarray, discs: np.ndarray) -> list[Shape]:
    """Each town has the part of its own disc that is nearest to it. The larger then take the rest of theirs.

    By nearness alone, a village would get half of the city beside it.
    """
    nearest = shapely.get_parts(
        shapely.voronoi_polygons(shapely.multipoints(centres), extend_to=built_up, ordered=True)
    )
    parts = list(shapely.intersection(nearest, discs))
    free = built_up.difference(shapely.union_all(parts))
    for claims in (discs, nearest):
        for town, claim in enumerate(claims):
            parts[town] = parts[town].union(free.intersection(claim))
            free = free.difference(claim)
    # Slivers are left where borders nearly meet.
    return [each.buffer(_SLIVER, join_style="mitre").buffer(-_SLIVER, join_style="mitre") for each in parts]


def _rests(region: Region, people: People) -> tuple[list[str], list[Shape], Integers]:
    """The provinces that matter most; the others are pooled by country. Gives names, outlines, and each point's."""
    pairs, of_point = np.unique(1000 * people.province.astype(int) + people.country, return_inverse=True)
    weight = np.bincount(of_point, people.count * region.at(region.weight, people.lon, people.lat))
    outlines = shapes_within("provinces", region.extent)
    members = defaultdict[tuple[str, str], list[int]](list)
    for rank, pair in enumerate(np.argsort(-weight, kind="stable").tolist()):
        row, country = divmod(int(pairs[pair]), 1000)
        own, whole = province(row), nation(towns().codes[country]).name
        is_named = rank < _MOST_PROVINCES and own.name
        members[(own.name, own.state or whole) if is_named else (own.state or whole, whole)].append(pair)
    area_of_pair = np.zeros(len(pairs), int)
    shapes = []
    for area, group in enumerate(members.values()):
        area_of_pair[group] = area
        shapes.append(shapely.union_all([outlines.get(int(pair) // 1000) for pair in pairs[group]]))
    names = _distinct([REST_OF + name for name, _ in members], [whole for _, whole in members])
    return names, shapes, area_of_pair[of_point]


def _distinct(names: Sequence[str], within: Sequence[str]) -> list[str]:
    """A name that is taken gets the place that it lies in."""
    distinct: dict[str, str] = {}
    for number, (name, whole) in enumerate(zip(names, within, strict=True)):
        free = next(
            each for each in (name, f"{name} ({whole})", f"{name} ({number})") if folded(each) not in distinct
        )
        distinct[folded(free)] = free
    return list(distinct.values())
