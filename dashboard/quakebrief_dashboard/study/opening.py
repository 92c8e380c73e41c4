"""Starting from another city, a zip or an example."""

import streamlit as st

from quakebrief.atlas import first_model, search_places
from quakebrief.formats import built_in_studies, zipped_study
from quakebrief.scenario import zipped_controls
from quakebrief.study import read_study
from quakebrief_dashboard import session
from quakebrief_dashboard.common.sections import errors_shown
from quakebrief_dashboard.workspace.desk import Link

_MOST_PLACES = 20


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
            session.open_new_study(first_model(place))
            st.rerun()
    elif text:
        st.info("No town of 5,000 people or more begins so. Try its English name, or a larger neighbour.")
    st.caption("Gives a rough first model, for you to improve. Places: GeoNames (CC BY 4.0).")


def _saved_study() -> None:
    file = st.file_uploader("Open a study's zip, or a zipped OpenQuake job", type="zip", key="study_upload")
    if file and st.button("Open it", type="primary"):
        folder, name = zipped_study(file.getvalue(), file.name)
        session.open_new_study(read_study(folder, name), zipped_controls(folder))
        st.rerun()


def _examples() -> None:
    st.markdown("Built-in examples")
    for name in built_in_studies():
        if st.button(f"Open {name.capitalize()}"):
            session.go_to(Link(name), {})
            st.rerun()
