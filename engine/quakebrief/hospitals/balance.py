"""Capacity against demand, for one hospital or for all."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from quakebrief.core import Floats, freeze_arrays
from quakebrief.study import DEFAULT_SURGERY_HOURS

_NOBODY = 1e-6  # Patients: less than this is the solver's rounding.


@dataclass(frozen=True, eq=False)
class Balance:
    """Arrays over the fields. HTC is patients an hour, and HTD is patients who need surgery.

    For a region, ``htc``, ``htd``, ``shortfall`` and ``hours_to_clear`` pool all its hospitals, as if any
    patient could reach any theatre. ``untreated`` and ``backlog`` add up each hospital's own queue.
    """

    window_hours: float
    mean_htd: float
    _survives: Floats  # These five run over hospitals, then fields.
    _theatres: Floats
    _htc: Floats
    _htd: Floats
    _queue: Floats  # The demand after any transfers.

    def __post_init__(self) -> None:
        freeze_arrays(self)

    @property
    def survival(self) -> float:
        """The chance that the hospital works; for a region, the mean share of hospitals that do."""
        return float(self._survives.mean())

    @property
    def working_hospitals(self) -> Floats:
        return np.asarray(self._survives.sum(axis=0))

    @property
    def theatres(self) -> Floats:
        """Theatres that are themselves intact (γ1)."""
        return np.asarray(self._theatres.sum(axis=0))

    @property
    def usable_theatres(self) -> Floats:
        """Intact theatres in hospitals that work."""
        return np.asarray((self._theatres * self._survives).sum(axis=0))

    @property
    def htc(self) -> Floats:
        return np.asarray(self._htc.sum(axis=0))

    @property
    def htd(self) -> Floats:
        return np.asarray(self._htd.sum(axis=0))

    @property
    def shortfall(self) -> float:
        """The chance that more need surgery than can be treated in the window."""
        return float((self._queue.sum(axis=0) > self.htc * self.window_hours + _NOBODY).mean())

    @property
    def untreated(self) -> Floats:
        return np.asarray(self.backlog([self.window_hours])[0])

    @property
    def theatres_short(self) -> Floats:
        """The fewest field theatres that could treat the untreated within the window."""
        return np.asarray(
            np.ceil(self.untreated * DEFAULT_SURGERY_HOURS / self.window_hours - _NOBODY).clip(0)
        )

    @property
    def treated(self) -> Floats:
        return np.asarray(np.minimum(self._queue, self._htc * self.window_hours).sum(axis=0))

    @property
    def hours_to_clear(self) -> Floats:
        """Infinite where somebody waits and nothing works."""
        queue = self._queue.sum(axis=0)
        never = np.where(queue > _NOBODY, np.inf, 0.0)
        return np.asarray(np.divide(queue, self.htc, out=never, where=self.htc > 0))

    def backlog(self, hours: ArrayLike) -> Floats:
        """Patients still waiting, by hour and field. Everyone is taken to be waiting from the start."""
        waiting = np.array(
            [np.maximum(self._queue - self._htc * hour, 0).sum(axis=0) for hour in np.ravel(hours)]
        )
        return np.where(waiting > _NOBODY, waiting, 0.0)
