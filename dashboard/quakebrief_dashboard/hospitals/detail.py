"""The detail: every hospital, the queue, and what would help."""

from dataclasses import replace

import numpy as np
import pandas as pd
import streamlit as st

from quakebrief.hospitals.region import Hospitals, Measures
from quakebrief.presenting.hospitals import balance_means, balance_row, measures_words, untreated_change
from quakebrief.presenting.numbers import Estimate, number
from quakebrief.scenario.remedies import TRIED_THEATRES
from quakebrief_dashboard import results
from quakebrief_dashboard.common.sections import offer_download, show_chart, show_table
from quakebrief_dashboard.common.text import markdown
from quakebrief_dashboard.hospitals.charts import backlog_chart
from quakebrief_dashboard.hospitals.summary import ranked_hospitals
from quakebrief_dashboard.session import Choices

_MAIN_TRANSFERS = 10


def show_hospitals(result: Hospitals) -> None:
    ranked = {name: result.hospitals[name] for name in ranked_hospitals(result)}
    st.caption(
        "Most left untreated first. The median, with its range in brackets; the download has the averages."
    )
    show_table(
        pd.DataFrame([{"Hospital": name, **balance_row(each)} for name, each in ranked.items()]),
        "hospitals_ranked",
        lambda: pd.DataFrame([{"hospital": name, **balance_means(each)} for name, each in ranked.items()]),
    )


def show_queue(result: Hospitals, baseline: Hospitals | None) -> None:
    with st.spinner("Planning transfers"):
        nearest, moved = result.balance(with_transfers=False), result.balance(with_transfers=True)
    ways = {"Everyone stays at the nearest": nearest, "With transfers": moved} | (
        {"Baseline": baseline.total} if baseline else {}
    )
    hours = np.unique(np.linspace(0, 2 * nearest.window_hours, 145).round())
    backlogs = {name: each.backlog(hours) for name, each in ways.items()}
    st.markdown(f"**{markdown(untreated_change(nearest, moved, 'Moving patients to hospitals with room'))}**")
    treated = {name: backlog[0] - backlog for name, backlog in backlogs.items()}
    charts = {"Patients waiting for surgery": backlogs, "Patients treated so far": treated}
    for column, (title, patients) in zip(st.columns(2, gap="medium"), charts.items(), strict=True):
        with column:
            show_chart(backlog_chart(hours, patients, nearest.window_hours, title), f"{title}, hour by hour")
    st.caption(
        f"Transfers fill the room that hospitals have in the first {nearest.window_hours:g} hours, so "
        "they win little when every working hospital is already full."
    )
    medians = {name: np.median(backlog, axis=1) for name, backlog in backlogs.items()}
    offer_download(lambda: pd.DataFrame({"hour": hours, **medians}), "backlog")
    if result.transfers:
        table = pd.DataFrame(result.transfers).set_axis(["From", "To", "km", "Patients, on average"], axis=1)
        st.markdown("**The main transfers**")
        show_table(table.head(_MAIN_TRANSFERS).round(1), "transfers", lambda: table)


def show_what_helps(result: Hospitals, choices: Choices) -> None:
    theatres = choices.measures.field_theatres or TRIED_THEATRES
    tried = [
        Measures(anchor=True),
        Measures(improve_plans=True),
        Measures(transfers=True),
        Measures(field_theatres=theatres),
    ]
    before = results.hospitals(replace(choices, measures=Measures())).total.untreated
    gains = {
        measures_words(each)[0].capitalize(): before
        - results.hospitals(replace(choices, measures=each)).total.untreated
        for each in tried
    }
    rows = [
        {
            "Measure, by itself": name,
            "More patients treated": Estimate.of(gain).with_span,
            "On average": number(float(gain.mean())),
        }
        for name, gain in sorted(gains.items(), key=lambda item: -item[1].mean())
    ]
    st.caption(f"Within {result.total.window_hours:g} hours: the median, with its range in brackets.")
    show_table(pd.DataFrame(rows), "measures")
    st.markdown(f"**Where {theatres} field theatres would cut the untreated most**")
    sites = result.field_theatres or result.by_name(result.best_sites(theatres))
    if sites:
        show_table(
            pd.DataFrame({"Beside": list(sites), "Field theatres": list(sites.values())}), "field_theatres"
        )
    else:
        st.caption("Nobody is left untreated, so none is needed.")
