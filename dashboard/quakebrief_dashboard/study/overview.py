"""Totals and a map, to check a study by eye."""

import pandas as pd
import streamlit as st

from quakebrief.presenting.maps import class_breaks, class_entries, residents_by_site
from quakebrief.presenting.study import study_figures, typology_rows
from quakebrief.shaking import study_rupture
from quakebrief.study import Exposure, Study, file_of, table_columns
from quakebrief_dashboard.common.map_dots import class_layer, dot_radius_m, legend_html
from quakebrief_dashboard.common.maps import extent_with_rupture, offline_deck, outline_layers, rupture_layers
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
    sites = exposure.sites
    areas, people = residents_by_site(exposure)
    rupture = study_rupture(study)
    extent = extent_with_rupture(sites.lon, sites.lat, rupture)
    breaks = class_breaks(people, 1)
    tips = [f"{area}\n{count:,.0f} people" for area, count in zip(areas, people, strict=True)]
    dots = class_layer(extent.positions(sites.lon, sites.lat), people, tips, breaks, dot_radius_m(sites))
    layers = [*outline_layers(study.outlines, extent), *rupture_layers(rupture, extent), dots]
    st.pydeck_chart(offline_deck(layers, extent, _MAP_HEIGHT), height=_MAP_HEIGHT, alt="Map of people")
    st.html(legend_html("People", class_entries(breaks), rupture is not None))
