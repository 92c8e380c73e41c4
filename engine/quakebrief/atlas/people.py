"""Where people live: each town's own, and its part of its country's remainder, scattered around it on land."""

import math
from dataclasses import dataclass

import numpy as np

from quakebrief.atlas.ground import NONE, painted_at
from quakebrief.atlas.nations import nation, province
from quakebrief.atlas.places import towns
from quakebrief.core import KM_A_DEGREE, Extent, Flags, Floats, Integers, nearest_points
from quakebrief.formats import land_within, shapes_within

# Assumed. A town is two bell curves, its core and its suburbs: each has a share, and a multiple of its deviation.
URBAN_FROM = 5000
_CENTRAL_PEOPLE_PER_KM2 = 10_000
_TOWN_BELLS = ((0.6, 0.7), (0.4, 1.7))
# Calibrated to a census grid around the deadly earthquakes before 2008. Each has a share, and a deviation in km.
_REMAINDER_BELLS = ((0.35, 16.0), (0.65, 60.0))
_MARGIN_KM = 150
_SHORE_KM = 15
_POINTS = 300_000
_GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))


@dataclass(frozen=True, eq=False)
class People:
    """Points, each standing for some people. ``country`` indexes the towns' ``codes``."""

    lon: Floats
    lat: Floats
    count: Floats
    is_urban: Flags
    country: Integers
    province: Integers

    def select(self, rows: Flags) -> "People":
        return People(**{name: values[rows] for name, values in vars(self).items()})

    def joined(self, other: "People") -> "People":
        return People(
            **{name: np.append(values, getattr(other, name)) for name, values in vars(self).items()}
        )


def town_deviation_km(population: Floats | Integers) -> Floats:
    """That of a bell curve which holds a town's people."""
    return np.asarray(np.sqrt(population / (2 * math.pi * _CENTRAL_PEOPLE_PER_KM2)))


def people_within(extent: Extent, year: int) -> People:
    """Longitudes are on the extent's side of the 180th meridian."""
    every = towns()
    wider = extent.widened(_MARGIN_KM)
    town, people, deviation, is_urban = _bells(every.within(wider), year)
    bell, lon, lat = _scatter(town, people, deviation)
    lon = extent.unwrapped(lon)
    provinces = painted_at(shapes_within("provinces", wider).items(), wider, lon, lat)
    is_home = painted_at([(0, land_within(wider))], wider, lon, lat) != NONE
    _fill_in_the_shore(provinces, is_home, lon, lat)
    is_home &= (provinces == NONE) | (countries_of(provinces) == every.country[town[bell]])
    # A bell that is all at sea or abroad, as on an atoll, goes back to its town.
    is_lost = (np.bincount(bell, is_home, len(town)) == 0)[bell]
    home = town[bell]
    points = People(
        lon=np.where(is_lost, extent.unwrapped(every.lon[home]), lon),
        lat=np.where(is_lost, every.lat[home], lat),
        count=(people / np.bincount(bell, is_home | is_lost, len(town)))[bell],
        is_urban=is_urban[bell],
        country=every.country[home],
        province=np.where(is_lost | (provinces == NONE), every.province[home], provinces),
    )
    return points.select((is_home | is_lost) & extent.holds(points.lon, points.lat))


def countries_of(provinces: Integers) -> Integers:
    """Each province's place in the towns' ``codes``, or ``NONE``."""
    places = {code: place for place, code in enumerate(towns().codes)}
    rows, of_point = np.unique(provinces, return_inverse=True)
    return np.array([places.get(province(row).country, NONE) for row in rows.tolist()], int)[of_point]


def _fill_in_the_shore(provinces: Integers, on_land: Flags, lon: Floats, lat: Floats) -> None:
    """The provinces' coast is coarser than the land's, so a point between the two takes its neighbour's province."""
    unknown = np.flatnonzero(on_land & (provinces == NONE))
    known = np.flatnonzero(provinces != NONE)[::10]
    if len(unknown) and len(known):
        nearest, km = nearest_points(lon[unknown], lat[unknown], lon[known], lat[known])
        provinces[unknown] = np.where(km < _SHORE_KM, provinces[known[nearest]], NONE)


def _bells(rows: Integers, year: int) -> tuple[Integers, Floats, Floats, Flags]:
    """Each bell curve's town, people and deviation in km, and whether its people are urban."""
    every = towns()
    growth = np.array([nation(code).growth(year) for code in every.codes])[every.country[rows]]
    own, around, listed = every.own[rows] * growth, every.around[rows] * growth, every.population[rows]
    bells = [
        (rows, share * own, times * town_deviation_km(listed), listed >= URBAN_FROM)
        for share, times in _TOWN_BELLS
    ]
    bells += [
        (rows, share * around, np.full(len(rows), km), np.zeros(len(rows), bool))
        for share, km in _REMAINDER_BELLS
    ]
    town, people, deviation, is_urban = map(np.concatenate, zip(*bells, strict=True))
    kept = people > 0
    return town[kept], people[kept], deviation[kept], is_urban[kept]


def _scatter(town: Integers, people: Floats, deviation: Floats) -> tuple[Integers, Floats, Floats]:
    """Points for equal shares of each bell, laid out as a sunflower's seeds are: evenly, and without chance."""
    sizes = np.ceil(people / max(people.sum() / _POINTS, 1)).astype(int)
    bell = np.repeat(np.arange(len(town)), sizes)
    seed = np.arange(len(bell)) - (np.cumsum(sizes) - sizes)[bell]
    degrees = deviation[bell] * np.sqrt(-2 * np.log(1 - (seed + 0.5) / sizes[bell])) / KM_A_DEGREE
    angle = _GOLDEN_ANGLE * seed + (town + deviation)[bell]
    lon, lat = towns().lon[town][bell], towns().lat[town][bell]
    return bell, lon + degrees * np.sin(angle) / np.cos(np.radians(lat)), lat + degrees * np.cos(angle)
