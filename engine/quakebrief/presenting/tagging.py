"""Tags and aftershock forecasts in words and as plain data."""

from collections.abc import Iterable
from dataclasses import asdict
from datetime import datetime, timedelta

import numpy as np

from quakebrief.aftershocks.forecast import Forecast
from quakebrief.presenting.numbers import Estimate, chance, number
from quakebrief.presenting.records import Record, texts
from quakebrief.study.tagging.inspections import TAGS
from quakebrief.tagging.tags import BuildingTag, Tags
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


def tag_words(tag: str) -> str:
    return f"{tag.capitalize()}: {MEANINGS[tag]}"


def tag_counts(tags: Tags) -> dict[str, int]:
    return dict(zip(TAGS, np.bincount(tags.in_force, minlength=len(TAGS)).tolist(), strict=True))


def tags_headline(tags: Tags) -> str:
    counts, waiting = tag_counts(tags), int(tags.provisional.sum())
    ending = (
        f"{waiting:,} of these tags are provisional until an inspector visits."
        if waiting
        else "All have been inspected."
    )
    return (
        f"On day {tags.day:g}, {counts['red']:,} of {len(tags.ids):,} buildings should not be entered and "
        f"{counts['yellow']:,} are restricted. {ending}"
    )


def reason(tag: BuildingTag, limit: str | None = None) -> str:
    times = Estimate(0, tag.times_tolerated, 0, places=1 if tag.times_tolerated < 10 else 0).about
    risk = f"Its risk of {f'{limit} damage' if limit else 'collapse'} is {times} times the tolerated risk."
    cause = "A severe finding" if tag.restricted else "The damage seen" if tag.least_tag != "green" else ""
    return f"{cause} restricts it, whatever the computed risk. {risk}" if cause else risk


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
        f"{colour.capitalize()} {'from ' * (day is not None)}{when(day, origin)}."
        for colour, day in days.items()
    )


def forecast_sentence(forecast: Forecast, magnitude: float) -> str:
    low, middle, high = forecast.counts["week"][5]
    return (
        f"In the week from day {forecast.day:g}, the middle estimate of aftershocks of magnitude 5 or "
        f"more is {number(middle)} "
        f"(95% range {Estimate(low, middle, high).span}). The chance of magnitude 6 or more is "
        f"{chance(forecast.probability['week'][6])}, "
        f"and of one larger than the magnitude {magnitude:g} itself, {chance(forecast.larger['week'])}."
    )


def forecast_rows(forecast: Forecast) -> list[dict[str, str]]:
    """The chance of at least one, and the median count with its 95% range."""
    rows: dict[int, dict[str, str]] = {}
    for window, chances in forecast.probability.items():
        for size, probability in chances.items():
            cell = f"{chance(probability)} · {Estimate(*forecast.counts[window][size]).with_span}"
            rows.setdefault(size, {"Magnitude": f"{size} or more"})[f"Next {window}"] = cell
    return list(rows.values())


def forecast_record(forecast: Forecast) -> Record:
    return {**asdict(forecast), "warnings": texts(forecast.warnings)}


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


def tag_rows(tags: Tags, ranked: Iterable[tuple[int, str]]) -> list[dict[str, object]]:
    """Rows of the inspection list, for some ids with their places in it."""
    rows: list[dict[str, object]] = []
    for order, name in ranked:
        tag, building = tags[name], tags.risk.listed.buildings[tags.risk.listed.row(name)]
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
