"""The side panel: the earthquake, the retrofit lever, and the specialists' settings."""

from collections.abc import Mapping

import streamlit as st

from quakebrief.presenting.casualties import ESTIMATES
from quakebrief.presenting.study import SETTINGS
from quakebrief.scenario import EARTHQUAKE_KEYS
from quakebrief.shaking import MODELS, TITLES, setting_misfit
from quakebrief.study import Study
from quakebrief_dashboard.common.text import markdown
from quakebrief_dashboard.scenario.address import reset, settle_controls, write_address
from quakebrief_dashboard.scenario.picker import pick_position, take_picked_position
from quakebrief_dashboard.scenario.values import Control, choices_from, earthquake_can_change
from quakebrief_dashboard.session import Choices

Controls = Mapping[str, Control]

_ALGORITHMS = {
    "auto": "Automatic, area by area",
    "1": "1: each building (exact, slower)",
    "2": "2: bell curve (fast)",
}


def draw_sidebar(study: Study, snapshot: str) -> Choices:
    take_picked_position()
    with st.container(key="link_notes"):
        controls = settle_controls(study)
    values = {key: st.session_state[key] for key in controls}
    changed = {key: value for key, value in values.items() if value != controls[key].default}
    choices = choices_from(study, snapshot, values, changed)
    with st.sidebar:
        st.subheader("The earthquake")
        if earthquake_can_change(study):
            _earthquake(study, controls, choices, moved=any(key in changed for key in EARTHQUAKE_KEYS))
        elif study.shakes_nobody:
            st.page_link("earthquake/page.py", label="Try another earthquake", icon=":material/public:")
        else:
            st.caption("This study's shaking comes from a file, so its earthquake cannot be moved here.")
        times = controls["time_of_day"].options
        st.segmented_control(
            "Time of day",
            times,
            format_func=str.capitalize,
            key="time_of_day",
            required=True,
            width="stretch",
        )
        st.radio(
            "Casualties on every page follow",
            controls["calibration"].options,
            format_func=ESTIMATES.__getitem__,
            key="calibration",
            help="The Casualties page and the briefing show both, and how each has done.",
        )
        if "retrofit_from" in controls:
            _retrofit(study, controls)
        with st.expander("Models and sampling"):
            _specialist(controls)
    write_address(changed)
    return choices


def _earthquake(study: Study, controls: Controls, choices: Choices, moved: bool) -> None:
    presets = study.settings.presets
    if presets:
        chosen = presets.get(st.session_state["preset"])
        st.selectbox(
            "Start from",
            controls["preset"].options,
            format_func=lambda key: presets[key].name if key else "The study's earthquake",
            key="preset",
            on_change=reset,
            args=EARTHQUAKE_KEYS,
            help=markdown(chosen.note) if chosen else None,
        )
    st.slider("Magnitude", *_limits(controls, "magnitude"), step=0.1, format="%.1f", key="magnitude")
    with st.container(horizontal=True, wrap=False):
        st.number_input("Latitude", *_limits(controls, "lat"), step=0.1, key="lat", help="South is negative.")
        st.number_input("Longitude", *_limits(controls, "lon"), step=0.1, key="lon", help="West is negative.")
    with st.container(horizontal=True, wrap=False, vertical_alignment="bottom"):
        st.number_input("Depth, km", *_limits(controls, "depth_km"), step=5.0, format="%.0f", key="depth_km")
        strike = "The way that the fault runs, in degrees clockwise from north."
        st.number_input(
            "Strike, °", *_limits(controls, "strike"), step=5.0, format="%.0f", key="strike", help=strike
        )
    if st.button("Pick the place on a map", icon=":material/location_on:", width="stretch"):
        pick_position(choices.study)
    _question_setting(choices.study)
    if moved:
        st.button(
            "Undo changes to the earthquake",
            type="tertiary",
            icon=":material/undo:",
            on_click=reset,
            args=EARTHQUAKE_KEYS,
        )


def _question_setting(study: Study) -> None:
    earthquake = study.require_earthquake()
    if misfit := setting_misfit(earthquake):
        st.warning(markdown(misfit.text))
        if misfit.likelier != earthquake.setting:
            label = f"Yes: take it as {SETTINGS[misfit.likelier]}"
            st.button(label, on_click=st.session_state.update, kwargs={"setting": misfit.likelier})


def _retrofit(study: Study, controls: Controls) -> None:
    def label(name: str) -> str:
        return study.typology(name).label

    st.subheader("Retrofit")
    st.selectbox(
        "Strengthen these buildings",
        controls["retrofit_from"].options,
        format_func=label,
        key="retrofit_from",
        on_change=reset,
        args=("retrofit_to",),
    )
    if "retrofit_to" not in controls:
        st.caption("No known kind of building is stronger than these.")
        return
    st.selectbox("To be as strong as", controls["retrofit_to"].options, format_func=label, key="retrofit_to")
    source = markdown(label(st.session_state["retrofit_from"]))
    target = markdown(label(st.session_state["retrofit_to"]))
    st.slider("Share strengthened", 0, 100, step=5, format="%d%%", key="retrofit_percent")
    st.caption(f"From: {source}.  \nTo: {target}.")


def _specialist(controls: Controls) -> None:
    if "setting" in controls:
        st.selectbox(
            "Kind of earthquake",
            controls["setting"].options,
            format_func=lambda setting: f"{SETTINGS[setting].capitalize()} ({setting})",
            key="setting",
            help="Another kind also replaces the fault with a typical one of that kind.",
        )
        st.selectbox(
            "Shaking model",
            controls["model"].options,
            format_func=lambda name: (
                MODELS[name].title if name in MODELS else "The study's own, by their weights"
            ),
            key="model",
        )
    st.selectbox(
        "How alike nearby places shake",
        controls["correlation"].options,
        format_func=TITLES.__getitem__,
        key="correlation",
        help="The spatial correlation model. It changes the ranges, not the averages.",
    )
    st.selectbox(
        "Simulated earthquakes (fields)",
        controls["fields"].options,
        format_func="{:,}".format,
        key="fields",
        help="More give steadier numbers, and take longer.",
    )
    st.number_input(
        "Random seed", *_limits(controls, "seed"), key="seed", help="The same seed gives the same numbers."
    )
    st.selectbox(
        "Algorithm", controls["algorithm"].options, format_func=_ALGORITHMS.__getitem__, key="algorithm"
    )


def _limits(controls: Controls, key: str) -> tuple[float, float]:
    return controls[key].limits or (0, 0)
