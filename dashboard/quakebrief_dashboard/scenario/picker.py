"""Choosing the epicentre on a map."""

import streamlit as st

from quakebrief.core import wrap_longitude
from quakebrief.study import Study
from quakebrief_dashboard.scenario.picker_map import PICKER_LAYER, picker_deck


@st.dialog("Click where the earthquake starts", width="medium")
def pick_position(study: Study) -> None:
    st.caption("The rupture (blue outline) moves with its starting point. Dots are the study's places.")
    event = st.pydeck_chart(
        picker_deck(study),
        height=460,
        on_select=_move_epicentre,
        key="picker",
        alt="Map for choosing the epicentre",
    )
    if event.selection.get("objects", {}).get(PICKER_LAYER):
        st.rerun()


def _move_epicentre() -> None:
    for cell in st.session_state["picker"].selection.get("objects", {}).get(PICKER_LAYER, []):
        lon, lat = cell["centre"]
        st.session_state.update(lon=round(float(wrap_longitude(lon)), 2), lat=round(float(lat), 2))
