"""The second view of past earthquakes: the offset at which lethal collapses give the toll of PAGER's formula."""

import numpy as np

from quakebrief.casualties.calibrated.lethal import OFFSETS, mean_death_rates, people_by_shaking
from quakebrief.casualties.calibrated.terms import Chosen
from quakebrief.casualties.pager import class_shares, empirical_rate, pager_country
from quakebrief.core import Floats
from quakebrief.study import library

_USUALLY_INDOORS = 0.75  # Assumed, over the whole day.


def pager_offset(code: str, ln_pga: Floats, intensity: Floats, residents: Floats, terms: Chosen) -> float:
    """From each place's median shaking and people.

    It is solved for the country's usual homes, half of them rural, at no hour in particular. Solved for the study's
    own buildings and hour, it would undo every retrofit and every change of hour.
    """
    toll = residents @ empirical_rate(pager_country(code), intensity)
    rates = sum(
        share / 2 * mean_death_rates(library()[name.casefold()], terms, setting == "rural")
        for setting in ("urban", "rural")
        for name, share in class_shares(code, setting).items()
    )
    deaths = _USUALLY_INDOORS * people_by_shaking(ln_pga, residents) @ rates
    return float(np.interp(-np.log(toll + 1e-9), -np.log(deaths + 1e-30), OFFSETS))
