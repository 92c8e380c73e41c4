"""What a casualty simulation found."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from types import MappingProxyType
from typing import TYPE_CHECKING

import numpy as np

from quakebrief.casualties.calibrated.model import Calibrated
from quakebrief.casualties.choice import Plan
from quakebrief.casualties.draws import Draws
from quakebrief.casualties.expectation import Expectation
from quakebrief.casualties.pieces import Pieces
from quakebrief.casualties.portfolio import Portfolio
from quakebrief.casualties.reported.updating import Updating
from quakebrief.casualties.toll import Toll, health_weights
from quakebrief.core import (
    Floats,
    Integers,
    IntensityMeasure,
    Notice,
    Provenance,
    Warned,
    correlation_of,
    sum_by,
)
from quakebrief.damage import Grid
from quakebrief.shaking import Fields
from quakebrief.study import SEVERITIES, Study

if TYPE_CHECKING:
    import pandas as pd


class AreaToll(Toll):
    """An area's toll, with the ``algorithm`` (1 or 2) that drew it and the ``reason``.

    ``crowded_buildings`` were drawn by Algorithm 1 whichever drew the rest.
    """

    def __init__(
        self, people: int, counts: Integers, centres: Floats, scatter: Floats, plan: Plan, area: int
    ) -> None:
        super().__init__(people, counts, centres, scatter)
        self.algorithm = int(plan.algorithm[area])
        self.crowded_buildings = int(plan.crowded_buildings[area])
        self.reason = plan.reasons[area]


@dataclass(frozen=True, eq=False)
class Workings(Warned):
    """A simulation's inner arrays, for the calculations that build on it. Not part of the public API."""

    portfolio: Portfolio
    fields: Fields
    expectation: Expectation
    plan: Plan
    draws: Draws
    pieces: Pieces
    grids: Mapping[IntensityMeasure, Grid]
    calibrated: Calibrated | None = None
    updating: Updating | None = None

    @property
    def nbytes(self) -> int:
        """About the memory that a result holds: these arrays, and their sums by area."""
        held = (
            value for part in (self.portfolio, self.expectation, self.draws) for value in vars(part).values()
        )
        return 2 * sum(value.nbytes for value in held if isinstance(value, np.ndarray))

    def by_typology(self) -> dict[str, list[object]]:
        portfolio = self.portfolio
        names: list[object] = [typology.name for typology in portfolio.typologies]
        return {"typology": names, **self._means(portfolio.typology, len(names))}

    def by_site(self) -> dict[str, list[object]]:
        portfolio = self.portfolio
        exposure = portfolio.exposure
        return {
            "area": list(self.site_areas()),
            "lon": exposure.sites.lon.tolist(),
            "lat": exposure.sites.lat.tolist(),
            **self._means(portfolio.site, len(exposure.sites)),
        }

    def site_areas(self) -> list[str]:
        """Each site's area; the first in the alphabet where several share a site."""
        names = self.portfolio.exposure.areas
        first_rows = np.unique(self.portfolio.site, return_index=True)[1]
        return [names[area] for area in self.portfolio.area[first_rows]]

    def _means(self, group: Integers, groups: int) -> dict[str, list[object]]:
        portfolio = self.portfolio
        expectation = self.expectation
        columns = {
            "buildings": portfolio.buildings,
            "people": portfolio.people,
            "collapses": expectation.collapses,
            **dict(zip(SEVERITIES, expectation.casualties.T, strict=True)),
        }
        return {name: sum_by(group, values, groups).tolist() for name, values in columns.items()}


@dataclass(frozen=True, eq=False, repr=False)
class Casualties(Warned):
    """The casualties of one scenario, from ``simulate_casualties``."""

    study: Study
    provenance: Provenance
    workings: Workings
    notices: tuple[Notice, ...]

    @cached_property
    def total(self) -> Toll:
        """The whole region: the sum of the areas, field by field."""
        self.study.require_casualties()
        draws = self.workings.draws
        people = int(self.workings.portfolio.people.sum())
        return Toll(people, draws.counts.sum(axis=0), draws.centres.sum(axis=0), draws.scatter.sum(axis=0))

    @cached_property
    def areas(self) -> Mapping[str, AreaToll]:
        """Each area by name, in alphabetical order."""
        names = self.study.require_exposure().areas
        portfolio = self.workings.portfolio
        people = sum_by(portfolio.area, portfolio.people, len(names)).tolist()
        counts, centres, scatter = self._by_area
        return MappingProxyType(
            {
                name: AreaToll(
                    people[area], counts[area], centres[area], scatter[area], self.workings.plan, area
                )
                for area, name in enumerate(names)
            }
        )

    @property
    def damage(self) -> dict[str, float]:
        """The mean number of buildings in each damage state."""
        expectation = self.workings.expectation
        return dict(zip(expectation.states, expectation.damage.sum(axis=0).tolist(), strict=True))

    @property
    def nbytes(self) -> int:
        """About the memory that it holds, for a cache."""
        return self.workings.nbytes

    def area_correlation(self, health: str) -> Floats:
        """The correlation between areas (Eqs. 20 and 24), in the order of ``areas``; NaN if one never varies."""
        _, centres, scatter = self._by_area
        weights = health_weights(health)
        return correlation_of(np.atleast_2d(np.cov(centres @ weights)) + np.diag(scatter @ weights @ weights))

    def shaking(self, im: str = "PGA") -> Floats:
        """Each field's shaking in g, by field and site, with sites in the order of ``by_site``."""
        return self.workings.fields.intensity(im)

    def by_typology(self) -> "pd.DataFrame":
        """Buildings, people, and mean collapses and casualties, for each typology."""
        import pandas as pd

        return pd.DataFrame(self.known(self.workings.by_typology()))

    def by_site(self) -> "pd.DataFrame":
        """Buildings, people, and mean collapses and casualties, for each site."""
        import pandas as pd

        return pd.DataFrame(self.known(self.workings.by_site()))

    def known(self, columns: dict[str, list[object]]) -> dict[str, list[object]]:
        """Without the casualties, if it gives damage only."""
        return {
            name: each
            for name, each in columns.items()
            if not (self.study.gives_damage_only and name in SEVERITIES)
        }

    @cached_property
    def _by_area(self) -> tuple[Integers, Floats, Floats]:
        self.study.require_casualties()
        draws = self.workings.draws
        area = self.workings.pieces.area
        areas = len(self.study.require_exposure().areas)
        return (
            sum_by(area, draws.counts, areas),
            sum_by(area, draws.centres, areas),
            sum_by(area, draws.scatter, areas),
        )
