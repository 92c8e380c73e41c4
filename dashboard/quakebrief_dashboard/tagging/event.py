"""Which event the inspections belong to, and which day it is."""

import math
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta, tzinfo
from functools import cached_property

import streamlit as st

from quakebrief.core import InputError
from quakebrief.formats import in_utc
from quakebrief.presenting.tagging import Clock, local_zone
from quakebrief.study import Study
from quakebrief.tagging import DAYS
from quakebrief.workspace import Event, InspectionStore, Record, import_records, origin_of, records_table
from quakebrief_dashboard import session
from quakebrief_dashboard.common.sections import errors_shown, offer_download
from quakebrief_dashboard.common.text import markdown
from quakebrief_dashboard.scenario.address import keep_in_link, start_from_link
from quakebrief_dashboard.session import Choices

PRACTICE = "Practice"
NOW = "now"
_STEPS_A_DAY = 100
_CLOCK_SLACK = timedelta(minutes=5)
_RECENT = timedelta(days=365)  # An older earthquake is being replayed, from now.
_SLIDER_DAYS = (*range(15), 21, 30, 45, 60, 90, 120, 180, 270, 365, 548, 730, 1095, 1826, int(DAYS[-1]))


@dataclass(frozen=True)
class Occasion:
    """The chosen event with its records, and the ``clock`` that gives local dates to its days."""

    event: Event
    records: list[Record]
    clock: Clock

    @cached_property
    def now(self) -> float | None:
        """Days since a named event struck. It is rounded up, so that the latest aftershock counts."""
        if self.event.origin is None or self.clock.origin is None:
            return None
        elapsed = (datetime.now(UTC) - self.clock.origin) / timedelta(days=1)
        return math.ceil(elapsed * _STEPS_A_DAY) / _STEPS_A_DAY if 0 <= elapsed <= DAYS[-1] else None

    def day(self, chosen: int | str | None) -> float:
        """The day that a value of the slider stands for."""
        if isinstance(chosen, int):
            return chosen
        return 1 if self.now is None else self.now


def choose_event(study: Study) -> Occasion:
    events = _events(study)
    start_from_link("event", events.keys(), PRACTICE)
    name = st.selectbox(
        "Event",
        list(events),
        format_func=lambda name: f"{name} ({'REAL earthquake' if events[name].is_real else 'drill'})",
        key="event",
        persist_state="session",
        on_change=_back_to_today,
    )
    keep_in_link("event", name if name != PRACTICE else None)
    return open_occasion(study)


def open_occasion(study: Study) -> Occasion:
    events = _events(study)
    event = events.get(st.session_state.get("event", PRACTICE), events[PRACTICE])
    clock = Clock(origin_of(event, study), local_zone(study, st.context.timezone))
    return Occasion(event, InspectionStore().records(event), clock)


def _events(study: Study) -> dict[str, Event]:
    return {each.name: each for each in (Event(study.name, PRACTICE), *InspectionStore().events(study.name))}


def choose_day(occasion: Occasion) -> float:
    default = 1 if occasion.now is None else NOW
    linked = st.query_params.get("day", "")
    wanted = [int(linked)] if linked.isdecimal() and len(linked) < 5 and int(linked) <= DAYS[-1] else []
    days = sorted({*_SLIDER_DAYS, *wanted, default}, key=lambda each: (occasion.day(each), each == NOW))
    start_from_link("day", days, default)
    chosen = st.select_slider("Days after the earthquake", days, key="day", persist_state="session")
    keep_in_link("day", str(chosen) if chosen != default else None)
    return occasion.day(chosen)


def warn_of_what_ifs(choices: Choices, occasion: Occasion, day: float) -> bool:
    """Advice in a real event must not rest, unnoticed, on somebody's experiment. Says whether it does."""
    slot = st.container(key="what_ifs")
    if not occasion.event.is_real:
        return False
    is_changed = choices.study.settings.earthquake != choices.base.settings.earthquake
    if is_changed:
        slot.warning(
            "This is a real event, but the earthquake here is not the study's own. Check it before acting on any tag."
        )
    elif choices.base.fingerprint != session.shared_study().fingerprint:
        slot.warning(
            "This is a real event, but the study was changed in this tab. Other people see other tags."
        )
    if (struck := _studys_time(choices.base)) and struck != occasion.clock.origin:
        slot.warning(
            f"The study's earthquake struck on {occasion.clock.moment(struck)}, and this event gives another "
            "time, so its days and aftershocks may be wrong. If they are the same, start an event with that time."
        )
    is_another_day = day != occasion.day(NOW)
    if is_another_day:
        slot.warning(f"This is a real event, and you are looking at day {day}, and not at now.")
    return is_changed or is_another_day


