"""An exercise's messages on the screen, and the controller's editor of them."""

import html
from collections.abc import Iterable
from typing import Any

import streamlit as st

from quakebrief.briefing import message_table, role_name, slip_heading
from quakebrief.core import english, say, say_as, translated
from quakebrief.drill import EVERYONE, KINDS, OBJECTIVES, ROLES, Message, read_messages, unspoken_figures
from quakebrief.formats import csv_bytes
from quakebrief.study import Study
from quakebrief.workspace import Exercise, Workspace, edit_messages
from quakebrief_dashboard.common.sections import errors_shown, offer_download, show_cautions

_FIRST_ROW = 2  # As errors and spreadsheets count them.

_KINDS = {"message": english("Message"), "decision": english("Decision")}
_FIGURES = {
    "dead_at_least": english("Dead, at least"),
    "dead_about": english("Dead, about"),
    "collapsed_about": english("Collapsed, about"),
    "theatres": english("Working theatres"),
}


def show_messages(numbered: Iterable[tuple[int, Message]], with_actions: bool = False) -> None:
    cards = []
    for number, each in numbered:
        heading = f"{slip_heading(number, each)} · {each.sender} → {role_name(each.role)}"
        expected = say("Expected: {action}", action=each.action)
        action = f"<p><i>{html.escape(expected)}</i></p>" if with_actions and each.action else ""
        cards.append(
            f'<div class="message{" decision" * each.is_decision}"><small>{html.escape(heading)}</small>'
            f"<p>{html.escape(each.words)}</p>{action}</div>"
        )
    if cards:
        st.html("".join(cards))


def show_message_editor(latest: Exercise, study: Study) -> None:
    """It keeps to the edition that it opened with, so that another controller's save wipes no typing."""
    editing = f"editing {latest.event_id}"
    exercise: Exercise = st.session_state.setdefault(editing, latest)
    if exercise.edition != latest.edition:
        st.warning(say("Somebody else has changed the messages since you opened these."))
        st.button(say("Load theirs, and lose my changes"), on_click=st.session_state.pop, args=(editing,))
    st.caption(
        say(
            "Change cells, add rows or delete them, then save. A time is in hours and minutes since the "
            "earthquake. The players' estimate follows the place and the last four columns, and not the "
            "words."
        )
    )
    table = message_table(exercise.messages)
    table.insert(0, "row", range(_FIRST_ROW, _FIRST_ROW + len(table)))
    errors = st.container()
    with st.form("message_editor", border=False):
        edited = st.data_editor(
            table,
            column_config=_columns(study),
            num_rows="dynamic",
            hide_index=True,
            row_height=70,
            height=520,
            placeholder="",
            key=f"messages {exercise.edition}",
        ).drop(columns="row")
        upload = st.file_uploader(
            say("Or replace them all with an edited messages.csv"), key=f"message file {exercise.edition}"
        )
        is_saved = st.form_submit_button(say("Save the messages"), type="primary")
    offer_download(lambda: edited, "messages")
    show_cautions(unspoken_figures(exercise.messages))
    if is_saved:
        with errors, errors_shown():
            data, file = (
                (upload.getvalue(), upload.name) if upload else (csv_bytes(edited), say("the messages"))
            )
            edit_messages(Workspace(), exercise, read_messages(data, file, study))
            del st.session_state[editing]
            st.session_state["outcome"] = say(
                "The messages are saved. The kit and the players' screens follow them."
            )
            st.rerun()


def _columns(study: Study) -> dict[str, Any]:
    places = sorted({place for each in study.reportable.values() for place in each})
    columns = st.column_config
    return {
        "row": columns.NumberColumn(say("Row"), pinned=True, disabled=True, width=45),
        "time": columns.TextColumn(say_as("a message", "Time"), pinned=True, width=60),
        "kind": columns.SelectboxColumn(
            say("Kind"),
            options=KINDS,
            default=KINDS[0],
            format_func=lambda kind: translated(_KINDS[str(kind)]),
        ),
        "sender": columns.TextColumn(say_as("a message", "From"), width=150),
        "to": columns.SelectboxColumn(
            say_as("a message", "To"),
            options=(*ROLES, EVERYONE),
            default=EVERYONE,
            width=170,
            format_func=lambda role: role_name(str(role)),
        ),
        "words": columns.TextColumn(say_as("a message", "Words"), width="large"),
        "expected_action": columns.TextColumn(say("Expected action"), width="medium"),
        "objective": columns.SelectboxColumn(say("Objective"), options=OBJECTIVES, default=OBJECTIVES[0]),
        "place": columns.SelectboxColumn(say("Place"), options=places),
        **{name: columns.NumberColumn(translated(label)) for name, label in _FIGURES.items()},
    }
