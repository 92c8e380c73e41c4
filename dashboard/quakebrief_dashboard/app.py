"""The frame around every page: the study, the earthquake's controls, and errors in plain words."""

from pathlib import Path

import streamlit as st

from quakebrief_dashboard import session
from quakebrief_dashboard.access import gate
from quakebrief_dashboard.common.sections import errors_shown
from quakebrief_dashboard.scenario.sidebar import draw_sidebar

st.set_page_config(page_title="quakebrief", page_icon=Path(__file__).with_name("icon.svg"), layout="wide")
st.html(Path(__file__).with_name("style.css"))

PAGES = ("casualties", "hospitals", "tagging", "fragility", "briefing", "study")
admitted = gate.is_admitted()
pages = [st.Page(f"{name}/page.py", title=name.capitalize(), url_path=name) for name in PAGES]
page = st.navigation(pages, position="top" if admitted else "hidden")
if not admitted:
    gate.ask_for_passcode()
    st.stop()
gate.remember_admission()
with errors_shown():
    session.set_choices(draw_sidebar(session.study()))
    page.run()
