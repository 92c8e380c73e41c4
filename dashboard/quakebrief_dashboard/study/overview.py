"""Totals and a map, to check a study by eye."""

import numpy as np
import pandas as pd
import streamlit as st

from quakebrief.presenting.maps import class_breaks, class_entries
from quakebrief.shaking.medians import study_rupture
from quakebrief.study.editing import file_of, table_columns
from quakebrief.study.exposure import Exposure
from quakebrief.study.study import Study
from quakebrief_dashboard.common.map_dots import class_layer, dot_radius_m, legend_html
from quakebrief_dashboard.common.maps import extent_with_rupture, offline_deck, outline_layers, rupture_layers
from quakebrief_dashboard.common.sections import (
    Figure,
    show_cautions,
    show_figures,
    show_headline,
    show_table,
)
from quakebrief_dashboard.common.text import markdown

_MAP_HEIGHT = 400


def show_totals(study: Study) -> None:
    show_headline(study.name)
    exposure, hospitals = study.exposure, len(study.hospitals.sites) if study.hospitals else 0
    people, buildings = (exposure.occupants[:, 0].sum(), exposure.buildings.sum()) if exposure else (0, 0)
    areas, kinds = (len(exposure.areas), len(exposure.typologies)) if exposure else (0, 0)
    show_figures(
        [
            Figure("People", f"{people:,.0f}", f"indoors at night. Areas: {areas:,}"),
            Figure("Buildings", f"{buildings:,.0f}", f"Kinds: {kinds:,}"),
            Figure("Hospitals", f"{hospitals:,}", "for the Hospitals page"),
            Figure("Listed buildings", f"{len(study.tagging.buildings.buildings):,}", "for the Tagging page"),
        ]
    )
    show_cautions(study.warnings)


def show_contents(study: Study) -> None:
    if exposure := study.exposure:
        left, right = st.columns(2, gap="medium")
        with left:
            _show_map(study, exposure)
        with right:
            show_table(_kinds(study, exposure), "kinds_of_building")
        show_cautions(exposure.notices, every=True)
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
    sites, people = exposure.sites, np.bincount(exposure.site, exposure.occupants[:, 0]).astype(float)
    rupture = study_rupture(study)
    extent, breaks = extent_with_rupture(sites.lon, sites.lat, rupture), class_breaks(people, 1)
    areas = exposure.area[np.unique(exposure.site, return_index=True)[1]].tolist()
    tips = [f"{exposure.areas[area]}\n{count:,.0f} people" for area, count in zip(areas, people, strict=True)]
    dots = class_layer(extent.positions(sites.lon, sites.lat), people, tips, breaks, dot_radius_m(sites))
    layers = [*outline_layers(study.outlines, extent), *rupture_layers(rupture, extent), dots]
    st.pydeck_chart(offline_deck(layers, extent, _MAP_HEIGHT), height=_MAP_HEIGHT, alt="Map of people")
    st.html(legend_html("People", class_entries(breaks), rupture is not None))


def _kinds(study: Study, exposure: Exposure) -> pd.DataFrame:
    table = pd.DataFrame(
        {
            "Typology": exposure.typologies,
            "Buildings": np.bincount(exposure.typology, exposure.buildings).round().astype(int),
            "People": np.bincount(exposure.typology, exposure.occupants[:, 0]).round().astype(int),
            "Taken as": [study.typology(name).label for name in exposure.typologies],
        }
    )
    return table.sort_values("People", ascending=False)
