"""The survey file, and what its columns mean: guessed, shown, and open to change."""

import hashlib
from dataclasses import replace

import pandas as pd
import streamlit as st

from quakebrief.core import Notice, warnings_of
from quakebrief.fragility import EXAMPLE_NAME, synthetic_survey, with_mapped_shaking
from quakebrief.study import Form, Layout, Study, Survey, SurveyFile, guess_layout, read_survey, unknown_codes
from quakebrief_dashboard import results, session
from quakebrief_dashboard.common.text import markdown
from quakebrief_dashboard.common.uploads import Upload, kept_upload

_FORMS: dict[Form, str] = {
    "buildings": "One row a building",
    "counts": "Buildings in each state",
    "exceedance": "Buildings, or shares, in each state or worse",
}
_MOST_LABELS = 20


def choose_survey() -> tuple[str, Survey]:
    """The survey, and a digest that names its content."""
    upload = kept_upload("Your damage survey: CSV or a workbook", "survey") or Upload(
        EXAMPLE_NAME, synthetic_survey()
    )
    digest = hashlib.sha256(upload.name.encode() + upload.data).hexdigest()[:16]
    file, guess = results.remembered(
        ("survey file", digest),
        "Reading the survey",
        lambda _: _opened(upload),
        lambda _: 30 * len(upload.data),
    )
    note = st.empty()
    with st.expander("Check or change the columns", expanded=upload.name != EXAMPLE_NAME):
        notices: list[Notice] = []
        study = session.choices().base
        if measure := _mapped_measure(file, guess, study, digest):
            digest = f"{digest} {study.fingerprint} {measure}"
            file, notices = results.remembered(
                ("mapped survey", digest),
                "Reading the ShakeMap",
                lambda _: with_mapped_shaking(file, study, measure),
                lambda _: 30 * len(upload.data),
            )
            guess = replace(guess_layout(file, (list(file.places)[-1],)), by=guess.by)
        st.dataframe(pd.DataFrame(file.preview()), hide_index=True)
        layout = _edited(file, guess, digest)
    if upload.name == EXAMPLE_NAME:
        note.caption(
            "**This is a synthetic example: no building in it is real.** Upload your own survey above."
        )
    else:
        note.caption(markdown(f"{upload.name} is read with the {layout}."))
    survey = results.remembered(
        ("survey", digest, layout),
        "Reading the survey",
        lambda _: read_survey(file, layout),
        lambda _: len(upload.data),
    )
    return digest, replace(survey, warnings=warnings_of(notices, survey))


def _mapped_measure(file: SurveyFile, guess: Layout, study: Study, digest: str) -> str | None:
    """The measure to read off the study's ShakeMap, if the survey has positions and its user wants that."""
    if not (study.shakemap and file.position_places()):
        return None
    options = [None, *map(str, study.shakemap.medians), "MMI"]
    return st.selectbox(
        "Where the shaking comes from",
        options,
        0 if guess.im else 1,
        format_func=lambda name: f"{name}, from the study's ShakeMap" if name else "A column of the survey",
        key=f"mapped {digest} {study.fingerprint}",
        persist_state="session",
    )


def _opened(upload: Upload) -> tuple[SurveyFile, Layout]:
    file = SurveyFile(upload.data, upload.name)
    return file, replace(guess_layout(file), by=file.class_candidate())


def _edited(file: SurveyFile, guess: Layout, digest: str) -> Layout:
    """Widget keys carry the file's digest, so that each new file starts from its own guess."""
    headings = list(file.places)

    def one(label: str, guessed: str | None) -> str | None:
        options = [None, *headings]
        return st.selectbox(
            label,
            options,
            options.index(guessed),
            format_func=lambda name: name or "(none)",
            key=f"{label} {digest}",
            persist_state="session",
        )

    def several(
        label: str, options: list[str], guessed: tuple[str, ...] | list[str], scope: str = ""
    ) -> tuple[str, ...]:
        return tuple(
            st.multiselect(label, options, guessed, key=f"{label} {digest} {scope}", persist_state="session")
        )

    left, right = st.columns(2)
    with left:
        form = st.selectbox(
            "What a row is",
            list(_FORMS),
            list(_FORMS).index(guess.form),
            format_func=_FORMS.__getitem__,
            key=f"form {digest}",
            persist_state="session",
        )
        im = several("Intensity: one column, or a bin's two edges", headings, guess.im)
        by = one("Class of building", guess.by)
    with right:
        total: str | int | None = one(
            "Number of buildings in the row", guess.total if isinstance(guess.total, str) else None
        )
        if total is None and form != "buildings":
            total = st.number_input(
                "Or one number of buildings, or trials, for every row",
                1,
                value=None,
                key=f"each {digest}",
                persist_state="session",
            )
        if form != "buildings":
            return Layout(
                form, im, None, several("Damage columns, mildest first", headings, guess.columns), total, by
            )
        state = one("Damage state", guess.state)
        labels = file.labels(state) if state else []
        layout = Layout(form, im, state, (), total, by)
        if not (state and 0 < len(labels) <= _MOST_LABELS):
            return layout
        layout = replace(
            layout, leave_out=several('Leave out those that mean "not known"', labels, (), state)
        )
        states = [label for label in labels if label not in layout.leave_out]
        usual = [] if unknown_codes(states) else file.usual_order(layout)
        chosen = several("States, mildest first", states, usual, f"{state} {usual}")
    return layout if list(chosen) == usual else replace(layout, order=chosen)
