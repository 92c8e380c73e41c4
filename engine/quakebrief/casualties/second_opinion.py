"""An independent cross-check: the USGS PAGER system's two models of deaths, under the same fields of shaking."""

import numpy as np

from quakebrief.casualties.pager import collapse_rates, empirical_rate, pager_country, whereabouts
from quakebrief.casualties.results import Casualties
from quakebrief.core import Floats, map_blocks
from quakebrief.study import worden_intensity


def pager_deaths(result: Casualties, code: str) -> dict[str, Floats]:
    """Each model's deaths in each field. Everyone counts as urban, and intensity comes from Worden et al. (2012)."""
    country = pager_country(code)
    exposure = result.study.require_exposure()
    fields = result.workings.fields
    time = result.study.settings.time_of_day
    measure = min(fields.medians)
    residents = np.bincount(exposure.site, exposure.residents)
    rates = np.append(0, collapse_rates(country, whereabouts(country.groups, time), time))

    def block_deaths(block: int) -> Floats:
        intensity = worden_intensity(np.exp(fields.ln_block(measure, block)), measure)
        half_steps = np.clip(np.floor(2 * intensity + 0.5).astype(int) - 11, 0, len(rates) - 1)
        return np.array([residents @ empirical_rate(country, intensity), residents @ rates[half_steps]])

    empirical, collapse = np.hstack(list(map_blocks(block_deaths, fields.count)))
    return {"empirical": empirical, "collapse": collapse}
