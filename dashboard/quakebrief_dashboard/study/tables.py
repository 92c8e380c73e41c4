"""Replacing one table: its template, the user's columns, unknown typologies, and a preview."""

import hashlib
from collections.abc import Sequence

import pandas as pd
import streamlit as st

from quakebrief.core import InputError, warnings_of
from quakebrief.formats import Column, RawTable
from quakebrief.presenting.study import study_figures
from quakebrief.study import (
    Study,
    edited,
    file_of,
    guess_headings,
    library,
    suggest_class,
    table_columns,
    template,
    with_upload,
)
from quakebrief_dashboard import results, session
from quakebrief_dashboard.common.sections import choose, offer_file, show_cautions
from quakebrief_dashboard.common.text import markdown
from quakebrief_dashboard.workspace.notes import show_unsent_changes

_TABLES = {
    "exposure": "Exposure: buildings and people, by place",
    "hospitals": "Hospitals",
    "buildings": "Listed buildings, for tagging",
    "fragility": "Fragility: medians and betas",
    "curves": "Fragility: curves, point by point",
    "casualty_rates": "Casualty rates",
    "residual_capacity": "Strength left after damage",
    "shaking": "Shaking at each place",
    "hazard": "Long-term hazard curve",
    "daily_hazard": "24-hour aftershock hazard curve",
    "inspections": "Inspections",
    "catalogue": "Aftershocks so far",
    "reports": "Reports from the districts",
}
_MAY_NAME_UNKNOWN_TYPOLOGIES = ("exposure", "buildings")


def show_tables(study: Study) -> None:
    kind = choose("Table", _TABLES, "study_table")
    with st.container(horizontal=True):
        offer_file("Download it as a template", lambda: template(study, kind), f"{kind}.csv")
        if file_of(study, kind) and st.button("Remove it", type="tertiary", icon=":material/delete:"):
            session.change_study(edited(study, {kind: None}))
            st.rerun()
    file = st.file_uploader("Your table: CSV or a workbook, with any headings", key=f"table upload {kind}")
    if file is None:
        return
    data = file.getvalue()
    scope = f"{kind} {file.name} {hashlib.sha256(data).hexdigest()[:16]}"
    raw = results.remembered(
        ("raw", scope), "Reading", lambda _: RawTable(data, file.name, kind), lambda _: 30 * len(data)
    )
    st.dataframe(pd.DataFrame(raw.preview(5)), hide_index=True, alt="The first rows of your table")
    headings = _choose_headings(raw, table_columns(study)[kind], scope)
    names = [heading for column, heading in headings.items() if column.name == "typology"]
    matches = (
        _match(study, raw.labels(names[0]), scope) if names and kind in _MAY_NAME_UNKNOWN_TYPOLOGIES else {}
    )
    changed = results.remembered(
        ("upload", study.fingerprint, scope, tuple(headings.items()), tuple(matches.items())),
        "Checking",
        lambda _: with_upload(study, kind, raw, headings, matches),
        lambda _: 10 * len(data),
    )
    offer_change(study, changed, "Use this table")


def offer_change(study: Study, changed: Study, label: str) -> None:
    """Nothing changes until the user has seen the cautions and pressed the button."""
    if changed.fingerprint == study.fingerprint:
        st.success("The study now uses this.")
        show_unsent_changes("below")
        return
    show_cautions(notice for notice in warnings_of(changed, changed.exposure) if notice not in study.warnings)
    if changed.exposure:
        people, buildings, *_ = study_figures(changed)
        st.markdown(
            f"No problems. The study would hold **{people.value} people** in **{buildings.value} buildings**."
        )
    if st.button(label, type="primary"):
        session.change_study(changed)
        st.rerun()


def _choose_headings(raw: RawTable, columns: Sequence[Column], scope: str) -> dict[Column, str]:
    guessed = guess_headings(raw, columns)
    options = [None, *raw.places]
    chosen = {}
    st.markdown("**Which of your columns holds what.** Those marked \\* are needed.")
    with st.container(horizontal=True):
        for column in columns:
            heading = st.selectbox(
                markdown(column.name + ("" if column.optional else " *")),
                options,
                options.index(guessed.get(column)),
                format_func=lambda name: name or "(none)",
                key=f"heading {scope} {column.name}",
                width=170,
            )
            if heading:
                chosen[column] = heading
    return chosen


def _match(study: Study, names: list[str], scope: str) -> dict[str, str]:
    """Names that were matched before are offered again, since another file may mean something else by them."""
    known = study.typologies
    before = {
        name.casefold(): match
        for name, match in study.settings.typologies.items()
        if match.casefold() in library()
    }
    unknown = [name for name in names if name.casefold() not in known or name.casefold() in before]
    if not unknown:
        return {}
    classes = {each.label: each.name for each in library().values()}
    shown: dict[str | None, str] = {name: text for text, name in classes.items()}
    st.markdown("**Your kinds of building.** Check each suggestion, and fill any gaps.")
    table = st.data_editor(
        pd.DataFrame(
            {
                "Yours": unknown,
                "Take it as": [
                    shown.get(before.get(name.casefold()) or suggest_class(name)) for name in unknown
                ],
            }
        ),
        column_config={"Take it as": st.column_config.SelectboxColumn(options=list(classes), width="large")},
        disabled=["Yours"],
        hide_index=True,
        key=f"matches {scope} {unknown[0]} {len(unknown)}",
    )
    matches = {
        name: classes[text]
        for name, text in zip(unknown, table["Take it as"], strict=True)
        if text in classes
    }
    if not matches and len(unknown) == len(names) > len(classes):
        raise InputError("none of the typologies is known", "Check which column holds them.")
    return matches
