"""Curves from a survey."""

from collections.abc import Mapping
from functools import partial

import pandas as pd
import streamlit as st

from quakebrief.core.arrays import Floats
from quakebrief.fragility import export
from quakebrief.fragility.example import EXAMPLE_NAME
from quakebrief.fragility.fit import ClassFit, fit_survey
from quakebrief.fragility.robust import RobustCurves
from quakebrief.fragility.using import guess_measure
from quakebrief.fragility.vulnerability import consequence_presets, parse_consequences, vulnerability
from quakebrief.presenting.fragility import LINK_WORDS, fit_headline, parameter_rows
from quakebrief.study.surveys.survey import Survey
from quakebrief_dashboard import results
from quakebrief_dashboard.common.sections import (
    choose,
    errors_shown,
    offer_download,
    offer_file,
    show_cautions,
    show_chart,
    show_headline,
    show_table,
)
from quakebrief_dashboard.fragility import charts
from quakebrief_dashboard.fragility.columns import choose_survey
from quakebrief_dashboard.fragility.use import show_use

_PRIORS = {"default": "Ours: curves rise, whatever the unit", "computefrag": "computeFrag's"}
_METHODS = {"quadrature": "Exact integration", "mcmc": "Sampling (MCMC), as a check"}
_OWN = "own"


def show_survey() -> None:
    answer = st.container()
    digest, survey = choose_survey()
    with st.expander("Method"), st.container(horizontal=True):
        link, prior, method = (
            choose("Shape of curve", LINK_WORDS, "link"),
            choose("Prior", _PRIORS, "prior"),
            choose("Computed by", _METHODS, "method"),
        )
    widen = st.session_state.get("widen", False)
    with st.container(key="work"):
        fits = results.remembered(
            ("fits", digest, survey.layout, prior, method, widen),
            "Fitting",
            lambda progress: fit_survey(survey, prior=prior, method=method, widen=widen, progress=progress),
            lambda found: 200_000 * len(found),
        )
    names = {
        name: name if fit.fitted else f"{name} (cannot be fitted)"
        for name, fit in sorted(fits.items(), key=lambda item: -item[1].counts.buildings.sum())
    }
    name = (
        choose("Class", names, f"class {digest} {survey.layout.by}") if survey.layout.by else next(iter(fits))
    )
    fit = fits[name]
    with answer:
        show_headline(fit_headline(survey, name, fit))
    show_cautions((*survey.warnings, *fit.warnings), every=True)
    if not fit.fitted:
        return
    if fit.dispersion > 1:
        st.toggle("Widen the bands to match the overdispersion", key="widen", persist_state="session")
    show_chart(charts.curves_chart(survey, fit, link), "Fragility curves over the observed shares")
    st.caption(
        "Lines are the mean curves, with bands of one deviation either side. Markers are the shares "
        "seen, in groups of similar intensity."
    )
    _show_detail(survey, fit, link)
    _show_downloads(survey, fits, link)
    curves = {
        survey.labels[state]: partial(_level, fit.curves(link), index)
        for index, state in enumerate(fit.levels)
    }
    origin = "a synthetic example" if survey.file == EXAMPLE_NAME else survey.file
    conditional = " The survey has no undamaged buildings, so it overstates damage." * (
        fit.counts.states[0] > 0
    )
    show_use(
        curves,
        f"{digest} {name}",
        f"Fitted to {origin}, class {name}.{conditional}",
        survey.measure_name,
        guess_measure(survey.measure_name),
    )


def _level(curves: RobustCurves, index: int, im: Floats) -> Floats:
    return curves.at(im)[index, :]


def _show_detail(survey: Survey, fit: ClassFit, link: str) -> None:
    left, right = st.columns(2, gap="medium")
    with left:
        st.markdown("**The curves in numbers**")
        show_table(pd.DataFrame(parameter_rows(survey, fit, link)), "parameters")
        st.caption("Spread is how gradually a curve rises. Doubt is how unsure its median is.")
    with right:
        st.markdown("**Which shape fits best**")
        show_chart(charts.weights_chart(fit), "The weight of each link")
    if chains := [each for one in fit.links.values() for each in one.diagnostics if each]:
        worst = pd.DataFrame(chains)
        st.caption(
            f"Sampler, at its worst: R-hat {worst.r_hat.max():.3f} (1 is converged), "
            f"{worst.effective_draws.min():,.0f} effective draws, {worst.acceptance.min():.0%} accepted."
        )
    left, right = st.columns(2, gap="medium")
    with left:
        st.markdown("**The chance of each state**")
        show_chart(charts.states_chart(survey, fit, link), "The chance of each damage state, stacked")
    with right, errors_shown():
        st.markdown("**Loss (the vulnerability curve)**")
        slot = st.container()
        preset = choose(
            "Loss in each state",
            {key: label for key, (label, _) in consequence_presets().items()} | {_OWN: "My own"},
            f"losses {max(survey.labels)}",
            int(max(survey.labels) != 5),
        )
        text = (
            st.text_input(
                "From state 0 on: a share or a range for each", "0 0.01-0.05 0.05-0.2 0.2-0.6 0.6-1 1"
            )
            if preset == _OWN
            else preset
        )
        levels, consequences = export.shown_levels(fit), parse_consequences(text)
        losses = vulnerability(fit.curves(link).at(levels), fit.counts.states, consequences)
        with slot:
            show_chart(charts.loss_chart(survey, fit, losses), "Loss against intensity")
        st.caption(
            "Matched by state number: "
            + ", ".join(f"{state} loses {sum(consequences[state]) / 2:.0%}" for state in fit.counts.states)
            + "."
        )
        offer_download(lambda: pd.DataFrame({"im": levels, **losses}), "vulnerability")


def _show_downloads(survey: Survey, fits: Mapping[str, ClassFit], link: str) -> None:
    st.subheader("Take the curves away")
    with st.container(horizontal=True):
        offer_download(
            lambda: export.fragility_table(survey, fits, link), "fragility", "Fragility table (lognormal)"
        )
        offer_download(lambda: export.curves_table(survey, fits, link), "curves", "Curves, point by point")
        offer_file("OpenQuake NRML", lambda: export.nrml(survey, fits, link), "fragility.xml")
    st.caption(
        "All classes, in the survey's own unit. The lognormal table only approximates the curves, and "
        "its lines may cross."
    )
