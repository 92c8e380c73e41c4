"""Choosing the view, and a building."""

import streamlit as st

from quakebrief.study import BuildingList, Study
from quakebrief_dashboard.common.text import markdown
from quakebrief_dashboard.scenario.address import keep_in_link, start_from_link
from quakebrief_dashboard.tagging.description import show_addition
from quakebrief_dashboard.tagging.event import Occasion

ALL = "All buildings"
ONE = "One building"


def open_building(name: str) -> None:
    st.session_state["open_building"] = name


def choose_view() -> str:
    state = st.session_state
    if "open_building" in state:
        state.update(building=state.pop("open_building"), tagging_view=ONE)
    state.setdefault("tagging_view", ONE if "building" in st.query_params else ALL)
    view = st.segmented_control(
        "View", (ALL, ONE), key="tagging_view", required=True, persist_state="session", width="stretch"
    )
    if view == ALL:
        keep_in_link("building", None)
    return view or ALL


def choose_building(study: Study, listed: BuildingList, occasion: Occasion) -> str | None:
    labels = {each.id: each.label for each in listed.buildings}
    start_from_link("building", labels.keys(), None)
    name = st.selectbox(
        "Building",
        list(labels),
        index=None,
        format_func=labels.__getitem__,
        key="building",
        placeholder="Type an id or a name",
        persist_state="session",
    )
    keep_in_link("building", name)
    if name is None:
        with st.expander("Add a building that is not listed", expanded=not labels):
            show_addition(study, listed, occasion)
        return None
    building = listed.building(name)
    typology = study.typologies.get(building.typology.casefold())
    facts = [
        building.address,
        typology.label if typology else building.typology,
        f"{building.occupants:,.0f} occupants",
    ]
    st.caption(markdown(" · ".join(filter(None, facts))))
    return name
