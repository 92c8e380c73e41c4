"""Today's tag for each building, and the days on which it changes."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from quakebrief.aftershocks.rates import DAYS_A_YEAR
from quakebrief.core.arrays import Floats, Integers
from quakebrief.core.errors import InputError
from quakebrief.core.fragility import UNDAMAGED
from quakebrief.core.notices import Notice, distinct
from quakebrief.study.tagging.inspections import TAGS, Inspection, restriction_by
from quakebrief.tagging.evidence import chances_after
from quakebrief.tagging.risk import BuildingRisk, TypologyRisk
from quakebrief.tagging.timeline import DAYS, Timeline

NOT_POSTED = -1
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


class Tags:
    """All the buildings on one day, from ``tag_buildings``. Look one up by its id. Arrays run over the buildings."""

    def __init__(self, risk: BuildingRisk, day: float, inspections: Iterable[Inspection]) -> None:
        self.risk, self.day, self.timeline = risk, day, Timeline(risk.study, day)
        self.ids = [building.id for building in risk.listed.buildings]
        self.inspections: dict[int, Inspection] = {}
        self.findings: dict[int, dict[str, str]] = {}
        self._notices: list[Notice] = []
        count = len(self.ids)
        self.restriction, self.posted = np.zeros(count, int), np.full(count, NOT_POSTED)
        self.least = np.zeros(count, int)
        self.provisional, self._judged = np.ones(count, bool), dict[int, Floats]()
        for inspection in sorted((*risk.study.tagging.inspections, *inspections), key=lambda each: each.time):
            self._take(inspection)
        self.aftershock, self.steady, self.intact, self._standing, self.visit_changes = np.zeros((5, count))
        for group in risk.groups:
            self._mix(group)
        self.tolerated = np.maximum(risk.study.settings.tagging.target_rate, self.intact)
        self.times_tolerated = self.timeline.rate(self.aftershock, self.steady) / self.tolerated
        self.advice = np.maximum(self.timeline.level(self.times_tolerated), self.restriction)
        self.in_force = np.max([self.advice, self.posted, self.least], axis=0)
        self.first_days = {level: self._first_day(level) for level in (0, 1)}
        occupants = np.array([building.occupants for building in risk.listed.buildings])
        month = (
            self.aftershock * self.timeline.over(day, day + _AT_RISK_DAYS)
            + self.steady * _AT_RISK_DAYS / DAYS_A_YEAR
        )
        self.occupants_at_risk = occupants * self._standing * -np.expm1(-month)

    def __getitem__(self, building_id: str) -> BuildingTag:
        row = self.risk.listed.row(building_id)
        group, place = self.risk.locate(row)
        damage = (
            group.damage[place]
            if row not in self._judged
            else np.pad(self._judged[row], (0, group.damage.shape[1] - len(group.steady)))
        )
        aftershock, steady, posted = self.aftershock[row], self.steady[row], self.posted[row]
        green_day, yellow_day = (
            None if math.isinf(days[row]) else int(days[row]) for days in self.first_days.values()
        )
        return BuildingTag(
            damage=dict(zip((UNDAMAGED, *group.typology.fragility.states), damage.tolist(), strict=True)),
            pre_earthquake_rate=float(self.intact[row])
            if group.typology.fragility.measure in self.risk.study.tagging.hazard
            else None,
            daily_rate=float(aftershock * self.timeline.daily + steady / DAYS_A_YEAR),
            equivalent_rate=float(aftershock * self.timeline.equivalent + steady),
            times_tolerated=float(self.times_tolerated[row]),
            tag=TAGS[self.advice[row]],
            yellow_day=yellow_day,
            green_day=green_day,
            provisional=bool(self.provisional[row]),
            restricted=bool(self.restriction[row]),
            posted=None if posted == NOT_POSTED else TAGS[posted],
            least_tag=TAGS[self.least[row]],
            in_force=TAGS[self.in_force[row]],
            due_for_review=bool(max(self.advice[row], self.least[row]) < posted),
            occupants_at_risk=float(self.occupants_at_risk[row]),
            chance_visit_changes_tag=float(self.visit_changes[row]),
        )

    @property
    def warnings(self) -> tuple[Notice, ...]:
        return distinct(self._notices, self.risk.warnings, self.timeline.notices)

    @property
    def inspection_order(self) -> list[str]:
        """Ids by occupants at risk times the chance that a visit changes the tag; uninspected buildings first."""
        worth = self.occupants_at_risk * self.visit_changes
        return [
            self.ids[row] for row in np.lexsort((-self.occupants_at_risk, -worth, ~self.provisional)).tolist()
        ]

    def counts(self, days: Integers | Floats) -> dict[str, Integers]:
        """How many buildings have each tag in force on each whole day. Time never relaxes a posted placard."""
        green, yellow_or_better = (
            np.searchsorted(np.sort(first[np.maximum(self.posted, self.least) <= level]), days, side="right")
            for level, first in self.first_days.items()
        )
        return dict(
            zip(TAGS, (green, yellow_or_better - green, len(self.ids) - yellow_or_better), strict=True)
        )

    def standing_chances(self, row: int) -> Floats:
        group, place = self.risk.locate(row)
        return np.asarray(self._judged.get(row, _given_standing(group, np.array([place]))[0]))

    def history(self, row: int) -> Floats:
        """A building's risk, in times the tolerated, on each of the timeline's ``DAYS``."""
        return np.asarray(
            (self.aftershock[row] * self.timeline.factors + self.steady[row]) / self.tolerated[row]
        )

    def _take(self, inspection: Inspection) -> None:
        """A later inspection replaces only what it speaks of, so silence clears no finding and no placard."""
        try:
            row = self.risk.listed.row(inspection.id)
        except InputError:
            self._notices.append(
                Notice(
                    "caution",
                    f"An inspection of {inspection.id} is not shown, because no such building is listed.",
                )
            )
            return
        self.findings[row] = {**self.findings.get(row, {}), **inspection.rapid}
        self.inspections[row], self.restriction[row] = inspection, restriction_by(self.findings[row])
        self.posted[row] = TAGS.index(inspection.placard) if inspection.placard else self.posted[row]
        if not inspection.weights and inspection.peak_drift is None and inspection.residual_drift is None:
            return
        group, place = self.risk.locate(row)
        self.least[row] = max(inspection.least_tag, 0 if inspection.weights else self.least[row])
        try:
            prior = _given_standing(group, np.array([place]))[0]
            self._judged[row] = chances_after(
                inspection, prior, group.typology, self.risk.study.tagging.capacity(group.typology)
            )
            self.provisional[row] = False
        except InputError as error:
            self._notices.append(
                Notice("caution", f"The damage recorded for {inspection.id} is not used: {error}")
            )

    def _mix(self, group: TypologyRisk) -> None:
        """Eq. 2: the risk in each standing state, weighted by its chance."""
        rows, chances = group.rows, _given_standing(group, np.arange(len(group.rows)))
        standing = group.damage[:, : len(group.steady)].sum(axis=1)
        for place in np.flatnonzero(~self.provisional[rows]):
            chances[place], standing[place] = self._judged[rows[place]], 1
        self.aftershock[rows], self.steady[rows] = (
            (chances * group.aftershock).sum(axis=1),
            chances @ group.steady,
        )
        self.intact[rows], self._standing[rows] = group.steady[0], standing
        tolerated = max(self.risk.study.settings.tagging.target_rate, group.steady[0])
        now, if_known = (
            np.maximum(
                self.timeline.level(self.timeline.rate(aftershock, steady) / tolerated),
                self.restriction[rows, None],
            )
            for aftershock, steady in (
                (self.aftershock[rows, None], self.steady[rows, None]),
                (group.aftershock, group.steady),
            )
        )
        self.visit_changes[rows] = (chances * (if_known != now)).sum(axis=1)

    def _first_day(self, level: int) -> Floats:
        """The first whole day with a tag of this level or better. A severe finding never lapses by itself."""
        room = self.timeline.thresholds[level] * self.tolerated - self.steady
        first = np.searchsorted(-self.timeline.factors, -room / np.maximum(self.aftershock, 1e-200))
        return np.where((first < len(DAYS)) & (self.restriction <= level), first, np.inf)


def tag_buildings(risk: BuildingRisk, day: float = 0, inspections: Iterable[Inspection] = ()) -> Tags:
    """The tags ``day`` days after the mainshock, given the study's inspections and any others.

    >>> from quakebrief import assess_buildings, load_study
    >>> tag_buildings(assess_buildings(load_study("lima")), day=2)["X001"].provisional
    True
    """
    return Tags(risk, day, inspections)


def _given_standing(group: TypologyRisk, places: Integers) -> Floats:
    chances = group.damage[places, : len(group.steady)]
    chances[:, -1] += 1e-200  # Where collapse is certain, anything that stands is in the worst state.
    return np.asarray(chances / chances.sum(axis=1, keepdims=True))
