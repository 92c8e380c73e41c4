"""All the buildings: where to send inspectors."""

import numpy as np
import pandas as pd
import streamlit as st

from quakebrief.aftershocks.forecast import forecast_aftershocks
from quakebrief.presenting import tagging as words
from quakebrief.tagging.tags import Tags
from quakebrief_dashboard.common.sections import (
    Figure,
    offer_download,
    show_basis,
    show_cautions,
    show_chart,
    show_figures,
    show_headline,
    show_table,
)
from quakebrief_dashboard.common.text import markdown
from quakebrief_dashboard.tagging.charts import SHOWN_DAYS, counts_chart
from quakebrief_dashboard.tagging.map import MOST_DOTS, tag_map

_MAP_HEIGHT = 420
_MOST_ROWS = 500


def show_answer(tags: Tags) -> None:
    figures = [
        Figure(
            words.tag_words(tag),
            f"{count:,}",
            f"{(tags.provisional & (tags.in_force == level)).sum():,} provisional",
        )
        for level, (tag, count) in enumerate(words.tag_counts(tags).items())
    ]
    due = Figure(
        "Due for review",
        f"{(tags.advice < tags.posted).sum():,}",
        "placards",
        "The risk has fallen since the placard was posted. Only an inspector can relax it.",
    )
    show_headline(words.tags_headline(tags))
    show_figures([*figures[::-1], due])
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
    search = st.text_input("Search by id, name or address", key="building_search").casefold()
    listed = tags.risk.listed
    text = {each.id: f"{each.id} {each.name} {each.address}".casefold() for each in listed.buildings}
    found = [(order, name) for order, name in enumerate(tags.inspection_order, 1) if search in text[name]]
    st.caption(
        f"{len(found):,} "
        f"buildings{f', of which the first {_MOST_ROWS} are shown' * (len(found) > _MOST_ROWS)}. The "
        "order is the occupants expected to be caught in a collapse within 30 days, "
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
    for row in np.ravel(chosen["selection"]["rows"]).tolist():
        st.session_state["open_building"] = found[row][1]
        st.rerun()


def show_forecast(tags: Tags) -> None:
    study = tags.risk.study
    forecast = forecast_aftershocks(study, tags.day)
    st.markdown(markdown(words.forecast_sentence(forecast, study.require_earthquake().magnitude)))
    st.caption(
        markdown(
            "Each cell is the chance of at least one, then the median count with its 95% range. From "
            f"{forecast.source}."
        )
    )
    show_table(pd.DataFrame(words.forecast_rows(forecast)), "aftershock_forecast")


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
