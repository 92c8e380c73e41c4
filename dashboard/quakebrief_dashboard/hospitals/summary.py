"""The balance, the levers, and the picture."""

import streamlit as st

from quakebrief.hospitals.region import MOST_FIELD_THEATRES, Hospitals
from quakebrief.presenting.hospitals import LEFT_OUT, hospital_headline
from quakebrief.presenting.numbers import Estimate, chance, duration, duration_span
from quakebrief_dashboard.common.sections import (
    Figure,
    show_basis,
    show_cautions,
    show_chart,
    show_figures,
    show_headline,
)
from quakebrief_dashboard.common.text import markdown
from quakebrief_dashboard.hospitals.charts import balance_chart
from quakebrief_dashboard.hospitals.map import hospital_map

_MAP_HEIGHT = 460
_WORST = 9


def ranked_hospitals(result: Hospitals) -> list[str]:
    untreated = {name: balance.untreated.mean() for name, balance in result.hospitals.items()}
    return sorted(untreated, key=untreated.__getitem__, reverse=True)


def show_answer(result: Hospitals, baseline: Hospitals | None) -> None:
    total = result.total

    def counted(label: str, quantity: str, meaning: str, more_is_better: bool) -> Figure:
        samples = getattr(total, quantity)
        change = Estimate.of(samples - getattr(baseline.total, quantity)).signed if baseline else None
        estimate = Estimate.of(samples)
        return Figure(label, estimate.figure, f"range {estimate.span}", meaning, change, more_is_better)

    hours, theatres = (
        Estimate.of(total.hours_to_clear),
        sum(len(each.tree.theatres) for each in result.facilities),
    )
    show_headline(hospital_headline(result))
    show_figures(
        [
            counted(
                "Need surgery",
                "htd",
                "A share of the seriously and critically injured on the Casualties page.",
                False,
            ),
            counted(
                f"Treated in {total.window_hours:g} hours",
                "treated",
                "Each hospital works through its own queue.",
                True,
            ),
            counted(
                f"Theatres usable, of {theatres}",
                "usable_theatres",
                "Intact, in a hospital that still works. Field theatres are extra.",
                True,
            ),
            Figure(
                "Queue clears in",
                duration(hours.middle),
                f"range {duration_span(hours)}",
                "If any patient could reach any working theatre, and nothing were repaired.",
            ),
        ]
    )
    st.caption(
        f"Each figure is the middle (median) of {result.provenance.fields:,} simulations, and its range "
        "holds 9 in 10 of them. "
        f"The chance that the region's theatres cannot keep up is {chance(total.shortfall)}."
    )
    if any(
        source.basis == "assumed" and source.table == "hospitals"
        for source in result.casualties.study.settings.sources
    ):
        st.caption(
            ":orange[:material/warning:] **Theatre counts and buildings here are assumed. This is not an "
            "assessment of any named hospital.**"
        )
    show_cautions(result.warnings)


def show_levers(result: Hospitals) -> None:
    with st.container(horizontal=True, border=True, vertical_alignment="center", gap="medium"):
        st.toggle(
            "Anchor the equipment",
            key="anchor",
            persist_state="session",
            help="Equipment, ceilings and lifts.",
        )
        st.toggle(
            "Improve the plans",
            key="improve_plans",
            persist_state="session",
            help="Every emergency plan becomes excellent.",
        )
        st.toggle(
            "Allow transfers",
            key="transfers",
            persist_state="session",
            help=f"To hospitals with room, within {result.settings.transfer_km:g} km.",
        )
        st.number_input(
            "Field theatres",
            0,
            MOST_FIELD_THEATRES,
            step=5,
            key="field_theatres",
            persist_state="session",
            width=150,
        )


def show_where(result: Hospitals) -> None:
    left, right = st.columns([1, 1], gap="medium")
    with left:
        deck, legend = hospital_map(result, _MAP_HEIGHT)
        st.pydeck_chart(deck, height=_MAP_HEIGHT, alt="Map of hospitals and their catchments")
        st.html(legend)
        st.caption("Lines join each place to its nearest hospital. Coast: Natural Earth.")
    with right:
        worst = ranked_hospitals(result)[:_WORST]
        st.markdown(f"**Most left untreated** ({len(worst)} of {len(result.hospitals)} hospitals)")
        show_chart(balance_chart({name: result.hospitals[name] for name in worst}), "Capacity against demand")


def show_hospital_basis(result: Hospitals) -> None:
    method = (
        "**Method.** The SYNER-G report's, after Lupoi et al. (2008). A hospital counts as stopped when any essential "
        "service fails, lifts included, which is cautious: real hospitals improvise."
    )
    show_basis(result.casualties.study, result.warnings, [method], LEFT_OUT)
    st.caption(markdown(f"To reproduce: {result.provenance}."))
