"""Write one invented city twice: as an OpenQuake scenario_damage job, and as a study in study/.

Usage: python benchmarks/make_city.py {small|city2000|city20000} FOLDER

Every number here is invented for timing. None describes a real place.
"""

import sys
from pathlib import Path
from typing import NamedTuple

import numpy as np

from quakebrief.core import EARTH_RADIUS_KM, Floats, Integers, travel
from quakebrief.formats import rows_csv, write_file

Point = tuple[float, float, float]  # Longitude, latitude, and depth in km.


class Kind(NamedTuple):
    name: str
    share: float  # Of the buildings.
    crowding: float  # Occupants to a building, against the other kinds.
    medians_g: tuple[float, ...]
    beta: float
    lethality: float  # A factor on the rates of death and injury.


KINDS = (
    Kind("ADOBE", 0.08, 0.8, (0.10, 0.18, 0.30, 0.48), 0.65, 1.2),
    Kind("QUINCHA", 0.04, 0.8, (0.14, 0.26, 0.45, 0.75), 0.65, 0.6),
    Kind("URM_LOW", 0.18, 0.9, (0.15, 0.27, 0.46, 0.74), 0.62, 1.2),
    Kind("URM_MID", 0.06, 1.6, (0.13, 0.24, 0.42, 0.68), 0.62, 1.5),
    Kind("CM_LOW", 0.30, 0.9, (0.30, 0.55, 0.92, 1.45), 0.60, 0.8),
    Kind("CM_MID", 0.12, 1.6, (0.26, 0.48, 0.82, 1.30), 0.60, 1.0),
    Kind("WOOD", 0.10, 0.7, (0.28, 0.56, 1.10, 1.80), 0.70, 0.2),
    Kind("RC_LOW", 0.07, 1.2, (0.28, 0.52, 1.00, 1.70), 0.64, 1.0),
    Kind("RC_MID", 0.04, 4.0, (0.24, 0.46, 0.95, 1.65), 0.64, 1.4),
    Kind("RC_HIGH", 0.01, 12.0, (0.22, 0.45, 1.00, 1.90), 0.66, 1.6),
)
STATES = ("slight", "moderate", "extensive", "complete")
DEATH_RATES = np.array([0.0, 0.00001, 0.0002, 0.015])
INJURY_RATES = np.array([0.0005, 0.003, 0.015, 0.12])
INJURY_SPLIT = (0.7, 0.25, 0.05)

CENTRE = (-76.95, -12.05)
TOP_EDGE_MIDDLE = (-78.35, -12.90)
MAGNITUDE = 8.8
STRIKE = 325
DIP = 15


class Size(NamedTuple):
    """A grid of sites 1 km apart."""

    columns: int
    rows: int
    kinds: tuple[Kind, ...]
    buildings: int
    people: int
    fields: int


SIZES = {
    "small": Size(10, 10, KINDS[::4], buildings=75_000, people=450_000, fields=20_000),
    "city2000": Size(40, 50, KINDS, buildings=1_500_000, people=9_000_000, fields=1000),
    "city20000": Size(125, 160, KINDS, buildings=15_000_000, people=90_000_000, fields=1000),
}


class City(NamedTuple):
    """Arrays by site; the last two also by kind."""

    name: str
    size: Size
    lon: Floats
    lat: Floats
    vs30: Floats
    buildings: Integers
    occupants: Integers

    def rows(self) -> list[tuple[int, Kind, int, int]]:
        """Each site and kind, with its buildings and its occupants."""
        return [
            (site, kind, self.buildings[site, place], self.occupants[site, place])
            for site in range(len(self.lon))
            for place, kind in enumerate(self.size.kinds)
        ]


