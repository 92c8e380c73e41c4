"""A study of all that one earthquake shakes."""

from collections.abc import Mapping
from datetime import UTC, date, datetime
from pathlib import Path
from typing import Any, NamedTuple
from zoneinfo import ZoneInfo

import numpy as np
import shapely

from quakebrief.atlas.nations import nation
from quakebrief.atlas.places import Place, landmark
from quakebrief.atlas.populating import OwnData, populated_study
from quakebrief.atlas.region import shaken_region
from quakebrief.atlas.tectonics import GUESSED_STRIKE, likely_fault
from quakebrief.core import Extent, InputError, english, wrap_longitude
from quakebrief.formats import (
    GivenFile,
    MemoryFolder,
    checked,
    fetch_event,
    land_within,
    read_grid,
    regime_at,
)
from quakebrief.study import (
    DEEPEST_KM,
    TSUNAMI,
    Earthquake,
    Source,
    Study,
    are_one_earthquake,
    assemble,
    is_large_and_shallow,
    read_rupture,
    time_of_day_at,
)

_FAR_FROM_TOWNS_KM = 300
_YEARS = (1000, 2200)
# Assumed.
_SWAP_DOUBTED_KM = 150
_COAST_KM = 40


class Origin(NamedTuple):
    """What is known of an earthquake: some keys, and files by kind (shakemap, uncertainty, rupture, forecast)."""

    keys: Mapping[str, Any]
    files: Mapping[str, tuple[str, bytes]] = {}
    cautions: tuple[str, ...] = ()
    known_before: date | None = None  # For a hindcast, which may learn only from earlier earthquakes.


def earthquake_study(
    *,
    magnitude: float | None = None,
    lon: float | None = None,
    lat: float | None = None,
    depth_km: float | None = None,
    time: datetime | None = None,
    setting: str | None = None,
    shakemap: str | Path | None = None,
    rupture: str | Path | None = None,
    usgs_id: str | None = None,
    population: str | Path | None = None,
    vs30: str | Path | None = None,
    hospitals: str | Path | None = None,
) -> Study:
    """A rough first study of the whole region that an earthquake shakes, anywhere on earth.

    Give a magnitude and a place, or a ``shakemap``, or a ``usgs_id``. Only the last uses the network. Where nobody is
    shaken, the study has no people, and a warning says so.

    Parameters
    ----------
    magnitude : float
        Moment magnitude, from 2 to 9.6.
    lon, lat : float
        The epicentre in degrees. West and south are negative.
    depth_km : float, optional
        The hypocentre's depth. By default a shallow one is assumed, with a warning.
    time : datetime, optional
        When it struck, with its time zone. It sets the local hour, and the year's population. By default it is this
        year, at night, when the most people are indoors.
    setting : str, optional
        ``crustal``, ``interface`` or ``intraslab``. By default it is chosen, with the fault's strike and slip, from the
        tectonic regime and the past earthquakes nearby.
    shakemap : str or Path, optional
        A USGS ``grid.xml``: bare, gzipped or zipped. It gives the earthquake and its shaking.
    rupture : str or Path, optional
        A USGS ``rupture.json`` or an OpenQuake rupture, for the fault.
    usgs_id : str, optional
        Such as ``us20002926``. Its preferred ShakeMap, rupture and aftershock forecast are downloaded.
    population : str or Path, optional
        A GeoTIFF of people in each pixel, such as WorldPop's or GHS-POP, in place of our estimate.
    vs30 : str or Path, optional
        A GeoTIFF of the ground's stiffness in m/s, in place of 400.
    hospitals : str or Path, optional
        An export from healthsites.io or OpenStreetMap, in place of the placeholders.

    Returns
    -------
    Study
        Its areas are towns, and the rest of each province. Read its ``warnings``.

    Examples
    --------
    >>> struck = datetime(2015, 4, 25, 6, 11, tzinfo=UTC)
    >>> study = earthquake_study(magnitude=7.8, lon=84.73, lat=28.23, depth_km=8, time=struck)
    >>> study.settings.time_of_day, "Kathmandu" in study.exposure.areas
    ('day', True)
    """
    given = {
        "magnitude": magnitude,
        "lon": lon,
        "lat": lat,
        "depth_km": depth_km,
        "time": time,
        "setting": setting,
    }
    own = OwnData.at(population, vs30, hospitals)
    if shakemap and usgs_id:
        raise InputError(
            english("the earthquake has both a ShakeMap and a USGS id"), english("Give one of them.")
        )
    origin = usgs_origin(usgs_id) if usgs_id else Origin({})
    paths = {"shakemap": shakemap, "rupture": rupture}
    files = {kind: (Path(path).name, GivenFile.at(path).read()) for kind, path in paths.items() if path}
    keys = {key: value for key, value in given.items() if value is not None}
    if (shakemap or usgs_id) and (stray := keys.keys() - {"time", "setting"}):
        raise InputError(
            english("the earthquake comes from the USGS, so its {key} cannot be given too", key=min(stray)),
            english("Leave it out."),
        )
    return shaken_study(Origin({**origin.keys, **keys}, {**origin.files, **files}, origin.cautions), own)


