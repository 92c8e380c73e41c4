"""Before and after the districts' reports, and where to send a team."""

from dataclasses import replace

import pandas as pd
import streamlit as st

from quakebrief.casualties import Casualties
from quakebrief.presenting.reports import narrowing_sentence, report_rows, silent_rows
from quakebrief.scenario import without_reports
from quakebrief_dashboard import results
from quakebrief_dashboard.common.sections import of_estimate, show_table
from quakebrief_dashboard.common.text import markdown
from quakebrief_dashboard.session import Choices


def show_reports(result: Casualties, choices: Choices) -> None:
    before = results.casualties(replace(choices, base=without_reports(choices.base)))
    st.subheader("What the districts report")
    st.markdown(f"**{markdown(narrowing_sentence(before, result))}**")
    show_table(pd.DataFrame(report_rows(result)), of_estimate("reports"))
    if silent := silent_rows(before, result):
        st.markdown("**Send a team to these:** they have reported nothing, and are likely to be worst.")
        show_table(pd.DataFrame(silent), of_estimate("silent_districts"))
