"""Our deaths beside PAGER's."""

import pandas as pd
import streamlit as st

from quakebrief.casualties import Casualties, country_names, pager_country, pager_deaths
from quakebrief.presenting.casualties import deaths_by_model, is_calibrated, model_rows
from quakebrief_dashboard import results
from quakebrief_dashboard.common.charts import ranked_ranges
from quakebrief_dashboard.common.sections import of_estimate, show_chart, show_table


def show_cross_check(result: Casualties) -> None:
    names = country_names()
    code = result.study.settings.country or st.selectbox(
        "Country", sorted(names, key=names.__getitem__), None, format_func=names.__getitem__
    )
    if code is None:
        st.caption("PAGER's models are made country by country. Choose one.")
        return
    country = pager_country(code)
    pager = results.remembered(
        ("pager", result.provenance, code), "Running PAGER's models", lambda _: pager_deaths(result, code)
    )
    estimates = deaths_by_model(result, pager)
    show_chart(
        ranked_ranges(
            list(estimates), list(estimates.values()), "Deaths under the same shaking (people)", 240
        ),
        "Deaths by three models",
    )
    show_table(pd.DataFrame(model_rows(result, pager)), of_estimate("cross_check"))
    st.caption(
        "Why they differ: PAGER's first model is fitted to past earthquakes in "
        f"{country.name if country.has_own_events else 'similar countries'}, and knows nothing of these "
        "buildings or the hour. Its second uses the nation's urban building mix and experts' collapse "
        "rates. Both stop rising at "
        "intensity 9, and their ranges here cover only the shaking. Ours uses this study's own buildings. Source: USGS."
        + " Half of our simulations lean on the first, so it is no independent check."
        * is_calibrated(result)
    )
