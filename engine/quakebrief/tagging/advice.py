"""From the histories of one typology's buildings to their tags. Every tag anywhere comes from ``advise``."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from quakebrief.core import Flags, Floats, Integers
from quakebrief.study import TAGS
from quakebrief.tagging.evidence import chances_after, given_standing, worse_of
from quakebrief.tagging.findings import Findings
from quakebrief.tagging.floors import (
    GREEN,
    INSPECTED_CHANCE,
    RED,
    UNINSPECTED_CHANCE,
    YELLOW,
    floors_of,
    state_reached,
)
from quakebrief.tagging.risk import TypologyRisk
from quakebrief.tagging.timeline import Timeline

_OF_THE_STATE = ("damage", "implied", "unread")


class Rates(NamedTuple):
    """Collapses of each building: by ``aftershock`` sequence for a time factor of 1, and ``steady`` a year."""

    aftershock: Floats
    steady: Floats


class Course(NamedTuple):
    """Each building's tag today, and the first whole days from which it stays green, and yellow or better."""

    today: Integers
    first_days: Floats  # By those two tags, then building. Infinite beyond ten years.


class Knowledge(NamedTuple):
    """What is known of each building's damage."""

    damage: Floats
    provisional: Flags
    another_look: Flags


@dataclass(frozen=True, eq=False)
class Advice:
    """Arrays run over one typology's buildings."""

    known: Knowledge
    floors: dict[int, dict[str, int]]  # By place: the findings that restrict it.
    seen_floor: Integers  # The strictest of those.
    floor: Integers  # With what the shaking alone makes likely.
    rates: Rates
    tolerated: float
    times_tolerated: Floats
    risk: Course
    tag: Course
    tag_chances: Floats  # By building and tag.


def advise(group: TypologyRisk, findings: Mapping[int, Findings], timeline: Timeline) -> Advice:
    """``findings`` goes by the buildings' places in the group."""
    known = _knowledge(group, findings, timeline)
    floors = {place: _seen_floors(group, each, known, place) for place, each in findings.items()}
    seen_floor = np.zeros(len(group.rows), int)
    for place, found in floors.items():
        seen_floor[place] = max(found.values(), default=GREEN)
    unseen_floor = (
        np.minimum(group.by_state.floor(known.damage, UNINSPECTED_CHANCE), YELLOW) * known.provisional
    )
    floor = np.max([seen_floor, unseen_floor, group.by_state.floor(known.damage)], axis=0)

    tolerated = max(timeline.policy.target_rate, float(group.steady[0]))
    rates = _mixed(group, given_standing(known.damage, group.standing_count), timeline)
    risk = _course(rates, tolerated, timeline)
    if timeline.policy.rule == "risk":
        tag = _between(risk, floor, np.full_like(floor, RED))
    else:
        # A worse state never has a milder tag, so the tag reached with some chance is that of the state so reached.
        state = state_reached(known.damage, np.where(known.provisional, UNINSPECTED_CHANCE, INSPECTED_CHANCE))
        certain = np.eye(group.standing_count)[np.minimum(state, group.standing_count - 1)]
        in_that_state = _red_or_green(_course(_mixed(group, certain, timeline), tolerated, timeline))
        tag = _between(
            in_that_state, np.maximum(floor, group.by_state.least[state]), group.by_state.most[state]
        )
    return Advice(
        known=known,
        floors=floors,
        seen_floor=seen_floor,
        floor=floor,
        rates=rates,
        tolerated=tolerated,
        times_tolerated=(timeline.today @ rates.aftershock + rates.steady) / tolerated,
        risk=risk,
        tag=tag,
        tag_chances=_tag_chances(
            group, known.damage, _lasting_floor(floors, len(floor)), tolerated, timeline
        ),
    )


