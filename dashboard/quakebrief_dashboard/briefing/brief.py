"""The briefing on one screen."""

import html

import streamlit as st

from quakebrief.briefing import Baseline, Brief, Findings, Losses, Part, gather_findings
from quakebrief.presenting.numbers import Figure
from quakebrief_dashboard import results
from quakebrief_dashboard.common.estimates import show_estimate
from quakebrief_dashboard.common.sections import offer_file, show_cautions, show_figures
from quakebrief_dashboard.common.text import markdown
from quakebrief_dashboard.scenario.address import keep_in_link, linked
from quakebrief_dashboard.scenario.baseline import reference_for
from quakebrief_dashboard.session import Choices
from quakebrief_dashboard.tagging.occasion import linked_day, open_occasion


def show_brief(choices: Choices, language: str) -> None:
    with st.container(key="work"):
        findings = _findings(choices)
    keep_in_link("briefing_tab", None)
    exercise = linked("exercise", (False, True))
    brief = Brief(findings, language, exercise)
    front = brief.front()
    st.markdown(
        f":red-badge[{markdown(front['mark'])}] **{markdown(choices.base.name)}** · {markdown(front['earthquake'])}"
    )
    alert = front["alert"]
    st.html(
        f'<div class="alert" style="background: {alert["colour"]}; color: {alert["ink"]}">'
        f"<strong>{html.escape(alert['name'])}</strong> {html.escape(front['headline'])}</div>"
    )
    estimates = brief.estimates()
    for column, estimate in zip(st.columns(2), estimates["parts"], strict=False):
        with column:
            show_estimate(estimate)
    if estimates["why"]:
        st.caption(markdown(estimates["why"]))
    show_figures([Figure(*each) for each in front["figures"]], "brief")
    picture, lists = st.columns(2, gap="medium")
    picture.image(front["map"], width="stretch")
    lists.html(_bands(alert) + _table(front["worst_title"], front["worst"]))
    for column, part in zip(
        st.columns(3, gap="medium"), (brief.hospitals, brief.aftershocks, brief.remedies), strict=True
    ):
        with column, st.spinner(""):
            _show_part(part())
    _show_part(brief.needs())
    if comparison := brief.comparison():
        _show_part(comparison)
    with st.container(horizontal=True, vertical_alignment="center"):
        offer_file("Download the PDF", brief.pdf, f"briefing-{language}.pdf", primary=True)
        st.toggle("Mark it as an exercise", key="exercise", persist_state="session")
    st.caption(markdown(f"{front['key']} {brief.words('foot.left_out')} {front['provenance']}"))
    show_cautions(findings.warnings)


def _findings(choices: Choices) -> Findings:
    """The tags are those of the open event, on the day that is chosen on the Tagging page."""
    result = results.casualties(choices)
    baseline = None
    if reference := reference_for(choices):
        baseline = Baseline(results.casualties(reference.choices), reference.choices.scenario.retrofit)
    hospitals = results.hospitals(choices) if choices.study.hospitals else None
    other = results.other_casualties(choices)
    losses = results.remembered(
        ("losses", result.provenance, choices.measures),
        "Preparing the briefing",
        lambda _: Losses(result, choices.measures, hospitals, lambda: other),
        lambda _: 3 * result.nbytes,
    )
    occasion = open_occasion()
    return gather_findings(
        losses,
        day=occasion.day(linked_day(occasion)[0]),
        event=occasion.event,
        retrofit=choices.scenario.retrofit,
        baseline=baseline,
        assess=lambda added: results.building_risk(choices, added),
    )


def _show_part(part: Part) -> None:
    lines = "".join(f"<li>{html.escape(line)}</li>" for line in part["lines"])
    st.html(f'<div class="brief"><h3>{html.escape(part["title"])}</h3><ul>{lines}</ul></div>')


def _bands(alert: Part) -> str:
    rows = "".join(
        f'<tr><td>{band["label"]}</td><td class="bar"><i style="width: {band["share"]:.0%}; '
        f'background: {band["colour"]}"></i></td><td>{band["chance"]}</td></tr>'
        for band in alert["bands"]
    )
    return f'<div class="brief"><h3>{alert["title"]}</h3><table>{rows}</table></div>'


def _table(title: str, rows: list[list[str]]) -> str:
    body = "".join(f"<tr><td>{html.escape(name)}</td><td>{value}</td></tr>" for name, value in rows[1:])
    return f'<div class="brief"><h3>{title}: {rows[0][1].lower()}</h3><table>{body}</table></div>'
