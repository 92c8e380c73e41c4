"""The SYNER-G report's elements (Tables 2 to 4 and 6 to 9), and our ratings of plans and staffing."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

from quakebrief.core import Lognormal
from quakebrief.formats import bundled_table
from quakebrief.study.settings import TIMES_OF_DAY, TimeOfDay


@dataclass(frozen=True)
class LibraryEntry:
    """``demand`` is only a kind (``drift``, ``accel`` or ``pga_g``) until the element is given a floor."""

    label: str
    demand: str
    capacity: Lognormal
    anchorable: bool


@cache
def element_library() -> Mapping[str, LibraryEntry]:
    """The entries as the report tabulates them, by name.

    >>> element_library()["equipment_high_slight"].capacity.median
    0.45
    """
    table = bundled_table("hospitals/elements.csv", "name", "label", "demand", "source")
    entries = {}
    for row, name in enumerate(table.texts["name"]):
        given = table.row(row)
        if math.isnan(given["mean"]):
            capacity = Lognormal(given["median"], given["beta"])
        else:
            capacity = Lognormal.from_moments(given["mean"], given["cov"])
        entries[name] = LibraryEntry(
            label=table.texts["label"][row],
            demand=table.texts["demand"][row],
            capacity=capacity,
            anchorable=bool(given["anchorable"]),
        )
    return entries


def plan_factor(rating: str) -> float:
    """Alpha: 0 with no emergency plan, and from 0.5 to 1 with one (the report's section 3)."""
    return _rated(rating, "alpha")


def staffing_factors(rating: str) -> dict[TimeOfDay, float]:
    """Beta at each time of day, within the report's 0.5 to 1 and lowest at night (its section 4)."""
    return {time: _rated(rating, f"beta_{time}") for time in TIMES_OF_DAY}


def _rated(rating: str, column: str) -> float:
    return bundled_table("hospitals/ratings_assumed.csv", "rating").row_named(rating=rating)[column]
