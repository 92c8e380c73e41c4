"""Which algorithm draws each area, and which buildings are too crowded for the normal."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from quakebrief.casualties.portfolio import Portfolio
from quakebrief.core.arrays import Flags, Floats, Integers, sum_by
from quakebrief.core.errors import InputError, suggest
from quakebrief.core.notices import Notice

Algorithm = Literal["auto", 1, 2]

ENOUGH_FOR_NORMAL = 20
CROWDED_SHARE = 0.05
_ALGORITHMS: dict[str, Algorithm] = {"auto": "auto", "1": 1, "2": 2}


@dataclass(frozen=True, eq=False)
class Plan:
    """``direct`` marks the rows that Algorithm 1 draws. The other entries run over areas."""

    direct: Flags
    algorithm: Integers
    crowded_buildings: Integers
    reasons: tuple[str, ...]
    notices: tuple[Notice, ...] = ()


def parse_algorithm(value: object) -> Algorithm:
    key = str(value).strip().casefold()
    if key not in _ALGORITHMS:
        raise InputError("is not an algorithm", suggest(key, _ALGORITHMS), value=str(value))
    return _ALGORITHMS[key]


def plan_algorithms(portfolio: Portfolio, expected: Floats, areas: int, algorithm: Algorithm) -> Plan:
    """Apply the rule of 20 to each area, after setting its crowded buildings aside.

    ``expected`` is each row's mean casualties by severity.
    """
    in_area = sum_by(portfolio.area, expected, areas)
    enough = in_area.min(axis=1) > ENOUGH_FOR_NORMAL
    crowded = enough[portfolio.area] & (_worst_case(portfolio) > CROWDED_SHARE * in_area[portfolio.area]).any(
        axis=1
    )
    smallest = sum_by(portfolio.area, expected * ~crowded[:, None], areas).min(axis=1)
    chosen = np.where(smallest > ENOUGH_FOR_NORMAL, 2, 1)
    crowded_buildings = sum_by(portfolio.area, crowded * portfolio.occupancy()[0].sum(axis=0), areas)
    if algorithm == "auto":
        reasons = tuple(map(_reason, smallest, crowded_buildings))
        return Plan(crowded | (chosen == 1)[portfolio.area], chosen, crowded_buildings, reasons)
    unsuited = int(((chosen == 1) | (crowded_buildings > 0)).sum())
    text = (
        f"Algorithm 2 was forced on {unsuited:,} of {areas:,} areas with few casualties or crowded buildings. "
        "Their means and deviations hold, but their ranges may be wrong."
    )
    notices = (Notice("caution", text),) if algorithm == 2 and unsuited else ()
    everywhere = np.full(areas, algorithm)
    return Plan(
        np.full(len(portfolio), algorithm == 1), everywhere, 0 * everywhere, ("asked for",) * areas, notices
    )


def _worst_case(portfolio: Portfolio) -> Floats:
    """The casualties of each row's fullest building in its worst state, by severity."""
    buildings, each = portfolio.occupancy()
    worst_rates = np.array([typology.rate_matrix().max(axis=0) for typology in portfolio.typologies])
    return np.asarray((each * (buildings > 0)).max(axis=0)[:, None] * worst_rates[portfolio.typology])


def _reason(smallest: float, crowded: int) -> str:
    verdict = "above" if smallest > ENOUGH_FOR_NORMAL else "not above"
    reason = f"its rarest severity averages {smallest:,.1f}, {verdict} {ENOUGH_FOR_NORMAL}"
    return f"{reason}, apart from {crowded:,} crowded buildings drawn one by one" if crowded else reason
