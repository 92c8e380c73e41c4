"""Which buildings may be entered, and when."""

import streamlit as st

from quakebrief.workspace import tag_event
from quakebrief_dashboard import results, session
from quakebrief_dashboard.common.sections import show_headline, show_scenario, show_tabs
from quakebrief_dashboard.tagging import building, chooser, event, portfolio
from quakebrief_dashboard.tagging.derive import show_derive
from quakebrief_dashboard.tagging.description import buildings_added, show_correction
from quakebrief_dashboard.tagging.form import show_form

# Inputs
choices = session.choices()
show_scenario(choices)
event.show_outcome()
view_column, event_column, day_column = st.columns(3)
with view_column:
    view = chooser.choose_view()
with event_column:
    occasion = event.choose_event(choices.base)
with day_column:
    day = event.choose_day(occasion)
is_experiment = event.warn_of_what_ifs(choices, occasion, day)
added = buildings_added(occasion)
listed = choices.study.tagging.buildings.extended(added)
name = chooser.choose_building(choices.study, listed, occasion) if view == chooser.ONE else None
if not listed.buildings:
    show_headline("This study lists no buildings yet. Choose One building to add one.")
    if view == chooser.ALL:
        event.show_records(choices.base, occasion)
    st.stop()

# Results
with st.container(key="work"):
    tags = tag_event(results.building_risk(choices, added), day, occasion.event, occasion.records)

# The answer, the picture, the detail
if view == chooser.ALL:
    portfolio.show_answer(tags)
    portfolio.show_picture(tags)
    show_tabs(
        "tagging_tab",
        {
            "Inspect these first": lambda: portfolio.show_list(tags, occasion),
            "When the risk passes": lambda: portfolio.show_limits(tags),
            "Aftershock forecast": lambda: portfolio.show_forecast(tags),
            "Strength after damage": lambda: show_derive(choices.base),
            "Records and events": lambda: event.show_records(choices.base, occasion),
        },
    )
elif name is not None and name.casefold() in tags.risk.set_aside:
    building.show_set_aside(tags, name, occasion)
    show_correction(choices.study, listed.building(name), occasion, expanded=True)
elif name is not None:
    building.show_tag(tags, name, occasion)
    building.show_folded_cautions(tags)
    show_form(tags, name, occasion)
    building.show_history(tags, name, occasion, is_experiment)
    show_correction(choices.study, listed.building(name), occasion)
    building.show_charts(tags, name)
    if st.toggle("For an engineer: derive its strength after damage", key="derive"):
        show_derive(choices.base, listed.building(name).typology, name)
portfolio.show_tagging_basis(tags)
