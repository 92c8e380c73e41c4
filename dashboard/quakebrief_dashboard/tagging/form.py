"""Entering an inspection. The advice follows each entry, before anything is saved."""

import uuid
from dataclasses import replace
from datetime import UTC, datetime

import streamlit as st

from quakebrief.core import InputError, standing_states
from quakebrief.presenting.tagging import (
    RAPID_WORDS,
    STATE_DESCRIPTIONS,
    milder_placard_warning,
    own_weight_warning,
    tag_words,
)
from quakebrief.study import LARGEST_DRIFT, RATINGS, Inspection, ListedBuilding
from quakebrief.tagging import Tags, tag_buildings
from quakebrief.workspace import InspectionStore, Record
from quakebrief_dashboard.common.text import markdown
from quakebrief_dashboard.tagging.building import show_advice
from quakebrief_dashboard.tagging.event import Occasion

_UNSURE = "unsure"
_NO_PLACARD = ""


def show_form(tags: Tags, name: str, occasion: Occasion) -> None:
    """Widget keys carry the event and the building, so that entries never follow the inspector to another."""
    scope = f"{occasion.event.name}|{name}"
    st.subheader("What did you see?")
    draft = _entries(tags, name, scope)
    if draft is None:
        st.caption("Enter what you saw, and the advice appears here.")
        return

    advised = tag_buildings(tags.risk, tags.day, [*(each.inspection for each in occasion.records), draft])
    show_advice(advised, name, occasion)
    if warning := own_weight_warning(advised, draft):
        st.warning(warning)
    placard = _placard(advised, name, scope)
    inspector = st.text_input("Your name", key="inspector", max_chars=80, persist_state="session")
    note = st.text_input("Notes for the placard", key=f"note {scope}", max_chars=500)
    if st.button("Save the inspection", type="primary", width="stretch"):
        if placard is None:
            st.error("Choose a placard first, or None for now.")
            return
        is_the_studys = name.casefold() in tags.risk.study.tagging.buildings.rows
        added = None if is_the_studys else tags.risk.listed.building(name)
        _save(replace(draft, placard=placard, inspector=inspector, note=note), added, occasion)
    if st.session_state.pop("just_saved", False):
        st.success("Saved.")


def _entries(tags: Tags, name: str, scope: str) -> Inspection | None:
    """What has been entered so far, if anything. It is never dated before the building's last record."""
    row = tags.risk.listed.row(name)
    group, _ = tags.risk.locate(row)
    weights = _damage(standing_states(group.typology.fragility), scope)
    rapid = _rapid_items(tags.findings.get(row, {}), scope)
    peak, residual = _drifts(scope) if group.capacity.drifts else (None, None)
    if not weights and not rapid and peak is None and residual is None:
        return None
    time = max([datetime.now(UTC), *(each.time for each in tags.inspections.get(row, []))])
    return Inspection(name, time, weights, peak_drift=peak, residual_drift=residual, rapid=rapid)


def _placard(advised: Tags, name: str, scope: str) -> str | None:
    placard = st.radio(
        "Which placard do you post?",
        [*advised.allowed_placards(advised.risk.listed.row(name)), _NO_PLACARD],
        index=None,
        format_func=lambda tag: tag_words(tag) if tag else "None for now",
        key=f"placard {scope}",
    )
    if placard and (warning := milder_placard_warning(advised[name], placard)):
        st.warning(warning)
    return placard


def _damage(states: tuple[str, ...], scope: str) -> dict[str, float]:
    def described(state: str) -> str:
        return (
            "Not sure: give chances"
            if state == _UNSURE
            else markdown(STATE_DESCRIPTIONS.get(state, state.capitalize()))
        )

    seen = st.radio(
        "Damage to the structure", [*states, _UNSURE], index=None, format_func=described, key=f"seen {scope}"
    )
    if seen != _UNSURE:
        return {seen: 1.0} if seen else {}
    given = {
        state: st.slider(
            markdown(state.capitalize()), 0, 100, step=10, format="%d%%", key=f"weight {state} {scope}"
        )
        for state in states
    }
    total = sum(given.values())
    if total not in (0, 100):
        st.caption(f"These add up to {total}%, so they are scaled to 100%.")
    return {state: weight / total for state, weight in given.items() if weight}


def _rapid_items(before: dict[str, str], scope: str) -> dict[str, str]:
    """They follow what anyone last recorded, so that a danger is only ever cleared on purpose."""
    ratings = {
        item: st.segmented_control(
            words,
            RATINGS,
            default=before.get(item, RATINGS[0]),
            format_func=str.capitalize,
            required=True,
            key=f"{item} {scope}" + (f" {before[item]}" if item in before else ""),
            width="stretch",
        )
        for item, words in RAPID_WORDS.items()
    }
    return {item: rating for item, rating in ratings.items() if rating != RATINGS[0] or item in before}


def _drifts(scope: str) -> tuple[float | None, float | None]:
    with st.expander("A measured drift, if you have one"):
        peak = st.number_input(
            "Peak drift from instruments, %", 0.01, 100 * LARGEST_DRIFT, None, 0.1, key=f"peak {scope}"
        )
        residual = st.number_input(
            "Lean that remains, % (1% is 3 cm in 3 m)",
            0.0,
            100 * LARGEST_DRIFT,
            None,
            0.1,
            key=f"residual {scope}",
        )
    return None if peak is None else peak / 100, None if residual is None else residual / 100


def _save(inspection: Inspection, added: ListedBuilding | None, occasion: Occasion) -> None:
    """The same entries saved twice in a row are one record, so a double tap saves once."""
    state = st.session_state
    record = Record(uuid.uuid4().hex, inspection, added)
    event, previous = state.get("last_saved", (None, None))
    if event == occasion.event and replace(previous.inspection, time=inspection.time) == inspection:
        record = previous
    state["last_saved"] = occasion.event, record
    try:
        InspectionStore().save(occasion.event, [record])
    except InputError as error:
        st.error(markdown(f"NOT saved; your entries are still here. {error}"))
        return
    state["just_saved"] = True
    st.rerun()
