"""Today's tag for each building, and the days on which it changes."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from quakebrief.aftershocks import DAYS_A_YEAR
from quakebrief.core import UNDAMAGED, Floats, InputError, Integers, Notice, Warned
from quakebrief.formats import in_utc
from quakebrief.study import TAGS, Inspection
from quakebrief.tagging.evidence import chances_after
from quakebrief.tagging.findings import restriction_by
from quakebrief.tagging.risk import BuildingRisk, TypologyRisk
from quakebrief.tagging.timeline import DAYS, Timeline

NOT_POSTED = -1
_GREEN = TAGS.index("green")
_YELLOW = TAGS.index("yellow")
_AT_RISK_DAYS = 30


@dataclass(frozen=True)
class BuildingTag:
    """One building on one day. Rates are for a building that stands; ``damage`` includes collapse.

    ``tag`` is advice, and is ``provisional`` until the damage has been judged on the spot. ``posted`` is
    the inspector's placard, and ``least_tag`` the mildest that the damage seen allows, whatever the risk.
    ``in_force`` is the strictest of the three. A day is None beyond ten years.
    """

    damage: dict[str, float]
    pre_earthquake_rate: float | None
    daily_rate: float
    equivalent_rate: float
    times_tolerated: float
    tag: str
    yellow_day: int | None
    green_day: int | None
    provisional: bool
    restricted: bool
    posted: str | None
    least_tag: str
    in_force: str
    due_for_review: bool
    occupants_at_risk: float
    chance_visit_changes_tag: float

    @property
    def advised(self) -> str:
        """The stricter of ``tag`` and ``least_tag``: what would be in force with no placard."""
        return max(self.tag, self.least_tag, key=TAGS.index)


class Tags(Warned):
    """All the buildings on one day, from ``tag_buildings``. Look one up by its id.

    Arrays run over the buildings, and hold tags as places in ``TAGS``.
    """

    def __init__(self, risk: BuildingRisk, day: float, inspections: Iterable[Inspection]) -> None:
        self.risk = risk
        self.day = day
        self.timeline = Timeline(risk.study, day)
        self.ids = [building.id for building in risk.listed.buildings]
        self.notices: list[Notice] = []
        count = len(self.ids)

        # What the inspections say.
        self.inspections: dict[int, list[Inspection]] = {}  # By row, oldest first.
        self.findings: dict[int, dict[str, str]] = {}
        self.restriction = np.zeros(count, int)
        self.least = np.zeros(count, int)
        self.posted = np.full(count, NOT_POSTED)
        self.provisional = np.ones(count, bool)
        self._judged: dict[int, Floats] = {}
        for inspection in sorted(
            (*risk.study.tagging.inspections, *inspections), key=lambda each: in_utc(each.time)
        ):
            self._take(inspection)

        # The risk, given what is known of the damage.
        self.aftershock = np.zeros(count)
        self.steady = np.zeros(count)
        self.intact = np.zeros(count)
        self.standing = np.zeros(count)
        self.visit_changes = np.zeros(count)
        for group in risk.groups:
            self._mix(group)
        self.tolerated = np.maximum(risk.study.settings.tagging.target_rate, self.intact)
        self.times_tolerated = self.timeline.rate(self.aftershock, self.steady) / self.tolerated
        self.occupants_at_risk = self._occupants_at_risk()

        # The tags.
        self.advice = np.maximum(self.timeline.level(self.times_tolerated), self.restriction)
        self.in_force = np.max([self.advice, self.posted, self.least], axis=0)
        self.due_for_review = np.maximum(self.advice, self.least) < self.posted
        self.first_days = {level: self._first_day(level) for level in (_GREEN, _YELLOW)}

    def __getitem__(self, building_id: str) -> BuildingTag:
        row = self.risk.listed.row(building_id)
        group, place = self.risk.locate(row)
        fragility = group.typology.fragility
        damage = group.damage[place]
        if row in self._judged:
            damage = np.pad(self._judged[row], (0, len(damage) - group.standing_count))
        has_hazard = fragility.measure in self.risk.study.tagging.hazard
        return BuildingTag(
            damage=dict(zip((UNDAMAGED, *fragility.states), damage.tolist(), strict=True)),
            pre_earthquake_rate=float(self.intact[row]) if has_hazard else None,
            daily_rate=float(self.aftershock[row] * self.timeline.daily + self.steady[row] / DAYS_A_YEAR),
            equivalent_rate=float(self.aftershock[row] * self.timeline.equivalent + self.steady[row]),
            times_tolerated=float(self.times_tolerated[row]),
            tag=TAGS[self.advice[row]],
            yellow_day=_whole_day(self.first_days[_YELLOW][row]),
            green_day=_whole_day(self.first_days[_GREEN][row]),
            provisional=bool(self.provisional[row]),
            restricted=bool(self.restriction[row]),
            posted=None if self.posted[row] == NOT_POSTED else TAGS[self.posted[row]],
            least_tag=TAGS[self.least[row]],
            in_force=TAGS[self.in_force[row]],
            due_for_review=bool(self.due_for_review[row]),
            occupants_at_risk=float(self.occupants_at_risk[row]),
            chance_visit_changes_tag=float(self.visit_changes[row]),
        )

    @property
    def inspection_order(self) -> list[str]:
        """Ids by occupants at risk times the chance that a visit changes the tag; uninspected buildings first."""
        worth = self.occupants_at_risk * self.visit_changes
        order = np.lexsort((-self.occupants_at_risk, -worth, ~self.provisional))
        return [self.ids[row] for row in order.tolist()]

    def counts(self, days: Integers | Floats) -> dict[str, Integers]:
        """How many buildings have each tag in force on each whole day. Time never relaxes a posted placard."""

        def at_most(level: int) -> Integers:
            free = np.maximum(self.posted, self.least) <= level
            return np.searchsorted(np.sort(self.first_days[level][free]), days, side="right")

        green = at_most(_GREEN)
        yellow_or_better = at_most(_YELLOW)
        return {"green": green, "yellow": yellow_or_better - green, "red": len(self.ids) - yellow_or_better}

    def allowed_placards(self, row: int) -> tuple[str, ...]:
        """Those that are no milder than the damage and the findings allow."""
        return TAGS[max(self.restriction[row], self.least[row]) :]

    def standing_placard(self, row: int) -> Inspection | None:
        """The inspection that posted the building's placard, unless a later finding rules that placard out."""
        posting = [each for each in self.inspections.get(row, []) if each.placard]
        if posting and posting[-1].placard in self.allowed_placards(row):
            return posting[-1]
        return None

    def standing_chances(self, row: int) -> Floats:
        if row in self._judged:
            return self._judged[row]
        group, place = self.risk.locate(row)
        return np.asarray(group.given_standing(np.array([place]))[0])

    def history(self, row: int) -> Floats:
        """A building's risk, in times the tolerated, on each of the timeline's ``DAYS``."""
        rate = self.aftershock[row] * self.timeline.factors + self.steady[row]
        return np.asarray(rate / self.tolerated[row])

    def _take(self, inspection: Inspection) -> None:
        """A later inspection replaces only what it speaks of, so silence clears no finding and no placard."""
        try:
            row = self.risk.listed.row(inspection.id)
        except InputError:
            text = f"An inspection of {inspection.id} is not shown, because no such building is listed."
            self.notices.append(Notice("caution", text))
            return
        self.inspections.setdefault(row, []).append(inspection)
        self.findings[row] = {**self.findings.get(row, {}), **inspection.rapid}
        self.restriction[row] = restriction_by(self.findings[row])
        if inspection.placard:
            self.posted[row] = TAGS.index(inspection.placard)
        if inspection.judges_damage:
            self._take_damage(row, inspection)

    def _take_damage(self, row: int, inspection: Inspection) -> None:
        if inspection.weights:
            self.least[row] = inspection.least_tag
        else:
            self.least[row] = max(inspection.least_tag, self.least[row])
        group, place = self.risk.locate(row)
        prior = group.given_standing(np.array([place]))[0]
        try:
            self._judged[row] = chances_after(inspection, prior, group.typology, group.capacity)
        except InputError as error:
            self.notices.append(
                Notice("caution", f"The damage recorded for {inspection.id} is not used: {error}")
            )
        else:
            self.provisional[row] = False

    def _mix(self, group: TypologyRisk) -> None:
        """Eq. 2: the risk in each standing state, weighted by its chance."""
        rows = group.rows
        chances = group.given_standing(np.arange(len(rows)))
        standing = group.damage[:, : group.standing_count].sum(axis=1)
        for place in np.flatnonzero(~self.provisional[rows]):
            chances[place] = self._judged[rows[place]]
            standing[place] = 1
        self.aftershock[rows] = (chances * group.aftershock).sum(axis=1)
        self.steady[rows] = chances @ group.steady
        self.intact[rows] = group.steady[0]
        self.standing[rows] = standing

        tolerated = max(self.risk.study.settings.tagging.target_rate, group.steady[0])

        def tag_for(aftershock: Floats, steady: Floats) -> Integers:
            level = self.timeline.level(self.timeline.rate(aftershock, steady) / tolerated)
            return np.maximum(level, self.restriction[rows, None])

        now = tag_for(self.aftershock[rows, None], self.steady[rows, None])
        if_state_known = tag_for(group.aftershock, group.steady)
        self.visit_changes[rows] = np.where(if_state_known != now, chances, 0).sum(axis=1)

    def _occupants_at_risk(self) -> Floats:
        """Those expected to be caught in a collapse within a month, if the building were in use."""
        occupants = np.array([building.occupants for building in self.risk.listed.buildings])
        from_aftershocks = self.aftershock * self.timeline.over(self.day, self.day + _AT_RISK_DAYS)
        collapses = from_aftershocks + self.steady * _AT_RISK_DAYS / DAYS_A_YEAR
        return np.asarray(occupants * self.standing * -np.expm1(-collapses))

    def _first_day(self, level: int) -> Floats:
        """The first whole day with a tag of this level or better. A severe finding never lapses by itself."""
        room = self.timeline.thresholds[level] * self.tolerated - self.steady
        first = np.searchsorted(-self.timeline.factors, -room / np.maximum(self.aftershock, 1e-200))
        return np.where((first < len(DAYS)) & (self.restriction <= level), first, np.inf)


