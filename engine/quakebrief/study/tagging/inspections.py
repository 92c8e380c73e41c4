"""What an inspector saw, and its form as a table."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from quakebrief.core.errors import InputError, Problem, refuse_if_any
from quakebrief.formats.columns import Column, NumberColumn
from quakebrief.formats.tables import Table
from quakebrief.formats.times import read_times

TAGS = ("green", "yellow", "red")
RATINGS = ("none", "moderate", "severe")
# The items of ATC-20's rapid form, and the mildest tag that a severe finding allows (our policy).
RAPID_ITEMS = {
    "partial_collapse": "red",
    "lean": "red",
    "racking": "red",
    "falling_hazard": "yellow",
    "ground_failure": "red",
    "other_hazard": "yellow",
}
LARGEST_DRIFT = 0.3
_LEAN_FOR_YELLOW_AND_RED = (0.01, 0.02)  # Assumed.
_DRIFTS = ("peak_drift", "residual_drift")
_TEXTS = ("placard", "inspector", "note")
_SUM_TOLERANCE = 0.021


@dataclass(frozen=True)
class Inspection:
    """``weights`` are the inspector's chances for the standing states, and ``placard`` is the tag posted."""

    id: str
    time: datetime
    weights: Mapping[str, float] = field(default_factory=dict)
    peak_drift: float | None = None
    residual_drift: float | None = None
    rapid: Mapping[str, str] = field(default_factory=dict)
    placard: str = ""
    inspector: str = ""
    note: str = ""

    def __post_init__(self) -> None:
        total = sum(self.weights.values())
        if self.weights and not (abs(total - 1) <= _SUM_TOLERANCE and min(self.weights.values()) >= 0):
            raise InputError(
                f"the chances of the damage states add up to {total:.3g}", "Make them add up to 1, or 100%."
            )
        if not (
            self.weights or self.rapid or self.placard or self.peak_drift or self.residual_drift is not None
        ):
            raise InputError(
                "this inspection says nothing about the building",
                "Give the damage seen, a drift, a hazard or a placard.",
            )

    @property
    def least_tag(self) -> int:
        """The mildest tag, as a place in ``TAGS``, that the damage and the lean allow."""
        near_collapse = self.weights.get("complete", 0)
        heavy = near_collapse + self.weights.get("extensive", 0)
        leans = sum((self.residual_drift or 0) >= limit for limit in _LEAN_FOR_YELLOW_AND_RED)
        return max((heavy >= 0.5) + (near_collapse >= 0.5), leans)

    def cells(self) -> dict[str, Any]:
        others = {name: getattr(self, name) for name in (*_DRIFTS, *_TEXTS)}
        return {"id": self.id, "time": self.time.isoformat(), **self.weights, **self.rapid, **others}


def restriction_by(findings: Mapping[str, str]) -> int:
    """The mildest tag, as a place in ``TAGS``, that the severe findings allow."""
    return max(
        (TAGS.index(RAPID_ITEMS[item]) for item, rating in findings.items() if rating == "severe"), default=0
    )


def inspection_columns(states: Iterable[str]) -> list[Column]:
    return [
        Column("id"),
        Column("time"),
        *(NumberColumn(state, optional=True, blanks=True, low=0, high=1, share=True) for state in states),
        NumberColumn(
            "peak_drift", optional=True, blanks=True, low=0, above_low=True, high=LARGEST_DRIFT, share=True
        ),
        NumberColumn("residual_drift", optional=True, blanks=True, low=0, high=LARGEST_DRIFT, share=True),
        *(Column(item, optional=True, blanks=True, choices=RATINGS) for item in RAPID_ITEMS),
        Column("placard", optional=True, blanks=True, choices=TAGS),
        Column("inspector", optional=True, blanks=True),
        Column("note", optional=True, blanks=True),
    ]


def read_inspections(table: Table, states: Sequence[str]) -> list[Inspection]:
    inspections: list[Inspection] = []
    problems: list[Problem] = []
    for row, time in enumerate(read_times(table, "time")):
        numbers = {
            name: float(values[row]) for name, values in table.numbers.items() if not math.isnan(values[row])
        }
        texts = {name: values[row] for name, values in table.texts.items() if values[row]}
        given: dict[str, Any] = {
            name: each[name] for each in (numbers, texts) for name in (*_DRIFTS, *_TEXTS) if name in each
        }
        weights = {state: numbers[state] for state in states if numbers.get(state)}
        if not weights and numbers.keys() & set(states):
            weights = dict.fromkeys(states, 0.0)  # All zeros is a slip, not a blank.
        rapid = {item: texts[item] for item in RAPID_ITEMS if item in texts}
        try:
            inspections += [Inspection(texts["id"], time, weights, rapid=rapid, **given)] if time else []
        except InputError as error:
            problems.append(
                Problem(error.problems[0].what, error.problems[0].cure, table.file, table.row_numbers[row])
            )
    refuse_if_any(problems)
    return inspections
