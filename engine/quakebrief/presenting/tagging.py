"""Tags as words, tables and JSON."""

from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import NamedTuple

import numpy as np

from quakebrief.aftershocks import DAYS_A_YEAR
from quakebrief.core import Floats, standing_states
from quakebrief.presenting.numbers import Estimate, Figure, chance
from quakebrief.presenting.records import Record, texts
from quakebrief.study import TAGS, Inspection
from quakebrief.tagging import DAYS, BuildingTag, Tags, damaged_curves
from quakebrief.version import __version__

LEFT_OUT = (
    "damage that builds up from one aftershock to the next, repairs, neighbouring buildings, fire, and "
    "ground failure unless an inspector reports it"
)
PLACARDS = {"green": "INSPECTED", "yellow": "RESTRICTED USE", "red": "UNSAFE"}
MEANINGS = {"green": "may be entered", "yellow": "restricted use", "red": "do not enter"}
STATE_DESCRIPTIONS = {
    "none": "No damage: nothing new to see in walls, columns or beams.",
    "slight": "Slight: hairline cracks in plaster, or at the corners of doors and windows.",
    "moderate": "Moderate: open cracks in many walls or columns; some plaster or concrete has fallen.",
    "extensive": "Extensive: wide cracks right through; steel bars exposed; parts have shifted.",
    "complete": "Near collapse: crushed or broken supports; still standing, but barely.",
}
RAPID_WORDS = {
    "partial_collapse": "Collapse, in part or whole, or off its foundation",
    "lean": "The building or a storey leans",
    "racking": "Walls out of square, or other structural damage",
    "falling_hazard": "Something may fall: a chimney, a parapet",
    "ground_failure": "Cracked or sliding ground",
    "other_hazard": "Another danger, such as gas or live wires",
}
SHOWN_DAYS = np.unique(np.geomspace(1, DAYS[-1] + 1, 150).round().astype(int) - 1)


class Curve(NamedTuple):
    """Values against shaking in g."""

    levels_g: Floats
    values: Floats


def tag_words(tag: str) -> str:
    return f"{tag.capitalize()}: {MEANINGS[tag]}"


def tag_counts(tags: Tags) -> dict[str, int]:
    return dict(zip(TAGS, np.bincount(tags.in_force, minlength=len(TAGS)).tolist(), strict=True))


def provisional_count(tags: Tags) -> int:
    return int(tags.provisional.sum())


def tag_figures(tags: Tags) -> list[Figure]:
    """The buildings under each tag, the strictest first, and the placards that are due for review."""
    figures = []
    for tag, count in reversed(tag_counts(tags).items()):
        provisional = tags.provisional & (tags.in_force == TAGS.index(tag))
        figures.append(Figure(tag_words(tag), f"{count:,}", f"{provisional.sum():,} provisional"))
    meaning = "The risk has fallen since the placard was posted. Only an inspector can relax it."
    return [*figures, Figure("Due for review", f"{tags.due_for_review.sum():,}", "placards", meaning)]


def tags_headline(tags: Tags) -> str:
    counts = tag_counts(tags)
    waiting = provisional_count(tags)
    ending = (
        f"{waiting:,} of these tags are provisional until an inspector visits."
        if waiting
        else "All have been inspected."
    )
    return (
        f"On day {tags.day:g}, {counts['red']:,} of {len(tags.ids):,} buildings should not be entered and "
        f"{counts['yellow']:,} {'is' if counts['yellow'] == 1 else 'are'} restricted. {ending}"
    )


def reason(tag: BuildingTag, limit: str | None = None) -> str:
    times = Estimate(0, tag.times_tolerated, 0, places=1 if tag.times_tolerated < 10 else 0).about
    risk = f"Its risk of {f'{limit} damage' if limit else 'collapse'} is {times} times the tolerated risk."
    if tag.restricted:
        return f"A severe finding restricts it, whatever the computed risk. {risk}"
    if tag.least_tag != "green":
        return f"The damage seen restricts it, whatever the computed risk. {risk}"
    return risk


def when(day: int | None, origin: datetime | None = None) -> str:
    """
    >>> when(9, datetime(2030, 3, 1)), when(None)
    ('day 9 (10 Mar 2030)', 'not within ten years')
    """
    if day is None:
        return "not within ten years"
    date = origin + timedelta(days=day) if origin else None
    return f"day {day:,}" + (f" ({date.day} {date:%b %Y})" if date else "")


def dates(tag: BuildingTag, origin: datetime | None = None) -> str:
    if tag.least_tag != "green":
        return f"It can be no better than {tag.least_tag} until it is repaired and inspected again."
    if tag.tag == "green":
        return "It stays green as the aftershocks die down."
    if tag.restricted:
        return "The restriction does not lapse with time: the danger must be removed, and the building inspected again."
    days = (
        {"yellow": tag.yellow_day, "green": tag.green_day} if tag.tag == "red" else {"green": tag.green_day}
    )
    if all(day is None for day in days.values()):
        return "Waiting will not improve its tag within ten years; it needs " + (
            "an inspection." if tag.provisional else "repair."
        )
    return " ".join(
        f"{colour.capitalize()} {when(None) if day is None else f'from {when(day, origin)}'}."
        for colour, day in days.items()
    )


