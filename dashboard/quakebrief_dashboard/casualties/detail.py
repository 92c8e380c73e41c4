"""The detail: each area, the odds, the buildings to blame, and what moves together."""

import math

import numpy as np
import pandas as pd
import streamlit as st

from quakebrief.casualties.results import Casualties
from quakebrief.casualties.toll import Toll
from quakebrief.presenting.casualties import HEALTH
from quakebrief.presenting.exports import area_rows, areas_geojson
from quakebrief.presenting.numbers import Estimate, chance, number
from quakebrief_dashboard.casualties import charts
from quakebrief_dashboard.common.sections import choose, offer_download, offer_file, show_chart, show_table
from quakebrief_dashboard.common.text import markdown

SEVERITY_NAMES = {health: words.name for health, words in HEALTH.items()}
_REGION = ""
_MOST_ROWS = 12
_MOST_CORRELATED = 15


def ranked_areas(result: Casualties) -> list[str]:
    deaths = {
        name: (area.percentile(50)["fatality"], area.mean["fatality"]) for name, area in result.areas.items()
    }
    return sorted(deaths, key=deaths.__getitem__, reverse=True)


def show_areas(result: Casualties) -> None:
    areas = {name: result.areas[name] for name in ranked_areas(result)}
    rows = []
    for name, area in areas.items():
        row: dict[str, object] = {"Area": name}
        for health, words in HEALTH.items():
            row[words.name] = Estimate.of(area.counts(health)).with_span
        method = "1: each building" if area.algorithm == 1 else "2: bell curve"
        rows.append(
            {**row, "People indoors": area.people, "Algorithm": method, "Why": area.reason.capitalize()}
        )
    st.caption(
        "The median, with its range in brackets. Medians and ranges do not add up; the download's averages do."
    )
    show_table(pd.DataFrame(rows), "casualties_by_area", lambda: pd.DataFrame(area_rows(result)))
    offer_file("Download as GeoJSON", lambda: areas_geojson(result), "casualties_by_area.geojson")


def show_odds(result: Casualties, baseline: Casualties | None) -> None:
    place = choose(
        "Where", {_REGION: "The whole region", **{name: name for name in result.areas}}, "odds_area"
    )
    toll, before = _toll(result, place), _toll(baseline, place) if baseline else None
    left, right = st.columns(2, gap="medium")
    with left:
        st.markdown("**How likely is each toll?**")
        show_chart(charts.exceedance_chart(toll, before), "The chance of exceeding each count, by severity")
        counts = charts.exceedance_counts(toll)
        curves = {f"chance_{health}": toll.exceedance(health, counts - 1) for health in HEALTH}
        offer_download(lambda: pd.DataFrame({"at_least": counts.astype(int), **curves}), "exceedance")
    with right:
        st.markdown("**Do two severities rise together?**")
        with st.container(horizontal=True):
            across, up = (
                choose("Across", SEVERITY_NAMES, "joint_x", 1),
                choose("Up", SEVERITY_NAMES, "joint_y"),
            )
        show_chart(
            charts.joint_chart(toll, across, up).update_layout(height=300),
            "Two severities in each simulation",
        )
        correlation = toll.correlation[across][up]
        together = (
            ""
            if math.isnan(correlation)
            else f" Their correlation is {correlation:.2f}, where 1 is lockstep."
        )
        st.caption(f"Each dot is one simulated earthquake.{together}")
        offer_download(
            lambda: pd.DataFrame({health: toll.counts(health) for health in HEALTH}), "simulations"
        )


def show_typologies(result: Casualties) -> None:
    health = choose("Counting", SEVERITY_NAMES, "typology_health")
    table = result.by_typology().sort_values(health, ascending=False)
    labels = [result.study.typology(name).label for name in table.typology]
    toll, people = (
        table[column].to_numpy() / max(table[column].sum(), 1e-30) for column in (health, "people")
    )
    st.markdown(
        f"**{markdown(labels[0])}** holds {chance(people[0])} of the people and accounts for {chance(toll[0])} "
        f"of the {HEALTH[health].name.lower()}, on average."
    )
    chart = charts.typology_chart(
        labels[:_MOST_ROWS], toll[:_MOST_ROWS], people[:_MOST_ROWS], HEALTH[health].name
    )
    show_chart(chart, "Each kind of building's share of the toll and of the people")
    offer_download(lambda: table, "casualties_by_typology")
    damage = pd.DataFrame(
        {"Damage state": list(result.damage), "Buildings, on average": list(result.damage.values())}
    )
    show_table(
        damage.assign(**{"Buildings, on average": damage.iloc[:, 1].map(number)}), "damage", lambda: damage
    )


def show_area_correlation(result: Casualties) -> None:
    if len(result.areas) < 2:
        st.info("This study has only one area, so there is nothing to compare.")
        return
    health = choose("Counting", SEVERITY_NAMES, "correlation_health")
    names, matrix, worst = (
        list(result.areas),
        result.area_correlation(health),
        ranked_areas(result)[:_MOST_CORRELATED],
    )
    rows = [names.index(name) for name in worst]
    st.caption(
        f"The {len(worst)} worst areas. Near 1, two areas are hit hard in the same earthquakes and cannot count on "
        "each other's help. Near 0, one says little about the other. A blank has no casualties to compare."
    )
    show_chart(charts.correlation_chart(worst, matrix[np.ix_(rows, rows)]), "Correlation between areas")
    offer_download(
        lambda: pd.concat([pd.Series(names, name="area"), pd.DataFrame(matrix, columns=names)], axis=1),
        "area_correlation",
    )


def _toll(result: Casualties, place: str) -> Toll:
    return result.total if place == _REGION else result.areas[place]
