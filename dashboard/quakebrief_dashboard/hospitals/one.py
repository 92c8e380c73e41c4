"""One hospital in depth: its weakest elements, its fault tree and its curves."""

import numpy as np
import pandas as pd
import streamlit as st

from quakebrief.hospitals.region import Hospitals
from quakebrief.presenting.numbers import chance
from quakebrief.study.hospitals.tree import SURVIVAL
from quakebrief_dashboard import results
from quakebrief_dashboard.common.sections import choose, offer_download, show_chart, show_table
from quakebrief_dashboard.common.text import markdown
from quakebrief_dashboard.hospitals.charts import against_pga, tree_diagram
from quakebrief_dashboard.hospitals.summary import ranked_hospitals


def show_one(result: Hospitals) -> None:
    name = choose(
        "Hospital",
        {name: name for name in sorted(result.hospitals)},
        "hospital",
        sorted(result.hospitals).index(ranked_hospitals(result)[0]),
    )
    row = result.listed.names.index(name)
    tree, weakest = result.facilities[row].tree, result.weakest(row)
    best = (
        f" Fixing one thing, **{markdown(weakest[0].label.lower())}**, would win back most."
        if weakest[0].gain
        else ""
    )
    st.markdown(
        f"The chance that it keeps working in this earthquake is **{chance(result.hospitals[name].survival)}**.{best}"
    )
    table = pd.DataFrame(
        {
            "Element": [each.label for each in weakest],
            "Chance it fails": [chance(each.failure) for each in weakest],
            "Operations a day won back by fixing it": [round(24 * each.gain, 1) for each in weakest],
            "With those above fixed too": [round(24 * each.gain_in_turn, 1) for each in weakest],
        }
    )
    show_table(table, "weakest_elements")
    st.markdown("**What it depends on, and the chance that each part fails**")
    diagram = tree_diagram(tree, result.outcome(row).failure_chances(), (SURVIVAL, *tree.theatres[:1]))
    st.container(key="tree").graphviz_chart(diagram)
    if len(tree.theatres) > 1:
        st.caption(f"One of its {len(tree.theatres)} theatres is drawn.")
    _show_curves(result, row)


def _show_curves(result: Hospitals, row: int) -> None:
    key = ("curves", result.provenance, result.measures, row)
    curves = results.remembered(key, "Shaking the hospital", lambda progress: result.curves(row, progress))
    levels, facility, marked = curves.levels, result.facilities[row], float(np.median(result.pga_g[row]))
    shares = {"The hospital works": levels["survival"]}
    if facility.tree.theatres:
        shares["Theatres intact"] = levels["mean_theatres"] / len(facility.tree.theatres)
    window = result.settings.window_hours
    patients = {"Need surgery": levels["mean_htd"], f"Can treat in {window:g} h": levels["mean_htc"] * window}
    left, right = st.columns(2, gap="medium")
    with left:
        show_chart(
            against_pga(levels["pga_g"], shares, "Chance, or share", marked, ".0%"),
            "Survival against shaking",
        )
    with right:
        chart = against_pga(levels["pga_g"], patients, "Patients, on average", marked, ",~g")
        top = max(float(np.nan_to_num(np.max(list(patients.values()), axis=1)).max()), 10)
        show_chart(
            chart.update_yaxes(type="log", dtick=1, range=[0, np.log10(2 * top)]),
            "Capacity and demand against shaking",
        )
    notes = [notice.text for notice in curves.warnings if notice not in facility.warnings]
    notes += [
        f"Annual rate of {name}: {rate:.2g}." for name, rate in (curves.annual_rate or {}).items() if rate > 0
    ]
    st.caption(markdown(" ".join(["Demand here takes the whole catchment as evenly shaken.", *notes])))
    offer_download(lambda: pd.DataFrame(levels), "hospital_curves")
