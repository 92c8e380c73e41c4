"""Choosing a building, or describing one that is not listed."""

import streamlit as st

from quakebrief.core import InputError
from quakebrief.study import DEFAULT_VS30, BuildingList, ListedBuilding, Study
from quakebrief.tagging import check_position
from quakebrief_dashboard.common.sections import errors_shown
from quakebrief_dashboard.common.text import markdown
from quakebrief_dashboard.scenario.address import keep_in_link, start_from_link
from quakebrief_dashboard.tagging.event import Occasion

ALL = "All buildings"
ONE = "One building"


def added_buildings(occasion: Occasion) -> tuple[ListedBuilding, ...]:
    """Those saved with an inspection, and this visitor's own that have none yet."""
    drafts = st.session_state.get(f"added {occasion.event.name}", [])
    return tuple(dict.fromkeys((*drafts, *(each.building for each in occasion.records if each.building))))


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
            _describe_new(study, listed, occasion)
        return None
    building = listed.building(name)
    facts = [
        building.address,
        study.typology(building.typology).label,
        f"{building.occupants:,.0f} occupants",
    ]
    st.caption(markdown(" · ".join(filter(None, facts))))
    return name


def _describe_new(study: Study, listed: BuildingList, occasion: Occasion) -> None:
    typologies = {
        each.name: each.label for each in (*study.own_typologies.values(), *study.typologies.values())
    }
    with st.form("new_building", border=False):
        name = " ".join(st.text_input("Id", max_chars=40).split())
        title = st.text_input("Name", max_chars=120)
        address = st.text_input("Address", max_chars=200)
        lat = st.number_input("Latitude (south is negative)", -90.0, 90.0, None, format="%.5f")
        lon = st.number_input("Longitude (west is negative)", -180.0, 180.0, None, format="%.5f")
        typology = st.selectbox(
            "Structure", list(typologies), index=None, format_func=typologies.__getitem__, key="new_typology"
        )
        occupants = st.number_input("Occupants", 0, 1_000_000, 5)
        st.caption(
            f"Its ground is assumed to be of middling stiffness ({DEFAULT_VS30:g} m/s). It is kept once "
            "you save an inspection of it."
        )
        submitted = st.form_submit_button("Add it", width="stretch")
    if not submitted:
        return
    with errors_shown():
        if not name or lat is None or lon is None or typology is None:
            raise InputError("the building needs an id, a position and a structure", "Fill them in.")
        if name.casefold() in listed.rows:
            raise InputError("is already listed", "Choose it above, or give another id.", value=name)
        building = ListedBuilding(name, lon, lat, DEFAULT_VS30, typology, occupants, title, address)
        check_position(study, building)
        st.session_state.setdefault(f"added {occasion.event.name}", []).append(building)
        st.session_state["open_building"] = name
        st.rerun()
