"""The form on which a district or a hospital reports. It fits a phone."""

import streamlit as st

from quakebrief.core import InputError, english, say, say_as, translated
from quakebrief.presenting.casualties import HEALTH
from quakebrief.presenting.reports import (
    fall_doubt,
    report_words,
    standing_reports,
    theatre_doubt,
    thing_words,
)
from quakebrief.presenting.study import place_name
from quakebrief.study import THEATRES, Report
from quakebrief.workspace import Event, FieldReport, Workspace, new_id, save_reports, withdraw_report
from quakebrief_dashboard.common.counts import count_box, typed_count
from quakebrief_dashboard.common.text import findable, markdown


def show_report_form(event: Event) -> None:
    state, reportable = st.session_state, event.study.reportable
    st.subheader(say("Send a report"))
    is_hospital = bool(reportable.get(THEATRES)) and st.segmented_control(
        say_as("sender", "From"),
        [False, True],
        default=False,
        format_func=lambda hospital: say("A hospital") if hospital else say("A district"),
        required=True,
        key="reporter",
        label_visibility="collapsed",
        width="stretch",
    )
    counted = (THEATRES,) if is_hospital else ("fatality", event.study.collapse_state, *list(HEALTH)[1:])
    things = [each for each in counted if each and each in reportable]
    if not things:
        st.info(say("This study has nothing that a district could report."))
        return
    kind = english("Hospital") if is_hospital else english("District")
    place = st.selectbox(
        translated(kind),
        sorted(reportable[things[0]]),
        index=None,
        format_func=lambda name: findable(place_name(name)),
        placeholder=say("Type or choose"),
        key=f"reporting {kind}",
    )
    if place is None:
        return
    # A new one after each save empties the form, and makes a double tap save once.
    sending = state.setdefault("sending", new_id()) + place
    with st.form("report", border=False, enter_to_submit=False):
        if not is_hospital:
            st.caption(
                say(
                    '"At least": counted so far. "About": your guess at the final number. Leave unknowns blank.'
                )
            )
        for what in things:
            _show_count(what, sending)
        st.text_input(
            say("Your name (needed)") if event.is_real else say("Your name"),
            key="inspector",
            max_chars=80,
            persist_state="session",
        )
        st.form_submit_button(
            say("Send the report"),
            type="primary",
            width="stretch",
            on_click=_send,
            args=(event, place, things, sending),
        )
    _show_outcome()
    _show_standing(event, place)


def _show_count(what: str, sending: str) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
        meaning = translated(HEALTH[what].meaning) if what in HEALTH else None
        count_box(thing_words(what), f"count {what} {sending}", meaning=meaning)
        if what != THEATRES:
            st.segmented_control(
                say("{thing}: how sure", thing=thing_words(what)),
                [True, False],
                default=True,
                format_func=lambda is_least: say("At least") if is_least else say_as("roughly", "About"),
                required=True,
                key=f"kind {what} {sending}",
                label_visibility="collapsed",
            )


def _send(event: Event, place: str, things: list[str], sending: str) -> None:
    state = st.session_state
    try:
        reports = [
            Report.told(place, what, typed_count(typed), state.get(f"kind {what} {sending}", False))
            for what in things
            if (typed := state.get(f"count {what} {sending}", "").strip())
        ]
        save_reports(Workspace(), event, reports, state["inspector"], sending)
    except InputError as error:
        state["report_outcome"] = error
        return
    said = [
        f"{report_words(each)}.{theatre_doubt(event.study, each)}{fall_doubt(event, each)}"
        for each in reports
    ]
    state.update(sending=new_id(), report_outcome=" ".join([say("Saved."), *said]))


def _show_outcome() -> None:
    outcome = st.session_state.pop("report_outcome", None)
    if isinstance(outcome, InputError):
        st.error(markdown(say("NOT saved: {problem}", problem=outcome)))
    elif outcome:
        st.success(markdown(outcome))


def _show_standing(event: Event, place: str) -> None:
    standing = [each for each in standing_reports(event) if each.report.area == place]
    if standing:
        st.caption(
            say("These stand. A new figure replaces the old one, so give the total, and not the increase.")
        )
    for each in standing:
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.markdown(markdown(report_words(each.report)), width="stretch")
            st.button(say("Withdraw"), key=f"withdraw {each.key}", on_click=_withdraw, args=(each,))


def _withdraw(wrong: FieldReport) -> None:
    try:
        withdraw_report(Workspace(), wrong.key)
        st.session_state["report_outcome"] = say("Withdrawn. {report}.", report=report_words(wrong.report))
    except InputError as error:
        st.session_state["report_outcome"] = error
