"""An event's records: the history, the offline form, importing, and a day's placards."""

from datetime import datetime

import streamlit as st

from quakebrief.briefing import placards_pdf, posted_on
from quakebrief.core import InputError
from quakebrief.presenting.workspace import record_rows
from quakebrief.tagging import Tags
from quakebrief.workspace import Event, Workspace, import_records, offline_form, records_table
from quakebrief_dashboard import session
from quakebrief_dashboard.access.addresses import phone_address
from quakebrief_dashboard.common.sections import offer_download, offer_file
from quakebrief_dashboard.common.text import markdown
from quakebrief_dashboard.tagging.occasion import Occasion

_MOST_ROWS = 500


def show_records(occasion: Occasion, tags: Tags | None, is_experiment: bool) -> None:
    event = occasion.event
    st.caption(
        f"Records in {markdown(event.name)}: {len(event.records):,}. Nothing is ever changed or removed: "
        "a correction is a new record."
    )
    if event.records:
        latest = record_rows(event, occasion.clock, _MOST_ROWS)
        st.dataframe(latest, hide_index=True, placeholder="", alt="The latest records")
        offer_download(lambda: records_table(event), "inspections", "Export them all as CSV")
    offline, importing, printing = st.columns(3, gap="medium")
    with offline:
        st.markdown("**With no connection**")
        st.caption(
            "Upload this form to KoboToolbox or ODK Central. Their apps inspect offline, and send later."
        )
        offer_file("The offline form (XLSForm)", lambda: offline_form(event), "inspection-form.xlsx")
    with importing, st.form("import_records", clear_on_submit=True, border=False):
        st.file_uploader("**Import** a Kobo or ODK Central export, or our CSV", key="records_file")
        st.form_submit_button("Import", on_click=_import, args=(event,))
    with printing:
        st.markdown("**A day's placards**")
        if is_experiment:
            st.caption("To print them, go back to now, and to the event's own study.")
        elif tags:
            _show_printing(tags, occasion)
    if "outcome" in st.session_state:
        st.rerun()  # The whole page, since this tab can run by itself.


def _show_printing(tags: Tags, occasion: Occasion) -> None:
    clock = occasion.clock
    names = posted_on(
        tags, clock, st.date_input("Posted on", datetime.now(clock.zone).date(), key="placard_date")
    )
    address = phone_address()
    if names:
        label = f"Print {len(names):,} placard{'s' * (len(names) != 1)}"
        offer_file(label, lambda: placards_pdf(tags, names, occasion.event, clock, address), "placards.pdf")
    else:
        st.caption("None that still stands was posted on that day.")


def _import(event: Event) -> None:
    upload = st.session_state["records_file"]
    try:
        if upload is None:
            raise InputError("no file was chosen", "Choose one, then press Import.")
        imported = import_records(Workspace(), event, upload.getvalue(), upload.name)
    except InputError as error:
        st.session_state["outcome"] = error
        return
    st.session_state["outcome"] = str(imported)
    if imported.event.id != event.id and event.revision:
        session.go_to(session.link_to(event.revision, imported.event.id), {})