def usgs_origin(usgs_id: str) -> Origin:
    origin = Origin(*fetch_event(usgs_id))
    try:
        _known_keys(origin)
    except InputError as error:
        files = {kind: each for kind, each in origin.files.items() if kind != "rupture"}
        return Origin(
            origin.keys,
            files,
            (
                *origin.cautions,
                english(
                    "The USGS's rupture is left out: it {problem_words}.",
                    problem_words=error.problems[0].what,
                ),
            ),
        )
    return origin


def shaken_study(origin: Origin, own: OwnData) -> Study:
    earthquake, source = _earthquake(origin)
    town, km = landmark(earthquake.lon, earthquake.lat)
    names = {kind: name for kind, (name, _) in origin.files.items() if kind != "rupture"}
    keys: dict[str, Any] = {
        "format": 1,
        "name": _name(earthquake.magnitude, town, km),
        "time_zone": town.time_zone,
        "whole_region": True,
        "earthquake": earthquake.model_dump(exclude_none=True),
        "sources": [source],
        "cautions": [] if origin.files or km < _SWAP_DOUBTED_KM else _swapped(earthquake.lon, earthquake.lat),
    }
    if earthquake.time:
        keys["time_of_day"] = time_of_day_at(earthquake.time.astimezone(ZoneInfo(town.time_zone)).hour)
    if "shakemap" in names:
        keys["shaking"] = {
            "off_grid": "model",
            **{kind: names[kind] for kind in ("shakemap", "uncertainty") if kind in names},
        }
    if "forecast" in names:
        keys["aftershocks"] = {"forecast": names["forecast"]}
    elif earthquake.setting == "crustal" and regime_at(earthquake.lon, earthquake.lat).stable:
        keys["aftershocks"] = {"regime": "SCR-GENERIC"}
    files = dict(origin.files.values())
    bare = assemble(keys, MemoryFolder(files))
    year = (earthquake.time or datetime.now(UTC)).year
    return populated_study(keys, files, shaken_region(bare), year, own, bare.shakemap)


def _name(magnitude: float, town: Place, km: float) -> str:
    fields = {"magnitude": magnitude, "town": town.name, "country_words": nation(town.country).name}
    if km < _FAR_FROM_TOWNS_KM:
        return english("M{magnitude:g} near {town}, {country_words}", **fields)
    return english("M{magnitude:g}, {km:,.0f} km from {town}, {country_words}", km=km, **fields)


