"""Totals and a map, to check a study by eye."""

import pandas as pd
import streamlit as st

from quakebrief.presenting.maps import (
    area_fills,
    class_breaks,
    class_entries,
    residents_by_area,
    residents_by_site,
    study_extent,
)
from quakebrief.presenting.study import study_figures, typology_rows
from quakebrief.shaking import study_rupture
from quakebrief.study import Exposure, Study, file_of, table_columns
from quakebrief_dashboard.common.basemap import map_deck
from quakebrief_dashboard.common.map_dots import class_layer, dot_radius_m, legend_html
from quakebrief_dashboard.common.maps import fill_layer, rupture_layers, show_deck
from quakebrief_dashboard.common.sections import show_cautions, show_figures, show_headline, show_table
from quakebrief_dashboard.common.text import markdown

_MAP_HEIGHT = 400


def show_totals(study: Study) -> None:
    show_headline(study.name)
    show_figures(study_figures(study))
    show_cautions(study.warnings)


def show_contents(study: Study) -> None:
    if exposure := study.exposure:
        left, right = st.columns(2, gap="medium")
        with left:
            _show_map(study, exposure)
        with right:
            show_table(pd.DataFrame(typology_rows(study)), "kinds_of_building")
        show_cautions(exposure.warnings, every=True)
    st.subheader("Where each part came from")
    lines = [
        f"**{markdown(each.part)}** ({each.basis}). {markdown(each.note)}" for each in study.settings.sources
    ]
    files = [
        file
        for kind in (*table_columns(study), "shakemap", "forecast", "outlines")
        if (file := file_of(study, kind))
    ]
    lines += [f"**Files:** {markdown(', '.join(files) or 'none')}."]
    st.markdown("\n".join(f"- {line}" for line in lines))


def _show_map(study: Study, exposure: Exposure) -> None:
    """Each place is a dot, since this map is for finding one that is out of place."""
    sites = exposure.sites
    areas, people = residents_by_site(exposure)
    rupture = study_rupture(study)
    extent = study_extent(study, with_rupture=True)
    breaks = class_breaks(people, 1)
    tips = [f"{area}\n{count:,.0f} people" for area, count in zip(areas, people, strict=True)]
    dots = class_layer(extent.positions(sites.lon, sites.lat), people, tips, breaks, dot_radius_m(sites))
    fills = []
    if study.outlines:
        outlines = area_fills(study, extent, residents_by_area(exposure), [], exposure.areas)
        fills = [fill_layer(outlines)]
    deck = map_deck(study, extent, _MAP_HEIGHT, fills, [*rupture_layers(rupture, extent), dots])
    show_deck(
        deck, legend_html("People", class_entries(breaks), rupture is not None), _MAP_HEIGHT, "Map of people"
    )
