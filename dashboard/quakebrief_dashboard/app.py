"""The frame around every page: the study, the earthquake's controls, and errors in plain words."""

from pathlib import Path

import streamlit as st

from quakebrief_dashboard import session
from quakebrief_dashboard.controls.sidebar import draw_sidebar
from quakebrief_dashboard.views import gate
from quakebrief_dashboard.views.common import errors_shown

st.set_page_config(page_title="quakebrief", page_icon=Path(__file__).with_name("icon.svg"), layout="wide")
st.html(Path(__file__).with_name("style.css"))

PAGES = ("casualties", "hospitals", "tagging", "fragility", "briefing", "study")
admitted = gate.is_admitted()
pages = [st.Page(f"screens/{name}.py", title=name.capitalize()) for name in PAGES]
page = st.navigation(pages, position="top" if admitted else "hidden")
if not admitted:
    gate.ask_for_passcode()
    st.stop()
gate.remember_admission()
with errors_shown():
    session.set_choices(draw_sidebar(session.study()))
    page.run()
