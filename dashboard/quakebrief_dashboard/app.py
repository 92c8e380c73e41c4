"""The frame around every page: the study, the earthquake's controls, and errors in plain words."""

from pathlib import Path

import streamlit as st

from quakebrief_dashboard import session
from quakebrief_dashboard.controls.sidebar import draw_sidebar
from quakebrief_dashboard.views.common import errors_shown

st.set_page_config(page_title="quakebrief", page_icon=Path(__file__).with_name("icon.svg"), layout="wide")
st.html(Path(__file__).with_name("style.css"))

PAGES = ("casualties", "hospitals")
page = st.navigation(
    [st.Page(f"screens/{name}.py", title=name.capitalize()) for name in PAGES], position="top"
)
with errors_shown():
    session.set_choices(draw_sidebar(session.study()))
    page.run()
