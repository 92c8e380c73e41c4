"""What only the browser can do: say where it is, say where a map was tapped, and scroll."""

from pathlib import Path
from typing import Any, NamedTuple

import streamlit as st

from quakebrief.core import wrap_longitude
from quakebrief.formats import land_within
from quakebrief.presenting.tagging import area_labels, first_view
from quakebrief.study import ListedBuilding, Study
from quakebrief.tagging import Directory
from quakebrief.workspace import Event
from quakebrief_dashboard.common.maps import LAND, SEA
from quakebrief_dashboard.tagging.charts import TAG_COLOURS

_MOST_DOTS = 1500
_STREET_KM = 0.6
_LAND_DEGREES = 3
_BUTTON = "font: inherit; background: #fff; border: 1px solid #c9d1da; border-radius: 6px; min-height: 44px"
_NEAR_ME = f'<button style="{_BUTTON}; width: 100%">Near me</button><small role="status"></small>'
_MAP = f"""<div style="position: relative">
<canvas role="img" aria-label="Map of the buildings" style="width: 100%; height: 320px; display: block;
  touch-action: none; border-radius: 6px; background: rgb{SEA}"></canvas>
<div style="position: absolute; top: 8px; right: 8px; display: grid; gap: 4px">
<button value="0.4" aria-label="Zoom in" style="{_BUTTON}; width: 44px">+</button>
<button value="2.5" aria-label="Zoom out" style="{_BUTTON}; width: 44px">−</button></div></div>"""


class Position(NamedTuple):
    lon: float
    lat: float


class Tap(NamedTuple):
    position: Position
    building: str | None


def show_near_me() -> Position | None:
    """Where the browser is, on the run after it has said so."""
    result = _component("near_me", _NEAR_ME)(key="near_me", on_found_change=lambda: None)
    return _position(result.get("found"))


def show_street_map(
    study: Study,
    directory: Directory,
    event: Event,
    found: ListedBuilding | None,
    me: Position | None,
    spot: Position | None,
) -> Tap | None:
    """It opens on what was found, or else on the visitor, or else on the whole place."""
    state = st.session_state
    focus = Position(found.lon, found.lat) if found else me
    lon, lat, km = (*focus, _STREET_KM) if focus else first_view(study, event.added_buildings)
    view = {"name": f"{lon} {lat}", "lon": lon, "lat": lat, "km": km}
    name, dragged = state.get("map_centre", (None, None))
    centre: Position = dragged if name == view["name"] else Position(lon, lat)
    placards = event.placards()
    pins = {"You": (me, "#0b5c8a"), "New building": (spot, "#1b2430")}
    data = {
        "view": view,
        "land": _land(centre),
        "areas": area_labels(study),
        "buildings": [
            {
                "id": each.id,
                "lon": each.lon,
                "lat": each.lat,
                "colour": _colour(placards.get(each.id.casefold())),
            }
            for _, each in directory.nearest(*centre, _MOST_DOTS)
        ],
        "isPartial": len(directory) > _MOST_DOTS,
        "pins": [
            {"label": label, "colour": colour, **at._asdict()} for label, (at, colour) in pins.items() if at
        ],
    }
    result = _component("tap_map", _MAP)(
        key="tap_map", data=data, on_tapped_change=lambda: None, on_moved_change=lambda: None
    )
    nearest = f" It has the {_MOST_DOTS:,} nearest to its centre." if data["isPartial"] else ""
    st.caption(
        f"Tap a dot to open it, or an empty place to add a building. Colours are the last placards posted.{nearest}"
    )
    if moved := _position(result.get("moved")):
        state["map_centre"] = view["name"], moved
        st.rerun()
    tapped = result.get("tapped")
    position = _position(tapped)
    return (
        Tap(position, str(tapped["building"]) if tapped.get("building") else None)
        if tapped and position
        else None
    )


def scroll_to(selector: str, key: str, occasion: object) -> None:
    """A script runs again only when its text changes, which is whenever the ``occasion`` does."""
    script = f"document.querySelector('{selector}')?.scrollIntoView() // {repr(occasion).encode().hex()}"
    with st.container(key=f"unseen_{key}"):
        st.html(f"<script>{script}</script>", unsafe_allow_javascript=True)


def _component(name: str, html: str) -> Any:
    return st.components.v2.component(
        name, html=html, js=Path(__file__).with_name(f"{name}.js").read_text("utf-8")
    )


def _position(given: Any) -> Position | None:
    """It comes from the browser, so it is checked."""
    try:
        lon, lat = float(given["lon"]), float(given["lat"])
    except (TypeError, KeyError, ValueError):
        return None
    return (
        Position(round(float(wrap_longitude(lon)), 6), round(lat, 6))
        if abs(lat) <= 90 and abs(lon) < 1e4
        else None
    )


def _colour(placard: str | None) -> str:
    return f"rgb{TAG_COLOURS[placard]}" if placard else "#8468c8"


def _land(centre: Position) -> list[dict[str, object]]:
    lon, lat = round(centre.lon), round(centre.lat)
    rings = land_within(lon - _LAND_DEGREES, lat - _LAND_DEGREES, lon + _LAND_DEGREES, lat + _LAND_DEGREES)
    return [
        {"outline": ring.points.round(3).tolist(), "colour": f"rgb{SEA if ring.is_water else LAND}"}
        for ring in rings
    ]
