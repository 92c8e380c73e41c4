"""Entering an inspection. The advice follows each entry, before anything is saved."""

import uuid
from dataclasses import replace
from datetime import UTC, datetime

import streamlit as st

from quakebrief.core.errors import InputError
from quakebrief.core.fragility import standing_states
from quakebrief.presenting.tagging import RAPID_WORDS, STATE_DESCRIPTIONS, tag_words
from quakebrief.study.tagging.buildings import ListedBuilding
from quakebrief.study.tagging.inspections import LARGEST_DRIFT, RATINGS, TAGS, Inspection
from quakebrief.tagging.tags import Tags, tag_buildings
from quakebrief.workspace.database import InspectionStore, Record
from quakebrief_dashboard.common.text import markdown
from quakebrief_dashboard.tagging.building import show_tag
from quakebrief_dashboard.tagging.event import Occasion

_UNSURE = "unsure"
_NO_PLACARD = ""


def show_form(tags: Tags, name: str, occasion: Occasion) -> None:
    """Widget keys carry the event and the building, so that entries never follow the inspector to another."""
    row, scope = tags.risk.listed.row(name), f"{occasion.event.name}|{name}"
    typology, last = tags.risk.locate(row)[0].typology, tags.inspections.get(row)
    st.subheader("What did you see?")
    weights = _damage(standing_states(typology.fragility), scope)
    rapid = _rapid_items(tags.findings.get(row, {}), scope)
    peak, residual = _drifts(scope) if tags.risk.study.tagging.capacity(typology).drifts else (None, None)
    if not weights and not rapid and peak is None and residual is None:
        st.caption("Enter what you saw, and the advice appears here.")
        return
    now = datetime.now(UTC)
    draft = Inspection(name, max(now, last.time) if last else now, weights, peak, residual, rapid)
    advised = tag_buildings(tags.risk, tags.day, [*(each.inspection for each in occasion.records), draft])
    show_tag(advised, name, occasion, draft=True)
    worst = standing_states(typology.fragility)[1:][-1:]
    if any(weights.get(state, 0) >= 0.5 for state in worst) and advised[name].in_force != "red":
        st.warning(
            "The advice counts only future shaking. A building this damaged may fail under its own "
            "weight: consider red."
        )
    allowed = [*TAGS[max(advised.restriction[row], advised.least[row]) :], _NO_PLACARD]
    placard = st.radio(
        "Which placard do you post?",
        allowed,
        index=None,
        format_func=lambda tag: tag_words(tag) if tag else "None for now",
        key=f"placard {scope}",
    )
    if placard and TAGS.index(placard) < advised.advice[row]:
        st.warning(
            "That is milder than the advice. It will be recorded, and the stricter tag will still be shown."
        )
    inspector = st.text_input("Your name", key="inspector", max_chars=80, persist_state="session")
    note = st.text_input("Notes for the placard", key=f"note {scope}", max_chars=500)
    if st.button("Save the inspection", type="primary", width="stretch"):
        if placard is None:
            st.error("Choose a placard first, or None for now.")
            return
        added = (
            None
            if name.casefold() in tags.risk.study.tagging.buildings.rows
            else tags.risk.listed.buildings[row]
        )
        _save(replace(draft, placard=placard, inspector=inspector, note=note), added, occasion)
    if st.session_state.pop("just_saved", False):
        st.success("Saved.")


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
    state, record = st.session_state, Record(uuid.uuid4().hex, inspection, added)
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
