"""Inputs that are allowed, but are probably slips."""

from collections.abc import Iterator
from zoneinfo import ZoneInfo

import numpy as np

from quakebrief.core import PGA, LognormalFragility, Notice, distance_km, english, english_count
from quakebrief.formats import in_utc
from quakebrief.study.settings import Earthquake, time_of_day_at
from quakebrief.study.sites import Sites
from quakebrief.study.study import Study

NOBODY_SHAKEN = english("This earthquake shakes nobody enough to do harm, though it may be felt.")
BEYOND_ITS_REGION = english(
    "This study holds only the people whom its first earthquake shook, so it may miss "
    "many of this one's. Make a new study for it, under Any earthquake."
)
TSUNAMI = english(
    "It may cause a tsunami, which can kill far more than the shaking. No figure here includes one."
)
_TSUNAMI_MAGNITUDE, _TSUNAMI_DEPTH_KM = 7.0, 100  # Assumed.
ASSUMED_DEPTH = "The study's earthquake was given no depth"  # It begins that caution.
_FAR_KM = 500
_UNBREAKABLE_G, _UNCRACKED_G = 3, 0.7  # Assumed.
_MILDEST_STATE_HURTS = 0.03


def doubts(study: Study) -> tuple[Notice, ...]:
    settings = study.settings
    if study.shakes_nobody:
        tsunami = english("It may still cause a tsunami, which we leave out.")
        return tuple(Notice("caution", text) for text in (f"{NOBODY_SHAKEN} {tsunami}", *settings.cautions))
    texts = [*_far_places(study), *_odd_typologies(study), *settings.cautions, *_odd_hour(study)]
    texts += [text for source in settings.sources for text in source.cautions]
    if settings.rough:
        is_counted = any(each.part == "People" and each.basis == "supplied" for each in settings.sources)
        texts.append(
            english("This is a rough first model: its buildings are national averages.")
            if is_counted
            else english(
                "This is a rough first model: its buildings are national averages, and where people live is assumed."
            )
        )
    return tuple(Notice("caution", text) for text in texts)


def is_large_and_shallow(earthquake: Earthquake) -> bool:
    """Enough so for a tsunami."""
    return earthquake.magnitude >= _TSUNAMI_MAGNITUDE and earthquake.depth_km <= _TSUNAMI_DEPTH_KM


def may_cause_tsunami(study: Study) -> bool:
    """A large earthquake between two plates, or any that was found to lie by the sea."""
    earthquake = study.settings.earthquake
    if earthquake is None or not is_large_and_shallow(earthquake):
        return False
    return earthquake.setting == "interface" or any(
        TSUNAMI in each.cautions for each in study.settings.sources
    )


def local_hour(study: Study) -> float | None:
    """When the real earthquake of a ShakeMap struck. With no time zone, this goes by the longitude."""
    earthquake = study.settings.earthquake
    if not (study.shakemap and not study.shakemap.is_scenario and earthquake and earthquake.time):
        return None
    zone = study.settings.time_zone
    time = in_utc(earthquake.time).astimezone(ZoneInfo(zone or "UTC"))
    return (time.hour + time.minute / 60 + (0 if zone else earthquake.lon / 15)) % 24


def _odd_hour(study: Study) -> Iterator[str]:
    hour = local_hour(study)
    if hour is not None and not study.settings.time_zone:
        yield english(
            "It struck at about {hour:.0f}:00 by the sun, which is not quite the clock. Check the "
            "time of day.",
            hour=hour,
        )
    elif hour is not None and time_of_day_at(hour) != study.settings.time_of_day:
        yield english("It struck at about {hour:.0f}:00, local time. Check the time of day.", hour=hour)


def _far_places(study: Study) -> Iterator[str]:
    earthquake = study.settings.earthquake
    listed = study.tagging.buildings
    tables: dict[str, Sites | None] = {
        english("exposure"): study.exposure.sites if study.exposure else None,
        english("hospitals"): study.hospitals.sites if study.hospitals else None,
        english("buildings"): listed.sites if listed.buildings else None,
    }
    for kind, sites in tables.items():
        if earthquake is None or sites is None or (study.settings.whole_region and kind != "buildings"):
            continue
        km = distance_km(earthquake.lon, earthquake.lat, sites.lon, sites.lat)
        swapped = distance_km(earthquake.lon, earthquake.lat, sites.lat, sites.lon)
        far = km > _FAR_KM
        if turned := (far & (swapped < _FAR_KM)).sum():
            yield english_count(
                "In the {table_words} table, latitude and longitude seem to be swapped at {count:,} place.",
                "In the {table_words} table, latitude and longitude seem to be swapped at {count:,} places.",
                turned,
                table_words=kind,
            )
        elif far.all() or (km > 4 * _FAR_KM).any():
            yield (
                english_count(
                    "In the {table_words} table, {count:,} place is {km:,.0f} km from the earthquake. "
                    "Check its coordinates, and the earthquake's.",
                    "In the {table_words} table, {count:,} places are up to {km:,.0f} km from the earthquake. "
                    "Check their coordinates, and the earthquake's.",
                    far.sum(),
                    table_words=kind,
                    km=km.max(),
                )
            )


def _is_too_strong(curves: LognormalFragility) -> bool:
    is_graded_in_pga = curves.measure == PGA and len(curves.states) > 2
    return bool(np.median(curves.medians) > _UNBREAKABLE_G) or (
        is_graded_in_pga and curves.medians[0] > _UNCRACKED_G
    )


def _odd_typologies(study: Study) -> Iterator[str]:
    for typology in study.own_typologies.values():
        curves = typology.fragility
        if isinstance(curves, LognormalFragility) and _is_too_strong(curves):
            yield (
                english(
                    "The medians of {typology} are typically {median:.2g} g, so it is seldom damaged. If they "
                    'are in another unit, head them like "median (%g)" or "median (m/s2)".',
                    typology=typology.name,
                    median=np.median(curves.medians),
                )
            )
        if (
            len(curves.states) > 2
            and not typology.states_without_rates
            and np.sum(typology.rate_matrix()[1]) > _MILDEST_STATE_HURTS
        ):
            yield (
                english(
                    "The mildest damage to {typology} hurts over {share:.0%} of its occupants. "
                    "If the rates are percentages, add % signs.",
                    typology=typology.name,
                    share=_MILDEST_STATE_HURTS,
                )
            )
