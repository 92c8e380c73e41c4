"""The detail: each area, the odds, the buildings to blame, and what moves together."""

import math

import pandas as pd
import streamlit as st

from quakebrief.casualties import Casualties, Toll
from quakebrief.presenting import casualties as words
from quakebrief.presenting.numbers import chance, number
from quakebrief_dashboard.casualties import charts
from quakebrief_dashboard.common.sections import (
    choose,
    of_estimate,
    offer_download,
    offer_file,
    show_chart,
    show_table,
)
from quakebrief_dashboard.common.text import markdown

SEVERITY_NAMES = {health: each.name for health, each in words.HEALTH.items()}
_REGION = ""
_MOST_ROWS = 12
_MOST_CORRELATED = 15


def show_areas(result: Casualties) -> None:
    st.caption(
        "The median, with its range in brackets. Medians and ranges do not add up; the download's averages do."
    )
    show_table(
        pd.DataFrame(words.area_severity_rows(result)),
        of_estimate("casualties_by_area"),
        lambda: pd.DataFrame(words.area_rows(result)),
    )
    offer_file(
        "Download as GeoJSON",
        lambda: words.areas_geojson(result),
        f"{of_estimate('casualties_by_area')}.geojson",
    )


def show_odds(result: Casualties, baseline: Casualties | None) -> None:
    place = choose(
        "Where", {_REGION: "The whole region", **{name: name for name in result.areas}}, "odds_area"
    )
    left, right = st.columns(2, gap="medium")
    with left:
        _show_exceedance(_toll(result, place), _toll(baseline, place) if baseline else None)
    with right:
        _show_joint(_toll(result, place))


def show_typologies(result: Casualties) -> None:
    health = choose("Counting", SEVERITY_NAMES, "typology_health")
    kinds = words.typology_shares(result, health)
    worst = kinds[0]
    st.markdown(
        f"**{markdown(worst.label)}** holds {chance(worst.people)} of the people and accounts for "
        f"{chance(worst.toll)} of the {SEVERITY_NAMES[health].lower()}, on average."
    )
    chart = charts.typology_chart(kinds[:_MOST_ROWS], SEVERITY_NAMES[health])
    show_chart(chart, "Each kind of building's share of the toll and of the people")
    offer_download(
        lambda: pd.DataFrame(words.typologies_by_toll(result, health)), of_estimate("casualties_by_typology")
    )
    headings = ["Damage state", "Buildings, on average"]
    rounded = [(state, number(buildings)) for state, buildings in result.damage.items()]
    show_table(
        pd.DataFrame(rounded, columns=headings),
        of_estimate("damage"),
        lambda: pd.DataFrame(list(result.damage.items()), columns=headings),
    )


def show_area_correlation(result: Casualties) -> None:
    if len(result.areas) < 2:
        st.info("This study has only one area, so there is nothing to compare.")
        return
    health = choose("Counting", SEVERITY_NAMES, "correlation_health")
    worst, matrix = words.worst_correlations(result, health, _MOST_CORRELATED)
    st.caption(
        f"The {len(worst)} worst areas. Near 1, two areas are hit hard in the same earthquakes and cannot count on "
        "each other's help. Near 0, one says little about the other. A blank has no casualties to compare."
    )
    show_chart(charts.correlation_chart(worst, matrix), "Correlation between areas")
    offer_download(lambda: _correlation_table(result, health), of_estimate("area_correlation"))


def _show_exceedance(toll: Toll, baseline: Toll | None) -> None:
    counts = words.exceedance_counts(toll)
    chances = words.chances_of_at_least(toll, counts)
    before = words.chances_of_at_least(baseline, counts)["fatality"] if baseline else None
    st.markdown("**How likely is each toll?**")
    show_chart(
        charts.exceedance_chart(counts, chances, before), "The chance of exceeding each count, by severity"
    )
    columns = {f"chance_{health}": curve for health, curve in chances.items()}
    offer_download(
        lambda: pd.DataFrame({"at_least": counts.astype(int), **columns}), of_estimate("exceedance")
    )


def _show_joint(toll: Toll) -> None:
    st.markdown("**Do two severities rise together?**")
    with st.container(horizontal=True):
        across = choose("Across", SEVERITY_NAMES, "joint_x", 1)
        up = choose("Up", SEVERITY_NAMES, "joint_y")
    show_chart(
        charts.joint_chart(toll, across, up).update_layout(height=300), "Two severities in each simulation"
    )
    caption = "Each dot is one simulated earthquake."
    if not math.isnan(correlation := toll.correlation[across][up]):
        caption += f" Their correlation is {correlation:.2f}, where 1 is lockstep."
    st.caption(caption)
    offer_download(
        lambda: pd.DataFrame({health: toll.counts(health) for health in SEVERITY_NAMES}),
        of_estimate("simulations"),
    )


def _correlation_table(result: Casualties, health: str) -> pd.DataFrame:
    names = list(result.areas)
    matrix = pd.DataFrame(result.area_correlation(health), columns=names)
    return pd.concat([pd.Series(names, name="area"), matrix], axis=1)


def _toll(result: Casualties, place: str) -> Toll:
    return result.total if place == _REGION else result.areas[place]
