"""Three ways to say which earthquake it is."""

from collections.abc import Callable
from datetime import UTC, datetime
from typing import Any
from zoneinfo import ZoneInfo

import streamlit as st

from quakebrief.atlas import (
    Origin,
    Place,
    landmark,
    nation,
    search_places,
    shaken_study,
    typed_position,
    usgs_origin,
)
from quakebrief.core import date_order, english, local_country, say, say_as, translated
from quakebrief.presenting.study import position
from quakebrief.presenting.tagging import zone_place
from quakebrief.study import DEEPEST_KM, MAGNITUDES
from quakebrief_dashboard import session
from quakebrief_dashboard.common.sections import errors_shown
from quakebrief_dashboard.common.tap_map import WORLD_KM, Position, View, present_view, show_tap_map
from quakebrief_dashboard.common.text import markdown
from quakebrief_dashboard.earthquake.own_data import ask_for_own_data

_WORLD = View(10, 10, WORLD_KM)
_REGION_KM = 400
_WHEN = {
    "now": english("Just now"),
    "earlier": english("Earlier"),
    "imagined": english("Imagine it at night"),
}
_FILES = {
    "shakemap": english("The ShakeMap's grid.xml: bare, gzipped or zipped"),
    "rupture": english("Its rupture.json, if there is one"),
    "uncertainty": english("Its uncertainty.xml, if you have it"),
    "forecast": english("The aftershocks' forecast.json, if there is one"),
}


def ask_for_place() -> None:
    picture, form = st.columns([3, 2], gap="medium")
    with picture:
        _search()
        _show_map()
    with form:
        keys = _size_and_place()
        is_placed = None not in (keys["lon"], keys["lat"])
        keys["time"] = _when(keys["lon"], keys["lat"]) if is_placed else None
        given = {key: value for key, value in keys.items() if value is not None}
        _offer_study(lambda: Origin(given), is_placed, say("Choose the place first."))


def ask_for_files() -> None:
    st.caption(say("They are on the earthquake's page at the USGS, under ShakeMap and then Downloads."))
    given = {
        kind: st.file_uploader(translated(label), key=f"origin {kind}") for kind, label in _FILES.items()
    }
    files = {kind: (file.name, file.getvalue()) for kind, file in given.items() if file}
    _offer_study(lambda: Origin({}, files), "shakemap" in files, say("Give the grid first."))


def ask_for_id() -> None:
    text = st.text_input(say("Its id, or the address of its page"), placeholder="us20002926", key="usgs_id")
    st.caption(
        say("This needs the internet. It downloads the USGS's ShakeMap, rupture and aftershock forecast.")
    )
    _offer_study(lambda: usgs_origin(text), True, "")


def _search() -> None:
    state = st.session_state
    text = st.text_input(
        say("Search for a place, or tap the map"),
        placeholder=say("A town, a country, or latitude and longitude; then Enter"),
        key="origin_search",
    )
    typed = typed_position(text)
    places = [] if typed else search_places(text)
    place = (
        st.selectbox(
            say("Which one"),
            places,
            format_func={each: _place_words(each) for each in places}.__getitem__,
            key=f"origin_place {text}",
        )
        if len(places) > 1
        else next(iter(places), None)
    )
    found = (place.lon, place.lat) if place else typed
    if text and not found:
        st.info(
            say(
                "We know no place that begins so. Try its English name or a larger neighbour, or tap the map."
            )
        )
    if text and (text, found) != state.get("origin_found"):
        lon, lat = found or (None, None)
        state.update(origin_found=(text, found), origin_lon=lon, origin_lat=lat)
        state["origin_view"] = View(*found, _REGION_KM) if found else _WORLD


def _place_words(place: Place) -> str:
    country = local_country(place.country, nation(place.country).name)
    name = ", ".join(dict.fromkeys(filter(None, (place.name, place.province, country))))
    if not place.population:
        return name
    return say_as("town", "{place} ({population:,} people)", place=name, population=place.population)


def _show_map() -> None:
    state = st.session_state
    lon, lat = state.get("origin_lon"), state.get("origin_lat")
    pins = {say("Epicentre"): (None if lon is None or lat is None else Position(lon, lat), "#b3202a")}
    asked = state.get("origin_view", _WORLD)
    if tap := show_tap_map("origin_map", say("Map of the world"), asked, height=380, pins=pins):
        state.update(origin_lon=round(tap.position.lon, 3), origin_lat=round(tap.position.lat, 3))
        km = present_view("origin_map", asked).km
        if km > 2.5 * _REGION_KM:  # A tap from afar is rough, so it leads closer.
            state["origin_view"] = View(*tap.position, max(km / 16, _REGION_KM))
        st.rerun()


def _size_and_place() -> dict[str, Any]:
    magnitude = st.slider(say("Magnitude"), 4.0, MAGNITUDES[1], 7.0, 0.1, "%.1f", key="origin_magnitude")
    with st.container(horizontal=True, wrap=False):
        lat = st.number_input(
            say("Latitude"), -90.0, 90.0, None, 0.1, key="origin_lat", help=say("South is negative.")
        )
        lon = st.number_input(
            say("Longitude"), -180.0, 180.0, None, 0.1, key="origin_lon", help=say("West is negative.")
        )
    depth_km = st.number_input(
        say("Depth, km"), 0.0, DEEPEST_KM, None, 5.0, "%.0f", key="origin_depth", placeholder=say("Not known")
    )
    return {"magnitude": round(magnitude, 1), "lon": lon, "lat": lat, "depth_km": depth_km}


def _when(lon: float, lat: float) -> datetime | None:
    town, km = landmark(lon, lat)
    now = datetime.now(UTC).astimezone(ZoneInfo(town.time_zone)).replace(second=0, microsecond=0)
    st.caption(
        markdown(
            say(
                "{position}, {km:,.0f} km from {town}. It is {time} there.",
                position=position(lon, lat),
                km=km,
                town=_place_words(town),
                time=f"{now:%H:%M}",
            )
        )
    )
    when = st.segmented_control(
        say("When it struck"),
        list(_WHEN),
        default="now",
        format_func={key: translated(name) for key, name in _WHEN.items()}.__getitem__,
        key="origin_when",
        required=True,
    )
    if when == "earlier":
        st.session_state.setdefault("origin_time", now.replace(tzinfo=None))
        typed = st.datetime_input(
            markdown(say("By the clocks of {time_zone}", time_zone=zone_place(town.time_zone))),
            min_value=datetime(1900, 1, 1),
            key="origin_time",
            step=60,
            format=date_order(),
        )
        return typed.replace(tzinfo=now.tzinfo).astimezone(UTC)
    return now.astimezone(UTC) if when == "now" else None


def _offer_study(origin: Callable[[], Origin], is_ready: bool, lacking: str) -> None:
    button = st.container()
    own = ask_for_own_data()
    with button:
        if st.button(
            say("How bad is it?"), type="primary", disabled=not is_ready, help=None if is_ready else lacking
        ):
            with errors_shown(), st.spinner(say("Finding who is shaken")):
                session.open_new_study(shaken_study(origin(), own))
                st.session_state.pop("map_layer", None)
                st.switch_page("casualties/page.py")
