"""Describing a building that the study does not list, and correcting that description."""

import math
from dataclasses import asdict, replace

import streamlit as st

from quakebrief.core import InputError, english, say, translated
from quakebrief.presenting.study import kind_of_building
from quakebrief.study import DEFAULT_VS30, ListedBuilding, Study, plain_types, typology_of_plain
from quakebrief.tagging import Directory, check_building
from quakebrief.workspace import Workspace, correct_building, keep_entries, new_id, unsent_entries
from quakebrief_dashboard.access.cookies import visitor
from quakebrief_dashboard.common.counts import count_box, typed_count
from quakebrief_dashboard.common.sections import errors_shown
from quakebrief_dashboard.common.tap_map import Position
from quakebrief_dashboard.common.text import markdown
from quakebrief_dashboard.tagging.occasion import Occasion

_OTHER = "other"
_MOST_OCCUPANTS = 1_000_000


def buildings_added(occasion: Occasion) -> tuple[ListedBuilding, ...]:
    """Those saved with an inspection, and this visitor's own that have none yet."""
    saved = {each.id.casefold(): each for each in occasion.event.added_buildings}
    return tuple((_unsent(occasion) | saved).values())


def show_addition(
    study: Study, directory: Directory, occasion: Occasion, spot: Position | None, me: Position | None
) -> ListedBuilding | None:
    """At the spot that was tapped, or else where the visitor is. Gives the building, once it is added."""
    where = spot or me
    title = say("Add a building here") if spot else say("Add a building that is not listed")
    with st.expander(title, expanded=bool(spot)), errors_shown():
        typology = _structure(study, "", None)
        blank = ListedBuilding("", *(where or (math.nan, math.nan)), DEFAULT_VS30, "", 5)
        building = _described(blank, typology, say("Add it"))
        if building is None:
            return None
        if directory.get(building.id):
            raise InputError(
                english("is already listed"), english("Find it above, or give another id."), value=building.id
            )
        check_building(study, building)
        _keep(occasion, building)
        return building
    return None


def show_correction(study: Study, old: ListedBuilding, occasion: Occasion, expanded: bool = False) -> None:
    """For a building that an inspector added. The study's own are corrected in its table."""
    if old.id.casefold() in study.tagging.buildings.rows:
        if expanded:
            st.info(
                say("A coordinator can correct it in the study's table of buildings, or change the shaking.")
            )
        return
    with st.expander(say("Correct this building's place or structure"), expanded), errors_shown():
        building = _described(old, _structure(study, old.id, old.typology), say("Save the correction"))
        if building is None or building == old:
            return
        check_building(study, building)
        correct_building(Workspace(), occasion.event.entry, building)
        _keep(occasion, building)
        st.session_state["outcome"] = say("{building} is corrected.", building=building.id)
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
    kinds = {name: translated(label) for name, label in plain_types().items()} | {_OTHER: say("Another kind")}
    first = len(kinds) - 1 if known else None
    kind = st.radio(
        say("What is it built of?"), list(kinds), first, format_func=kinds.__getitem__, key=f"plain {scope}"
    )
    if kind == _OTHER:
        labels = {
            each.name: kind_of_building(each)
            for each in (*study.own_typologies.values(), *study.typologies.values())
        }
        index = list(labels).index(known.name) if known else None
        return st.selectbox(
            say("Structure"),
            list(labels),
            index,
            format_func=labels.__getitem__,
            key=f"new_typology{scope}",
            placeholder=say("Choose a kind of building"),
        )
    storeys = st.number_input(say("Storeys"), 1, 200, 1, key=f"storeys {scope}")
    if kind is None:
        return None
    typology = study.typology(typology_of_plain(kind, storeys))
    st.caption(markdown(say("Assumed to behave as: {kind}.", kind=kind_of_building(typology))))
    return typology.name


def _described(old: ListedBuilding, typology: str | None, action: str) -> ListedBuilding | None:
    """The building in the form, once that is submitted. One with no id is new."""
    # Each key holds the value that its box starts from, so that a tap on the map refills only the position.
    with st.form(f"describe {old.id}", border=False):
        title = st.text_input(say("Name"), old.name, max_chars=120, key=f"name:{old.id}:{old.name}")
        address = st.text_input(
            say("Address"), old.address, max_chars=200, key=f"address:{old.id}:{old.address}"
        )
        typed = count_box(say("Occupants"), f"occupants:{old.id}:{old.occupants}", str(round(old.occupants)))
        with st.container(horizontal=True):
            lat = _degrees(say("Latitude (south is negative)"), 90, old.lat, f"lat:{old.id}:{old.lat}")
            lon = _degrees(say("Longitude (west is negative)"), 360, old.lon, f"lon:{old.id}:{old.lon}")
        name = old.id or " ".join(
            st.text_input(
                say("Id"), max_chars=40, placeholder=say("Made up, if left empty"), key="new_id"
            ).split()
        )
        if not old.id:
            st.caption(
                say(
                    "Its ground is assumed to be of middling stiffness ({speed:g} m/s). Others see it once "
                    "you save an inspection of it.",
                    speed=DEFAULT_VS30,
                )
            )
        if not st.form_submit_button(action, type="primary", width="stretch"):
            return None
    if lat is None or lon is None or typology is None:
        raise InputError(
            english("the building needs a position and a structure"),
            english("Tap the map, and say what it is built of."),
        )
    if (occupants := typed_count(typed)) > _MOST_OCCUPANTS:
        raise InputError(
            english("is too many occupants for one building"), english("Check the number."), value=typed
        )
    name = name or f"N-{new_id(6).upper()}"
    return replace(
        old, id=name, lon=lon, lat=lat, typology=typology, occupants=occupants, name=title, address=address
    )


def _degrees(label: str, most: float, value: float, key: str) -> float | None:
    return st.number_input(
        label, -float(most), float(most), value if abs(value) <= most else None, format="%.5f", key=key
    )