def _knowledge(group: TypologyRisk, findings: Mapping[int, Findings], timeline: Timeline) -> Knowledge:
    """A building is in the worst state that any shock left it in. A strong shock outdates an inspection."""
    days = np.array([shock.day for shock in timeline.shocks])
    by_shock = group.damage[: len(days)]
    damage = worse_of(by_shock)
    provisional = np.ones(len(damage), bool)
    another_look = np.zeros(len(damage), bool)
    for place, found in findings.items():
        # An inspector or an instrument judges the damage. A lean only bears on it: a plumb building may be unsafe.
        judged = found.days.get("weights", found.days.get("peak") if group.capacity.drifts else None)
        seen = found.days.get("residual", found.visits[-1].day) if judged is None else judged
        if seen < 0:
            continue
        later = days > seen
        strong = later & group.strongly_shaken[: len(days), place]
        then = chances_after(found, worse_of(by_shock[~later, place]), group.states, group.capacity)
        damage[place] = worse_of(np.vstack([then, by_shock[later if judged is None else strong, place]]))
        another_look[place] = strong.any()
        provisional[place] = judged is None or strong.any()
    return Knowledge(damage, provisional, another_look)


def _seen_floors(group: TypologyRisk, findings: Findings, known: Knowledge, place: int) -> dict[str, int]:
    floors = floors_of(findings, group.states, group.by_state, group.capacity)
    after_drifts = GREEN if known.provisional[place] else int(group.by_state.floor(known.damage[place]))
    return (
        floors | {"implied": after_drifts} if after_drifts > max(floors.values(), default=GREEN) else floors
    )


def _lasting_floor(floors: Mapping[int, Mapping[str, int]], count: int) -> Integers:
    """The floor that would remain if a visit settled the damage state."""
    lasting = np.zeros(count, int)
    for place, found in floors.items():
        lasting[place] = max((floor for name, floor in found.items() if name not in _OF_THE_STATE), default=0)
    return lasting


def _mixed(group: TypologyRisk, chances: Floats, timeline: Timeline) -> Rates:
    """Luco et al. (2011), Eq. 2: the risk in each standing state, weighted by its chance."""
    return Rates((group.aftershock[: len(timeline.shocks)] * chances).sum(axis=-1), chances @ group.steady)


def _course(rates: Rates, tolerated: float, timeline: Timeline) -> Course:
    """By the risk alone."""
    today = timeline.level((timeline.today @ rates.aftershock + rates.steady) / tolerated)
    days = [
        timeline.first_day(rates.aftershock, limit * tolerated - rates.steady)
        for limit in timeline.thresholds
    ]
    return Course(today, np.array(days))


def _red_or_green(course: Course) -> Course:
    """Only a red risk calls for the stricter of a state's two tags. A yellow one brings just an advisory."""
    no_longer_red = course.first_days[YELLOW]
    return Course(np.where(course.today == RED, RED, GREEN), np.array([no_longer_red, no_longer_red]))


def _between(course: Course, least: Integers, most: Integers) -> Course:
    """Never stricter than ``most``, unless ``least`` is; and never milder than that."""
    levels = np.array([[GREEN], [YELLOW]])
    days = np.where(least > levels, np.inf, np.where(most <= levels, 0, course.first_days))
    return Course(np.maximum(np.minimum(course.today, most), least), days)


def _tag_chances(
    group: TypologyRisk, damage: Floats, floor: Integers, tolerated: float, timeline: Timeline
) -> Floats:
    """The tag that a visit would give in each state, weighted by its chance. Collapse is red."""
    rate = np.tensordot(timeline.today, group.aftershock[: len(timeline.shocks)], axes=1) + group.steady
    by_risk = np.full(damage.shape, RED)
    by_risk[:, : group.standing_count] = timeline.level(rate / tolerated)
    if timeline.policy.rule != "risk":
        by_risk[by_risk < RED] = GREEN
    in_state = np.maximum(np.clip(by_risk, group.by_state.least, group.by_state.most), floor[:, None])
    chances = np.stack([(damage * (in_state == level)).sum(axis=1) for level in range(len(TAGS))], axis=1)
    return np.asarray(chances / chances.sum(axis=1, keepdims=True))