def tag_buildings(risk: BuildingRisk, day: float = 0, inspections: Iterable[Inspection] = ()) -> Tags:
    """Each building's tag on one day, and the days on which it changes, after Luco et al. (2011).

    Parameters
    ----------
    risk : BuildingRisk
        From ``assess_buildings``.
    day : float
        Days after the mainshock: 0.5 is twelve hours. A catalogue of aftershocks counts up to this day.
    inspections : list of Inspection, optional
        In any order. They add to those in the study's own table, and all count, whichever the day.

    Returns
    -------
    Tags
        Look a building up by its id, and act on its ``in_force``: the strictest of the computed ``tag``, the
        damage seen and the placard. ``yellow_day`` and ``green_day`` are whole days after the mainshock, and
        None beyond ten years. They are the days of ``tag`` alone: waiting lifts neither ``least_tag`` nor a
        placard. Rates are a year, apart from ``daily_rate``. ``inspection_order`` lists the ids
        with the most useful visit first.

    Examples
    --------
    >>> from quakebrief import assess_buildings, load_study
    >>> tag_buildings(assess_buildings(load_study("lima")), day=2)["X001"].provisional
    True
    """
    return Tags(risk, day, inspections)


def _whole_day(day: float) -> int | None:
    return None if math.isinf(day) else int(day)
