"""A study from a place's name: its people spread around its centre, in its country's usual buildings."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from quakebrief.atlas.places import Place, find_place
from quakebrief.casualties.pager import Country, pager_country, urban_inventory, whereabouts
from quakebrief.casualties.portfolio import round_keeping_totals
from quakebrief.core.arrays import Floats
from quakebrief.core.geodesy import inside_ring, travel, wrap_longitude
from quakebrief.formats.export import rows_csv
from quakebrief.formats.folders import MemoryFolder
from quakebrief.formats.land import land_within
from quakebrief.study.importing.taxonomy import suggest_class
from quakebrief.study.loading import assemble
from quakebrief.study.settings import TIMES_OF_DAY
from quakebrief.study.study import Study

HEADINGS = ("area", "lon", "lat", "typology", "buildings", *(f"occupants_{time}" for time in TIMES_OF_DAY))

# All assumed.
_CENTRAL_PEOPLE_PER_KM2 = 8000
_CELLS_OUT = 7
_PEOPLE_IN_A_BUILDING = {"L": 5, "M": 40, "H": 150}
_SECTORS = ("North", "North-east", "East", "South-east", "South", "South-west", "West", "North-west")


def new_study(city: str, country: str | None = None) -> Study:
    """A rough first study of a town, by its name and its country's two-letter code.

    >>> new_study("Arequipa", "PE").settings.rough
    True
    """
    return first_model(*find_place(city, country))


def first_model(place: Place, namesakes: Sequence[Place] = ()) -> Study:
    country = pager_country(place.country)
    lon, lat = (round(float(value), 2) for value in travel(place.lon, place.lat, 90, 15))
    rows = [row for cell in _cells(place) for row in exposure_rows(*cell, country)]
    people = round_keeping_totals(np.array([row[5] for row in rows], dtype=float)).tolist()
    table = rows_csv(HEADINGS, [(*row[:5], night, *row[6:]) for row, night in zip(rows, people, strict=True)])
    sources = (
        (
            "People",
            "published",
            "exposure",
            f"GeoNames (CC BY 4.0) gives {place.population:,}, which may leave out the suburbs.",
        ),
        (
            "Where people live",
            "assumed",
            "exposure",
            f"A bell curve around the centre, peaking at {_CENTRAL_PEOPLE_PER_KM2:,} people to a km², on "
            "land but regardless of hills and lakes.",
        ),
        (
            "Building types",
            "assumed",
            "exposure",
            f"PAGER's urban homes for {country.name} (USGS), matched to Hazus classes of low or no "
            "seismic design. Who is indoors follows PAGER's rule.",
        ),
        (
            "The earthquake",
            "assumed",
            "earthquake",
            "A placeholder: magnitude 6.8, 15 km east of the centre. It is no known fault; edit it.",
        ),
    )
    keys = {
        "format": 1,
        "name": place.name,
        "country": place.country,
        "rough": True,
        "earthquake": {
            "magnitude": 6.8,
            "lon": lon,
            "lat": lat,
            "depth_km": 10.0,
            "setting": "crustal",
            "rake": 0.0,
            "strike": 0.0,
        },
        "tables": {"exposure": "exposure.csv"},
        "typologies": matched_types(country),
        "cautions": [f"This is {place}. Others of that name: {'; '.join(map(str, namesakes[:4]))}."]
        * bool(namesakes),
        "sources": [dict(zip(("part", "basis", "table", "note"), source, strict=True)) for source in sources],
    }
    return assemble(keys, MemoryFolder({"exposure.csv": table}))


def matched_types(country: Country) -> dict[str, str]:
    return {kind: suggest_class(kind) or "URML-pre" for kind in urban_inventory(country)}


def exposure_rows(
    area: str, lon: float, lat: float, people: float, country: Country
) -> Iterator[tuple[object, ...]]:
    """Rows under ``HEADINGS`` for the people of one place. At night everyone is at home."""
    mix, classes = urban_inventory(country), matched_types(country)
    indoors = [1, *(1 - whereabouts(country.groups, time)["outdoors"] for time in TIMES_OF_DAY[1:])]
    for kind, share in mix.items():
        living = people * share / sum(mix.values())
        buildings = living / _PEOPLE_IN_A_BUILDING.get(classes[kind].partition("-")[0][-1], 5)
        if living > 0:
            yield (
                area,
                lon,
                lat,
                kind,
                float(f"{buildings:.4g}"),
                living,
                *(round(living * part, 1) for part in indoors[1:]),
            )


def _cells(place: Place) -> Iterator[tuple[str, float, float, float]]:
    deviation_km = math.sqrt(place.population / _CENTRAL_PEOPLE_PER_KM2 / (2 * math.pi))
    east, north = (
        np.mgrid[-_CELLS_OUT : _CELLS_OUT + 1, -_CELLS_OUT : _CELLS_OUT + 1].reshape(2, -1) * 2.5 / _CELLS_OUT
    )
    reach, heading = np.hypot(east, north), np.degrees(np.arctan2(east, north))
    lon, lat = travel(place.lon, place.lat, heading, reach * deviation_km)
    # The centre always counts: a small island may be missing from the outlines.
    weight = np.exp(-(reach**2) / 2) * (reach <= 2.51) * (_on_land(lon, lat, place) | (reach == 0))
    for cell in np.flatnonzero(weight):
        area = "Centre" if reach[cell] < 0.75 else _SECTORS[round(heading[cell] / 45) % 8]
        yield (
            area,
            round(float(lon[cell]), 4),
            round(float(lat[cell]), 4),
            place.population * float(weight[cell] / weight.sum()),
        )


def _on_land(lon: Floats, lat: Floats, place: Place) -> np.ndarray:
    rings = land_within(place.lon - 3, place.lat - 2, place.lon + 3, place.lat + 2)
    return np.asarray(
        sum(
            (inside_ring(ring.points, wrap_longitude(lon, place.lon), lat) * 1 for ring in rings),
            np.zeros(len(lon)),
        )
        % 2
        == 1
    )
