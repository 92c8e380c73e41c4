"""Starting from another city, a zip or an example."""

import streamlit as st

from quakebrief.atlas import first_model, search_places
from quakebrief.core import InputError
from quakebrief.formats import built_in_studies, zipped_study
from quakebrief.scenario import zipped_controls
from quakebrief.shaking import MODELS
from quakebrief.study import MODEL_QUESTION, read_study
from quakebrief_dashboard import session
from quakebrief_dashboard.common.sections import errors_shown
from quakebrief_dashboard.common.text import markdown
from quakebrief_dashboard.earthquake.own_data import ask_for_own_data
from quakebrief_dashboard.workspace.desk import Link


def show_opening() -> None:
    for column, section in zip(
        st.columns(3, gap="medium"), (_any_city, _saved_study, _examples), strict=True
    ):
        with column, errors_shown():
            section()


def _any_city() -> None:
    text = st.text_input("Start from any city", placeholder="Type its name, then Enter", key="city_search")
    if places := search_places(text):
        place = st.selectbox("Which one", places, format_func=str)
        own = ask_for_own_data()
        if st.button("Make a first model", type="primary"):
            with st.spinner("Finding its people"):
                session.open_new_study(first_model(place, own=own))
            st.rerun()
    elif text:
        st.info("We know no town that begins so. Try its English name, or a larger neighbour.")
    st.caption("Gives a rough first model, with the real earthquakes near it. Places: GeoNames (CC BY 4.0).")
    st.page_link("earthquake/page.py", label="Or start from any earthquake", icon=":material/public:")


def _saved_study() -> None:
    file = st.file_uploader("Open a study's zip, or a zipped OpenQuake job", type="zip", key="study_upload")
    if not file:
        return
    lacking, model = st.session_state.get(f"lacking {file.file_id}"), None
    if lacking:
        st.warning(markdown(f"{lacking.file} {lacking.what}."))
        model = st.selectbox(
            "Shake it with one of ours",
            list(MODELS),
            None,
            format_func=lambda name: f"{MODELS[name].title}: {', '.join(MODELS[name].settings)}",
            placeholder="Choose one for its kind of earthquake",
        )
    if st.button("Open it", type="primary", disabled=bool(lacking and not model)):
        folder, name = zipped_study(file.getvalue(), file.name)
        try:
            session.open_new_study(read_study(folder, name, model), zipped_controls(folder))
        except InputError as error:
            if model or not error.problems[0].cure.startswith(MODEL_QUESTION):
                raise
            st.session_state[f"lacking {file.file_id}"] = error.problems[0]
        st.rerun()


def _examples() -> None:
    st.markdown("Built-in examples")
    for name in built_in_studies():
        if st.button(f"Open {name.capitalize()}"):
            session.go_to(Link(name), {})
            st.rerun()
