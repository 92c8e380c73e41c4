"""A hospital for each larger town, sized from its country's beds a head."""

from collections.abc import Sequence

import numpy as np

from quakebrief.atlas.areas import Areas
from quakebrief.atlas.cells import Cells
from quakebrief.atlas.nations import nation
from quakebrief.core import Floats, Integers, distance_km, wrap_longitude
from quakebrief.formats import rows_csv
from quakebrief.study import MOST_THEATRES, PLACEHOLDER

# All assumed. The limit is for countries where many of the beds are for long stays.
LARGER_TOWN = 20_000
BEDS_A_THEATRE = 50
_MOST_BEDS_PER_1000 = 6


def beds_a_head(code: str) -> float:
    return min(nation(code).beds_per_1000, _MOST_BEDS_PER_1000) / 1000


def theatres_for(beds: Floats) -> Integers:
    return np.asarray(np.clip(np.rint(beds / BEDS_A_THEATRE), 1, MOST_THEATRES), int)


def hospitals_csv(names: Sequence[str], lon: Floats, lat: Floats, vs30: Floats, beds: Floats) -> bytes:
    columns = wrap_longitude(lon).round(5), lat.round(5), vs30.round(), theatres_for(beds)
    return rows_csv(
        ("name", "lon", "lat", "vs30", "theatres"),
        zip(names, *(each.tolist() for each in columns), strict=True),
    )


def placeholder_hospitals(areas: Areas, cells: Cells) -> bytes | None:
    """Each has the beds of all the people who are nearest to it. Where that is too many for one, there are more."""
    people = np.bincount(cells.area, cells.people, len(areas.names))[: len(areas.places)]
    if not people.any():
        return None
    larger = np.flatnonzero(people >= min(LARGER_TOWN, people.max()))
    beds = cells.people * [beds_a_head(code) for code in cells.country]
    km = distance_km(cells.lon[:, None], cells.lat[:, None], cells.lon, cells.lat)
    sites = [int(np.argmax(cells.people * (cells.area == town))) for town in larger]
    while True:
        nearest = km[:, sites].argmin(axis=1)
        served = np.bincount(nearest, beds, len(sites))
        strain = beds * km[:, sites].min(axis=1) * (served[nearest] > MOST_THEATRES * BEDS_A_THEATRE)
        if not strain.any():
            break
        sites.append(int(strain.argmax()))
    names = []
    for place, area in enumerate(cells.area[sites]):
        number = int((cells.area[sites[: place + 1]] == area).sum())
        names.append(f"{areas.names[area]}{f' {number}' * (number > 1)} {PLACEHOLDER}")
    return hospitals_csv(
        names, cells.lon[sites], cells.lat[sites], cells.vs30[sites], np.asarray(served, float)
    )
