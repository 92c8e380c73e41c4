"""The chance of a lethal collapse."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from numpy.polynomial.hermite_e import hermegauss
from scipy.special import ndtr

from quakebrief.casualties.calibrated.terms import Chosen
from quakebrief.casualties.pager import WEAKEST_CLASS
from quakebrief.core import Floats, collapse_index
from quakebrief.damage import Grid, medians_and_ceilings, ordered_exceedance, state_probabilities
from quakebrief.study import FATALITY, Typology, library

LN_PGA = Grid(start=-5.0, step=0.05, size=120)
OFFSETS = np.arange(0, 9.01, 0.1)

USUAL_SIGMA = 0.6  # Of a field about its median.


@dataclass(frozen=True, eq=False)
class LethalCurve:
    """``complete`` is the place among its states of the one that lethal collapses are part of.

    ``standing`` is its typology with the engineering model's collapse counted as the state before it.
    """

    complete: int
    ln_median: float
    share: float
    rates: Floats
    standing: Typology

    def chance(self, ln_shaking: Floats, offset: Floats, complete_chance: Floats, terms: Chosen) -> Floats:
        """``ln_shaking`` keeps only part of the field's residual, since the offset's error holds the rest."""
        beta = math.sqrt(terms.beta**2 - (terms.residual_kept * USUAL_SIGMA) ** 2)
        uncapped = self.share * ndtr((ln_shaking - self.ln_median - np.maximum(offset, 0)) / beta)
        return np.asarray(np.minimum(uncapped, complete_chance))


@lru_cache(maxsize=1000)
def lethal_curve(typology: Typology) -> LethalCurve:
    """It follows the typology's own collapse: the state so named, else its worst, with any that lie beyond.

    Hazus's collapse has the median of complete damage, and a share of it.

    >>> curve = lethal_curve(library()["w1-high"])
    >>> curve.complete, round(curve.share, 2), round(math.exp(curve.ln_median), 2)
    (3, 0.2, 2.01)
    """
    fragility = typology.fragility
    states, first = fragility.states, collapse_index(fragility) - 1
    ln_median, ceiling = (float(each[first]) for each in medians_and_ceilings(fragility))
    weights = state_probabilities(fragility, np.array([ln_median]))[0, first + 1 :] + 1e-30
    rates = typology.rate_matrix()
    spared = dict.fromkeys(states[first:], tuple(rates[first].tolist()))
    return LethalCurve(
        complete=first if states[first] == "complete" else max(first - 1, 0),
        ln_median=ln_median,
        share=ceiling / float(medians_and_ceilings(library()[WEAKEST_CLASS.casefold()].fragility)[1][-1]),
        rates=np.average(rates[first + 1 :], axis=0, weights=weights),
        standing=replace(typology, casualty_rates=tuple({**dict(typology.casualty_rates), **spared}.items())),
    )


@lru_cache(maxsize=200)
def mean_death_rates(typology: Typology, terms: Chosen, is_rural: bool) -> Floats:
    """The share of occupants whom lethal collapses kill, over the usual scatter; by ``LN_PGA`` and ``OFFSETS``."""
    curve = lethal_curve(typology)
    nodes, weights = hermegauss(11)
    median, residual = LN_PGA.nodes[:, None, None], USUAL_SIGMA * nodes
    complete = ordered_exceedance(typology.fragility, median + residual)[curve.complete]
    offsets = OFFSETS[:, None] - terms.rural * is_rural
    chances = curve.chance(median + terms.residual_kept * residual, offsets, complete, terms)
    return np.asarray(curve.rates[FATALITY] * chances @ weights / weights.sum())


def people_by_shaking(ln_pga: Floats, people: Floats) -> Floats:
    """How many are at each of ``LN_PGA``'s nodes."""
    below, above = LN_PGA.locate(ln_pga)
    lower = np.bincount(below, people * (1 - above), LN_PGA.size)
    return np.asarray(lower + np.bincount(below + 1, people * above, LN_PGA.size), float)
