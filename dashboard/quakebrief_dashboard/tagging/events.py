"""Starting an event, and getting phones to it."""

from datetime import UTC, datetime, timedelta, tzinfo
from zoneinfo import ZoneInfo

import streamlit as st

from quakebrief.briefing import event_link, qr_svg
from quakebrief.core import InputError
from quakebrief.formats import in_utc
from quakebrief.presenting.tagging import Clock
from quakebrief.study import time_zones
from quakebrief.workspace import Event, Workspace, check_new_event, event_passcode, start_event, use_revision
from quakebrief_dashboard import session
from quakebrief_dashboard.access.addresses import is_local, phone_address, phone_addresses
from quakebrief_dashboard.access.gate import has_passcodes
from quakebrief_dashboard.common.sections import errors_shown
from quakebrief_dashboard.common.text import markdown
from quakebrief_dashboard.scenario.address import reset
from quakebrief_dashboard.scenario.values import further_controls
from quakebrief_dashboard.session import Choices
from quakebrief_dashboard.tagging.occasion import Occasion, studys_time
from quakebrief_dashboard.workspace.desk import Link
from quakebrief_dashboard.workspace.saving import revision_for_an_event

_RECENT = timedelta(days=365)  # An older earthquake is being replayed, from now.


def show_event_button(choices: Choices, occasion: Occasion) -> None:
    """Its dialog stays open while the page behind it takes in new records."""
    state = st.session_state
    is_practice = occasion.event.is_practice
    if st.button(
        "Start an event" if is_practice else "Invite inspectors", icon=":material/qr_code_2:", width="stretch"
    ):
        state["dialog_of"] = occasion.event.id
    if state.get("dialog_of") != occasion.event.id:
        _close()
    elif is_practice:
        _start(choices, occasion)
    else:
        _invite(occasion.event)


def _close() -> None:
    st.session_state.pop("dialog_of", None)


@st.dialog("Start a drill, or a real earthquake", on_dismiss=_close)
def _start(choices: Choices, occasion: Occasion) -> None:
    st.caption(
        "The study and the earthquake on your screen are saved for this event, and everybody in it sees those."
    )
    zone, named = occasion.clock.zone, None
    if not choices.study.settings.time_zone:
        zones = time_zones()
        own = zones.index(str(zone)) if str(zone) in zones else None
        named = st.selectbox(
            "Its time zone, for everybody's dates and placards",
            zones,
            own,
            on_change=reset,
            args=("event_time",),
        )
        zone = ZoneInfo(named) if named else zone
    if struck := studys_time(choices.study):
        st.caption(f"The study's earthquake struck on {Clock(zone=zone).moment(struck)}.")
    usual = struck.astimezone(zone) if struck and datetime.now(UTC) - struck < _RECENT else datetime.now(zone)
    st.session_state.setdefault("event_time", usual.replace(tzinfo=None, second=0, microsecond=0))
    with st.form("new_event", border=False):
        st.text_input("Name of the event", key="event_name", max_chars=80)
        kinds = {False: "A drill", True: "A real earthquake"}
        st.radio(
            "It is", list(kinds), index=None, format_func=kinds.__getitem__, key="event_real", horizontal=True
        )
        st.datetime_input(markdown(f"When it struck, by the clocks of {zone}"), key="event_time", step=60)
        st.form_submit_button(
            "Start the event", type="primary", on_click=_start_event, args=(choices, zone, named)
        )
    if error := st.session_state.pop("event_error", None):
        with errors_shown():
            raise error
    if "outcome" in st.session_state:
        st.rerun()  # The whole page, since a dialog runs by itself.


def _start_event(choices: Choices, zone: tzinfo, named_zone: str | None) -> None:
    state = st.session_state
    name, is_real, origin = (
        state["event_name"],
        state["event_real"],
        in_utc(state["event_time"].replace(tzinfo=zone)),
    )
    workspace = Workspace()
    try:
        if is_real is None:
            raise InputError("it must be a drill or a real earthquake", "Choose one.")
        check_new_event(workspace, session.desk().event.entry.study_id, name, is_real, origin)
        entry = start_event(workspace, revision_for_an_event(choices, named_zone), name, is_real, origin)
    except InputError as error:
        state["event_error"] = error
        return
    outcome = f"{entry.name} has started. Press Invite inspectors for its QR code."
    session.go_to(Link(event=entry.id), further_controls(choices.controls), outcome)


@st.dialog("Invite inspectors", on_dismiss=_close)
def _invite(event: Event) -> None:
    workspace = Workspace()
    if event.entry.revision_id is None and event.revision:
        use_revision(workspace, event.revision, event.id)  # From now on, everybody in it sees this one.
    addresses = phone_addresses()
    if len(addresses) > 1:
        st.selectbox(
            "This computer's address on the phones' network",
            addresses,
            key="address",
            persist_state="session",
        )
    link = event_link(phone_address(), event)
    if is_local(link):
        st.warning(
            "Phones cannot reach this address. Start the dashboard with: quakebrief dashboard --host 0.0.0.0"
        )
    st.image(qr_svg(link), width=240)
    st.code(link, language=None, wrap_lines=True)
    if has_passcodes():
        passcode = st.empty()
        renew = st.button("Make a new passcode, and shut out every phone", type="tertiary")
        with passcode.container(key="event_passcode"):
            st.markdown(
                markdown(
                    f"The inspectors' passcode. It opens the inspections of {event.name}, and nothing else."
                )
            )
            st.code(event_passcode(workspace, event.id, renew), language=None)
    st.caption("To start another event, choose None under Event in the side panel.")
