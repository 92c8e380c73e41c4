"""All the buildings, as words, tables and JSON."""

from collections.abc import Iterable

import numpy as np

from quakebrief.casualties import round_keeping_totals
from quakebrief.presenting.numbers import Estimate, Figure, chance, number
from quakebrief.presenting.records import Record, texts
from quakebrief.presenting.tagging.dates import Clock, day_words
from quakebrief.presenting.tagging.terms import status
from quakebrief.study import TAGS, tag_words
from quakebrief.tagging import DAYS, BuildingTag, Tags, expected_postings
from quakebrief.version import __version__

_WAITS = {
    "No wait": 0,
    "A week": 7,
    "A month": 30,
    "Three months": 91,
    "A year": 365,
    "Three years": 1096,
    "Ten years": 3652,
}


def tag_counts(tags: Tags) -> dict[str, int]:
    """The tags in force, leaving out the buildings that are waiting for one."""
    counts = np.bincount(tags.in_force[~tags.waiting], minlength=len(TAGS))
    return dict(zip(TAGS, counts.tolist(), strict=True))


def waiting_count(tags: Tags) -> int:
    return int(tags.waiting.sum())


def expected_counts(tags: Tags) -> dict[str, Estimate]:
    """The placards to come, the strictest first. The middles are means, in whole buildings that add up."""
    expected = dict(reversed(expected_postings(tags).items()))
    means = round_keeping_totals(np.array([each.mean for each in expected.values()])).tolist()
    return {
        tag: Estimate(min(each.low, mean), mean, max(each.high, mean))
        for (tag, each), mean in zip(expected.items(), means, strict=True)
    }


def tags_headline(tags: Tags) -> str:
    day = day_words(tags.day)
    if waiting := waiting_count(tags):
        red, yellow, green = (each.figure for each in expected_counts(tags).values())
        return (
            f"{day}: expect to post about {red} red, {yellow} yellow and {green} green on the "
            f"{_buildings(waiting)} still to inspect."
        )
    counts = tag_counts(tags)
    return (
        f"{day}: of {_buildings(len(tags.ids))}, {counts['red']:,} should not be entered and "
        f"{counts['yellow']:,} {'is' if counts['yellow'] == 1 else 'are'} restricted. None is waiting for a tag."
    )


def expected_figures(tags: Tags) -> list[Figure]:
    """What is still to inspect, and what the visits are likely to post."""
    meaning = (
        "The mean, and a range that should hold 9 times in 10. It leaves out error in the damage curves."
    )
    figures = [
        Figure(f"{tag.capitalize()} to expect", each.figure, f"mean; range {each.span}", meaning)
        for tag, each in expected_counts(tags).items()
    ]
    urgent = int((tags.waiting & (tags.advice == TAGS.index("red"))).sum())
    return [*figures, Figure("Still to inspect", f"{waiting_count(tags):,}", f"{urgent:,} at high priority")]


def tag_figures(tags: Tags) -> list[Figure]:
    """The tags in force so far, the strictest first, and the placards that are due for review."""
    figures = []
    for tag, count in reversed(tag_counts(tags).items()):
        posted = ~tags.waiting & (tags.in_force == tags.posted) & (tags.posted == TAGS.index(tag))
        figures.append(Figure(tag_words(tag), f"{count:,}", f"so far; {posted.sum():,} with that placard"))
    meaning = "The advice is now milder than the placard. Only an inspector can relax it."
    return [*figures, Figure("Due for review", f"{tags.due_for_review.sum():,}", "placards", meaning)]


def so_far_sentence(tags: Tags) -> str | None:
    counts = ", ".join(f"{count:,} {tag}" for tag, count in reversed(tag_counts(tags).items()))
    return f"In force so far: {counts}." if 0 < waiting_count(tags) < len(tags.ids) else None


def alarms(tags: Tags) -> list[str]:
    """What a coordinator must not miss: another large earthquake, and placards that no longer hold."""
    sentences = []
    if later := [str(shock) for shock in tags.timeline.shocks if shock.day > 0]:
        sentences.append(f"There has been another large earthquake: {'; '.join(later)}.")
    if count := int(tags.another_look.sum()):
        sentences.append(
            f"It strongly shook {_buildings(count)} already inspected, now marked for another look."
        )
    if count := int(tags.outdated.sum()):
        sentences.append(
            f"On {_buildings(count)} the placard is milder than a later finding allows. Change it first."
        )
    return sentences


