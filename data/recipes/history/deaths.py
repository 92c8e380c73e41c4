"""The model of deaths, and its posterior mode.

    deaths ~ Poisson(mean(offset + tau z1) × lethality(z2))
    offset = world + region + country + magnitude term + depth term

``mean`` is the engine's own chain for an event's people and shaking. Regions and countries have normal priors, so a
country with few earthquakes stays near its region.
"""

import math
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
from past import Shaken
from scipy.optimize import minimize
from scipy.special import ndtri, pdtr

from quakebrief.casualties import (
    LN_PGA,
    OFFSETS,
    Chosen,
    inventory,
    mean_death_rates,
    pager_country,
    pager_offset,
    source_terms,
)
from quakebrief.core import PGA, Floats, LognormalFragility
from quakebrief.shaking import intensity_of
from quakebrief.study import Typology, library

REGIONS = pd.read_csv(Path(__file__).with_name("regions.csv"), keep_default_na=False).set_index("iso2").region
# Tolls are taken in bins, each up to one of these.
TOLLS = np.unique(np.append(np.arange(12), np.geomspace(12, 1e7, 95).round()))
_TRIED_OFFSETS = np.arange(-3, OFFSETS[-1] + 0.01, 0.1)
_LN_MEANS = np.arange(-25, 17, 0.05)
_SHARED_TERMS = 3  # The world, the magnitude and the depth.
_LOOSE_PRIOR = 10.0


@dataclass(frozen=True)
class Form:
    """``adobe`` is how much weaker adobe and rubble stone are than other masonry, in ln. The engine has none."""

    terms: Chosen
    adobe: float = 0.0


@dataclass(frozen=True, eq=False)
class Fit:
    coefficients: Floats
    covariance: Floats
    tau: float

    def offsets(self, events: pd.DataFrame) -> tuple[Floats, Floats]:
        """Each one's offset and its deviation, which includes what is not known of its country."""
        rows = design(events)
        places = rows * (np.arange(rows.shape[1]) >= _SHARED_TERMS)
        return rows @ self.coefficients, np.sqrt(
            self.tau**2 + ((places @ self.covariance) * places).sum(axis=1)
        )


def design(events: pd.DataFrame) -> Floats:
    sources = [source_terms(*each) for each in zip(events.magnitude, events.depth_km, strict=True)]
    return np.column_stack([np.ones(len(events)), sources, memberships(events)])


def memberships(events: pd.DataFrame) -> Floats:
    """A column for each region, and then for each country."""
    regions = REGIONS[events.country].to_numpy(str)[:, None] == np.unique(REGIONS.to_numpy(str))
    return np.hstack([regions, events.country.to_numpy(str)[:, None] == REGIONS.index.to_numpy(str)]) * 1.0


def mean_deaths(shaken: Shaken, form: Form) -> dict[str, Floats]:
    """By country, at each of ``OFFSETS``."""
    means = {code: np.full(len(OFFSETS), 1e-30) for code in shaken.residents}
    for (code, name, is_rural), people in shaken.indoors.items():
        typology = library()[name.casefold()]
        rates = mean_death_rates(typology, form.terms, is_rural)
        if form.adobe and name == "URML-pre":
            weaker = mean_death_rates(_weakened(typology, form.adobe), form.terms, is_rural)
            rates = rates + _adobe_share(code, is_rural) * (weaker - rates)
        means[code] += people @ rates
    return means


def fit_deaths(events: pd.DataFrame, means: list[dict[str, Floats]], terms: Chosen) -> Fit:
    rows = design(events)
    priors = np.where(np.arange(rows.shape[1]) < _SHARED_TERMS, _LOOSE_PRIOR, terms.prior_sigma)
    likelihood = np.array([_likelihood(*each, terms) for each in zip(events.deaths, means, strict=True)])

    def slopes(values: Floats) -> tuple[Floats, Floats, Floats]:
        """Each event's ln likelihood, and its slopes against the offset and against ln tau."""
        tau = math.exp(values[-1])
        z = (_TRIED_OFFSETS - (rows @ values[:-1])[:, None]) / tau
        joint = likelihood * np.exp(-(z**2) / 2) / tau
        whole = joint.sum(axis=1) + 1e-12
        return np.log(whole), (joint * z / tau).sum(axis=1) / whole, (joint * (z**2 - 1)).sum(axis=1) / whole

    def loss(values: Floats) -> tuple[float, Floats]:
        ln_likelihood, by_offset, by_tau = slopes(values)
        scaled = values[:-1] / priors
        return scaled @ scaled / 2 - ln_likelihood.sum(), np.append(
            scaled / priors - by_offset @ rows, -by_tau.sum()
        )

    start = np.zeros(rows.shape[1] + 1)
    start[0] = 2
    found = minimize(loss, start, jac=True, method="L-BFGS-B", options={"maxiter": 2000, "ftol": 1e-12}).x
    information = (rows.T * slopes(found)[1] ** 2) @ rows + np.diag(priors**-2)
    return Fit(found[:-1], np.linalg.inv(information), math.exp(found[-1]))