def advice_lines(tags: Tags, building_id: str, origin: datetime | None) -> list[str]:
    """Why a building has its advice, and until when."""
    tag = tags[building_id]
    return [reason(tag, tags.risk.study.settings.tagging.state), dates(tag, origin)]


def card_lines(tags: Tags, building_id: str, origin: datetime | None) -> list[str]:
    """The advice, and how it stands to the placard, or to the want of an inspection."""
    tag = tags[building_id]
    why, until = advice_lines(tags, building_id, origin)
    if tag.due_for_review:
        return [
            why,
            f"The computed advice is {tag.advised}, but the placard stands until an inspector replaces it.",
        ]
    if tag.posted and tag.posted != tag.in_force:
        return [why, until, f"The posted placard is {tag.posted}, which is milder than this advice."]
    if tag.provisional:
        fallen = 1 - tags.standing[tags.risk.listed.row(building_id)]
        unseen = (
            "Nobody has judged its damage yet, so this comes from the shaking alone. The chance that it has "
            f"already collapsed is {chance(fallen)}."
        )
        return [why, until, unseen]
    return [why, until]


def own_weight_warning(tags: Tags, inspection: Inspection) -> str | None:
    """For a building that is probably in its last standing state, and yet is not red."""
    group, _ = tags.risk.locate(tags.risk.listed.row(inspection.id))
    damaged = standing_states(group.typology.fragility)[1:]
    if not damaged or inspection.weights.get(damaged[-1], 0) < 0.5 or tags[inspection.id].in_force == "red":
        return None
    return "The advice counts only future shaking. A building this damaged may fail under its own weight: consider red."


def milder_placard_warning(tag: BuildingTag, placard: str) -> str | None:
    if TAGS.index(placard) >= TAGS.index(tag.advised):
        return None
    return "That is milder than the advice. It will be recorded, and the stricter tag will still be shown."


def inspection_line(inspection: Inspection) -> str:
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


def tags_record(tags: Tags) -> Record:
    study = tags.risk.study
    return {
        "day": tags.day,
        "counts": tag_counts(tags),
        "buildings": {name: vars(tags[name]) for name in tags.ids},
        "inspection_order": tags.inspection_order,
        "warnings": texts(tags.warnings),
        "provenance": {"study": study.name, "fingerprint": study.fingerprint, "version": __version__},
    }


def status(tag: BuildingTag) -> str:
    if tag.due_for_review:
        return "due for review"
    if tag.posted and tag.posted != tag.in_force:
        return f"posted {tag.posted}, below the advice"
    return "posted" if tag.posted else "provisional" if tag.provisional else "inspected"


def inspection_list(tags: Tags, search: str = "") -> list[tuple[int, str]]:
    """Each building's place in the order of inspection, and its id: all, or those whose id, name or address match."""
    texts = {
        each.id: f"{each.id} {each.name} {each.address}".casefold() for each in tags.risk.listed.buildings
    }
    return [
        (place, name)
        for place, name in enumerate(tags.inspection_order, 1)
        if search.casefold() in texts[name]
    ]


def tag_rows(tags: Tags, ranked: Iterable[tuple[int, str]]) -> list[dict[str, object]]:
    """Rows of the inspection list, for some ids with their places in it."""
    rows: list[dict[str, object]] = []
    for order, name in ranked:
        tag = tags[name]
        building = tags.risk.listed.building(name)
        rows.append(
            {
                "Order": order,
                "Id": name,
                "Name": building.name,
                "Tag": tag.in_force,
                "Status": status(tag),
                "Occupants at risk": tag.occupants_at_risk,
                "Chance a visit changes it": tag.chance_visit_changes_tag,
                "Times the tolerated risk": tag.times_tolerated,
                "Yellow from": when(None if tag.least_tag == "red" else tag.yellow_day),
                "Green from": when(tag.green_day if tag.least_tag == "green" else None),
                "Address": building.address,
            }
        )
    return rows


def drawing_order(tags: Tags) -> list[int]:
    """Rows for a map, so that inspected buildings and stricter tags lie on top."""
    rows: list[int] = np.lexsort((tags.in_force, ~tags.provisional)).tolist()
    return rows


def collapse_curves(tags: Tags, row: int) -> dict[str, Curve]:
    """A building's chance of collapse, or of the study's other limit, under their labels."""
    group, _ = tags.risk.locate(row)
    levels = np.geomspace(0.01, 4, 120)
    by_state = damaged_curves(tags.risk.study, group.typology, np.log(levels))
    return {
        "As it is now": Curve(levels, tags.standing_chances(row) @ by_state),
        "Intact": Curve(levels, by_state[0]),
    }


def daily_hazard_curves(tags: Tags, row: int) -> dict[str, Curve]:
    """How often in a day a building's shaking exceeds each level, under their labels."""
    group, _ = tags.risk.locate(row)
    levels, rates = tags.risk.aftershock_curve(row)
    curves = {f"Aftershocks, day {tags.day:g}": Curve(levels, rates * tags.timeline.daily)}
    if before := tags.risk.study.tagging.hazard.get(group.typology.fragility.measure):
        curves["Before the earthquake"] = Curve(before.levels, before.rates / DAYS_A_YEAR)
    return curves
