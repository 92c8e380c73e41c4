"""The charts of the Tagging page."""

import math
from collections.abc import Mapping
from itertools import cycle, pairwise

import numpy as np
import plotly.graph_objects as go

from quakebrief.aftershocks import DAYS_A_YEAR
from quakebrief.core import Floats
from quakebrief.presenting.tagging import (
    Curve,
    change_days,
    collapse_curves,
    daily_hazard_curves,
    days_to_draw,
    weekly_chances,
)
from quakebrief.structures import DamagedCapacities
from quakebrief.tagging import Tags
from quakebrief_dashboard.common.charts import BLUE, INK, LINES, LOG_AXIS, figure, log_range
from quakebrief_dashboard.common.text import chart_label

TAG_COLOURS = {"green": (29, 122, 62), "yellow": (240, 190, 20), "red": (179, 32, 42)}
_MOST_TICKS = 12
_SHAKING_AXIS = {"type": "log", "tickvals": [0.01, 0.03, 0.1, 0.3, 1, 3], "range": [-2, 0.6]}


def collapses_chart(tags: Tags, collapses: Floats) -> go.Figure:
    limit = tags.risk.study.settings.tagging.state
    what = f"Buildings newly at {limit} damage" if limit else "Collapses among these buildings"
    chart = _by_week(collapses, f"{what} (mean)", 340)
    return chart.update_traces(texttemplate="%{y:.2r}", textposition="outside", cliponaxis=False)


def weekly_chart(tags: Tags, row: int) -> go.Figure:
    limit = tags.risk.study.settings.tagging.state
    what = f"{limit} damage" if limit else "collapse"
    return _by_week(100 * weekly_chances(tags, row), f"Chance of {what} that week, %", 320)


def _by_week(values: Floats, y_title: str, height: int) -> go.Figure:
    chart = figure("Week, counted from the day shown", y_title, height)
    chart.add_bar(
        x=np.arange(len(values)) + 1,
        y=values,
        marker_color=BLUE,
        hovertemplate="%{y:.2r} in week %{x}<extra></extra>",
    )
    chart.update_xaxes(dtick=1, showgrid=False, tickangle=0).update_yaxes(tickformat="~g")
    return chart.update_layout(margin={"t": 20})


def risk_chart(tags: Tags, row: int, decade: bool = False) -> go.Figure:
    days = days_to_draw(tags, row, decade)
    risk = np.maximum(tags.history(row, days), 1e-6)
    chart = _against_days(tags.day, float(days[-1]), "Times the tolerated risk", 320)
    # The risk in a single day falls a thousandfold, which only a logarithmic axis can show.
    is_log = tags.timeline.policy.measure == "daily"
    low, high = (risk.min() / 2, 2 * risk.max()) if is_log else (0, 1.1 * risk.max())
    _add_bands(chart, np.clip([low, *tags.timeline.thresholds, high], low, high).tolist())
    chart.add_scatter(
        x=days,
        y=risk,
        mode="lines",
        line={"color": INK, "width": 3},
        hovertemplate="%{y:.2r} on day %{x:.0f}<extra></extra>",
    )
    marks = {label: day for label, day in change_days(tags, row).items() if day <= days[-1]}
    chart.add_scatter(
        x=list(marks.values()),
        y=tags.history(row, np.array(list(marks.values()))),
        text=[f"day {day:,.0f}" for day in marks.values()],
        mode="markers+text",
        textposition="top right",
        marker={"color": INK, "size": 10},
        hoverinfo="skip",
    )
    axis = {**LOG_AXIS, "range": log_range(low, high)} if is_log else {"range": [low, high]}
    return chart.update_yaxes(**axis).update_layout(showlegend=False)


def _add_bands(chart: go.Figure, edges: list[float]) -> None:
    for (tag, colour), (bottom, top) in zip(TAG_COLOURS.items(), pairwise(edges), strict=True):
        if top > bottom:
            chart.add_shape(
                type="rect",
                xref="paper",
                x0=0,
                x1=1,
                y0=bottom,
                y1=top,
                fillcolor=f"rgba{(*colour, 0.22)}",
                line_width=0,
                layer="below",
                label={
                    "text": tag.capitalize() if top - bottom > edges[-1] / 25 else "",
                    "textposition": "top right",
                },
            )


def fragility_chart(tags: Tags, row: int) -> go.Figure:
    limit = tags.risk.study.settings.tagging.state
    chart = _against_shaking(
        tags, row, collapse_curves(tags, row), f"Chance of {limit} damage" if limit else "Chance of collapse"
    )
    return chart.update_yaxes(tickformat=".0%", rangemode="tozero")


def hazard_chart(tags: Tags, row: int) -> go.Figure:
    chart = _against_shaking(tags, row, daily_hazard_curves(tags, row), "Times exceeded in a day")
    chart.update_yaxes(type="log", dtick=2, exponentformat="power", range=log_range(1e-8, 100))
    return chart.update_layout(showlegend=True)


def _against_days(today: float, last: float, y_title: str, height: int) -> go.Figure:
    """The values are days, and the ticks are whole weeks or years."""
    unit, days = ("Weeks", 7.0) if last < 2 * DAYS_A_YEAR else ("Years", DAYS_A_YEAR)
    ticks = np.arange(0, last / days + 0.01, math.ceil(last / days / _MOST_TICKS))
    chart = figure(f"{unit} after the earthquake (dotted: the day shown)", y_title, height)
    chart.add_shape(
        type="line", x0=today, x1=today, yref="paper", y0=0, y1=1, line={"color": INK, "dash": "dot"}
    )
    return chart.update_xaxes(tickvals=ticks * days, ticktext=ticks.astype(int), range=[0, last], tickangle=0)


def capacity_chart(derived: DamagedCapacities) -> go.Figure:
    medians = [each.median for each in derived.states.values()]
    shaking = np.geomspace(min(medians) / 4, 4 * max(medians), 120)
    chart = figure(f"Spectral acceleration at {derived.structure.period:g} s, g", "Chance of collapse", 340)
    for (state, each), line in zip(derived.states.items(), cycle(LINES[::-1])):
        chances = each.collapse_chance(shaking)
        chart.add_scatter(x=shaking, y=chances, name=chart_label(state), mode="lines", line=line)
    chart.update_xaxes(**_SHAKING_AXIS).update_xaxes(range=log_range(shaking[0], shaking[-1]))
    return chart.update_yaxes(tickformat=".0%")


def _against_shaking(tags: Tags, row: int, curves: Mapping[str, Curve], y_title: str) -> go.Figure:
    group, _ = tags.risk.locate(row)
    chart = figure(f"{group.typology.fragility.measure.plain_name.capitalize()}, g", y_title, 320)
    for (name, curve), line in zip(curves.items(), LINES[::2], strict=False):
        chart.add_scatter(x=curve.levels_g, y=curve.values, name=name, mode="lines", line=line)
    return chart.update_xaxes(**_SHAKING_AXIS)