def _studys_time(study: Study) -> datetime | None:
    """When its earthquake struck, if that is one which has happened."""
    earthquake = study.settings.earthquake
    time = in_utc(earthquake.time) if earthquake and earthquake.time else None
    return time if time and time <= datetime.now(UTC) else None


def show_records(study: Study, occasion: Occasion) -> None:
    """The whole history, its export and import, and starting a new event."""
    table = records_table(occasion.event, occasion.records)
    st.caption(
        f"{len(table):,} records in {markdown(occasion.event.name)}. Nothing is ever changed or removed: "
        "a correction is a new record."
    )
    if len(table):
        st.dataframe(table.iloc[::-1], hide_index=True)
        offer_download(lambda: table, "inspections", "Export as CSV")
    left, right = st.columns(2, gap="medium")
    with left, st.form("new_event"):
        st.text_input("Name of a new event", key="event_name", max_chars=80)
        st.radio(
            "It is",
            (False, True),
            format_func=("A drill", "A real earthquake").__getitem__,
            key="event_real",
            horizontal=True,
        )
        zone = occasion.clock.zone
        struck = _studys_time(study)
        is_recent = struck and datetime.now(UTC) - struck < _RECENT
        usual = struck.astimezone(zone) if struck and is_recent else datetime.now(zone)
        st.session_state.setdefault("event_time", usual.replace(tzinfo=None, second=0, microsecond=0))
        st.datetime_input(markdown(f"When it struck, by the clocks of {zone}"), key="event_time", step=60)
        st.form_submit_button("Start the event", on_click=_start_event, args=(study, zone))
    with right, st.form("import_records", clear_on_submit=True):
        st.file_uploader("Import records", key="records_file", max_upload_size=50)
        st.form_submit_button("Import", on_click=_import, args=(study, occasion.event))
    if "outcome" in st.session_state:
        st.rerun()  # The whole page, since this tab can run by itself.


def show_outcome() -> None:
    """What the last button did. Those buttons act before the page is drawn, so that it shows their effect."""
    outcome = st.session_state.pop("outcome", None)
    with st.container(key="outcome_note"), errors_shown():
        if isinstance(outcome, InputError):
            raise outcome
        if outcome:
            st.success(markdown(outcome))


def _start_event(study: Study, zone: tzinfo) -> None:
    state = st.session_state
    name = " ".join(st.session_state["event_name"].split())
    try:
        if not name or name.casefold() == PRACTICE.casefold():
            raise InputError("the event needs a name of its own", "Type one.")
        origin = in_utc(state["event_time"].replace(tzinfo=zone))
        if state["event_real"] and origin > datetime.now(UTC) + _CLOCK_SLACK:
            raise InputError(
                "a real earthquake cannot have struck in the future", "Check the time and its zone."
            )
        InspectionStore().save(Event(study.name, name, state["event_real"], origin))
        _switch_to(
            InspectionStore().event(study.name, name),
            f"{name} is open. Share this page's link with the inspectors.",
        )
    except InputError as error:
        state["outcome"] = error


def _import(study: Study, default: Event) -> None:
    upload = st.session_state["records_file"]
    try:
        if upload is None:
            raise InputError("no file was chosen", "Choose one, then press Import.")
        event, added = import_records(InspectionStore(), study, upload.getvalue(), upload.name, default)
        _switch_to(
            InspectionStore().event(study.name, event.name),
            f"Added {added:,} new record{'s' * (added != 1)} to {event.name}.",
        )
    except InputError as error:
        st.session_state["outcome"] = error


def _switch_to(event: Event, outcome: str) -> None:
    st.session_state.update(event=event.name, outcome=outcome)
    _back_to_today()


def _back_to_today() -> None:
    st.session_state.pop("day", None)
    keep_in_link("day", None)
