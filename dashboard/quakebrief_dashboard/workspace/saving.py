"""Saving the study by name, which shares it."""

import re
from dataclasses import replace

import streamlit as st

from quakebrief.core import InputError, english, say, translated
from quakebrief.scenario import Scenario, adopted, screen_zip
from quakebrief.study import Study, edited
from quakebrief.workspace import (
    Revision,
    Saved,
    Workspace,
    current_revision,
    discard_draft,
    free_name,
    save_for_an_event,
    save_new_study,
    save_revision,
)
from quakebrief_dashboard import session
from quakebrief_dashboard.common.sections import errors_shown, offer_file
from quakebrief_dashboard.common.text import markdown
from quakebrief_dashboard.scenario.values import further_controls
from quakebrief_dashboard.session import Choices
from quakebrief_dashboard.workspace.desk import Desk, Link


def show_saving(choices: Choices) -> None:
    desk = session.desk()
    in_event = not desk.event.is_practice
    is_new = desk.base is None or (_is_built_in(desk.base) and not in_event)
    usual = free_name(Workspace(), desk.study.name, translated) if is_new else desk.study.name
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.text_input(
            say("The study's name"), usual, max_chars=80, key=f"name {desk.snapshot} {usual}", width=280
        ).strip()
        with_panel = choices.study is not choices.base and st.checkbox(
            say("With the side panel's changes"),
            not in_event,
            key=f"with the panel {desk.snapshot} {in_event}",
        )
        is_unchanged = not (desk.draft or with_panel or is_new) and name == desk.study.name
        label = say("Save for everybody in the event") if in_event else say("Save and share")
        save = st.button(label, type="primary", disabled=is_unchanged)
        as_new = not is_new and st.button(say("Save as a new study"))
    with st.container(horizontal=True, vertical_alignment="center"):
        file = re.sub(r"\W+", "-", desk.study.name).strip("-").lower() or "study"
        further = further_controls(choices.controls)
        offer_file(
            say("Download what is on the screen"),
            lambda: screen_zip(choices.base, choices.scenario, further),
            f"{file}.zip",
        )
        if session.study_before():
            st.button(
                say("Undo the last change"),
                icon=":material/undo:",
                type="tertiary",
                on_click=session.undo_change,
            )
        if desk.draft:
            with st.popover(say("Discard the draft"), type="tertiary", icon=":material/delete:"):
                st.button(say("Yes, discard it for good"), on_click=session.discard_changes)
    if (revision := desk.event.revision) and not revision.built_in:
        st.caption(
            markdown(
                say("Revision {number}. {note_words}.", number=revision.number, note_words=revision.note)
            )
        )
    if save or as_new:
        with errors_shown():
            study = adopted(choices.base, choices.scenario if with_panel else Scenario())
            share(_named(study, name), is_new or as_new)
            if with_panel:
                st.session_state["controls_to_set"] = further
            st.rerun()


def share(study: Study, as_new: bool = False) -> None:
    """Save it, go to what was saved, and say what happened."""
    desk = session.desk()
    event_id = None if as_new or desk.event.is_practice else desk.event.id
    revision, rival = saved_from(desk, study, as_new, event_id)
    if rival:
        session.go_to(Link.of(revision, is_fixed=True))
        st.session_state["rivalry"] = revision, rival, event_id
    else:
        reach = (
            say("Everybody in {event} now sees it.", event=desk.event.name)
            if event_id
            else say("This page's link now opens it for others.")
        )
        saved = say("Saved {study}, revision {number}.", study=revision.name, number=revision.number)
        session.go_to(session.link_to(revision, event_id), outcome=f"{saved} {reach}")


def saved_from(desk: Desk, study: Study, as_new: bool = False, event_id: str | None = None) -> Saved:
    workspace = Workspace()
    if desk.base and not as_new:
        saved = save_revision(workspace, study, desk.base, event_id)
    else:
        saved = Saved(save_new_study(workspace, study, None if desk.base else desk.event.entry.study_id))
    if desk.draft:
        discard_draft(workspace, desk.draft)
    return saved


def revision_for_an_event(choices: Choices, zone: str | None) -> Revision:
    """What is on the screen, saved if need be, since a draft or a side panel reaches nobody else."""
    desk, workspace = session.desk(), Workspace()
    study = adopted(choices.base, replace(choices.scenario, retrofit=None))
    study = edited(study, {}, time_zone=zone) if zone else study
    if desk.base is None:
        return saved_from(desk, _named(study, free_name(workspace, study.name))).revision
    if study is choices.base and not desk.draft:
        return desk.base
    revision = save_for_an_event(workspace, study, desk.base)
    if desk.draft:
        discard_draft(workspace, desk.draft)
    return revision


def _is_built_in(revision: Revision) -> bool:
    current = current_revision(Workspace(), revision.study_id)
    return bool(current and current.built_in)


def _named(study: Study, name: str) -> Study:
    if not name:
        raise InputError(english("the study needs a name"), english("Type one."))
    return study if name == study.name else edited(study, {}, name=name)
