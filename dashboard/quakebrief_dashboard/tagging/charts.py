"""The charts of the Tagging page."""

from collections.abc import Mapping
from itertools import cycle

import numpy as np
import plotly.graph_objects as go

from quakebrief.presenting.tagging import SHOWN_DAYS, Curve, collapse_curves, daily_hazard_curves
from quakebrief.structures import DamagedCapacities
from quakebrief.tagging import Tags
from quakebrief_dashboard.common.charts import INK, LINES, figure, log_range
from quakebrief_dashboard.common.text import chart_label

TAG_COLOURS = {"green": (29, 122, 62), "yellow": (240, 190, 20), "red": (179, 32, 42)}
_PATTERNS = {"green": "", "yellow": ".", "red": "x"}
_TICKS = {0: "0", 1: "1", 7: "7", 30: "30", 365: "1 year", 3652: "10 y"}
_SHAKING_AXIS = {"type": "log", "tickvals": [0.01, 0.03, 0.1, 0.3, 1, 3], "range": [-2, 0.6]}


def counts_chart(tags: Tags) -> go.Figure:
    chart = _against_days(tags.day, "Buildings", 440)
    for tag, counts in reversed(tags.counts(SHOWN_DAYS).items()):
        colour = f"rgb{TAG_COLOURS[tag]}"
        fill = {"shape": _PATTERNS[tag], "bgcolor": colour, "fgcolor": "white", "solidity": 0.12}
        chart.add_scatter(
            x=SHOWN_DAYS + 1,
            y=counts,
            customdata=SHOWN_DAYS,
            stackgroup="tags",
            name=tag.capitalize(),
            line={"color": colour, "width": 1},
            fillcolor=colour,
            fillpattern=fill,
            hovertemplate="%{y:,} on day %{customdata}",
        )
    return chart


def risk_chart(tags: Tags, row: int) -> go.Figure:
    chart = _against_days(tags.day, "Times the tolerated risk", 320)
    risk = np.maximum(tags.history(row)[SHOWN_DAYS], 1e-3)
    yellow, red = tags.timeline.thresholds
    edges = min(risk.min(), yellow) / 2, yellow, red, max(risk.max(), red) * 2
    for place, (tag, colour) in enumerate(TAG_COLOURS.items()):
        label = {"text": tag.capitalize(), "textposition": "middle right"}
        chart.add_shape(
            type="rect",
            xref="paper",
            x0=0,
            x1=1,
            y0=edges[place],
            y1=edges[place + 1],
            fillcolor=f"rgba{(*colour, 0.22)}",
            line_width=0,
            layer="below",
            label=label,
        )
    chart.add_scatter(
        x=SHOWN_DAYS + 1,
        y=risk,
        customdata=SHOWN_DAYS,
        mode="lines",
        line={"color": INK, "width": 3},
        hovertemplate="%{y:.2r} on day %{customdata}<extra></extra>",
    )
    ticks = sorted(
        {yellow, red, *(10.0**power for power in range(-3, 8) if not yellow / 1.5 < 10.0**power < red * 1.5)}
    )
    return chart.update_yaxes(
        type="log",
        range=log_range(edges[0], edges[-1]),
        tickvals=ticks,
        ticktext=[f"{tick:,.10g}" for tick in ticks],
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


def _against_days(today: float, y_title: str, height: int) -> go.Figure:
    """Days are drawn one higher, so that day 0 has a place on a logarithmic axis."""
    chart = figure("Days after the earthquake (dotted: today)", y_title, height)
    chart.add_shape(
        type="line", x0=today + 1, x1=today + 1, yref="paper", y0=0, y1=1, line={"color": INK, "dash": "dot"}
    )
    return chart.update_xaxes(
        type="log",
        tickvals=[day + 1 for day in _TICKS],
        ticktext=list(_TICKS.values()),
        range=log_range(1, SHOWN_DAYS[-1] + 1),
        tickangle=0,
    )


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
