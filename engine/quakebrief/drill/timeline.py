"""When the players learn each thing. Every timing here is assumed."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from quakebrief.core import Floats
from quakebrief.drill.truth import HOURS, Aftershock, BuildingState, District, HospitalState

Kind = Literal["report", "hospital", "arrivals", "building", "aftershock"]

_REPORT_HOURS = np.array([2, 8, 20, 44, HOURS], float)
_ARRIVAL_HOURS = np.array([1, 3, 6, 12, 24, 48, HOURS], float)
_HALF_REPORTED_HOURS = 12
_HALF_ARRIVED_HOURS = 6


@dataclass(frozen=True)
class Inject:
    """``counts`` are new since the place's last inject, so they add up to its totals."""

    hour: float
    kind: Kind
    subject: District | HospitalState | BuildingState | Aftershock
    counts: Mapping[str, int] = field(default_factory=dict)


def district_injects(districts: Iterable[District], random: np.random.Generator) -> Iterator[Inject]:
    for district in districts:
        hours = np.append(_REPORT_HOURS[:-1] * random.uniform(0.6, 1.4), HOURS).round(2)
        shares = _shares(hours, _HALF_REPORTED_HOURS)
        parts = {name: random.multinomial(count, shares) for name, count in district.counts.items()}
        yield from _spread("report", district, hours, parts)


def hospital_injects(hospitals: Iterable[HospitalState], random: np.random.Generator) -> Iterator[Inject]:
    for hospital in hospitals:
        yield Inject(round(random.uniform(0.2, 0.9), 2), "hospital", hospital)
        shares = _shares(_ARRIVAL_HOURS, _HALF_ARRIVED_HOURS)
        surgery = hospital.counts["surgery"]
        operated = random.multinomial(surgery, shares)
        others = random.multinomial(hospital.counts["patients"] - surgery, shares)
        yield from _spread(
            "arrivals", hospital, _ARRIVAL_HOURS, {"patients": operated + others, "surgery": operated}
        )


def building_injects(buildings: Iterable[BuildingState], random: np.random.Generator) -> Iterator[Inject]:
    return (
        Inject(round(random.uniform(1, HOURS), 2), "building", each) for each in buildings if each.is_serious
    )


def _shares(hours: Floats, half_life: float) -> Floats:
    return np.diff(np.append(1 - 0.5 ** (hours[:-1] / half_life), 1), prepend=0)


def _spread(
    kind: Kind, subject: District | HospitalState, hours: Floats, parts: Mapping[str, np.ndarray]
) -> Iterator[Inject]:
    for step, hour in enumerate(hours.tolist()):
        counts = {name: int(values[step]) for name, values in parts.items()}
        if any(counts.values()):
            yield Inject(hour, kind, subject, counts)
