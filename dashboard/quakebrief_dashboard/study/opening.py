"""Saving the study, and opening another."""

import re

import streamlit as st

from quakebrief.atlas import first_model, search_places
from quakebrief.formats import built_in_studies, zipped_study
from quakebrief.study import Study, read_study, study_zip
from quakebrief_dashboard import session
from quakebrief_dashboard.common.sections import errors_shown, offer_file

_MOST_PLACES = 20


def show_saving(study: Study) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        name = re.sub(r"\W+", "-", study.name).strip("-").lower() or "study"
        offer_file("Save the study", lambda: study_zip(study), f"{name}.zip", primary=True)
        if session.study_before():
            st.button("Undo the last change", icon=":material/undo:", on_click=session.undo_change)
            st.caption("Changes last until this tab is closed or reloaded. Save the study to keep them.")


def show_opening() -> None:
    for column, section in zip(
        st.columns(3, gap="medium"), (_any_city, _saved_study, _examples), strict=True
    ):
        with column, errors_shown():
            section()


def _any_city() -> None:
    text = st.text_input("Start from any city", placeholder="Type its name, then Enter", key="city_search")
    places = search_places(text)[:_MOST_PLACES]
    if places:
        place = st.selectbox("Which one", places, format_func=str)
        if st.button("Make a first model", type="primary"):
            _switch(first_model(place))
    elif text:
        st.info("No town of 5,000 people or more begins so. Try its English name, or a larger neighbour.")
    st.caption("Gives a rough first model, for you to improve. Places: GeoNames (CC BY 4.0).")


def _saved_study() -> None:
    file = st.file_uploader("Open a saved study, or a zipped OpenQuake job", type="zip", key="study_upload")
    if file and st.button("Open it", type="primary"):
        _switch(read_study(*zipped_study(file.getvalue(), file.name)))


def _examples() -> None:
    st.markdown("Built-in examples")
    for name in built_in_studies():
        if st.button(f"Open {name.capitalize()}"):
            _switch(session.served_study(name))


def _switch(study: Study) -> None:
    session.open_study(study)
    session.pin_baseline(None)
    st.rerun()
