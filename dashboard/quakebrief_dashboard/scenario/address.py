"""The scenario lives in the address bar, so that a copied link restores it."""

from collections.abc import Collection, Sequence
from typing import Any, TypeVar

import streamlit as st

from quakebrief.study import Study
from quakebrief_dashboard import session
from quakebrief_dashboard.common.text import markdown
from quakebrief_dashboard.scenario.values import KEYS, Control, Values, control

Value = TypeVar("Value")


def settle_controls(study: Study) -> dict[str, Control]:
    """Give every control a value that it allows: the visitor's, the link's, or its default."""
    state = st.session_state
    controls: dict[str, Control] = {}
    first_visit = "controls_ready" not in state
    _forget_other_earthquake(study)
    if first_visit and st.query_params.get("study") not in (None, session.link_name()):
        st.query_params.clear()
        st.warning(
            markdown(
                f"That link was for a study that is not here, so this is {study.name}. Open the saved "
                "study on the Study page."
            )
        )
    keep_in_link("study", session.link_name())
    for key in KEYS:
        found = control(key, study, {name: state[name] for name in controls})
        if found is None:
            continue
        controls[key] = found
        if first_visit and key in st.query_params:
            state[key] = _from_link(key, found, st.query_params[key])
        elif key not in state or not found.allows(state[key]):
            state[key] = found.default
    state["controls_ready"] = True
    return controls


def reset(*keys: str) -> None:
    """Send controls back to their defaults."""
    for key in keys:
        st.session_state.pop(key, None)


def start_from_link(key: str, options: Collection[Any], default: Any) -> None:
    """For a page's own control: its first value comes from the link, and one no longer allowed is dropped."""
    state = st.session_state
    text = st.query_params.get(key)
    if key not in state and text is not None:
        state[key] = {str(option): option for option in options}.get(text)
        if state[key] is None:
            st.warning(markdown(f'The link names the {key} "{text[:80]}", which is not here.'))
    if state.get(key) not in options:
        state[key] = default


def keep_in_link(key: str, value: str | None) -> None:
    if value is None:
        st.query_params.pop(key, None)
    elif st.query_params.get(key) != value:
        st.query_params[key] = value


def linked(key: str, options: Sequence[Value]) -> Value:
    """The value of a control that is about to be drawn, kept in the link. The first option is its default."""
    start_from_link(key, options, options[0])
    value: Value = st.session_state[key]
    keep_in_link(key, None if value == options[0] else str(value))
    return value


def write_address(changed: Values) -> None:
    """Only values that differ from their defaults are written, which keeps links short."""
    others = {key: value for key, value in st.query_params.items() if key not in KEYS}
    wanted = {**{key: str(value) for key, value in changed.items()}, **others}
    if wanted != st.query_params.to_dict():
        st.query_params.from_dict(wanted)


def _forget_other_earthquake(study: Study) -> None:
    """Changes that were made to one earthquake are not carried over to another."""
    own = study.settings.earthquake, study.settings.shaking
    if st.session_state.get("controls_for", own) != own:
        reset(*KEYS)
    st.session_state["controls_for"] = own


def _from_link(key: str, found: Control, text: str) -> Any:
    try:
        spelled = {str(option).casefold(): option for option in found.options}
        value = type(found.default)(text) if found.limits else spelled[text.casefold()]
        if found.allows(value):
            return value
    except (ValueError, KeyError):
        pass
    st.warning(
        markdown(
            f'The link sets {key} to "{text[:40]}", which cannot be used. It is {found.default} instead.'
        )
    )
    return found.default
