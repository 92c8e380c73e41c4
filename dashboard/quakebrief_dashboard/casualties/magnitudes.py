"""A small sweep: deaths and hospital shortfall against magnitude, for each time of day."""

from itertools import product

import pandas as pd
import streamlit as st

from quakebrief.core.blocks import Progress
from quakebrief.scenario.scenario import Scenario
from quakebrief.scenario.sweep_rows import result_row
from quakebrief.study.settings import MAGNITUDES
from quakebrief_dashboard import results
from quakebrief_dashboard.casualties.charts import magnitude_chart
from quakebrief_dashboard.common.sections import offer_download, show_chart
from quakebrief_dashboard.scenario.values import earthquake_can_change
from quakebrief_dashboard.session import Choices

_STEPS = (-1.5, -1.0, -0.5, 0.0, 0.5)
_FIELDS = 250


def show_magnitudes(choices: Choices) -> None:
    study = choices.study
    if not earthquake_can_change(study):
        st.caption("This study's shaking comes from a file, so its magnitude cannot be varied.")
        return
    key = ("magnitudes", study.fingerprint, choices.seed)
    if st.button("Try smaller and larger earthquakes"):
        st.session_state["swept"] = key
    if st.session_state.get("swept") != key:
        return
    table = results.remembered(key, "Trying each magnitude", lambda progress: _sweep(choices, progress))
    left, right = st.columns(2, gap="medium")
    with left:
        show_chart(
            magnitude_chart(table, "fatality_p50", "Deaths (median)", ",~r"), "Deaths against magnitude"
        )
    if study.hospitals:
        with right:
            show_chart(
                magnitude_chart(table, "shortfall", "Chance that hospitals cannot cope", ".0%"),
                "Shortfall against magnitude",
            )
    st.caption(
        f"Each point has only {_FIELDS} simulations, and no hospital measures. The download has the "
        "ranges and cautions."
    )
    offer_download(lambda: table, "magnitudes")


def _sweep(choices: Choices, progress: Progress) -> pd.DataFrame:
    study, rows = choices.study, []
    sizes = [round(study.require_earthquake().magnitude + step, 2) for step in _STEPS]
    cases = list(
        product(
            [size for size in sizes if MAGNITUDES[0] <= size <= MAGNITUDES[1]], study.require_exposure().times
        )
    )
    for magnitude, time in cases:
        varied = Scenario(magnitude=magnitude, time_of_day=time).apply(study)
        rows.append(
            {"magnitude": magnitude, "time_of_day": time, **result_row(varied, _FIELDS, choices.seed)}
        )
        progress(len(rows) / len(cases))
    return pd.DataFrame(rows)
