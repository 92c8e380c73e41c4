"""How aftershock risk falls with time, in the measure that the study tags by."""

import numpy as np
from numpy.typing import ArrayLike

from quakebrief.aftershocks import DAYS_A_YEAR, sequence_on
from quakebrief.core import Floats, Integers, Notice, Warned
from quakebrief.study import Study, TaggingSettings

DAYS = np.arange(int(10 * DAYS_A_YEAR) + 1)


class Timeline(Warned):
    """Time factors, which turn a building's unit risk into a rate, as the sequence is known on ``day``."""

    def __init__(self, study: Study, day: float) -> None:
        policy = study.settings.tagging
        self.sequence = sequence_on(study, day)
        self.thresholds = policy.thresholds
        self.notices = (_policy_notice(policy),)
        self._scale = self.sequence.productivity
        if study.tagging.daily_hazard:  # That curve is already a rate, on its own day.
            start = study.settings.aftershocks.daily_hazard_day
            self._scale = 1 / float(self.sequence.decay(start, start + 1))
        self.daily = float(self.over(day, day + 1))
        self.equivalent = self._scale * float(self.sequence.discounted_decay(day, policy.discount_rate))
        if policy.measure == "daily":
            self._today = DAYS_A_YEAR * self.daily
            self.factors = DAYS_A_YEAR * self.over(DAYS, DAYS + 1)
        else:
            self._today = self.equivalent
            self.factors = self._scale * self.sequence.discounted_decay(DAYS, policy.discount_rate)

    def over(self, start: ArrayLike, end: ArrayLike) -> Floats:
        return self._scale * self.sequence.decay(start, end)

    def rate(self, aftershock: Floats, steady: Floats) -> Floats:
        """Today's measure, a year."""
        return aftershock * self._today + steady

    def level(self, times_tolerated: Floats) -> Integers:
        """0 for green, 1 for yellow and 2 for red."""
        return np.searchsorted(self.thresholds, times_tolerated)


def _policy_notice(policy: TaggingSettings) -> Notice:
    yellow, red = policy.thresholds
    text = (
        f"A tag is yellow above {yellow:g} and red above {red:g} times the tolerated risk: the larger of "
        f"{policy.target_rate:.3g} a year and the building's own before the earthquake. These limits "
        "are policy, not published values."
    )
    return Notice("assumption", text)
