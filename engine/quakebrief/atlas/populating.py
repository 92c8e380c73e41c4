"""From a region to the tables of its study, with a note of where each came from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from quakebrief.atlas.areas import divide_into_areas, outlines_geojson
from quakebrief.atlas.buildings import exposure_csv, nobody_csv
from quakebrief.atlas.cells import gather_cells
from quakebrief.atlas.grids import people_of_raster, vs30_of_grid
from quakebrief.atlas.hospital_exports import with_hospital_export
from quakebrief.atlas.nations import KNOWN_YEARS, nation
from quakebrief.atlas.people import URBAN_FROM, people_within
from quakebrief.atlas.placeholders import BEDS_A_THEATRE, LARGER_TOWN, placeholder_hospitals
from quakebrief.atlas.region import Region
from quakebrief.casualties import pager_country, stand_in
from quakebrief.formats import GivenFile, MemoryFolder, ShakeMap
from quakebrief.study import DEFAULT_VS30, Source, Study, assemble

_OUTLINE_DETAIL = 2000
_MOST_NAMED = 6
_NOTICEABLE_SHARE = 0.02


@dataclass(frozen=True)
class OwnData:
    """A user's files, which replace our guesses."""

    population: GivenFile | None = None
    vs30: GivenFile | None = None
    hospitals: GivenFile | None = None

    @classmethod
    def at(cls, *paths: str | Path | None) -> "OwnData":
        return cls(*(None if path is None else GivenFile.at(path) for path in paths))


def populated_study(
    keys: Mapping[str, Any],
    files: Mapping[str, bytes],
    region: Region,
    year: int,
    own: OwnData,
    shakemap: ShakeMap | None = None,
    home: str | None = None,
) -> Study:
    """The study of some keys and files, with the region's people, buildings, areas and hospitals.

    Its country is the most shaken one, unless it is a city's, which has a ``home``.
    """
    people = people_within(region.extent, year)
    people = people.select(region.at(region.margin, people.lon, people.lat) > 0)
    nearest_year = np.clip(year, *KNOWN_YEARS)
    cautions = [f"Its people are those of {nearest_year}, the nearest year that we know."] * int(
        year != nearest_year
    )
    if own.population:
        people, cautions = people_of_raster(own.population, region, people)
    if people.count.sum() < 1:
        earthquake = keys["earthquake"]
        return _study(
            keys,
            files,
            {"exposure.csv": nobody_csv("Nobody lives here", earthquake["lon"], earthquake["lat"])},
        )
    vs30 = np.full(len(people.count), np.nan)
    if own.vs30:
        vs30 = vs30_of_grid(own.vs30, region, people)
    elif shakemap and shakemap.vs30 is not None:
        vs30 = shakemap.at(
            np.where(shakemap.vs30 > 0, shakemap.vs30.clip(50, 4000), np.nan), people.lon, people.lat
        )
    areas = divide_into_areas(region, people)
    cells = gather_cells(region, people, areas.of_point, vs30)
    used = np.flatnonzero(np.bincount(cells.area, cells.people) >= 1).tolist()
    tables = {
        "exposure.csv": exposure_csv(cells, areas.names),
        "hospitals.csv": placeholder_hospitals(areas, cells),
        "outlines.geojson": outlines_geojson(
            areas, used, (region.extent.north - region.extent.south) / _OUTLINE_DETAIL
        ),
    }
    weight = cells.people * region.at(region.weight, cells.lon, cells.lat)
    stocks, countries = _ranked(cells.stock, weight), _ranked(cells.country, weight)
    sources = [*_people_sources(own, year, cautions), _buildings_source(stocks), _hospitals_source(countries)]
    if own.vs30:
        sources.append(_ground_source(own.vs30, people.count[np.isnan(vs30)].sum() / people.count.sum()))
    at_home = {stock for stock, country in zip(cells.stock, cells.country, strict=True) if country == home}
    more = {
        "country": next((each for each in stocks if each in at_home), stocks[0]),
        "sources": [*keys["sources"], *sources],
    }
    study = _study({**keys, **more}, files, {name: data for name, data in tables.items() if data})
    return with_hospital_export(study, own.hospitals.name, own.hospitals.read()) if own.hospitals else study


def _study(keys: Mapping[str, Any], files: Mapping[str, bytes], tables: Mapping[str, bytes]) -> Study:
    named = {name.partition(".")[0]: name for name in tables}
    usual = {
        "format": 1,
        "rough": True,
        "casualties": {"calibration": "history"},
        "tagging": {"rule": "damage_and_risk"},
        "tables": named,
    }
    return assemble({**usual, **keys}, MemoryFolder({**files, **tables}))


def _ranked(codes: Sequence[str], weight: np.ndarray) -> list[str]:
    totals = dict.fromkeys(codes, 0.0)
    for code, each in zip(codes, weight.tolist(), strict=True):
        totals[code] += each
    return sorted(totals, key=lambda code: -totals[code])


def _people_sources(own: OwnData, year: int, cautions: Sequence[str]) -> list[Source]:
    people = Source(
        part="People",
        basis="estimated",
        table="exposure",
        note=(
            "GeoNames' towns (CC BY 4.0), with the rest of each country's people spread around them on land, "
            f"regardless of hills and deserts. Scaled to {np.clip(year, *KNOWN_YEARS)} by the UN's rate of "
            "growth for each country."
        ),
        cautions=tuple(cautions),
    )
    if own.population:
        people = Source(
            part="People",
            basis="supplied",
            table="exposure",
            note=f"From {own.population.name}, as it stands.",
            cautions=tuple(cautions),
        )
    areas = (
        "A town's outline is our own, drawn from its size: it is not its boundary. Provinces are Natural "
        "Earth's, and may be out of date."
    )
    return [people, Source(part="Areas", basis="assumed", table="outlines", note=areas)]


def _ground_source(file: GivenFile, missed: float) -> Source:
    doubt = (
        f"{file.name} misses the ground of {missed:.0%} of the people, where {DEFAULT_VS30:g} m/s is assumed."
    )
    cautions = (doubt,) if missed > _NOTICEABLE_SHARE else ()
    return Source(
        part="The ground", basis="supplied", table="exposure", note=f"From {file.name}.", cautions=cautions
    )


def _buildings_source(stocks: Sequence[str]) -> Source:
    names = [
        f"{nation(code).name} (taken to be like {other})"
        if (other := stand_in(code))
        else pager_country(code).name
        for code in stocks[:_MOST_NAMED]
    ]
    note = (
        "PAGER's urban and rural homes (USGS) for "
        f"{', '.join(names)}{' and others' * (len(stocks) > _MOST_NAMED)}, matched to Hazus classes of low or "
        "no seismic design. Unreinforced masonry stands for adobe and rubble stone too. Towns of "
        f"{URBAN_FROM:,} or more are urban. Who is indoors follows PAGER's rule."
    )
    return Source(part="Building types", basis="assumed", table="exposure", note=note)


def _hospitals_source(countries: Sequence[str]) -> Source:
    rates = "; ".join(
        f"{each.name} {each.beds_per_1000:g} ({each.beds_source})"
        for each in map(nation, countries[:_MOST_NAMED])
    )
    note = (
        f"Placeholders: one for each named town of {LARGER_TOWN:,} people, with a theatre for every "
        f"{BEDS_A_THEATRE} beds of the people nearest to it. Beds per 1,000 people: "
        f"{rates}."
    )
    return Source(part="Hospitals", basis="assumed", table="hospitals", note=note)