def invent(name: str) -> City:
    size = SIZES[name]
    random = np.random.default_rng(2018)
    east = np.tile(np.arange(size.columns) - (size.columns - 1) / 2, size.rows)
    north = np.repeat(np.arange(size.rows) - (size.rows - 1) / 2, size.columns)
    centre_lon, centre_lat = CENTRE
    lon = centre_lon + np.degrees(east / EARTH_RADIUS_KM) / np.cos(np.radians(centre_lat))
    lat = centre_lat + np.degrees(north / EARTH_RADIUS_KM)
    ground = 0.35 * np.sin(east / 7) * np.cos(north / 9) + 0.15 * random.standard_normal(len(east))
    vs30 = np.clip(480 * np.exp(ground), 180, 1000)

    outwards = (east / size.columns) ** 2 / 0.18 + (north / size.rows) ** 2 / 0.18
    density = np.exp(-outwards + 0.4 * random.standard_normal(len(east)))
    weight = density[:, None] * [kind.share for kind in size.kinds]
    weight = weight * random.lognormal(0, 0.4, weight.shape)
    beyond_one = random.multinomial(size.buildings - weight.size, weight.ravel() / weight.sum())
    buildings = 1 + beyond_one.reshape(weight.shape)
    room = buildings * np.array([kind.crowding for kind in size.kinds])
    occupants = np.maximum(1, np.round(room * size.people / room.sum())).astype(int)
    return City(name, size, lon.round(5), lat.round(5), vs30.round(), buildings, occupants)


def moved(lon: float, lat: float, heading: float, km: float) -> tuple[float, float]:
    to_lon, to_lat = travel(lon, lat, heading, km)
    return round(float(to_lon), 5), round(float(to_lat), 5)


def hypocentre() -> Point:
    return (*moved(*TOP_EDGE_MIDDLE, heading=55, km=82.1), 30.0)


def corners(length_km: float = 450, width_km: float = 170, top_km: float = 8.0) -> dict[str, Point]:
    left = moved(*TOP_EDGE_MIDDLE, STRIKE + 180, length_km / 2)
    right = moved(*TOP_EDGE_MIDDLE, STRIKE, length_km / 2)
    across_km = width_km * np.cos(np.radians(DIP))
    bottom_km = round(float(top_km + width_km * np.sin(np.radians(DIP))), 4)
    return {
        "topLeft": (*left, top_km),
        "topRight": (*right, top_km),
        "bottomLeft": (*moved(*left, STRIKE + 90, across_km), bottom_km),
        "bottomRight": (*moved(*right, STRIKE + 90, across_km), bottom_km),
    }


def study_files(city: City) -> dict[str, bytes]:
    def area(site: int) -> str:
        row, column = divmod(site, city.size.columns)
        return f"area {column // 5}-{row // 8}"

    exposure = [
        (area(site), city.lon[site], city.lat[site], city.vs30[site], kind.name, buildings, occupants)
        for site, kind, buildings, occupants in city.rows()
    ]
    fragility = []
    rates = []
    for kind in city.size.kinds:
        for state, median, hurt, dead in zip(STATES, kind.medians_g, INJURY_RATES, DEATH_RATES, strict=True):
            fragility.append((kind.name, "PGA", state, median, kind.beta))
            by_severity = [*(share * hurt for share in INJURY_SPLIT), dead]
            rates.append((kind.name, state, *(f"{rate * kind.lethality:.8f}" for rate in by_severity)))
    lon, lat, depth_km = hypocentre()
    ring = [list(corners()[name]) for name in ("topLeft", "topRight", "bottomRight", "bottomLeft")]
    settings = f"""format = 1
name = "Synthetic city {city.name}"
time_of_day = "night"

[earthquake]
magnitude = {MAGNITUDE}
lon = {lon}
lat = {lat}
depth_km = {depth_km}
setting = "interface"
rake = 90
corners = {ring}

[shaking]
model = "BCHydro16"
spatial_correlation = "JB09-clustered"

[tables]
exposure = "exposure.csv"
fragility = "fragility.csv"
casualty_rates = "casualty_rates.csv"
"""
    return {
        "study.toml": settings.encode(),
        "exposure.csv": rows_csv(
            ("area", "lon", "lat", "vs30", "typology", "buildings", "occupants_night"), exposure
        ),
        "fragility.csv": rows_csv(("typology", "im", "damage_state", "median", "beta"), fragility),
        "casualty_rates.csv": rows_csv(
            ("typology", "damage_state", "severity_1", "severity_2", "severity_3", "fatality"), rates
        ),
    }


