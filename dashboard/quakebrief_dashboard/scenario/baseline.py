"""Pinning a baseline, and what the current choices are compared with."""

from dataclasses import dataclass, replace

import streamlit as st

from quakebrief.hospitals import Measures
from quakebrief.presenting.hospitals import measures_words
from quakebrief.presenting.study import retrofit_words
from quakebrief_dashboard import session
from quakebrief_dashboard.common.sections import scenario_line
from quakebrief_dashboard.common.text import markdown
from quakebrief_dashboard.session import Choices


@dataclass(frozen=True)
class Reference:
    """The choices to compare with, and words for what differs from them."""

    choices: Choices
    cause: str


def reference_for(choices: Choices, with_measures: bool = False) -> Reference | None:
    """The pinned baseline; or, with none pinned, the same earthquake with no lever pulled."""
    untouched = replace(choices, scenario=replace(choices.scenario, retrofit=None), measures=Measures())
    pinned = session.baseline() or untouched
    # Both are simulated alike, so that they can be paired.
    scenario = replace(pinned.scenario, spatial_correlation=choices.scenario.spatial_correlation)
    baseline = replace(choices, base=pinned.base, scenario=scenario, measures=pinned.measures)
    if not with_measures:
        baseline = replace(baseline, measures=choices.measures)
        untouched = replace(untouched, measures=choices.measures)
    if baseline == choices:
        return None
    if baseline != untouched:
        return Reference(baseline, "Against the baseline, this")
    retrofit = choices.scenario.retrofit
    levers = [retrofit_words(choices.base, retrofit)] if retrofit else []
    first, *others = levers + (measures_words(choices.measures) if with_measures else [])
    together = f", together with {' and '.join(others)}," if others else ""
    return Reference(baseline, first[0].upper() + first[1:] + together)


def show_pin(choices: Choices, difference: str | None) -> None:
    if difference:
        st.info(f"**{markdown(difference)}**", icon=":material/compare_arrows:")
    pinned = session.baseline()
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(
            "Pin as baseline",
            icon=":material/push_pin:",
            on_click=session.pin_baseline,
            args=(choices,),
            disabled=pinned == choices,
        )
        if pinned is None:
            st.caption("Pin this, then change something to see the difference.")
            return
        st.button("Unpin", on_click=session.pin_baseline, args=(None,))
        measures = "".join(f" With {words}." for words in measures_words(pinned.measures))
        hint = " Now change something." if pinned == choices else ""
        st.caption(f"Baseline: {markdown(scenario_line(pinned) + measures)}{hint}")