def _earthquake(origin: Origin) -> tuple[Earthquake, Source]:
    """Its keys come from its ShakeMap and its rupture, then from what was given, and last from the tectonics."""
    keys = _known_keys(origin)
    if missing := [key for key in ("magnitude", "lon", "lat") if key not in keys]:
        raise InputError(
            english("the earthquake has no {key}", key=missing[0]),
            english("Give a magnitude, lon and lat; or a ShakeMap; or a USGS id."),
        )
    time = keys.get("time")
    if time is not None and not (isinstance(time, datetime) and time.tzinfo):
        cure = english("Give its time zone too, as in 2015-04-25T11:56+05:45, or 2015-04-25T06:11Z.")
        raise InputError(english("cannot be placed on the clock"), cure, value=str(time))
    if time and not _YEARS[0] <= time.year <= _YEARS[1]:
        raise InputError(
            english("has a year that cannot be meant"),
            english("Give one from {first_year} to {last_year}.", first_year=_YEARS[0], last_year=_YEARS[1]),
            value=str(time),
        )
    _question_slips(keys)
    given = checked(Earthquake, {"depth_km": 0.0, "setting": "crustal", **keys})
    depth_km, setting = (getattr(given, key) if key in keys else None for key in ("depth_km", "setting"))
    fault = likely_fault(given.lon, given.lat, given.magnitude, depth_km, setting, origin.known_before)
    if given.corners or given.segments:
        fault = fault._replace(
            keys={key: fault.keys[key] for key in ("depth_km", "setting")},
            note=fault.note.partition(". ")[0] + ".",
            cautions=[each for each in fault.cautions if each != GUESSED_STRIKE],
        )
    earthquake = checked(
        Earthquake, {**fault.keys, **keys, "lon": round(float(wrap_longitude(given.lon)), 5)}
    )
    read = [name for kind, (name, _) in origin.files.items() if kind in ("shakemap", "rupture")]
    note = " ".join([*(english("From the file {file}.", file=name) for name in read), fault.note])
    source = Source(
        part=english("The earthquake"),
        basis="supplied" if read else "estimated",
        table="earthquake",
        note=note,
        cautions=(*origin.cautions, *fault.cautions, *_tsunami(earthquake)),
    )
    return earthquake, source


def _question_slips(keys: Mapping[str, Any]) -> None:
    lon, lat, depth_km = (keys.get(key) for key in ("lon", "lat", "depth_km"))
    if isinstance(lat, float | int) and isinstance(lon, float | int) and abs(lon) <= 90 < abs(lat) <= 180:
        raise InputError(
            english("is not a latitude"), english("Are lat and lon the wrong way round?"), value=f"{lat:g}"
        )
    if isinstance(depth_km, float | int) and depth_km >= 1000:
        cure = english(
            "Give it in km, up to {deepest:g}. If it is in metres, that is {km:g}.",
            deepest=DEEPEST_KM,
            km=depth_km / 1000,
        )
        raise InputError(english("is too deep for an earthquake"), cure, value=f"{depth_km:g}")


def _swapped(lon: float, lat: float) -> list[str]:
    if abs(lon) > 90:
        return []
    town, km = landmark(lat, lon)
    text = english(
        "Are latitude and longitude the wrong way round? Swapped, it would be {km:.0f} km from "
        "{place_words}.",
        km=km,
        place_words=str(town),
    )
    return [text] if km < _SWAP_DOUBTED_KM else []


def _tsunami(earthquake: Earthquake) -> list[str]:
    if not is_large_and_shallow(earthquake):
        return []
    around = Extent.around(earthquake.lon, earthquake.lat).widened(_COAST_KM)
    is_by_the_sea = land_within(around).area < 0.9 * shapely.box(*around.bounds).area
    return [TSUNAMI] if is_by_the_sea else []


def _known_keys(origin: Origin) -> dict[str, Any]:
    keys: dict[str, Any] = {}
    if "shakemap" in origin.files:
        name, data = origin.files["shakemap"]
        keys = dict(read_grid(data, name).earthquake)
    if "rupture" in origin.files:
        name, data = origin.files["rupture"]
        broken = read_rupture(data, name)
        if keys and not are_one_earthquake(keys, broken):
            raise InputError(
                english("is not the earthquake of the ShakeMap"),
                english("Download both from one event's page."),
                file=name,
            )
        typed = {**broken, **{key: origin.keys[key] for key in ("lon", "lat") if key in origin.keys}}
        if not are_one_earthquake(typed, broken):
            raise InputError(
                english("lies far from the epicentre that was given"),
                english("Check both, or give only the file."),
                file=name,
            )
        keys = broken | keys
    if "depth_km" in keys:
        keys["depth_km"] = max(keys["depth_km"], 0.0)  # Networks report some events above sea level.
    return keys | {
        key: value.item() if isinstance(value, np.generic) else value for key, value in origin.keys.items()
    }
