"""All the buildings: where to send inspectors."""

import pandas as pd
import streamlit as st

from quakebrief.aftershocks import forecast_aftershocks
from quakebrief.presenting import tagging as words
from quakebrief.presenting.aftershocks import forecast_rows, forecast_sentence
from quakebrief.presenting.tagging import SHOWN_DAYS
from quakebrief.tagging import Tags
from quakebrief_dashboard.common.sections import (
    offer_download,
    show_basis,
    show_cautions,
    show_chart,
    show_figures,
    show_headline,
    show_table,
)
from quakebrief_dashboard.common.text import markdown
from quakebrief_dashboard.tagging.charts import counts_chart
from quakebrief_dashboard.tagging.map import MOST_DOTS, tag_map

_MAP_HEIGHT = 420
_MOST_ROWS = 500


def show_answer(tags: Tags) -> None:
    show_headline(words.tags_headline(tags))
    show_figures(words.tag_figures(tags))
    st.caption(
        "A tag is advice; the inspector posts the placard. A provisional tag comes from the shaking "
        "alone, and a provisional red means: inspect first."
    )
    show_cautions(tags.warnings)


def show_picture(tags: Tags) -> None:
    left, right = st.columns(2, gap="medium")
    with left:
        deck, legend = tag_map(tags, _MAP_HEIGHT)
        st.pydeck_chart(deck, height=_MAP_HEIGHT, alt="Map of the buildings by tag")
        st.html(legend)
        if len(tags.ids) > MOST_DOTS:
            st.caption(f"The {MOST_DOTS:,} inspected or worst buildings are drawn.")
    with right:
        show_chart(counts_chart(tags), "Buildings with each tag, over time")
        offer_download(lambda: pd.DataFrame({"day": SHOWN_DAYS, **tags.counts(SHOWN_DAYS)}), "tag_counts")


def show_list(tags: Tags) -> None:
    found = words.inspection_list(tags, st.text_input("Search by id, name or address", key="building_search"))
    how_many = f"{len(found):,} buildings"
    if len(found) > _MOST_ROWS:
        how_many += f", of which the first {_MOST_ROWS} are shown"
    st.caption(
        f"{how_many}. The order is the occupants expected to be caught in a collapse within 30 days, "
        "times the chance that a visit changes the tag. Tick a row to open it."
    )
    table = pd.DataFrame(words.tag_rows(tags, found[:_MOST_ROWS]))
    formats = {
        "Occupants at risk": "%.2f",
        "Chance a visit changes it": "percent",
        "Times the tolerated risk": "%.1f",
    }
    config = {name: st.column_config.NumberColumn(format=shown, step=0.01) for name, shown in formats.items()}
    chosen = st.dataframe(
        table, hide_index=True, column_config=config, on_select="rerun", selection_mode="single-row"
    )
    offer_download(lambda: pd.DataFrame(words.tag_rows(tags, found)), "inspection_list")
    for row in chosen["selection"]["rows"]:
        st.session_state["open_building"] = table["Id"][row]
        st.rerun()


def show_forecast(tags: Tags) -> None:
    forecast = forecast_aftershocks(tags.risk.study, tags.day)
    st.markdown(markdown(forecast_sentence(forecast, tags.risk.study)))
    st.caption(
        markdown(
            "Each cell is the chance of at least one, then the median count with its 95% range. From "
            f"{forecast.source}."
        )
    )
    show_table(pd.DataFrame(forecast_rows(forecast)), "aftershock_forecast")


def show_tagging_basis(tags: Tags) -> None:
    policy = tags.risk.study.settings.tagging
    measure = (
        "the next 24 hours' risk"
        if policy.measure == "daily"
        else f"the steady yearly risk that equals the fading one, discounted at {policy.discount_rate:.0%} a year"
    )
    methods = [
        f"**Method.** Luco et al. (2011). Tags go by {measure}.",
        "**Assumed.** How a measured drift bears on the damage state, and which severe findings force "
        "red or yellow, are our own rules.",
    ]
    show_basis(tags.risk.study, tags.warnings, methods, words.LEFT_OUT)
