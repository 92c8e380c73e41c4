"""The model of injuries, fitted where they were reported, and given the reported deaths.

    injured = (a × deaths^b + c × standing^d) × exp(region + country + sigma z)

``standing`` is the engineering model's injured in the buildings that do not collapse.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
import pandas as pd
from deaths import memberships
from numpy.polynomial.hermite_e import hermegauss
from past import Shaken
from scipy.optimize import least_squares

from quakebrief.casualties import LN_PGA, USUAL_SIGMA, lethal_curve
from quakebrief.core import Floats
from quakebrief.damage import state_probabilities
from quakebrief.study import FATALITY, library

_NAMES = ("injured_at_one_death", "deaths_power", "injured_at_one_standing", "standing_power")
_FIRST_SIGMA = 1.4  # It only weighs the data against the priors.


class InjuryFit(NamedTuple):
    terms: dict[str, float]
    of_places: Floats


def fit_injuries(events: pd.DataFrame, prior_sigma: float) -> InjuryFit:
    reported = events[events.injured > 0]
    standing = np.array([standing_injured(each) for each in reported.shaken])
    deaths, injured, places = reported.deaths.to_numpy(), reported.injured.to_numpy(), memberships(reported)

    def misses(values: Floats) -> Floats:
        a, b, c, d = values[: len(_NAMES)]
        mean = (a * deaths**b + c * standing**d) * np.exp(places @ values[len(_NAMES) :])
        return np.asarray(np.log(mean + 0.5) - np.log(injured + 0.5))

    def weighted(values: Floats) -> Floats:
        return np.append(misses(values) / _FIRST_SIGMA, values[len(_NAMES) :] / prior_sigma)

    lowest = np.append(np.full(len(_NAMES), 0.01), np.full(places.shape[1], -np.inf))
    found = least_squares(
        weighted, np.append([6, 1, 1, 0.5], np.zeros(places.shape[1])), bounds=(lowest, np.inf)
    ).x
    terms = dict(zip(_NAMES, found.tolist(), strict=False))
    return InjuryFit({**terms, "injury_sigma": float(misses(found).std())}, found[len(_NAMES) :])


def standing_injured(shaken: Shaken) -> float:
    return float(sum(people @ _standing_rates(name) for (_, name, _), people in shaken.indoors.items()))


@cache
def _standing_rates(name: str) -> Floats:
    typology = lethal_curve(library()[name.casefold()]).standing
    nodes, weights = hermegauss(11)
    chances = state_probabilities(typology.fragility, LN_PGA.nodes[:, None] + USUAL_SIGMA * nodes)
    return np.asarray(chances @ typology.rate_matrix()[:, :FATALITY].sum(axis=1) @ weights / weights.sum())
