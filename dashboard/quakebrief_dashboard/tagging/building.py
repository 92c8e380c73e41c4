"""One building, for an inspector with a phone."""

import html

import streamlit as st

from quakebrief.briefing import placards_pdf
from quakebrief.core import cautions_among
from quakebrief.presenting import tagging as words
from quakebrief.study import ListedBuilding, Study, tag_words
from quakebrief.tagging import Findings, Tags
from quakebrief.workspace import Workspace, photo_of
from quakebrief_dashboard.access.addresses import phone_address
from quakebrief_dashboard.common.sections import show_cautions, show_chart
from quakebrief_dashboard.common.text import markdown
from quakebrief_dashboard.tagging import charts
from quakebrief_dashboard.tagging.occasion import Occasion

_MOST_PHOTOS = 6


def show_facts(study: Study, building: ListedBuilding) -> None:
    typology = study.typologies.get(building.typology.casefold())
    facts = (
        building.address,
        typology.label if typology else building.typology,
        f"{building.occupants:,.0f} occupants",
    )
    st.caption(markdown(" · ".join(filter(None, facts))))


def show_tag(tags: Tags, name: str, occasion: Occasion) -> None:
    """The tag in force in a word and a colour, why, and until when."""
    _show_card("tag", words.building_card(tags, name, occasion.clock))


def show_advice(tags: Tags, name: str, occasion: Occasion) -> None:
    """The same card for what has been typed and not yet saved."""
    _show_card("advice", words.advice_card(tags, name, occasion.clock))


def show_folded_cautions(tags: Tags) -> None:
    """They are about the whole study, and unfolded they would push the form off a phone's screen."""
    if cautions := cautions_among(tags.warnings):
        with st.expander(f"Cautions about the estimate ({len(cautions)})", icon=":material/warning:"):
            show_cautions(cautions)


def show_set_aside(tags: Tags, name: str, occasion: Occasion) -> None:
    findings = tags.records.aside.get(name.casefold())
    lines = [f"It has no advice, because {tags.risk.set_aside[name.casefold()].why}. Its records are kept."]
    if findings and findings.posting and findings.posting.placard != "green":
        lines.append(f"Its placard stands. {tag_words(findings.posting.placard)}.")
    _show_card("tag", words.Card("Set aside", "Not cleared: correct it", words.WAITING, True, lines, None))
    if findings:
        _show_visits(findings, occasion)


def show_history(tags: Tags, name: str, occasion: Occasion, is_experiment: bool) -> None:
    row = tags.risk.listed.row(name)
    posted = tags.standing_placard(row)
    if posted and posted.placard != "red" and is_experiment:
        st.caption("To print its placard, go back to now, and to the event's own study.")
    elif posted:
        address = phone_address()
        st.download_button(
            f"Get the {posted.placard} placard to print",
            lambda: placards_pdf(tags, [name], occasion.event, occasion.clock, address),
            "placard.pdf",
            "application/pdf",
            on_click="ignore",
            icon=":material/print:",
            width="stretch",
        )
    _show_visits(tags.findings_of(row), occasion)


def show_charts(tags: Tags, name: str) -> None:
    row = tags.risk.listed.row(name)
    st.subheader("Its risk over time")
    st.markdown(markdown(words.fading_sentence(tags, name)))
    left, right = st.columns(2, gap="medium")
    with left:
        st.markdown("**Week by week**")
        show_chart(charts.weekly_chart(tags, row), "Chance of collapse in each week")
    with right:
        st.markdown("**Against the limits**")
        decade = st.session_state.get("decade", False)
        show_chart(charts.risk_chart(tags, row, decade), "Risk against time, over the limits")
        st.toggle("Show ten years", key="decade")
        st.caption(words.risk_caption(tags))
    left, right = st.columns(2, gap="medium")
    with left:
        st.markdown("**How much weaker it is**")
        show_chart(charts.fragility_chart(tags, row), "Intact and damaged fragility")
    with right:
        st.markdown("**How much more often it is shaken**")
        show_chart(charts.hazard_chart(tags, row), "Hazard before and after the earthquake")


def _show_visits(findings: Findings, occasion: Occasion) -> None:
    lines = [words.inspection_line(each.inspection, occasion.clock) for each in reversed(findings.visits)]
    if lines:
        with st.expander(f"History ({len(lines)})"):
            st.markdown("\n".join(f"- {markdown(line)}" for line in lines))
            taken = {each.photo: each.inspection.time for each in occasion.event.records if each.photo}
            for digest, time in list(taken.items())[::-1][:_MOST_PHOTOS]:
                if photo := photo_of(Workspace(), digest):
                    st.image(photo, occasion.clock.moment(time), width=320)


def _show_card(test_id: str, card: words.Card) -> None:
    classes = f"tag {card.colour} provisional" if card.provisional else f"tag {card.colour}"
    paragraphs = "".join(f"<p>{html.escape(line)}</p>" for line in card.lines)
    if card.advisory:
        paragraphs += f'<p class="advisory">{html.escape(card.advisory)}</p>'
    st.html(
        f'<div class="{classes}" data-testid="{test_id}"><small>{html.escape(card.label.upper())}</small>'
        f"<strong>{html.escape(card.title)}</strong>{paragraphs}</div>"
    )
