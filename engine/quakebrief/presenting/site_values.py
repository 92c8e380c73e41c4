"""What a map shows at each site: the mean of all the fields, or one simulated earthquake."""

from dataclasses import dataclass

import numpy as np

from quakebrief.casualties.event import draw_event
from quakebrief.casualties.results import Casualties
from quakebrief.core.arrays import Floats, sum_by
from quakebrief.core.intensity import IntensityMeasure
from quakebrief.study.typologies import SEVERITIES


@dataclass(frozen=True, eq=False)
class SiteValues:
    """Arrays by site. ``casualties`` counts the dead and the injured of every severity."""

    measure: IntensityMeasure
    areas: list[str]
    people: Floats
    shaking_g: Floats
    collapses: Floats
    deaths: Floats
    casualties: Floats

    @property
    def casualties_per_1000(self) -> Floats:
        return 1000 * self.casualties / np.maximum(self.people, 1)


def site_values(result: Casualties, field: int | None = None) -> SiteValues:
    """The values of one field, or with None the mean casualties and the median shaking."""
    workings, exposure = result.workings, result.study.require_exposure()
    measure, median = next(iter(workings.fields.medians.items()))
    rows = workings.expectation if field is None else draw_event(result, field)
    portfolio, sites = workings.portfolio, len(exposure.sites)
    casualties = sum_by(portfolio.site, rows.casualties, sites)
    return SiteValues(
        measure=measure,
        areas=workings.site_areas(result.study),
        people=sum_by(portfolio.site, portfolio.people, sites),
        shaking_g=median.median if field is None else np.exp(workings.fields.ln_field(measure, field)),
        collapses=sum_by(portfolio.site, rows.collapses, sites),
        deaths=casualties[:, SEVERITIES.index("fatality")],
        casualties=casualties.sum(axis=1),
    )