def limit_rows(tags: Tags) -> list[dict[str, object]]:
    """How many buildings' risk alone is above each limit, now and after some waits."""
    counts = tags.risk_counts(np.minimum(np.ceil(tags.day) + np.array(list(_WAITS.values())), DAYS[-1]))
    return [
        {
            "After": wait,
            "Above the red limit": red,
            "Between the limits": yellow,
            "Below the yellow limit": green,
        }
        for wait, green, yellow, red in zip(_WAITS, *(counts[tag].tolist() for tag in TAGS), strict=True)
    ]


def first_visits(tags: Tags, most: int) -> dict[str, str]:
    """Where to go first: a line for each, by id."""
    lines = {}
    for name in tags.inspection_order[:most]:
        tag = tags[name]
        building = tags.risk.listed.building(name)
        why = f"{chance(tag.tag_chances['red'])} chance of red"
        if tags.outdated[tags.risk.listed.row(name)]:
            why = f"posted {tag.posted}, but now {tag.tag}"
        if tag.priority:
            lines[name] = f"{building.label}: {why}, {number(building.occupants)} occupants"
    return lines


def tags_record(tags: Tags) -> Record:
    study = tags.risk.study
    each_tag = {name: tags[name] for name in tags.ids}
    return {
        "day": tags.day,
        "rule": study.settings.tagging.rule,
        "counts": dict(zip(TAGS, np.bincount(tags.in_force, minlength=len(TAGS)).tolist(), strict=True)),
        "counts_so_far": tag_counts(tags),
        "waiting": waiting_count(tags),
        "expected_postings": {tag: each._asdict() for tag, each in expected_postings(tags).items()},
        "expected_shares": tags.expected_shares,
        "buildings": {name: {**vars(tag), "risk": vars(tag.risk)} for name, tag in each_tag.items()},
        "set_aside": {building.id: why for building, why in tags.risk.set_aside.values()},
        "inspection_order": tags.inspection_order,
        "warnings": texts(tags.warnings),
        "provenance": {"study": study.name, "fingerprint": study.fingerprint, "version": __version__},
    }


def inspection_list(tags: Tags, search: str = "") -> list[tuple[int, str]]:
    """Each building's place in the order of inspection, and its id: all, or those whose id, name or address match."""
    described = {
        each.id: f"{each.id} {each.name} {each.address}".casefold() for each in tags.risk.listed.buildings
    }
    return [
        (place, name)
        for place, name in enumerate(tags.inspection_order, 1)
        if search.casefold() in described[name]
    ]


def tag_rows(tags: Tags, ranked: Iterable[tuple[int, str]], clock: Clock) -> list[dict[str, object]]:
    """Rows of the inspection list, for some ids with their places in it."""
    rows: list[dict[str, object]] = []
    for order, name in ranked:
        tag = tags[name]
        row = tags.risk.listed.row(name)
        building = tags.risk.listed.buildings[row]
        rows.append(
            {
                "Order": order,
                "Id": name,
                "Name": building.name,
                "Priority": tag.priority or "",
                "Tag": "" if tags.waiting[row] else tag.in_force,
                "Status": status(tag),
                **{
                    f"Chance of {colour}": tag.tag_chances[colour] if tag.provisional else None
                    for colour in TAGS[::-1]
                },
                "Occupants at risk": tag.occupants_at_risk,
                "Chance a visit changes it": tag.chance_visit_changes_tag,
                "Times the tolerated risk": tag.times_tolerated,
                **_date_cells(tag, clock),
                "Address": building.address,
            }
        )
    return rows


def drawing_order(tags: Tags) -> list[int]:
    """Rows for a map, so that tagged buildings and stricter tags lie on top."""
    rows: list[int] = np.lexsort((tags.in_force, ~tags.waiting)).tolist()
    return rows


def _date_cells(tag: BuildingTag, clock: Clock) -> dict[str, str]:
    """No date is given for what has already come, nor for a building whose damage is not known."""
    return {
        "Advice yellow from": clock.day(tag.yellow_day) if tag.tag == "red" and not tag.provisional else "",
        "Advice green from": clock.day(tag.green_day) if tag.tag != "green" and not tag.provisional else "",
        "Advisory ends": clock.day(tag.advisory_end_day) if tag.advisory else "",
    }


def _buildings(count: int) -> str:
    return f"{count:,} building{'s' * (count != 1)}"