def forecast(shaken: Shaken, means: dict[str, Floats], offset: float, sigma: float, terms: Chosen) -> Floats:
    """The distribution of an event's deaths, as 200 evenly spaced quantiles: the fitted view pooled with PAGER's."""
    intensity = intensity_of(np.exp(LN_PGA.nodes), PGA)
    anchors = {
        code: pager_offset(code, LN_PGA.nodes, intensity, each, terms)
        for code, each in shaken.residents.items()
    }
    errors = sigma * _evenly_normal(41)
    cumulative = np.zeros(len(TOLLS))
    for share, centres in (
        (1 - terms.pager_share, dict.fromkeys(means, offset)),
        (terms.pager_share, anchors),
    ):
        mean = sum(
            np.exp(np.interp(centres[code] + errors, OFFSETS, np.log(each))) for code, each in means.items()
        )
        cumulative += share * _chances_up_to(terms)[_node(np.log(mean))].mean(axis=0)
    return np.asarray(
        TOLLS[np.searchsorted(cumulative, (np.arange(200) + 0.5) / 200).clip(0, len(TOLLS) - 1)]
    )


def _likelihood(deaths: float, means: dict[str, Floats], terms: Chosen) -> Floats:
    """The chance of its toll's bin at each of the tried offsets."""
    ln_mean = np.interp(_TRIED_OFFSETS, OFFSETS, np.log(sum(means.values())))
    chances = np.diff(_chances_up_to(terms)[_node(ln_mean)], axis=1, prepend=0)
    return np.asarray(chances[:, np.searchsorted(TOLLS, deaths)])


@cache
def _chances_up_to(terms: Chosen) -> Floats:
    """By ``_LN_MEANS`` and ``TOLLS``, over the capped error in lethality and the patchiness of the fields."""
    drawn = math.sqrt(terms.lethality_sigma**2 - terms.patchiness_sigma**2) * _evenly_normal(60)
    usual = library()["urml-pre"].rate_matrix()[-1, -1]
    errors = np.minimum(drawn, math.log(terms.most_lethal / usual))[
        :, None
    ] + terms.patchiness_sigma * _evenly_normal(400)
    steps, counts = np.unique(np.rint(errors / 0.05).astype(int), return_counts=True)
    poisson = pdtr(TOLLS, np.exp(_LN_MEANS)[:, None])
    nodes = np.arange(len(_LN_MEANS))
    shifted = (
        count * poisson[(nodes + step).clip(0, nodes[-1])] for step, count in zip(steps, counts, strict=True)
    )
    return np.asarray(sum(shifted) / errors.size)


def _node(ln_mean: Floats) -> np.ndarray:
    return np.searchsorted(_LN_MEANS + 0.025, ln_mean).clip(0, len(_LN_MEANS) - 1)


def _evenly_normal(count: int) -> Floats:
    return np.asarray(ndtri((np.arange(count) + 0.5) / count))


def _weakened(typology: Typology, by: float) -> Typology:
    curves = typology.fragility
    assert isinstance(curves, LognormalFragility)
    return replace(
        typology, fragility=replace(curves, medians=tuple(each / math.exp(by) for each in curves.medians))
    )


@cache
def _adobe_share(code: str, is_rural: bool) -> float:
    """Of the unreinforced masonry. PAGER's types for mud, adobe, rammed earth and rubble stone begin so."""
    shares = inventory(pager_country(code).code, "rural_res" if is_rural else "urban_res")
    weak = sum(
        share
        for kind, share in shares.items()
        if kind == "M" or kind.startswith(("M1", "M2", "A", "RE", "RS"))
    )
    other = sum(share for kind, share in shares.items() if kind.startswith(("U", "DS", "MS")))
    return weak / (weak + other) if weak else 0.0
