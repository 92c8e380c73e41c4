"""Use in this study: giving a typology the curves on the page."""

from collections.abc import Mapping

import streamlit as st

from quakebrief.core import InputError
from quakebrief.fragility import MACROSEISMIC, UNITS, Curve, guess_unit, use_curves
from quakebrief.study import Study
from quakebrief_dashboard import session
from quakebrief_dashboard.common.sections import choose, errors_shown
from quakebrief_dashboard.common.text import markdown
from quakebrief_dashboard.scenario.effect import show_effect

_KEEP = ""
_OTHER = "other"
_SPECTRAL = "SA"
_MEASURES = {
    "PGA": "Peak ground acceleration",
    _SPECTRAL: "Spectral acceleration",
    MACROSEISMIC: "Intensity (MMI or EMS-98)",
    _OTHER: "Something else, such as flow depth",
}


def show_use(curves: Mapping[str, Curve], scope: str, note: str, heading: str, guessed: str | None) -> None:
    st.subheader("Use in this study")
    study = session.study()
    with errors_shown():
        measure, unit = (
            _choose_measure(scope, heading, guessed) if scope != "judgement" else (MACROSEISMIC, "g")
        )
        typology = choose(
            "Give them to",
            {name: study.typology(name).label for name in study.typologies_in_use},
            "use_typology",
        )
        matches = _match_states(study, typology, list(curves), scope)
        if st.button("Use these curves", type="primary"):
            matched = {state: curves[level] for state, level in matches.items() if level}
            session.change_study(use_curves(study, typology, matched, measure=measure, unit=unit, note=note))
            st.rerun()
    show_effect()


def _choose_measure(scope: str, heading: str, guessed: str | None) -> tuple[str, str]:
    kind = (guessed or _OTHER).partition("(")[0]
    with st.container(horizontal=True):
        measure = choose(
            markdown(f"What {heading} measures"),
            _MEASURES,
            f"measure {scope} {heading}",
            list(_MEASURES).index(kind),
        )
        if measure == _SPECTRAL:
            period = float(guessed[3:-1]) if guessed and kind == _SPECTRAL else 0.3
            measure = f"SA({st.number_input('Period, s', 0.01, 10.0, min(max(period, 0.01), 10.0), 0.1)})"
        units = {unit: unit for unit in UNITS}
        usual = list(units).index(guess_unit(heading))
        unit = (
            choose("In", units, f"unit {scope} {heading}", usual)
            if measure not in (MACROSEISMIC, _OTHER)
            else "g"
        )
    if measure == _OTHER:
        cure = (
            "A study simulates only shaking, so it has no value of this to put into the curves. If it is "
            "shaking, say which kind above."
        )
        raise InputError("is not a measure of shaking", cure, value=heading)
    return measure, unit


def _match_states(study: Study, typology: str, levels: list[str], scope: str) -> dict[str, str]:
    """By name where the names agree; else in order, with a single curve taken as the worst state's."""
    states = study.typology(typology).fragility.states
    by_name = {level.casefold(): level for level in levels}
    usual = {state: by_name.get(state, _KEEP) for state in states}
    if not any(usual.values()):
        usual |= dict(zip(states[-1:] if len(levels) == 1 else states, levels, strict=False))
    options = {_KEEP: "Keep the study's", **{level: f"{level} or worse" for level in levels}}
    with st.container(horizontal=True):
        return {
            state: choose(
                markdown(f"Its {state} is"),
                options,
                f"match {scope} {typology} {state}",
                list(options).index(usual[state]),
            )
            for state in states
        }
