"""What every page says first, when there is something to say of the study or the event."""

import streamlit as st

from quakebrief.core import InputError, say, translated
from quakebrief.presenting.workspace import event_choice
from quakebrief.workspace import (
    Revision,
    Workspace,
    current_revision,
    drafts_of,
    event_entries,
    events_of,
    saved_studies,
    use_revision,
)
from quakebrief_dashboard import session
from quakebrief_dashboard.access.cookies import visitor
from quakebrief_dashboard.common.sections import errors_shown
from quakebrief_dashboard.common.text import markdown
from quakebrief_dashboard.workspace.desk import Desk, Link
from quakebrief_dashboard.workspace.saving import revision_for_an_event, share


def show_outcome() -> None:
    """What the last button did. Those buttons act before the page is drawn, so that it shows their effect."""
    outcome = st.session_state.pop("outcome", None)
    with errors_shown():
        if isinstance(outcome, InputError):
            raise outcome
        if outcome:
            st.success(markdown(outcome))


def show_notes(desk: Desk, trouble: InputError | None) -> None:
    show_outcome()
    if trouble:
        news = say(
            "The served study's files have changed and cannot be read, so its last good revision stands."
        )
        st.warning(markdown(f"{news} {trouble}"))
    if (rivalry := st.session_state.get("rivalry")) and rivalry[0] == desk.event.revision:
        _show_rivalry(*rivalry)
    elif desk.draft:
        show_unsent_changes("above")
    elif desk.base:
        _show_newer(desk, desk.base)


def show_unsent_changes(key: str) -> None:
    desk = session.desk()
    if desk.draft and not desk.event.is_practice:
        st.warning(
            markdown(
                say(
                    "Your changes are a private draft. Nobody else in {event} sees them yet.",
                    event=desk.event.entry.shown_name,
                )
            )
        )
        if st.button(say("Send them to everybody in the event"), type="primary", key=f"send {key}"):
            with errors_shown():
                share(desk.study)
                st.rerun()


def choose_event(desk: Desk) -> None:
    """For the side panel, since every page follows it."""
    workspace = Workspace()
    studies = {each.study_id: each.shown_name for each in saved_studies(workspace)}
    own = events_of(workspace, desk.event.entry.study_id, desk.study.name)[1:]
    labels = {"": say("None: only practice")} | {entry.id: event_choice(entry) for entry in reversed(own)}
    for entry in reversed(event_entries(workspace)):
        if entry.revision_id and entry.id not in labels:
            labels[entry.id] = f"{event_choice(entry)}, {studies.get(entry.study_id, '')}"
    if len(labels) > 1:
        st.session_state["event_choice"] = "" if desk.event.is_practice else desk.event.id
        loose = {entry.id for entry in own if not entry.revision_id}
        st.selectbox(
            say("Event"),
            list(labels),
            format_func=labels.__getitem__,
            key="event_choice",
            on_change=_change_event,
            args=(loose,),
        )
    drafts = drafts_of(workspace, visitor())
    if drafts and not desk.draft:
        label = markdown(say("Back to your draft of {study}", study=translated(drafts[0].name)))
        st.button(
            label,
            type="tertiary",
            icon=":material/edit:",
            on_click=session.go_to,
            args=(Link(draft=drafts[0].id), {}),
        )


def _change_event(loose: set[str]) -> None:
    """The ``loose`` events have no revision of their own, so they take the one that is open, saved if need be."""
    desk, chosen = session.desk(), st.session_state["event_choice"]
    if chosen and chosen not in loose:
        session.go_to(Link(event=chosen), {})
    elif chosen:
        session.go_to(
            session.link_to(desk.base or revision_for_an_event(session.choices(), None), chosen), {}
        )
    else:
        current = current_revision(Workspace(), desk.event.entry.study_id)
        session.go_to(Link.of(current) if current else Link(), {})


def _show_rivalry(mine: Revision, theirs: Revision, event_id: str | None) -> None:
    st.warning(
        say(
            "Somebody else saved revision {theirs} after your copy was opened, and it is still "
            "the one that others see. Yours is kept, as revision {mine}, and is shown here. It "
            "lacks their changes.",
            theirs=theirs.number,
            mine=mine.number,
        )
    )
    with st.container(horizontal=True):
        st.button(say("Open theirs"), on_click=session.go_to, args=(session.link_to(theirs, event_id),))
        st.button(say("Use mine for everybody"), on_click=_use, args=(mine, event_id))


def _show_newer(desk: Desk, shown: Revision) -> None:
    current = current_revision(Workspace(), shown.study_id)
    if current is None or current == shown or current.built_in:
        return
    if not desk.event.is_practice and current.id > shown.id:
        news = say(
            "This event uses revision {number} of its study, and there is now a revision {current}.",
            number=shown.number,
            current=current.number,
        )
        lacking = say("It may lack the changes that were made for this event.")
        st.info(news if shown.source else f"{news} {lacking}")
        with st.container(horizontal=True):
            st.button(say("Look at it"), on_click=session.go_to, args=(Link.of(current), {}))
            st.button(say("Use it for everybody in the event"), on_click=_use, args=(current, desk.event.id))
    elif desk.link.revision and not session.open_scenario():
        st.info(
            say(
                "This is revision {number} of the study. Its current one is revision {current}.",
                number=shown.number,
                current=current.number,
            )
        )
        with st.container(horizontal=True):
            st.button(say("Open the current one"), on_click=session.go_to, args=(Link.of(current),))
            st.button(say("Make this one current"), on_click=_use, args=(shown, None))


def _use(revision: Revision, event_id: str | None) -> None:
    st.session_state.pop("rivalry", None)
    try:
        use_revision(Workspace(), revision, event_id)
        session.go_to(
            session.link_to(revision, event_id),
            outcome=say("Others now see revision {number}.", number=revision.number),
        )
    except InputError as error:
        st.session_state["outcome"] = error
