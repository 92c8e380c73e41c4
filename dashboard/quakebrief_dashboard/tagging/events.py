"""Starting an event, and getting phones to it."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta, tzinfo
from zoneinfo import ZoneInfo

import streamlit as st

from quakebrief.core import InputError, date_order, english, say, say_as, translated
from quakebrief.formats import in_utc
from quakebrief.presenting.tagging import Clock, zone_place
from quakebrief.study import time_of_day_at, time_zones
from quakebrief.workspace import Event, Workspace, check_new_event, start_event
from quakebrief_dashboard import session
from quakebrief_dashboard.access.inviting import show_invitation
from quakebrief_dashboard.common.sections import errors_shown
from quakebrief_dashboard.common.text import markdown
from quakebrief_dashboard.scenario.address import reset
from quakebrief_dashboard.scenario.values import further_controls
from quakebrief_dashboard.session import Choices
from quakebrief_dashboard.tagging.occasion import Occasion, studys_time
from quakebrief_dashboard.workspace.desk import Link
from quakebrief_dashboard.workspace.saving import revision_for_an_event

_RECENT = timedelta(days=365)  # An older earthquake is being replayed, from now.
_INVITATIONS = {"tagging": english("Invite inspectors"), "reports": english("Invite districts and hospitals")}


def show_event_button(choices: Choices, occasion: Occasion, page: str = "tagging") -> None:
    """Its dialog stays open while the page behind it takes in new records."""
    state = st.session_state
    is_practice = occasion.event.is_practice
    label = say("Start an event") if is_practice else translated(_INVITATIONS[page])
    if st.button(label, icon=":material/qr_code_2:", width="stretch"):
        state["dialog_of"] = occasion.event.id
    if state.get("dialog_of") != occasion.event.id:
        _close()
    elif is_practice:
        st.dialog(say("Start a drill, or a real earthquake"), on_dismiss=_close)(_start)(choices, occasion)
    else:
        st.dialog(say("Invite others"), on_dismiss=_close)(_invite)(occasion.event, page)


def _close() -> None:
    st.session_state.pop("dialog_of", None)


def _start(choices: Choices, occasion: Occasion) -> None:
    st.caption(
        say(
            "The study and the earthquake on your screen are saved for this event, and everybody "
            "in it sees those. A real earthquake's time also sets the time of day."
        )
    )
    zone, named = occasion.clock.zone, None
    if not choices.study.settings.time_zone:
        zones = time_zones()
        own = zones.index(str(zone)) if str(zone) in zones else None
        named = st.selectbox(
            say("Its time zone, for everybody's dates and placards"),
            zones,
            own,
            placeholder=say("Choose a time zone"),
            on_change=reset,
            args=("event_time",),
        )
        zone = ZoneInfo(named) if named else zone
    if struck := studys_time(choices.study):
        st.caption(say("The study's earthquake struck on {moment}.", moment=Clock(zone=zone).moment(struck)))
    usual = struck.astimezone(zone) if struck and datetime.now(UTC) - struck < _RECENT else datetime.now(zone)
    st.session_state.setdefault("event_time", usual.replace(tzinfo=None, second=0, microsecond=0))
    with st.form("new_event", border=False):
        st.text_input(say("Name of the event"), key="event_name", max_chars=80)
        kinds = {False: say("A drill"), True: say("A real earthquake")}
        st.radio(
            say_as("kind of event", "It is"),
            list(kinds),
            index=None,
            format_func=kinds.__getitem__,
            key="event_real",
            horizontal=True,
        )
        st.datetime_input(
            markdown(say("When it struck, by the clocks of {zone}", zone=zone_place(zone))),
            key="event_time",
            step=60,
            format=date_order(),
        )
        st.form_submit_button(
            say("Start the event"), type="primary", on_click=_start_event, args=(choices, zone, named)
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
            raise InputError(english("it must be a drill or a real earthquake"), english("Choose one."))
        check_new_event(workspace, session.desk().event.entry.study_id, name, is_real, origin)
        period, exposure = time_of_day_at(state["event_time"].hour), choices.base.exposure
        if is_real and exposure and period in exposure.times:  # A drill may play any hour.
            choices = replace(choices, scenario=replace(choices.scenario, time_of_day=period))
        entry = start_event(workspace, revision_for_an_event(choices, named_zone), name, is_real, origin)
    except InputError as error:
        state["event_error"] = error
        return
    outcome = say("{event} has started. Press Invite for its QR code.", event=entry.name)
    session.go_to(Link(event=entry.id), further_controls(choices.controls), outcome)


def _invite(event: Event, page: str) -> None:
    show_invitation(event, page)
    st.caption(say("To start another event, choose None under Event in the side panel."))
