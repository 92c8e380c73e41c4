"""Finding a building by its id, name or address, by "near me", or on the map."""

from collections.abc import Mapping

import streamlit as st

from quakebrief.core import say
from quakebrief.presenting.tagging import distance_words
from quakebrief.study import ListedBuilding, Study
from quakebrief.tagging import Directory
from quakebrief_dashboard.common.tap_map import Position
from quakebrief_dashboard.common.text import markdown
from quakebrief_dashboard.scenario.address import keep_in_link
from quakebrief_dashboard.tagging.description import show_addition
from quakebrief_dashboard.tagging.occasion import Occasion
from quakebrief_dashboard.tagging.street_map import scroll_to, show_near_me, show_street_map

_MOST_FOUND = 8


def is_in_the_field() -> bool:
    state = st.session_state
    state.setdefault("in_the_field", "building" in st.query_params)
    if not state["in_the_field"]:
        keep_in_link("building", None)
    return bool(state["in_the_field"])


def open_building(name: str | None) -> None:
    """With None, the finder."""
    st.session_state.update(building=name, in_the_field=True, spot=None, is_reopened=True)


def leave_the_field() -> None:
    st.session_state.update(building=None, in_the_field=False)


def chosen_building(directory: Directory) -> ListedBuilding | None:
    name = st.session_state.setdefault("building", st.query_params.get("building"))
    building = directory.get(name) if name else None
    if name and building is None:
        st.warning(markdown(say('The link names the building "{name}", which is not here.', name=name[:80])))
    keep_in_link("building", building.id if building else "")
    return building


def show_finder(study: Study, directory: Directory, occasion: Occasion) -> None:
    state = st.session_state
    text = (
        st.text_input(say("Id, name or address"), key="find", placeholder=say("Type a few words, then Enter"))
        if directory
        else ""
    )
    if found_me := show_near_me():
        state["me"] = found_me
    me: Position | None = state.get("me")
    found = directory.search(text)
    if text:
        how_many = say("Found: {count:,}.", count=len(found))
        more = say("The first {count:,} are shown: add a word.", count=_MOST_FOUND)
        st.caption(f"{how_many} {more}" if len(found) > _MOST_FOUND else how_many)
        show_buttons({each.id: each.shown_with_address for each in found[:_MOST_FOUND]}, "found")
    elif me:
        near = directory.nearest(*me, _MOST_FOUND)
        show_buttons(
            {each.id: f"{distance_words(km)}: {each.shown_with_address}" for km, each in near}, "found"
        )
    if tap := show_street_map(
        study, directory, occasion.event, found[0] if found else None, me, state.get("spot")
    ):
        if tap.dot:
            open_building(tap.dot)
        else:
            state["spot"] = tap.position
        st.rerun()
    if added := show_addition(study, directory, occasion, state.get("spot"), me):
        open_building(added.id)
        st.rerun()
    if spot := state.get("spot"):
        scroll_to(".st-key-tap_map", "spot", spot)


def show_buttons(labels: Mapping[str, str], key: str) -> None:
    """Each opens a building."""
    if labels:
        with st.container(key=key, horizontal=True, gap="xsmall"):
            for name, label in labels.items():
                st.button(markdown(label), key=f"{key} {name}", on_click=open_building, args=(name,))
