"""The survey file, and what its columns mean: guessed, shown, and open to change."""

import hashlib
from dataclasses import replace

import pandas as pd
import streamlit as st

from quakebrief.core import InputError
from quakebrief.fragility import EXAMPLE_NAME, synthetic_survey
from quakebrief.study import Form, Layout, Survey, SurveyFile, number_states, read_survey
from quakebrief_dashboard import results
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
        st.dataframe(pd.DataFrame(file.preview()), hide_index=True)
        layout = _edited(file, guess, digest)
    if upload.name == EXAMPLE_NAME:
        note.caption(
            "**This is a synthetic example: no building in it is real.** Upload your own survey above."
        )
    else:
        note.caption(markdown(f"{upload.name} is read with the {layout}."))
    return digest, results.remembered(
        ("survey", digest, layout),
        "Reading the survey",
        lambda _: read_survey(file, layout),
        lambda _: len(upload.data),
    )


def _opened(upload: Upload) -> tuple[SurveyFile, Layout]:
    file = SurveyFile(upload.data, upload.name)
    return file, replace(file.guess(), by=file.class_candidate())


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
        total = one("Number of buildings in the row", guess.total)
        if form != "buildings":
            return Layout(
                form, im, None, several("Damage columns, mildest first", headings, guess.columns), total, by
            )
        state = one("Damage state", guess.state)
        labels = file.labels(state) if state else []
        order = tuple[str, ...]()
        if state and 0 < len(labels) <= _MOST_LABELS:
            usual = _usual_order(labels)
            chosen = several("States, mildest first", labels, usual, state)
            order = () if list(chosen) == usual else chosen
    return Layout(form, im, state, (), total, by, order)


def _usual_order(labels: list[str]) -> list[str]:
    try:
        return sorted(labels, key=number_states(labels).__getitem__)
    except InputError:
        return []
