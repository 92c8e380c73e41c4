"""The SYNER-G report's elements (Tables 2 to 4 and 6 to 9), and our ratings of plans and staffing."""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import cache

from quakebrief.formats.bundled import bundled_table
from quakebrief.study.hospitals.tree import Element, lognormal_from_moments
from quakebrief.study.settings import TIMES_OF_DAY, TimeOfDay

# Table 3's ratio between special and general buildings. Applying it to other equipment is our assumption.
ANCHORING_FACTOR = 1.5


@cache
def element_library() -> Mapping[str, Element]:
    """Each demand is only a kind (``drift``, ``accel`` or ``pga_g``) until the element is given a floor.

    >>> element_library()["equipment_high_slight"].median
    0.45
    """
    table = bundled_table("hospitals/elements.csv", "name", "label", "demand", "source")
    library = {}
    for row, name in enumerate(table.texts["name"]):
        mean, cov, median, beta, anchorable = (float(values[row]) for values in table.numbers.values())
        capacity = (median, beta) if math.isnan(mean) else lognormal_from_moments(mean, cov)
        library[name] = Element(
            table.texts["label"][row], table.texts["demand"][row], *capacity, bool(anchorable)
        )
    return library


def library_element(name: str, anchored: bool) -> Element:
    element = element_library()[name]
    if name.startswith("equipment_"):  # The one table that is given for anchored items.
        element = replace(element, median=element.median / ANCHORING_FACTOR, anchorable=True)
    return with_anchors(element) if anchored else element


def with_anchors(element: Element) -> Element:
    return (
        replace(element, median=element.median * ANCHORING_FACTOR, anchorable=False)
        if element.anchorable
        else element
    )


def plan_factor(rating: str) -> float:
    """Alpha: 0 with no emergency plan, and from 0.5 to 1 with one (the report's section 3)."""
    return _rated(rating, "alpha")


def staffing_factors(rating: str) -> dict[TimeOfDay, float]:
    """Beta at each time of day, within the report's 0.5 to 1 and lowest at night (its section 4)."""
    return {time: _rated(rating, f"beta_{time}") for time in TIMES_OF_DAY}


def _rated(rating: str, column: str) -> float:
    table = bundled_table("hospitals/ratings_assumed.csv", "rating")
    return float(table.numbers[column][table.texts["rating"].index(rating)])
