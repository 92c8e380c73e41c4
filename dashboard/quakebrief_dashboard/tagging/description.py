"""Describing a building that the study does not list, and correcting that description."""

import streamlit as st

from quakebrief.core import InputError
from quakebrief.study import DEFAULT_VS30, BuildingList, ListedBuilding, Study
from quakebrief.tagging import check_building
from quakebrief.workspace import InspectionStore, added_buildings, correct_building
from quakebrief_dashboard.common.sections import errors_shown
from quakebrief_dashboard.tagging.event import Occasion


def buildings_added(occasion: Occasion) -> tuple[ListedBuilding, ...]:
    """Those saved with an inspection, and this visitor's own that have none yet."""
    saved = {each.id.casefold(): each for each in added_buildings(occasion.records)}
    return tuple((_drafts(occasion) | saved).values())


def show_addition(study: Study, listed: BuildingList, occasion: Occasion) -> None:
    with errors_shown():
        building = _described(study, None, "Add it")
        if building is None:
            return
        if building.id.casefold() in listed.rows:
            raise InputError("is already listed", "Choose it above, or give another id.", value=building.id)
        check_building(study, building)
        _drafts(occasion)[building.id.casefold()] = building
        st.session_state["open_building"] = building.id
        st.rerun()


def show_correction(study: Study, old: ListedBuilding, occasion: Occasion, expanded: bool = False) -> None:
    """For a building that an inspector added. The study's own are corrected in its table."""
    if old.id.casefold() in study.tagging.buildings.rows:
        if expanded:
            st.info("Correct it in the study's table of buildings, or change the shaking, on the Study page.")
        return
    with st.expander("Correct this building's place or structure", expanded), errors_shown():
        building = _described(study, old, "Save the correction")
        if building is None or building == old:
            return
        check_building(study, building)
        correct_building(InspectionStore(), occasion.event, building)
        _drafts(occasion)[building.id.casefold()] = building
        st.session_state["outcome"] = f"{building.id} is corrected."
        st.rerun()


def _drafts(occasion: Occasion) -> dict[str, ListedBuilding]:
    drafts: dict[str, ListedBuilding] = st.session_state.setdefault(f"added {occasion.event.name}", {})
    return drafts


def _described(study: Study, old: ListedBuilding | None, action: str) -> ListedBuilding | None:
    """The building in the form, once that is submitted."""
    typologies = {
        each.name: each.label for each in (*study.own_typologies.values(), *study.typologies.values())
    }
    known = study.typologies.get(old.typology.casefold()) if old else None
    with st.form(f"describe {old.id if old else ''}", border=False):
        name = old.id if old else " ".join(st.text_input("Id", max_chars=40).split())
        title = st.text_input("Name", old.name if old else "", max_chars=120)
        address = st.text_input("Address", old.address if old else "", max_chars=200)
        lat = _degrees("Latitude (south is negative)", 90, old.lat if old else None)
        lon = _degrees("Longitude (west is negative)", 360, old.lon if old else None)
        typology = st.selectbox(
            "Structure",
            list(typologies),
            index=list(typologies).index(known.name) if known else None,
            format_func=typologies.__getitem__,
            key=f"new_typology_{old.id}" if old else "new_typology",
        )
        occupants = st.number_input("Occupants", 0, 1_000_000, round(old.occupants) if old else 5)
        if old is None:
            st.caption(
                f"Its ground is assumed to be of middling stiffness ({DEFAULT_VS30:g} m/s). It is kept once "
                "you save an inspection of it."
            )
        if not st.form_submit_button(action, width="stretch"):
            return None
    if not name or lat is None or lon is None or typology is None:
        raise InputError("the building needs an id, a position and a structure", "Fill them in.")
    return ListedBuilding(
        name, lon, lat, old.vs30 if old else DEFAULT_VS30, typology, occupants, title, address
    )


def _degrees(label: str, most: float, value: float | None) -> float | None:
    usable = value if value is not None and abs(value) <= most else None
    return st.number_input(label, -float(most), float(most), usable, format="%.5f")
