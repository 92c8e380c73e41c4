"""The charts of the Tagging page."""

from itertools import cycle

import numpy as np
import plotly.graph_objects as go
from scipy.special import ndtr

from quakebrief.aftershocks.rates import DAYS_A_YEAR
from quakebrief.structures.ida import DamagedCapacities
from quakebrief.tagging.risk import damaged_curves
from quakebrief.tagging.tags import Tags
from quakebrief.tagging.timeline import DAYS
from quakebrief_dashboard.common.charts import INK, LINES, figure
from quakebrief_dashboard.common.text import chart_label

TAG_COLOURS = {"green": (29, 122, 62), "yellow": (240, 190, 20), "red": (179, 32, 42)}
SHOWN_DAYS = np.unique(np.geomspace(1, DAYS[-1] + 1, 150).round().astype(int) - 1)
_PATTERNS = {"green": "", "yellow": ".", "red": "x"}
_TICKS = {0: "0", 1: "1", 7: "7", 30: "30", 365: "1 year", 3652: "10 y"}
_POWERS = {"type": "log", "dtick": 1, "exponentformat": "power"}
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
    chart, risk = (
        _against_days(tags.day, "Times the tolerated risk", 320),
        np.maximum(tags.history(row)[SHOWN_DAYS], 1e-3),
    )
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
        range=np.log10([edges[0], edges[-1]]),
        tickvals=ticks,
        ticktext=[f"{tick:,.10g}" for tick in ticks],
    )


def fragility_chart(tags: Tags, row: int) -> go.Figure:
    typology, study = tags.risk.locate(row)[0].typology, tags.risk.study
    limit, shaking = study.settings.tagging.state, np.geomspace(0.01, 4, 120)
    chart = figure(
        f"{typology.fragility.measure.plain_name.capitalize()}, g",
        f"Chance of {f'{limit} damage' if limit else 'collapse'}",
        320,
    )
    curves = damaged_curves(study, typology, np.log(shaking))
    chart.add_scatter(
        x=shaking, y=tags.standing_chances(row) @ curves, name="As it is now", mode="lines", line=LINES[0]
    )
    chart.add_scatter(x=shaking, y=curves[0], name="Intact", mode="lines", line=LINES[2])
    return chart.update_xaxes(**_SHAKING_AXIS).update_yaxes(tickformat=".0%", rangemode="tozero")


def hazard_chart(tags: Tags, row: int) -> go.Figure:
    measure = tags.risk.locate(row)[0].typology.fragility.measure
    chart, (levels, rates) = (
        figure(f"{measure.plain_name.capitalize()}, g", "Times exceeded in a day", 320),
        tags.risk.aftershock_curve(row),
    )
    chart.add_scatter(
        x=levels,
        y=rates * tags.timeline.daily,
        name=f"Aftershocks, day {tags.day:g}",
        mode="lines",
        line=LINES[0],
    )
    if before := tags.risk.study.tagging.hazard.get(measure):
        chart.add_scatter(
            x=before.levels,
            y=before.rates / DAYS_A_YEAR,
            name="Before the earthquake",
            mode="lines",
            line=LINES[2],
        )
    return (
        chart.update_xaxes(**_SHAKING_AXIS)
        .update_yaxes(**{**_POWERS, "dtick": 2}, range=[-8, 2])
        .update_layout(showlegend=True)
    )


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
        range=[0, np.log10(DAYS[-1] + 1)],
        tickangle=0,
    )


def capacity_chart(derived: DamagedCapacities) -> go.Figure:
    medians = [each.median for each in derived.states.values()]
    shaking = np.geomspace(min(medians) / 4, 4 * max(medians), 120)
    chart = figure(f"Spectral acceleration at {derived.structure.period:g} s, g", "Chance of collapse", 340)
    for (state, each), line in zip(derived.states.items(), cycle(LINES[::-1])):
        chances = ndtr(np.log(shaking / each.median) / max(each.beta, 1e-6))
        chart.add_scatter(x=shaking, y=chances, name=chart_label(state), mode="lines", line=line)
    chart.update_xaxes(**_SHAKING_AXIS).update_xaxes(range=np.log10(shaking[[0, -1]]).tolist())
    return chart.update_yaxes(tickformat=".0%")