def openquake_files(city: City) -> dict[str, bytes]:
    sites = [(lon, lat, vs30, 0) for lon, lat, vs30 in zip(city.lon, city.lat, city.vs30, strict=True)]
    assets = [
        (f"s{site}_{kind.name}", city.lon[site], city.lat[site], kind.name, buildings, buildings, occupants)
        for site, kind, buildings, occupants in city.rows()
    ]
    consequences = [
        (kind.name, consequence, "groundshaking", *(f"{rate:.8f}" for rate in rates * kind.lethality))
        for consequence, rates in (("fatalities", DEATH_RATES), ("injured", INJURY_RATES))
        for kind in city.size.kinds
    ]
    exposure = (
        '<exposureModel id="city" category="buildings" taxonomySource="synthetic">\n'
        "<description>Synthetic city</description>\n<conversions><costTypes>"
        '<costType name="structural" type="aggregated" unit="USD"/></costTypes></conversions>\n'
        "<occupancyPeriods>night</occupancyPeriods>\n<assets>exposure.csv</assets>\n</exposureModel>"
    )
    job = f"""[general]
description = Synthetic city {city.name}
calculation_mode = scenario_damage
ses_seed = 42
master_seed = 42
rupture_model_file = rupture.xml
rupture_mesh_spacing = 5
site_model_file = site_model.csv
exposure_file = exposure.xml
structural_fragility_file = fragility.xml
consequence_file = {{'taxonomy': 'consequences.csv'}}
time_event = night
gsim = AbrahamsonEtAl2015SInter
truncation_level = 99
maximum_distance = 500
minimum_intensity = 0.000001
ground_motion_correlation_model = JB2009
ground_motion_correlation_params = {{"vs30_clustering": True}}
number_of_ground_motion_fields = {city.size.fields}
"""
    return {
        "job.ini": job.encode(),
        "site_model.csv": rows_csv(("lon", "lat", "vs30", "backarc"), sites),
        "exposure.csv": rows_csv(("id", "lon", "lat", "taxonomy", "number", "structural", "night"), assets),
        "consequences.csv": rows_csv(("risk_id", "consequence", "peril", *STATES), consequences),
        "exposure.xml": nrml(exposure),
        "rupture.xml": nrml(rupture_xml()),
        "fragility.xml": nrml(fragility_xml(city.size.kinds)),
    }


def rupture_xml() -> str:
    def point(name: str, place: Point) -> str:
        lon, lat, depth = place
        return f'<{name} lon="{lon}" lat="{lat}" depth="{depth}"/>\n'

    plane = "".join(point(name, place) for name, place in corners().items())
    return (
        f"<singlePlaneRupture>\n<magnitude>{MAGNITUDE}</magnitude>\n<rake>90</rake>\n"
        f"{point('hypocenter', hypocentre())}"
        f'<planarSurface strike="{STRIKE}" dip="{DIP}">\n{plane}</planarSurface>\n</singlePlaneRupture>'
    )


def fragility_xml(kinds: tuple[Kind, ...]) -> str:
    lines = [
        '<fragilityModel id="synthetic" assetCategory="buildings" lossCategory="structural">',
        "<description>Synthetic</description>",
        f"<limitStates>{' '.join(STATES)}</limitStates>",
    ]
    for kind in kinds:
        lines.append(f'<fragilityFunction id="{kind.name}" format="continuous" shape="logncdf">')
        lines.append('<imls imt="PGA" minIML="0.0001" maxIML="100"/>')
        for state, median in zip(STATES, kind.medians_g, strict=True):
            mean = median * np.exp(kind.beta**2 / 2)  # NRML wants arithmetic moments.
            deviation = mean * np.sqrt(np.expm1(kind.beta**2))
            lines.append(f'<params ls="{state}" mean="{mean:.10f}" stddev="{deviation:.10f}"/>')
        lines.append("</fragilityFunction>")
    return "\n".join([*lines, "</fragilityModel>"])


def nrml(body: str) -> bytes:
    head = '<?xml version="1.0" encoding="utf-8"?>\n<nrml xmlns="http://openquake.org/xmlns/nrml/0.5">'
    return f"{head}\n{body}\n</nrml>\n".encode()


def main(name: str, folder: Path) -> None:
    city = invent(name)
    for path, files in ((folder, openquake_files(city)), (folder / "study", study_files(city))):
        for file, data in files.items():
            write_file(path / file, data)
    print(
        f"{name}: {len(city.lon):,} sites, {city.buildings.sum():,} buildings, {city.occupants.sum():,} people"
    )


if __name__ == "__main__":
    if len(sys.argv) != 3 or sys.argv[1] not in SIZES:
        sys.exit(__doc__)
    main(sys.argv[1], Path(sys.argv[2]))
