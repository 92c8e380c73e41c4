"""One building's card: its tag, why, and until when."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from quakebrief.formats import in_utc
from quakebrief.presenting.numbers import Estimate, chance, number
from quakebrief.presenting.tagging.dates import Clock, day_words
from quakebrief.presenting.tagging.terms import RAPID_NAMES, status, waiting_words
from quakebrief.study import RAPID_ITEMS, TAGS, Inspection, tag_words
from quakebrief.tagging import BuildingTag, Findings, Tags

WAITING = "waiting"


class Card(NamedTuple):
    """``colour`` is a tag, or ``WAITING`` for a building that has none."""

    label: str
    title: str
    colour: str
    provisional: bool
    lines: list[str]
    advisory: str | None


def building_card(tags: Tags, building_id: str, clock: Clock) -> Card:
    """What is in force."""
    tag = tags[building_id]
    label = f"{day_words(tags.day)}, {status(tag)}"
    if tags.waiting[tags.risk.listed.row(building_id)]:
        return _waiting_card(tags, building_id, label, clock)
    lines = list(_advice_lines(tags, building_id, clock))
    if tag.posted == tag.in_force != tag.tag:
        advice = "" if tag.provisional else f" The advice is {tag.tag}."
        lines = [f"An inspector posted {tag.posted}, which stands until an inspector replaces it.{advice}"]
        lines += _provisional_lines(tags, building_id) if tag.provisional else []
    elif tag.posted and tag.posted != tag.in_force:
        lines.append(f"The posted placard is {tag.posted}, which is milder than this advice.")
    elif tags.findings_of(tags.risk.listed.row(building_id)).green_lapsed:
        lines.append("Its green placard is from before the earthquake that last shook it: post a new one.")
    warning = advisory(tags, building_id, tag.in_force, clock)
    return Card(label, tag_words(tag.in_force), tag.in_force, tag.provisional, lines, warning)


def advice_card(tags: Tags, building_id: str, clock: Clock) -> Card:
    """The advice alone, whatever the placard: for entries that are not saved yet."""
    tag = tags[building_id]
    label = "Advice for what you entered"
    if tag.provisional and not tags.floors(tags.risk.listed.row(building_id)):
        lines = ["Choose the damage to the structure. Without that, the building cannot be cleared."]
        return Card(label, "No advice yet", WAITING, True, lines, None)
    lines = list(_advice_lines(tags, building_id, clock))
    return Card(
        label,
        tag_words(tag.tag),
        tag.tag,
        tag.provisional,
        lines,
        advisory(tags, building_id, tag.tag, clock),
    )


def advisory(tags: Tags, building_id: str, shown: str, clock: Clock) -> str | None:
    """For a building whose risk alone is stricter than the tag that it shows."""
    tag = tags[building_id]
    if TAGS.index(tag.risk.tag) <= TAGS.index(shown):
        return None
    end = (
        tag.risk.green_day
        if shown == "green"
        else tag.advisory_end_day
        if tag.advisory
        else tag.risk.yellow_day
    )
    limit = f"its risk of {_limit(tags)} is higher than its tag suggests"
    care = "Limit the time spent inside, and leave if new damage appears."
    if end is None:
        return f"Advisory, with no end within ten years: {limit}. {care} Have an engineer assess it."
    return f"Advisory until {clock.day(end)}: while aftershocks last, {limit}. {care}"


def replacing_warning(tags: Tags, building_id: str, after: str, clock: Clock) -> str | None:
    """For a record that would leave a building milder than an earlier inspector left it."""
    row = tags.risk.listed.row(building_id)
    found = max(tags.posted[row], *tags.floors(row).values(), 0)
    if TAGS.index(after) >= found:
        return None
    last = inspection_line(tags.findings_of(row).visits[-1].inspection, clock)
    return (
        f"This lifts it from {TAGS[found]} to {after}. Be sure that the last record no longer holds. {last}"
    )


def fading_sentence(tags: Tags, building_id: str) -> str:
    """The risk in one day, which falls far faster than the risk over the years that a tag goes by."""
    row = tags.risk.listed.row(building_id)
    days = (tags.day, tags.day + 7, tags.day + 30)
    today, week, month = (_one_in(tags.chance_if_standing(row, day, day + 1)) for day in days)
    return (
        f"If it is standing, its chance of {_limit(tags)} in the next 24 hours is {today}. A week from now that "
        f"will be {week}, and in a month {month}."
    )


def risk_caption(tags: Tags) -> str:
    policy = tags.risk.study.settings.tagging
    measure = (
        "the risk in the 24 hours from each day"
        if policy.measure == "daily"
        else "the risk of staying on from each day, spread over the years to come, so it falls more slowly"
    )
    use = (
        "In the red, it can make a tag one step stricter than the damage"
        if policy.rule != "risk"
        else "It sets the tag"
    )
    return f"The line is {measure}. The bands are the limits for the risk alone. {use}, and it never lifts a finding."


def findings_words(findings: Findings) -> dict[str, str]:
    """What stands from all of a building's records, under headings. Those with nothing to say are left out."""
    rated = findings.rapid.items()
    words = {
        "Damage": ", ".join((*_weight_words(findings.weights), *_drift_words(findings))),
        "Dangers": "; ".join(f"{RAPID_NAMES[item]} ({rating})" for item, rating in rated if rating != "none"),
        "Not looked at": ", ".join(RAPID_NAMES[item] for item in RAPID_ITEMS if item not in findings.rapid),
    }
    return {heading: text for heading, text in words.items() if text}


