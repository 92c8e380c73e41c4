"""What one visitor has chosen. Nothing here reaches another visitor."""

import os
from dataclasses import dataclass, field

import streamlit as st

from quakebrief.casualties.choice import Algorithm
from quakebrief.core.defaults import DEFAULT_FIELDS, DEFAULT_SEED, DEFAULT_STUDY
from quakebrief.scenario.scenario import Scenario
from quakebrief.study.loading import load_study
from quakebrief.study.study import Study
from quakebrief_dashboard.launch import STUDY_VARIABLE


@dataclass(frozen=True)
class Choices:
    """A scenario, and how to simulate it."""

    scenario: Scenario = field(default_factory=Scenario)
    fields: int = DEFAULT_FIELDS
    seed: int = DEFAULT_SEED
    algorithm: Algorithm = "auto"


def study() -> Study:
    """The open study, before the scenario changes it."""
    return _served_study(os.environ.get(STUDY_VARIABLE, DEFAULT_STUDY))


def choices() -> Choices:
    current: Choices = st.session_state["choices"]
    return current


def set_choices(current: Choices) -> None:
    st.session_state["choices"] = current


def baseline() -> Scenario | None:
    pinned: Scenario | None = st.session_state.get("baseline")
    return pinned


def pin_baseline(scenario: Scenario | None) -> None:
    st.session_state["baseline"] = scenario


@st.cache_resource(max_entries=2, show_spinner=False)
def _served_study(source: str) -> Study:
    return load_study(source)
