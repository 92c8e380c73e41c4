"""An event's records: the history, the offline form, importing, and a day's placards."""

from datetime import datetime

import pandas as pd
import streamlit as st

from quakebrief.briefing import placards_pdf, posted_on
from quakebrief.core import InputError, date_order, english, say, say_count, translated
from quakebrief.presenting.workspace import record_rows
from quakebrief.tagging import Tags
from quakebrief.workspace import Event, Workspace, import_records, offline_form, records_table
from quakebrief_dashboard import session
from quakebrief_dashboard.access.addresses import phone_address
from quakebrief_dashboard.common.sections import offer_download, offer_file, show_grid
from quakebrief_dashboard.common.text import markdown
from quakebrief_dashboard.tagging.occasion import Occasion

_MOST_ROWS = 500


def show_records(occasion: Occasion, tags: Tags | None, is_experiment: bool) -> None:
    event = occasion.event
    st.caption(
        say(
            "Records in {event}: {count:,}. Nothing is ever changed or removed: a correction is a new record.",
            event=markdown(event.entry.shown_name),
            count=len(event.records),
        )
    )
    if event.records:
        show_grid(pd.DataFrame(record_rows(event, occasion.clock, _MOST_ROWS)))
        offer_download(lambda: records_table(event), "inspections", say("Export them all as CSV"))
    offline, importing, printing = st.columns(3, gap="medium")
    with offline:
        st.markdown(f"**{say('With no connection')}**")
        st.caption(
            say("Upload this form to KoboToolbox or ODK Central. Their apps inspect offline, and send later.")
        )
        offer_file(say("The offline form (XLSForm)"), lambda: offline_form(event), "inspection-form.xlsx")
    with importing, st.form("import_records", clear_on_submit=True, border=False):
        st.file_uploader(say("**Import** a Kobo or ODK Central export, or our CSV"), key="records_file")
        st.form_submit_button(say("Import"), on_click=_import, args=(event,))
    with printing:
        heading = say("A day's placards")
        st.markdown(f"**{heading}**")
        if is_experiment:
            st.caption(say("To print them, go back to now, and to the event's own study."))
        elif tags:
            _show_printing(tags, occasion)
    if "outcome" in st.session_state:
        st.rerun()  # The whole page, since this tab can run by itself.


def _show_printing(tags: Tags, occasion: Occasion) -> None:
    clock = occasion.clock
    names = posted_on(
        tags,
        clock,
        st.date_input(
            say("Posted on"), datetime.now(clock.zone).date(), key="placard_date", format=date_order()
        ),
    )
    address = phone_address()
    if names:
        label = say_count("Print {count:,} placard", "Print {count:,} placards", len(names))
        offer_file(label, lambda: placards_pdf(tags, names, occasion.event, clock, address), "placards.pdf")
    else:
        st.caption(say("None that still stands was posted on that day."))


def _import(event: Event) -> None:
    upload = st.session_state["records_file"]
    try:
        if upload is None:
            raise InputError(english("no file was chosen"), english("Choose one, then press Import."))
        imported = import_records(Workspace(), event, upload.getvalue(), upload.name)
    except InputError as error:
        st.session_state["outcome"] = error
        return
    st.session_state["outcome"] = translated(str(imported))
    if imported.event.id != event.id and event.revision:
        session.go_to(session.link_to(event.revision, imported.event.id), {})
