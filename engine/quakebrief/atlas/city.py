"""A study from a place's name: its people spread around its centre, in its country's usual buildings."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from quakebrief.atlas.places import Place, find_place
from quakebrief.casualties import Country, pager_country, round_keeping_totals, urban_inventory, whereabouts
from quakebrief.core import Flags, Floats, inside_ring, travel, wrap_longitude
from quakebrief.formats import MemoryFolder, land_within, rows_csv
from quakebrief.study import Source, Study, assemble, suggest_class

# All assumed.
_CENTRAL_PEOPLE_PER_KM2 = 8000
_CELLS_OUT = 7
_PEOPLE_IN_A_BUILDING = {"L": 5, "M": 40, "H": 150}
_SECTORS = ("North", "North-east", "East", "South-east", "South", "South-west", "West", "North-west")


class Cell(NamedTuple):
    """People who live at one place."""

    area: str
    lon: float
    lat: float
    people: float


class ExposureRow(NamedTuple):
    area: str
    lon: float
    lat: float
    typology: str
    buildings: float
    occupants_night: float
    occupants_day: float
    occupants_commute: float


def new_study(city: str, country: str | None = None) -> Study:
    """A rough first study of any town, with no network: its people, in its country's usual buildings.

    Its earthquake is a placeholder, of magnitude 6.8 and 15 km east of the centre, so try a real one with a
    ``Scenario``. To keep one, write the study out with ``save_study`` and edit its ``study.toml``. It has no
    hospitals and no listed buildings.

    Parameters
    ----------
    city : str
        A town of 5,000 people or more, by its name in GeoNames, which is usually the English one. Accents and
        letter case do not matter.
    country : str, optional
        Its two-letter ISO code. Without it the largest town of that name is taken, and a warning lists others.

    Returns
    -------
    Study

    Examples
    --------
    >>> new_study("Arequipa", "PE").settings.rough
    True
    """
    return first_model(*find_place(city, country))


def first_model(place: Place, namesakes: Sequence[Place] = ()) -> Study:
    country = pager_country(place.country)
    lon, lat = travel(place.lon, place.lat, heading=90, km=15)
    rows = [row for cell in _cells(place) for row in exposure_rows(cell, country)]
    at_night = round_keeping_totals(np.array([row.occupants_night for row in rows])).tolist()
    rows = [row._replace(occupants_night=people) for row, people in zip(rows, at_night, strict=True)]
    cautions = []
    if namesakes:
        cautions.append(f"This is {place}. Others of that name: {'; '.join(map(str, namesakes[:4]))}.")
    keys = {
        "format": 1,
        "name": place.name,
        "country": place.country,
        "rough": True,
        "earthquake": {
            "magnitude": 6.8,
            "lon": round(float(lon), 2),
            "lat": round(float(lat), 2),
            "depth_km": 10.0,
            "setting": "crustal",
            "rake": 0.0,
            "strike": 0.0,
        },
        "tagging": {"rule": "damage_and_risk"},
        "tables": {"exposure": "exposure.csv"},
        "typologies": matched_types(country),
        "cautions": cautions,
        "sources": _sources(place, country),
    }
    return assemble(keys, MemoryFolder({"exposure.csv": rows_csv(ExposureRow._fields, rows)}))


def matched_types(country: Country) -> dict[str, str]:
    return {kind: suggest_class(kind) or "URML-pre" for kind in urban_inventory(country)}


def exposure_rows(cell: Cell, country: Country) -> Iterator[ExposureRow]:
    """A row for each of the country's building types. At night everyone is at home."""
    mix = urban_inventory(country)
    classes = matched_types(country)
    indoors_by_day = 1 - whereabouts(country.groups, "day")["outdoors"]
    indoors_at_commute = 1 - whereabouts(country.groups, "commute")["outdoors"]
    for kind, share in mix.items():
        living = cell.people * share / sum(mix.values())
        height = classes[kind].partition("-")[0][-1]
        buildings = living / _PEOPLE_IN_A_BUILDING.get(height, _PEOPLE_IN_A_BUILDING["L"])
        if living > 0:
            yield ExposureRow(
                area=cell.area,
                lon=cell.lon,
                lat=cell.lat,
                typology=kind,
                buildings=float(f"{buildings:.4g}"),
                occupants_night=living,
                occupants_day=round(living * indoors_by_day, 1),
                occupants_commute=round(living * indoors_at_commute, 1),
            )


def _sources(place: Place, country: Country) -> list[Source]:
    people = f"GeoNames (CC BY 4.0) gives {place.population:,}, which may leave out the suburbs."
    spread = (
        f"A bell curve around the centre, peaking at {_CENTRAL_PEOPLE_PER_KM2:,} people to a km², on "
        "land but regardless of hills and lakes."
    )
    buildings = (
        f"PAGER's urban homes for {country.name} (USGS), matched to Hazus classes of low or no "
        "seismic design. Who is indoors follows PAGER's rule."
    )
    earthquake = "A placeholder: magnitude 6.8, 15 km east of the centre. It is no known fault; edit it."
    return [
        Source(part="People", basis="published", table="exposure", note=people),
        Source(part="Where people live", basis="assumed", table="exposure", note=spread),
        Source(part="Building types", basis="assumed", table="exposure", note=buildings),
        Source(part="The earthquake", basis="assumed", table="earthquake", note=earthquake),
    ]


def _cells(place: Place) -> Iterator[Cell]:
    deviation_km = math.sqrt(place.population / _CENTRAL_PEOPLE_PER_KM2 / (2 * math.pi))
    east, north = (
        np.mgrid[-_CELLS_OUT : _CELLS_OUT + 1, -_CELLS_OUT : _CELLS_OUT + 1].reshape(2, -1) * 2.5 / _CELLS_OUT
    )
    reach = np.hypot(east, north)
    heading = np.degrees(np.arctan2(east, north))
    lon, lat = travel(place.lon, place.lat, heading, reach * deviation_km)
    # The centre always counts: a small island may be missing from the outlines.
    inhabited = (reach <= 2.51) & (_on_land(lon, lat, place) | (reach == 0))
    weight = np.where(inhabited, np.exp(-(reach**2) / 2), 0)
    for cell in np.flatnonzero(weight):
        area = "Centre" if reach[cell] < 0.75 else _SECTORS[round(heading[cell] / 45) % 8]
        yield Cell(
            area=area,
            lon=round(float(lon[cell]), 4),
            lat=round(float(lat[cell]), 4),
            people=place.population * float(weight[cell] / weight.sum()),
        )


def _on_land(lon: Floats, lat: Floats, place: Place) -> Flags:
    """Inside an odd number of outlines, since a lake's lies within its land's."""
    on_land = np.zeros(len(lon), dtype=bool)
    for ring in land_within(place.lon - 3, place.lat - 2, place.lon + 3, place.lat + 2):
        on_land ^= inside_ring(ring.points, wrap_longitude(lon, place.lon), lat)
    return on_land
