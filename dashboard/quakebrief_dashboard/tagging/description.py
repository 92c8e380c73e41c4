"""Describing a building that the study does not list, and correcting that description."""

import math
from dataclasses import asdict, replace

import streamlit as st

from quakebrief.core import InputError
from quakebrief.study import DEFAULT_VS30, ListedBuilding, Study, plain_types, typology_of_plain
from quakebrief.tagging import Directory, check_building
from quakebrief.workspace import Workspace, correct_building, keep_entries, new_id, unsent_entries
from quakebrief_dashboard.access.cookies import visitor
from quakebrief_dashboard.common.sections import errors_shown
from quakebrief_dashboard.common.tap_map import Position
from quakebrief_dashboard.common.text import markdown
from quakebrief_dashboard.tagging.occasion import Occasion

_OTHER = "other"


def buildings_added(occasion: Occasion) -> tuple[ListedBuilding, ...]:
    """Those saved with an inspection, and this visitor's own that have none yet."""
    saved = {each.id.casefold(): each for each in occasion.event.added_buildings}
    return tuple((_unsent(occasion) | saved).values())


def show_addition(
    study: Study, directory: Directory, occasion: Occasion, spot: Position | None, me: Position | None
) -> ListedBuilding | None:
    """At the spot that was tapped, or else where the visitor is. Gives the building, once it is added."""
    where = spot or me
    title = "Add a building here" if spot else "Add a building that is not listed"
    with st.expander(title, expanded=bool(spot)), errors_shown():
        typology = _structure(study, "", None)
        blank = ListedBuilding("", *(where or (math.nan, math.nan)), DEFAULT_VS30, "", 5)
        building = _described(blank, typology, "Add it")
        if building is None:
            return None
        if directory.get(building.id):
            raise InputError("is already listed", "Find it above, or give another id.", value=building.id)
        check_building(study, building)
        _keep(occasion, building)
        return building
    return None


def show_correction(study: Study, old: ListedBuilding, occasion: Occasion, expanded: bool = False) -> None:
    """For a building that an inspector added. The study's own are corrected in its table."""
    if old.id.casefold() in study.tagging.buildings.rows:
        if expanded:
            st.info("A coordinator can correct it in the study's table of buildings, or change the shaking.")
        return
    with st.expander("Correct this building's place or structure", expanded), errors_shown():
        building = _described(old, _structure(study, old.id, old.typology), "Save the correction")
        if building is None or building == old:
            return
        check_building(study, building)
        correct_building(Workspace(), occasion.event.entry, building)
        _keep(occasion, building)
        st.session_state["outcome"] = f"{building.id} is corrected."
        st.rerun()


def _unsent(occasion: Occasion) -> dict[str, ListedBuilding]:
    entries = unsent_entries(Workspace(), visitor(), f"added {occasion.event.id}")
    return {name: ListedBuilding(**fields) for name, fields in entries.items()}


def _keep(occasion: Occasion, building: ListedBuilding) -> None:
    buildings = _unsent(occasion) | {building.id.casefold(): building}
    entries = {name: asdict(each) for name, each in buildings.items()}
    keep_entries(Workspace(), visitor(), f"added {occasion.event.id}", entries)


def _structure(study: Study, scope: str, old: str | None) -> str | None:
    """The plain types first, and the whole library behind them."""
    known = study.typologies.get(old.casefold()) if old else None
    kinds = {**plain_types(), _OTHER: "Another kind"}
    first = len(kinds) - 1 if known else None
    kind = st.radio(
        "What is it built of?", list(kinds), first, format_func=kinds.__getitem__, key=f"plain {scope}"
    )
    if kind == _OTHER:
        labels = {
            each.name: each.label for each in (*study.own_typologies.values(), *study.typologies.values())
        }
        index = list(labels).index(known.name) if known else None
        return st.selectbox(
            "Structure", list(labels), index, format_func=labels.__getitem__, key=f"new_typology{scope}"
        )
    storeys = st.number_input("Storeys", 1, 200, 1, key=f"storeys {scope}")
    if kind is None:
        return None
    typology = study.typology(typology_of_plain(kind, storeys))
    st.caption(markdown(f"Assumed to behave as: {typology.label}."))
    return typology.name


def _described(old: ListedBuilding, typology: str | None, action: str) -> ListedBuilding | None:
    """The building in the form, once that is submitted. One with no id is new."""
    with st.form(f"describe {old.id}", border=False):
        title = st.text_input("Name", old.name, max_chars=120)
        address = st.text_input("Address", old.address, max_chars=200)
        occupants = st.number_input("Occupants", 0, 1_000_000, round(old.occupants))
        with st.container(horizontal=True):
            lat = _degrees("Latitude (south is negative)", 90, old.lat)
            lon = _degrees("Longitude (west is negative)", 360, old.lon)
        name = old.id or " ".join(
            st.text_input("Id", max_chars=40, placeholder="Made up, if left empty").split()
        )
        if not old.id:
            st.caption(
                f"Its ground is assumed to be of middling stiffness ({DEFAULT_VS30:g} m/s). Others see it once "
                "you save an inspection of it."
            )
        if not st.form_submit_button(action, type="primary", width="stretch"):
            return None
    if lat is None or lon is None or typology is None:
        raise InputError(
            "the building needs a position and a structure", "Tap the map, and say what it is built of."
        )
    name = name or f"N-{new_id(6).upper()}"
    return replace(
        old, id=name, lon=lon, lat=lat, typology=typology, occupants=occupants, name=title, address=address
    )


def _degrees(label: str, most: float, value: float) -> float | None:
    return st.number_input(
        label, -float(most), float(most), value if abs(value) <= most else None, format="%.5f"
    )
