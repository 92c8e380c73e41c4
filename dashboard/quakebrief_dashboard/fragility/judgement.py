"""A collapse curve from experts' judgement."""

import pandas as pd
import streamlit as st

from quakebrief.fragility import (
    MACROSEISMIC,
    Judgement,
    judge,
    library_entries,
    parse_memberships,
    structure_types,
)
from quakebrief.presenting.fragility import belief_rows, judgement_headline
from quakebrief.study import read_estimates, read_observations
from quakebrief_dashboard.common.sections import (
    choose,
    offer_download,
    show_cautions,
    show_chart,
    show_headline,
    show_table,
)
from quakebrief_dashboard.fragility.charts import belief_chart, judgement_chart
from quakebrief_dashboard.fragility.use import show_use

_TYPED = "typed"
_NOBODY = "nobody"
_OWN = "own"
_INVENTED = {"A": (1, 4, 15), "B": (0.2, 2, 9), "C": (2, 6, 28)}
_EXPERTS = pd.DataFrame(
    [
        (f"Example {name}", level, f"{share}%")
        for name, shares in _INVENTED.items()
        for level, share in zip(("VII", "VIII", "IX"), shares, strict=True)
    ],
    columns=["expert", "intensity", "collapse_probability"],
)
_OBSERVED = pd.DataFrame(
    [("IX", "", "7", "60")], columns=["intensity", "collapse_fraction", "collapsed", "buildings"]
)


def show_judgement() -> None:
    answer = st.container()
    with st.container(horizontal=True):
        library = {name: f"WHE-PAGER experts: {label}" for name, label in library_entries().items()}
        source = choose(
            "Whose judgement",
            {_TYPED: "My own experts", _NOBODY: "Nobody's: the EMS-98 range alone", **library},
            "experts_source",
        )
        types = {name: label for name, (label, _) in structure_types().items()}
        kind = choose(
            "EMS-98 structure type",
            {**types, _OWN: "My own mix of classes"},
            "ems98_type",
            list(types).index("brick"),
        )
    classes = (
        st.text_input(
            "Percent in each class, A (weakest) to F",
            "A=5 B=20 C=70 D=5",
            key="ems98_classes",
            persist_state="session",
        )
        if kind == _OWN
        else kind
    )
    st.caption(
        "The rows that you find here are invented. Type or paste your own. Give an observation as a "
        "fraction, or as counts of buildings."
    )
    left, right = st.columns(2, gap="medium")
    with left:
        typed = _typed_table("Estimates", _EXPERTS) if source == _TYPED else None
    experts = read_estimates(typed, "Estimates") if typed else None
    with right:
        observed = _typed_table("Observations", _OBSERVED if source == _TYPED else _OBSERVED[:0], source)
    judgement = judge(
        experts,
        [read_observations(observed, "Observations")] if observed else [],
        source if source in library else None,
        parse_memberships(classes.split()),
    )
    with answer:
        _show_answer(judgement)
    _show_beliefs(judgement)
    if curve := judgement.updated_curve:
        origin = library.get(
            source, "the estimates typed on the Fragility page" if experts else "the EMS-98 range"
        )
        show_use(
            {"collapse": curve},
            "judgement",
            f"From {origin}, with intensity found from PGA by Worden et al. (2012).",
            "intensity",
            MACROSEISMIC,
        )


def _typed_table(name: str, example: pd.DataFrame, scope: str = "") -> bytes | None:
    """As CSV, to be read as a file would be. What was typed is kept for a return to this page."""
    state = st.session_state
    key = f"{name} {scope}"
    if f"{key} editor" not in state:
        state[f"{key} start"] = state.get(key, example.astype("string"))
    st.markdown(f"**{name}**")
    config = {
        column: st.column_config.TextColumn(column.replace("_", " ").capitalize())
        for column in example.columns
    }
    edited = st.data_editor(
        state[f"{key} start"],
        column_config=config,
        num_rows="dynamic",
        hide_index=True,
        key=f"{key} editor",
        height=250,
    )
    state[key] = edited.reset_index(drop=True)
    offer_download(lambda: edited, name.lower())
    has_entries = edited.fillna("").astype(bool).any(axis=None)
    return edited.to_csv(index=False).encode() if has_entries else None


def _show_answer(judgement: Judgement) -> None:
    curve = judgement.updated_curve
    show_headline(judgement_headline(judgement))
    show_cautions(judgement.warnings)
    show_chart(judgement_chart(judgement), "Collapse against intensity")
    if curve:
        fitted = "" if curve.r2 is None else f" Its R² is {curve.r2:.3f}, where 1 is a perfect fit."
        st.caption(
            f"The curve is {curve.A:.3g} × 10^({curve.B:.3g} / (intensity − {curve.C:.3g})), after "
            f"Jaiswal, Wald and D'Ayala (2011).{fitted}"
        )


def _show_beliefs(judgement: Judgement) -> None:
    if not judgement.intensities:
        return
    left, right = st.columns(2, gap="medium")
    with left:
        beliefs = {f"{level:g}": belief for level, belief in judgement.intensities.items()}
        observed = next(
            (place for place, belief in enumerate(beliefs.values()) if belief.likelihood), len(beliefs) - 1
        )
        level = st.selectbox("How sure, at intensity", list(beliefs), observed)
        show_chart(belief_chart(beliefs[level]), "Prior, likelihood and posterior")
    with right:
        show_table(pd.DataFrame(belief_rows(judgement)), "beliefs")
