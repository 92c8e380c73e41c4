"""Pinning a baseline, and what the current scenario is compared with."""

from dataclasses import dataclass, replace

import streamlit as st

from quakebrief.briefing.words import retrofit_words
from quakebrief.scenario.scenario import Scenario
from quakebrief.study.study import Study
from quakebrief_dashboard import session
from quakebrief_dashboard.text import markdown
from quakebrief_dashboard.views.common import scenario_line


@dataclass(frozen=True)
class Reference:
    """The study to compare with, and words for what differs from it."""

    study: Study
    cause: str


def reference_for(study: Study, scenario: Scenario) -> Reference | None:
    """The pinned baseline; or, with none pinned, the same earthquake without the retrofit."""
    untouched = replace(scenario, retrofit=None)
    baseline = session.baseline() or untouched
    if baseline == scenario:
        return None
    retrofit = scenario.retrofit if baseline == untouched else None
    return Reference(
        baseline.apply(study), retrofit_words(study, retrofit) if retrofit else "Against the baseline, this"
    )


def show_pin(study: Study, scenario: Scenario, difference: str | None) -> None:
    if difference:
        st.info(f"**{markdown(difference)}**", icon=":material/compare_arrows:")
    pinned = session.baseline()
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(
            "Pin as baseline",
            icon=":material/push_pin:",
            on_click=session.pin_baseline,
            args=(scenario,),
            disabled=pinned == scenario,
        )
        if pinned is None:
            st.caption("Pin this, then change something to see the difference.")
            return
        st.button("Unpin", on_click=session.pin_baseline, args=(None,))
        hint = " Now change something." if pinned == scenario else ""
        st.caption(f"Baseline: {markdown(scenario_line(pinned.apply(study), pinned))}{hint}")
