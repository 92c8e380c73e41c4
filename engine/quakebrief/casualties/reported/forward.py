"""What each report would truly count, given a field: its mean and its variance."""

from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np

from quakebrief.casualties.calibrated.errors import Errors
from quakebrief.casualties.calibrated.model import Calibrated, Shaking
from quakebrief.casualties.moments import MomentTables, building_moments, occupancy_sums, unpack
from quakebrief.casualties.portfolio import Portfolio
from quakebrief.core import Floats, IntensityMeasure, sum_by
from quakebrief.damage import Grid, chance_of_reaching, merged_states
from quakebrief.study import SEVERITIES, Report, Typology


class Forward:
    def __init__(
        self,
        reports: Sequence[Report],
        portfolio: Portfolio,
        grids: Mapping[IntensityMeasure, Grid],
        model: Calibrated | None,
    ) -> None:
        self._portfolio, self._model = portfolio, model
        self.areas = np.array([portfolio.exposure.areas.index(each.area) for each in reports])
        self._places = {
            what: np.flatnonzero([each.what == what for each in reports])
            for what in dict.fromkeys(each.what for each in reports)
        }
        self._tables = {what: self._sums(what, grids) for what in self._places}
        self._has_injuries = model is not None and bool(self._places.keys() & set(SEVERITIES) - {"fatality"})
        rows = np.isin(portfolio.area, self.areas) | self._has_injuries
        self.sites = np.unique(portfolio.site[rows])  # Only these need their shaking.

    def __call__(self, shaking: Shaking, errors: Errors) -> Floats:
        """The mean and the variance (last axis), by report and field."""
        found = np.zeros((len(self.areas), len(errors.offset), 2))
        for what, places in self._places.items():
            found[places] = self._tables[what](shaking)
        if self._model and self._places.keys() & set(SEVERITIES):
            self._calibrate(self._model, found, shaking, errors)
        return found.clip(0)

    def _members(self, what: str) -> tuple[np.ndarray, np.ndarray]:
        """The rows of the areas that report a thing, and each one's place among those reports."""
        areas = self.areas[self._places[what]]
        rows = np.flatnonzero(np.isin(self._portfolio.area, areas))
        return rows, np.argsort(areas)[np.searchsorted(np.sort(areas), self._portfolio.area[rows])]

    def _sums(self, what: str, grids: Mapping[IntensityMeasure, Grid]) -> MomentTables:
        rows, member = self._members(what)
        count = len(self._places[what])
        if what in SEVERITIES:
            standing = (self._model.portfolio if self._model else self._portfolio).select(rows)
            return MomentTables(standing, member, count, grids, partial(_hurt, SEVERITIES.index(what)))
        order = merged_states(each.fragility for each in self._portfolio.typologies)
        own = self._portfolio.select(rows)
        return MomentTables(
            own, member, count, grids, partial(_damaged, what, order), np.stack([own.buildings] * 2)
        )

    def _calibrate(self, model: Calibrated, found: Floats, shaking: Shaking, errors: Errors) -> None:
        """Scales the standing buildings' part, and adds that of lethal collapses, as the draws do."""
        rates = model.rates(shaking, errors) if self._has_injuries else model.death_rates(errors)
        for what in self._places.keys() & set(SEVERITIES):
            places, severity = self._places[what], SEVERITIES.index(what)
            (mean, variance), factor = np.moveaxis(found[places], -1, 0), rates.standing[:, severity]
            mean, variance = mean * factor, mean * factor + (variance - mean) * factor**2
            rows, member = self._members(what)
            for chunk in model.chunks(shaking, errors, rows):
                people, squares = occupancy_sums(self._portfolio.select(chunk.rows))[..., None]
                group, rate = (
                    member[np.searchsorted(rows, chunk.rows)],
                    rates.lethal[chunk.typology, :, severity],
                )
                caught = sum_by(group, people * chunk.chance, len(places))
                together = sum_by(group, squares * chunk.chance * (1 - chunk.chance), len(places))
                mean, variance = (
                    mean + caught * rate,
                    variance + caught * rate + (together - caught) * rate**2,
                )
            found[places] = np.stack([mean, variance], axis=-1)


def _hurt(severity: int, typology: Typology, ln_intensity: Floats) -> Floats:
    mean, covariance = unpack(building_moments(typology, ln_intensity))
    return np.stack([mean[..., severity], covariance[..., severity, severity]], axis=-1)


def _damaged(state: str, order: Sequence[str], typology: Typology, ln_intensity: Floats) -> Floats:
    chance = chance_of_reaching(typology.fragility, state, order, ln_intensity)
    binomial = np.stack([chance, chance * (1 - chance)], axis=-1)
    return np.stack([binomial, 0 * binomial])
