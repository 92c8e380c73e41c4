"""Editing the hospital table. The edited table goes through the same reader as a file."""

from typing import get_args

import pandas as pd
import streamlit as st

from quakebrief.atlas import with_hospital_export
from quakebrief.study import DesignLevel, Plan, Staffing, Study, library, with_table
from quakebrief_dashboard import results, session
from quakebrief_dashboard.common.sections import errors_shown, offer_download
from quakebrief_dashboard.common.text import markdown
from quakebrief_dashboard.study.tables import offer_change

_NUMBERS = {"lon": "Longitude", "lat": "Latitude", "theatres": "Theatres", "storeys": "Storeys"}
_CHOICES = {
    "design_level": ("Seismic design", get_args(DesignLevel)),
    "anchored": ("Equipment anchored", ("yes", "no")),
    "emergency_plan": ("Emergency plan", get_args(Plan)),
    "staffing": ("Staffing", get_args(Staffing)),
}


def show_editor(study: Study) -> None:
    if study.exposure:
        _offer_export(study)
    st.caption("Or change cells and add rows, then apply.")
    config = {"name": st.column_config.TextColumn("Hospital", pinned=True, width="medium")}
    config |= {name: st.column_config.NumberColumn(label) for name, label in _NUMBERS.items()}
    config |= {
        name: st.column_config.SelectboxColumn(label, options=options)
        for name, (label, options) in _CHOICES.items()
    }
    types = sorted({each.name.partition("-")[0] for each in library().values()})
    config["typology"] = st.column_config.SelectboxColumn(
        "Structure (Hazus type)",
        options=types,
        help=(
            "C1 is a concrete frame, C2 concrete walls, C3 an infilled frame, URM plain masonry; L, M and H "
            "are low, mid and high-rise."
        ),
    )
    config["vs30"] = st.column_config.NumberColumn("Ground (vs30, m/s)")
    with st.form("hospital_editor", border=False):
        edited = st.data_editor(
            _editable(study),
            column_config=config,
            num_rows="dynamic",
            hide_index=True,
            key=f"hospitals {study.fingerprint}",
        )
        applied = st.form_submit_button("Apply the changes", type="primary")
    offer_download(lambda: edited, "hospitals")
    if applied:
        with errors_shown():
            session.change_study(with_table(study, "hospitals", edited.to_csv(index=False).encode()))
            st.rerun()


def _offer_export(study: Study) -> None:
    file = st.file_uploader(
        "Replace them all with an export from healthsites.io or OpenStreetMap: GeoJSON or CSV",
        key="hospital_export",
    )
    if file:
        with errors_shown():
            changed = results.remembered(
                ("hospital export", study.fingerprint, file.file_id),
                "Reading",
                lambda _: with_hospital_export(study, file.name, file.getvalue()),
            )
            st.markdown(markdown(changed.settings.sources[-1].note))
            offer_change(study, changed, "Use these hospitals")


def _editable(study: Study) -> pd.DataFrame:
    table = study.hospitals.table if study.hospitals else None
    given = pd.DataFrame({**table.texts, **table.numbers} if table else {})
    texts = ["name", "typology", *_CHOICES]
    shown = ["name", "lat", "lon", "theatres", "storeys", "typology", *_CHOICES]
    frame = given.reindex(columns=list(dict.fromkeys([*shown, *given.columns])))
    frame[texts] = frame[texts].astype("string").fillna("")
    return frame