def inspection_line(inspection: Inspection, clock: Clock) -> str:
    drifts = {"peak": inspection.peak_drift, "residual": inspection.residual_drift}
    parts = [
        f"damage {', '.join(_weight_words(inspection.weights))}" if inspection.weights else "",
        *(f"{kind} drift {drift:.2%}" for kind, drift in drifts.items() if drift is not None),
        *(f"{RAPID_NAMES[item]} {rating}" for item, rating in inspection.rapid.items()),
        f"posted {inspection.placard}" if inspection.placard else "no placard",
        f"milder than the advice because: {inspection.reason}" if inspection.reason else "",
        inspection.inspector,
        inspection.note,
    ]
    early = " (before the earthquake)" if clock.origin and in_utc(inspection.time) < clock.origin else ""
    return f"{clock.moment(inspection.time)}{early}: {'; '.join(filter(None, parts))}"


def _waiting_card(tags: Tags, building_id: str, label: str, clock: Clock) -> Card:
    tag = tags[building_id]
    lines = ["Keep people out until it has been inspected."] if tag.priority == "high" else []
    lines += _provisional_lines(tags, building_id)
    findings = tags.findings_of(tags.risk.listed.row(building_id))
    if tag.posted or findings.green_lapsed:
        lines.append("Its green placard does not count.")
    if any(each.day < 0 and each.inspection.least_tag for each in findings.visits):
        lines.insert(0, "A record from before the earthquake found heavy damage. Keep people out.")
    return Card(
        label, waiting_words(tag), WAITING, True, [*lines, *_aftershock_lines(tags, tag, clock)], None
    )


def _aftershock_lines(tags: Tags, tag: BuildingTag, clock: Clock) -> list[str]:
    """The advisory of a building that has no tag, in words that invite nobody in."""
    if not tag.advisory:
        return []
    until = (
        "for over ten years" if tag.advisory_end_day is None else f"until {clock.day(tag.advisory_end_day)}"
    )
    return [f"Advisory: on what is known so far, its risk of {_limit(tags)} stays high {until}."]


