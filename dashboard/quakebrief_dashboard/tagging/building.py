"""One building, for an inspector with a phone."""

import html
from collections.abc import Sequence

import streamlit as st

from quakebrief.briefing import placard_html
from quakebrief.presenting import tagging as words
from quakebrief.tagging import Tags
from quakebrief_dashboard.common.sections import show_chart
from quakebrief_dashboard.common.text import markdown
from quakebrief_dashboard.tagging import charts
from quakebrief_dashboard.tagging.event import Occasion


def show_tag(tags: Tags, name: str, occasion: Occasion) -> None:
    """The tag in force in a word and a colour, why, and until when."""
    tag = tags[name]
    label = f"Day {tags.day:g}, {words.status(tag)}"
    _show_card("tag", label, tag.in_force, tag.provisional, words.card_lines(tags, name, occasion.origin))


def show_advice(tags: Tags, name: str, occasion: Occasion) -> None:
    """The same card for what has been typed and not yet saved."""
    tag = tags[name]
    lines = words.advice_lines(tags, name, occasion.origin)
    _show_card("advice", "Advice for what you entered", tag.advised, tag.provisional, lines)


def show_history(tags: Tags, name: str, occasion: Occasion) -> None:
    row = tags.risk.listed.row(name)
    if posted := tags.standing_placard(row):
        st.download_button(
            f"Get the {posted.placard} placard to print",
            placard_html(posted, tags.risk.listed.buildings[row], occasion.event),
            "placard.html",
            "text/html",
            on_click="ignore",
            icon=":material/print:",
            width="stretch",
        )
    if history := tags.inspections.get(row):
        with st.expander(f"History ({len(history)})"):
            st.markdown("\n".join(f"- {markdown(words.inspection_line(each))}" for each in reversed(history)))


def show_charts(tags: Tags, name: str) -> None:
    row = tags.risk.listed.row(name)
    st.subheader("Why")
    st.markdown("**Computed risk over time**")
    show_chart(charts.risk_chart(tags, row), "Risk against time, over the tag bands")
    left, right = st.columns(2, gap="medium")
    with left:
        st.markdown("**How much weaker it is**")
        show_chart(charts.fragility_chart(tags, row), "Intact and damaged fragility")
    with right:
        st.markdown("**How much more often it is shaken**")
        show_chart(charts.hazard_chart(tags, row), "Hazard before and after the earthquake")


def _show_card(test_id: str, label: str, tag: str, provisional: bool, lines: Sequence[str]) -> None:
    classes = f"tag {tag} provisional" if provisional else f"tag {tag}"
    paragraphs = "".join(f"<p>{html.escape(line)}</p>" for line in lines)
    st.html(
        f'<div class="{classes}" data-testid="{test_id}">'
        f"<small>{html.escape(label.upper())}</small><strong>{words.tag_words(tag)}</strong>{paragraphs}</div>"
    )
