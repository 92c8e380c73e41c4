"""Saving the side panel as a scenario, choosing among the saved ones, and their columns."""

from dataclasses import replace

import pandas as pd
import streamlit as st

from quakebrief.core import InputError, english, say, warnings_of
from quakebrief.presenting.casualties import LEFT_OUT
from quakebrief.presenting.hospitals import measures_words
from quakebrief.presenting.numbers import Figure
from quakebrief.presenting.workspace import comparison_figures, shares_simulations
from quakebrief.tagging import tag_buildings
from quakebrief.workspace import MOST_COMPARED, SavedScenario, Workspace, save_scenario, scenarios_of
from quakebrief_dashboard import results, session
from quakebrief_dashboard.common.sections import (
    errors_shown,
    of_estimate,
    offer_download,
    scenario_line,
    show_cautions,
)
from quakebrief_dashboard.common.text import markdown
from quakebrief_dashboard.scenario.address import keep_in_link
from quakebrief_dashboard.scenario.baseline import simulated_alike
from quakebrief_dashboard.scenario.values import saved_choices
from quakebrief_dashboard.session import Choices
from quakebrief_dashboard.workspace.desk import Link


def show_saving(choices: Choices) -> None:
    revision = session.desk().event.revision
    if revision is None:
        st.info(say("A scenario belongs to a saved revision. Save your draft first, on the Study page."))
        return
    with (
        st.form("save_scenario", border=False, clear_on_submit=True),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        name = st.text_input(say("A name for the side panel as it is now"), max_chars=60, width=360)
        submitted = st.form_submit_button(say("Save the scenario"), type="primary")
    if submitted:
        with errors_shown():
            saved = save_scenario(Workspace(), name, revision, choices.controls)
            st.session_state["compared"] = [
                *st.session_state.get("compared", [])[: MOST_COMPARED - 1],
                saved.id,
            ]


def choose_scenarios() -> list[SavedScenario]:
    saved = {each.id: each for each in scenarios_of(Workspace(), session.desk().event.entry.study_id)}
    state = st.session_state
    if "compared" not in state:
        linked = [key for key in st.query_params.get("compared", "").split(",") if key]
        if set(linked) - saved.keys() or len(linked) > MOST_COMPARED:
            raise InputError(
                english("the link names scenarios that this study does not have"),
                english("Ask for a new link."),
            )
        state["compared"] = linked or list(saved)[-MOST_COMPARED:]
    if not saved:
        st.caption(
            say(
                "Set the earthquake or a retrofit in the side panel, or measures on Hospitals. Then "
                "name it here."
            )
        )
        return []
    chosen = st.multiselect(
        say("Compare up to {most}", most=MOST_COMPARED),
        list(saved),
        format_func=lambda key: say(
            "{scenario} (revision {number})", scenario=saved[key].name, number=saved[key].revision.number
        ),
        max_selections=MOST_COMPARED,
        placeholder=say("Choose scenarios"),
        key="compared",
        persist_state="session",
    )
    keep_in_link("compared", ",".join(chosen) or None)
    return [saved[key] for key in chosen]


def show_side_by_side(chosen: list[SavedScenario]) -> None:
    """All take the first one's sampling, and the side panel's estimate, so a link gives everybody the same numbers."""
    as_saved = [saved_choices(each.revision.snapshot, each.controls) for each in chosen]
    first = replace(as_saved[0], calibration=session.choices().calibration)
    alike = [simulated_alike(each, first) for each in as_saved]
    if len({each.reported_study.has_reports for each in alike}) > 1:
        alike = [replace(each, reports=None) for each in alike]
        st.info(
            say("A what-if cannot use the study's reports. Here all set them aside, so that they compare.")
        )
    with st.container(key="work"):
        tolls = [results.casualties(each) for each in alike]
        figures = [_figures(each, alike[0] if place else None) for place, each in enumerate(alike)]
    columns = st.container(key="side_by_side").columns(len(chosen), border=True)
    for column, scenario, own, shown in zip(columns, chosen, alike, figures, strict=True):
        with column:
            _show_column(scenario, own, shown)
    if len({each.calibration for each in [first, *as_saved]}) > 1:
        st.info(
            say(
                "Some were saved under the other estimate. Here all follow the side panel's, so that "
                "they compare."
            )
        )
    if shares_simulations(tolls):
        st.caption(
            say(
                "All meet the same {count:,} simulated earthquakes, so chance does not explain their "
                "differences.",
                count=alike[0].fields,
            )
        )
    else:
        st.warning(say("These revisions have different places, so part of their differences is chance."))
    rows = [
        {"Scenario": scenario.name, "Result": each.label, "Value": each.value, "Note": each.note}
        for scenario, shown in zip(chosen, figures, strict=True)
        for each in shown
    ]
    offer_download(lambda: pd.DataFrame(rows), of_estimate("scenarios"))
    show_cautions(warnings_of(tolls))
    st.markdown(
        say("**Left out:** {list_words}. Open a scenario to see what it rests on.", list_words=LEFT_OUT)
    )


def _figures(choices: Choices, first: Choices | None) -> list[Figure]:
    study = choices.study
    hospitals = results.hospitals(choices) if study.hospitals else None
    has_tags = study.tagging.buildings.buildings and study.settings.earthquake
    tags = tag_buildings(results.building_risk(choices), day=1) if has_tags else None
    return comparison_figures(
        results.casualties(choices), results.casualties(first) if first else None, hospitals, tags
    )


def _show_column(scenario: SavedScenario, choices: Choices, figures: list[Figure]) -> None:
    st.markdown(f"**{markdown(scenario.name)}**")
    for figure in figures:
        with st.container(gap=None):
            st.metric(figure.label, figure.value)
            st.caption(figure.note)
    measures = [say("With {measure}.", measure=each) for each in measures_words(choices.measures)]
    st.caption(markdown(" ".join([scenario_line(choices), *measures])))
    event = session.desk().event
    stays = event.is_practice or event.revision == scenario.revision
    label = say("Open it") if stays else say("Leave the event, and open it")
    link = Link.of(scenario.revision, is_fixed=True)._replace(
        event=event.id if stays and not event.is_practice else None
    )
    st.button(label, key=f"open {scenario.id}", on_click=_open, args=(scenario, link))


def _open(scenario: SavedScenario, link: Link) -> None:
    compared = st.session_state["compared"]
    session.go_to(link, scenario.controls, say("Every page now shows {scenario}.", scenario=scenario.name))
    st.session_state.update(scenario=scenario, compared=compared)
