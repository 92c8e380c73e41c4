"""Where the casualties are: the map, and the worst areas."""

from typing import NamedTuple

import pandas as pd
import streamlit as st

from quakebrief.casualties import Casualties, field_at_percentile
from quakebrief.presenting.casualties import deaths_by_area
from quakebrief.presenting.maps import SiteValues, class_breaks, class_entries, site_values
from quakebrief.presenting.numbers import number
from quakebrief.shaking import study_rupture
from quakebrief_dashboard.common.charts import ranked_ranges
from quakebrief_dashboard.common.map_dots import class_layer, dot_radius_m, legend_html
from quakebrief_dashboard.common.maps import (
    Extent,
    extent_with_rupture,
    offline_deck,
    outline_layers,
    rupture_layers,
)
from quakebrief_dashboard.common.sections import choose, offer_download, show_chart


class MapLayer(NamedTuple):
    name: str
    legend: str
    smallest: float


_LAYERS = {
    "casualties": MapLayer("Casualties", "People killed or injured", 1),
    "casualties_per_1000": MapLayer("Casualty rate", "Killed or injured per 1,000 people", 0.01),
    "collapses": MapLayer("Collapses", "Collapsed buildings", 1),
    "shaking_g": MapLayer("Shaking", "Shaking in g (times gravity)", 0.001),
}
_VIEWS = {
    "mean": "The average",
    "50": "One earthquake: typical",
    "16": "One earthquake: mild",
    "84": "One earthquake: bad",
    "95": "One earthquake: very bad",
}
_MAP_HEIGHT = 440
_WORST_AREAS = 12


@st.fragment
def show_map(result: Casualties) -> None:
    with st.container(horizontal=True):
        layer = choose("Map of", {key: each.name for key, each in _LAYERS.items()}, "map_layer")
        view = choose("Showing", _VIEWS, "map_view")
    values = site_values(result, None if view == "mean" else field_at_percentile(result, float(view)))
    sites = values.sites
    rupture = study_rupture(result.study)
    shown = getattr(values, layer)
    map_slot = st.container()
    legend_slot = st.container()
    row = st.container(horizontal=True, vertical_alignment="center")
    whole = row.toggle("Zoom out to the rupture", key="map_whole", disabled=rupture is None)
    extent = (
        extent_with_rupture(sites.lon, sites.lat, rupture) if whole else Extent.around(sites.lon, sites.lat)
    )
    breaks = class_breaks(shown, _LAYERS[layer].smallest)
    dots = class_layer(
        extent.positions(sites.lon, sites.lat), shown, _tips(values), breaks, dot_radius_m(sites)
    )
    deck = offline_deck(
        [*outline_layers(result.study.outlines, extent), *rupture_layers(rupture, extent), dots],
        extent,
        _MAP_HEIGHT,
    )
    map_slot.pydeck_chart(deck, height=_MAP_HEIGHT, alt=f"Map: {_LAYERS[layer].legend}")
    legend_slot.html(legend_html(_LAYERS[layer].legend, class_entries(breaks), rupture is not None))
    with row:
        columns = {name: getattr(values, name) for name in ("people", "deaths", *_LAYERS)}
        offer_download(
            lambda: pd.DataFrame({"area": values.areas, "lon": sites.lon, "lat": sites.lat, **columns}), "map"
        )
    st.caption(f"{_view_note(values, view)} Shaking is {values.measure.plain_name}. Coast: Natural Earth.")


def show_worst_areas(result: Casualties) -> None:
    estimates = deaths_by_area(result)
    worst = list(estimates)[:_WORST_AREAS]
    st.markdown(f"**Areas with the most deaths** ({len(worst)} of {len(estimates):,})")
    chart = ranked_ranges(
        worst, [estimates[name] for name in worst], "Deaths (people)", 130 + 36 * len(worst)
    )
    show_chart(chart, "Areas ranked by deaths, with their ranges")


def _view_note(values: SiteValues, view: str) -> str:
    if view == "mean":
        return "Each dot is a place, with its average losses and its median shaking."
    return (
        f"One simulation, with {int(values.total_deaths):,} deaths: about {100 - int(view)} in 100 are worse. "
        "A real earthquake is patchy like this, but in other places."
    )


def _tips(values: SiteValues) -> list[str]:
    columns = (
        values.people,
        values.shaking_g,
        values.collapses,
        values.casualties,
        values.casualties_per_1000,
        values.deaths,
    )
    return [
        f"{area}\n{people:,} people indoors\nShaking: {shaking:.2g} g\nCollapses: {number(collapses)}\n"
        f"Killed or injured: {number(hurt)} ({number(rate, places=1)} per 1,000)\nDeaths: {number(deaths)}"
        for area, people, shaking, collapses, hurt, rate, deaths in zip(
            values.areas, *(each.tolist() for each in columns), strict=True
        )
    ]
