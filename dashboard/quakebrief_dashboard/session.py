"""What one visitor has chosen. Nothing here reaches another visitor."""

import os
from dataclasses import dataclass, field
from functools import cached_property

import streamlit as st

from quakebrief.casualties import Algorithm
from quakebrief.core import DEFAULT_FIELDS, DEFAULT_SEED, DEFAULT_STUDY
from quakebrief.formats import built_in_studies
from quakebrief.hospitals import Measures
from quakebrief.scenario import Scenario
from quakebrief.study import Study, load_study
from quakebrief_dashboard.launch import STUDY_VARIABLE

_UNDO_STEPS = 10


@dataclass(frozen=True)
class Choices:
    """A study, what is changed in it, and how to simulate it."""

    base: Study
    scenario: Scenario = field(default_factory=Scenario)
    measures: Measures = field(default_factory=Measures)
    fields: int = DEFAULT_FIELDS
    seed: int = DEFAULT_SEED
    algorithm: Algorithm = "auto"

    @cached_property
    def study(self) -> Study:
        """The study with the scenario applied."""
        return self.scenario.apply(self.base)


def study() -> Study:
    """The open study, before the scenario changes it."""
    own: Study | None = st.session_state.get("study")
    if own is None and (linked := st.query_params.get("study")) in built_in_studies():
        own = st.session_state["study"] = served_study(linked)
    return own or shared_study()


def shared_study() -> Study:
    """The one that every visitor starts with."""
    return served_study(os.environ.get(STUDY_VARIABLE, DEFAULT_STUDY))


def link_name() -> str | None:
    """A link can name a built-in study. Of any other it can only say that it is not the shared one."""
    fingerprint = study().fingerprint
    if fingerprint == shared_study().fingerprint:
        return None
    return next((name for name in built_in_studies() if served_study(name).fingerprint == fingerprint), "own")


def open_study(own: Study) -> None:
    st.session_state.update(earlier=[*st.session_state.get("earlier", ()), study()][-_UNDO_STEPS:], study=own)


def study_before() -> Study | None:
    earlier: list[Study] = st.session_state.get("earlier", [])
    return earlier[-1] if earlier else None


def undo_change() -> None:
    if study_before():
        st.session_state["study"] = st.session_state["earlier"].pop()


def choices() -> Choices:
    current: Choices = st.session_state["choices"]
    return current


def set_choices(current: Choices) -> None:
    st.session_state["choices"] = current


def baseline() -> Choices | None:
    pinned: Choices | None = st.session_state.get("baseline")
    return pinned


def pin_baseline(pinned: Choices | None) -> None:
    st.session_state["baseline"] = pinned


@st.cache_resource(max_entries=4, show_spinner=False)
def served_study(source: str) -> Study:
    return load_study(source)
