"""The answer, and what it rests on."""

import streamlit as st

from quakebrief.casualties.comparison import casualty_change
from quakebrief.casualties.results import Casualties
from quakebrief.presenting.casualties import HEALTH, LEFT_OUT, algorithm_summary, casualty_headline
from quakebrief.presenting.numbers import Estimate, number
from quakebrief.shaking.models.choice import MODELS
from quakebrief.shaking.spatial_correlation import TITLES
from quakebrief_dashboard.common.sections import (
    Figure,
    show_basis,
    show_cautions,
    show_figures,
    show_headline,
)
from quakebrief_dashboard.common.text import markdown


def show_answer(result: Casualties, baseline: Casualties | None) -> None:
    changes = casualty_change(baseline, result) if baseline else {}
    figures = []
    for health, words in HEALTH.items():
        estimate = Estimate.of(result.total.counts(health))
        change = Estimate.of(changes[health]).signed if changes else None
        figures.append(Figure(words.name, estimate.figure, f"range {estimate.span}", words.meaning, change))
    show_headline(casualty_headline(result))
    show_figures(figures)
    assumed = any(source.basis == "assumed" for source in result.study.settings.sources)
    st.caption(
        f"Each figure is the middle (median) of {result.provenance.fields:,} simulations, and its range holds "
        f"9 in 10 of them. The average is {number(result.total.mean['fatality'])} deaths. "
        + (
            "Some inputs are assumed, and the ranges do not cover that: see the foot of the page."
            if assumed
            else ""
        )
    )
    show_cautions(result.warnings)


def show_casualty_basis(result: Casualties) -> None:
    provenance, settings = result.provenance, result.study.settings
    titles: dict[str, str] = {name: model.title for name, model in MODELS.items()}
    methods = [
        f"**Shaking.** {markdown(titles.get(provenance.shaking, provenance.shaking))}. "
        f"Between places: {TITLES[settings.shaking.spatial_correlation]}.",
        f"**Method.** Ceferino, Kiremidjian and Deierlein (2018). {algorithm_summary(result)}",
        f"**Sampling error.** Another seed would move the average deaths by about "
        f"{number(result.total.standard_error['fatality'])}.",
    ]
    if any(typology.description for typology in result.workings.portfolio.typologies):
        methods.append(
            "**Damage and injury rates.** FEMA's Hazus, made for United States buildings. The spread of its "
            "curves is assumed to be 0.4, not 0.64, because the shaking's own scatter is simulated."
        )
    show_basis(result.study, result.warnings, methods, LEFT_OUT)
    st.caption(markdown(f"To reproduce: {provenance}."))
