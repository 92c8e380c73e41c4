"""One building, for an inspector with a phone."""

import html
from collections.abc import Sequence

import streamlit as st

from quakebrief.briefing.placard import placard_html
from quakebrief.core.fragility import standing_states
from quakebrief.presenting import tagging as words
from quakebrief.presenting.numbers import chance
from quakebrief.study.tagging.inspections import TAGS, Inspection
from quakebrief.tagging.tags import BuildingTag, Tags
from quakebrief_dashboard.common.sections import show_chart
from quakebrief_dashboard.common.text import markdown
from quakebrief_dashboard.tagging import charts
from quakebrief_dashboard.tagging.event import Occasion


def show_tag(tags: Tags, name: str, occasion: Occasion, draft: bool = False) -> None:
    """The tag in a word and a colour, why, and until when. A ``draft`` is the advice for what has been typed."""
    tag = tags[name]
    shown = max(tag.tag, tag.least_tag, key=TAGS.index) if draft else tag.in_force
    label = "Advice for what you entered" if draft else f"Day {tags.day:g}, {words.status(tag)}"
    lines = [words.reason(tag, tags.risk.study.settings.tagging.state), words.dates(tag, occasion.origin)]
    if not draft:
        lines = lines[:1] if tag.due_for_review else lines
        lines += _qualifications(tags, tag, name)
    st.html(
        f'<div class="tag {shown}{" provisional" * tag.provisional}" data-testid="{"advice" if draft else "tag"}">'
        f"<small>{html.escape(label.upper())}</small><strong>{words.tag_words(shown)}</strong>"
        f"{''.join(f'<p>{html.escape(line)}</p>' for line in lines)}</div>"
    )


def show_history(tags: Tags, name: str, occasion: Occasion) -> None:
    saved = (*tags.risk.study.tagging.inspections, *(each.inspection for each in occasion.records))
    history = sorted(
        (each for each in saved if each.id.casefold() == name.casefold()), key=lambda each: each.time
    )[::-1]
    row, posted = tags.risk.listed.row(name), next((each for each in history if each.placard), None)
    if posted and tags.posted[row] >= max(tags.restriction[row], tags.least[row]):
        page = placard_html(posted, tags.risk.listed.buildings[row], occasion.event)
        st.download_button(
            f"Get the {posted.placard} placard to print",
            page,
            "placard.html",
            "text/html",
            on_click="ignore",
            icon=":material/print:",
            width="stretch",
        )
    if history:
        with st.expander(f"History ({len(history)})"):
            st.markdown("\n".join(f"- {markdown(_summary(each))}" for each in history))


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


def _qualifications(tags: Tags, tag: BuildingTag, name: str) -> Sequence[str]:
    if tag.due_for_review:
        return [
            f"The computed advice is {max(tag.tag, tag.least_tag, key=TAGS.index)}, but the placard "
            "stands until an inspector replaces it."
        ]
    if tag.posted and tag.posted != tag.in_force:
        return [f"The posted placard is {tag.posted}, which is milder than this advice."]
    if not tag.provisional:
        return []
    standing = standing_states(tags.risk.locate(tags.risk.listed.row(name))[0].typology.fragility)
    fallen = 1 - sum(tag.damage[state] for state in standing)
    return [
        "Nobody has judged its damage yet, so this comes from the shaking alone. The chance that it has "
        f"already collapsed is {chance(fallen)}."
    ]


def _summary(inspection: Inspection) -> str:
    drifts = {"peak": inspection.peak_drift, "residual": inspection.residual_drift}
    parts = [
        *(f"{state} {weight:.0%}" for state, weight in inspection.weights.items()),
        *(f"{kind} drift {drift:.2%}" for kind, drift in drifts.items() if drift is not None),
        *(f"{item.replace('_', ' ')} {rating}" for item, rating in inspection.rapid.items()),
        f"posted {inspection.placard}" if inspection.placard else "no placard",
        inspection.inspector,
        inspection.note,
    ]
    return f"{inspection.time:%Y-%m-%d %H:%M} UTC: {'; '.join(filter(None, parts))}"