def _advice_lines(tags: Tags, building_id: str, clock: Clock) -> Iterator[str]:
    tag = tags[building_id]
    row = tags.risk.listed.row(building_id)
    findings = tags.findings_of(row)
    times = Estimate(0, tag.times_tolerated, 0, places=1 if tag.times_tolerated < 10 else 0).about
    if tag.tag != tag.least_tag and not tag.provisional:
        yield f"Its risk of {_limit(tags)}, {times} times the tolerated, makes it {tag.tag}. {_dates(tag, clock)}"
    if floors := tags.floors(row):
        floor = max(floors.values())
        causes = ", ".join(_cause(name, findings) for name, each in floors.items() if each == floor)
        held = f"It is {tag.tag}" if TAGS[floor] == tag.tag else "It can never be better than yellow"
        yield f"{held} because of {causes}. Waiting does not lift that."
    if tag.provisional:
        yield from _provisional_lines(tags, building_id)
        return
    if tag.tag == "green":
        risk = "" if tag.advisory else f" Its risk of {_limit(tags)} is {times} times the tolerated."
        yield f"Nothing that was found bars entry.{risk}"
    if tag.tag != "red" and (unseen := findings_words(findings).get("Not looked at")):
        yield f"Not looked at: {unseen}."


def _provisional_lines(tags: Tags, building_id: str) -> list[str]:
    tag = tags[building_id]
    row = tags.risk.listed.row(building_id)
    why = "Nobody has judged its damage"
    if tag.another_look:
        why = "A later earthquake has shaken it strongly since it was inspected"
    chances = ", ".join(f"{name} {chance(share)}" for name, share in reversed(tag.tag_chances.items()))
    lines = [f"{why}, so it is not cleared for use."]
    if tag.tag_chances["red"] < 1:
        lines.append(f"What a visit is likely to post: {chances}.")
    if tag.another_look or not tags.findings_of(row).visits:
        lines.append(f"The chance that it has already collapsed is {chance(1 - tags.standing[row])}.")
    return lines


def _dates(tag: BuildingTag, clock: Clock) -> str:
    days = {"yellow": tag.yellow_day, "green": tag.green_day}
    milder = {colour: day for colour, day in days.items() if day is not None and colour != tag.tag}
    if not milder:
        return "Waiting will not improve that within ten years: it needs an engineer."
    return f"The advice turns {', and '.join(f'{colour} on {clock.day(day)}' for colour, day in milder.items())}."


def _cause(name: str, findings: Findings) -> str:
    if name in RAPID_NAMES:
        return f"{RAPID_NAMES[name]} ({findings.rapid[name]})"
    return {
        "damage": "the damage to its structure",
        "implied": "the damage that its lean or sway implies",
        "sway": f"a sway of {100 * findings.drifts.get('peak', 0):.3g}%",
        "measured_lean": f"a measured lean of {100 * findings.lean:.3g}%",
        "unread": "a record of damage that cannot be read",
    }[name]


def _weight_words(weights: Mapping[str, float]) -> list[str]:
    named = {
        "near collapse" if state == "complete" else state: weight
        for state, weight in weights.items()
        if weight
    }
    return [state if weight == 1 else f"{state} {weight:.0%}" for state, weight in named.items()]


def _drift_words(findings: Findings) -> list[str]:
    drifts = {"sway": findings.drifts.get("peak"), "lean": findings.lean or findings.drifts.get("residual")}
    return [f"{kind} {100 * drift:.3g}%" for kind, drift in drifts.items() if drift is not None]


def _limit(tags: Tags) -> str:
    state = tags.risk.study.settings.tagging.state
    return f"{state} damage" if state else "collapse"


def _one_in(probability: float) -> str:
    """
    >>> [_one_in(each) for each in (0.2, 0.00042, 1e-9)]
    ['20%', 'about 1 in 2,400', 'under 1 in a million']
    """
    if probability < 1e-6:
        return "under 1 in a million"
    return chance(probability) if probability > 0.05 else f"about 1 in {number(1 / probability)}"
