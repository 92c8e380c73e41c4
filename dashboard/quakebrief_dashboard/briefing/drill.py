"""Playing a drill against the clock."""

import streamlit as st

from quakebrief.briefing import Wording, clock, count_figures, drill_files, message
from quakebrief.drill import HOURS, LAST_HOUR, make_drill
from quakebrief.formats import zip_bytes
from quakebrief.presenting.numbers import Figure
from quakebrief_dashboard import results, session
from quakebrief_dashboard.briefing.drill_map import drill_map
from quakebrief_dashboard.common.maps import show_deck
from quakebrief_dashboard.common.sections import offer_file, show_cautions, show_figures
from quakebrief_dashboard.common.text import markdown
from quakebrief_dashboard.scenario.address import keep_in_link, linked
from quakebrief_dashboard.session import Choices

_DAYS = {50: "Typical (median)", 84: "Bad (84th)", 95: "Very bad (95th)"}
_MAP_HEIGHT = 420
_LATEST = 150
_FIRST_HOUR = 6
_CLOCK = [*range(HOURS), *range(HOURS, LAST_HOUR + 1, 24)]


def show_drill(choices: Choices, language: str) -> None:
    words = Wording(language)
    study = choices.study
    mark = words.mark(study, exercise=True, event=session.desk().event)
    st.markdown(
        f":red-badge[{markdown(mark)}] **{markdown(study.name)}** · {markdown(words.earthquake(study))}"
    )
    keep_in_link("briefing_tab", "Drill")
    percentile = linked("percentile", list(_DAYS))
    hour = linked("hour", [_FIRST_HOUR, *_CLOCK])
    st.segmented_control(
        "How bad the day is, by its percentile of deaths",
        list(_DAYS),
        format_func=_DAYS.__getitem__,
        required=True,
        key="percentile",
        persist_state="session",
    )
    result = results.casualties(choices)
    drill = results.remembered(
        ("drill", result.provenance, choices.measures, percentile),
        "Making the drill",
        lambda _: make_drill(result, percentile, choices.measures),
        lambda _: result.nbytes,
    )
    st.select_slider(
        "Time since the earthquake",
        _CLOCK,
        format_func=lambda hour: f"{hour} h" if hour <= HOURS else f"{hour // 24} days",
        key="hour",
        persist_state="session",
    )
    known = drill.known_by(hour)
    reported = count_figures({name: known[name] for name in drill.totals}, words)
    final = count_figures(drill.totals, words)
    reveal = st.toggle("Show the final totals (for the controller)", key="reveal")
    notes = [f"of {total}" if reveal else "reported so far" for _, total, _ in final]
    show_figures(
        [Figure(label, value, note) for (label, value, _), note in zip(reported, notes, strict=True)], "drill"
    )
    left, right = st.columns(2, gap="medium")
    deck, legend = drill_map(drill, hour, words, _MAP_HEIGHT)
    with left:
        show_deck(deck, legend, _MAP_HEIGHT, words("areas.map_drill"))
    lines = [
        f"**{clock(each.hour, words)}** {markdown(getattr(each.subject, 'name', ''))} · "
        f"{markdown(message(each, words))}"
        for each in drill.so_far(hour)[::-1][:_LATEST]
    ]
    right.container(height=_MAP_HEIGHT).markdown("\n\n".join(lines) or "Nothing is known yet.")
    offer_file(
        "Download the pack: event list and cards",
        lambda: zip_bytes(drill_files(drill, language)),
        "drill.zip",
        primary=True,
    )
    st.caption(
        markdown(" ".join([*words.texts["drill"]["assumptions"], words.provenance(result.provenance)]))
    )
    show_cautions(drill.warnings)
