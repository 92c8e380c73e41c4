"""What one visitor has chosen. Nothing here reaches another visitor."""

import os
from dataclasses import dataclass, field
from functools import cached_property

import streamlit as st

from quakebrief.casualties.choice import Algorithm
from quakebrief.core.defaults import DEFAULT_FIELDS, DEFAULT_SEED, DEFAULT_STUDY
from quakebrief.hospitals.region import Measures
from quakebrief.scenario.scenario import Scenario
from quakebrief.study.loading import load_study
from quakebrief.study.study import Study
from quakebrief_dashboard.launch import STUDY_VARIABLE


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
    return own or _served_study(os.environ.get(STUDY_VARIABLE, DEFAULT_STUDY))


def open_study(own: Study) -> None:
    st.session_state.update(study_before=study(), study=own)


def study_before() -> Study | None:
    before: Study | None = st.session_state.get("study_before")
    return before


def undo_change() -> None:
    st.session_state["study"] = st.session_state.pop("study_before", None) or study()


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


@st.cache_resource(max_entries=2, show_spinner=False)
def _served_study(source: str) -> Study:
    return load_study(source)
