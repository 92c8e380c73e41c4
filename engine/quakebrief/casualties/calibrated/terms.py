"""The calibration's coefficients: some chosen, and the rest fitted by ``data/recipes/history``."""

import math
from functools import cache
from typing import NamedTuple

from quakebrief.formats import bundled_table

USUAL_MAGNITUDE, USUAL_DEPTH_KM = 6.5, 20.0


class Chosen(NamedTuple):
    beta: float  # Of the lethal collapse curve, with the shaking's scatter in it.
    rural: float  # How much less shaking it takes in the countryside, in ln.
    lethality_sigma: float
    pager_share: float
    prior_sigma: float
    residual_kept: float
    standing_deaths: float
    patchiness_sigma: float  # The part of ``lethality_sigma`` that the fields bring by themselves.
    most_lethal: float


class Fitted(NamedTuple):
    magnitude: float
    depth: float
    injured_at_one_death: float
    deaths_power: float
    injured_at_one_standing: float
    standing_power: float
    injury_sigma: float


class CountryTerms(NamedTuple):
    events: float
    offset: float
    event_sigma: float
    injury_factor: float


@cache
def chosen() -> Chosen:
    return Chosen(**_values("chosen"))


@cache
def fitted() -> Fitted:
    return Fitted(**_values("fitted"))


def country_terms(code: str) -> CountryTerms:
    return CountryTerms(**bundled_table("history/countries.csv", "iso2").row_named(iso2=code))


def source_terms(magnitude: float, depth_km: float) -> tuple[float, float]:
    """What the coefficients ``magnitude`` and ``depth`` multiply. Few past earthquakes lie beyond these limits.

    >>> source_terms(9, 20)
    (1.5, 0.0)
    """
    return min(max(magnitude, 5.5), 8) - USUAL_MAGNITUDE, math.log(
        min(max(depth_km, 10), 100) / USUAL_DEPTH_KM
    )


def fitted_offset(code: str, magnitude: float, depth_km: float) -> float:
    """How much more shaking a lethal collapse takes than complete damage, in ln."""
    size, depth = source_terms(magnitude, depth_km)
    return country_terms(code).offset + fitted().magnitude * size + fitted().depth * depth


def _values(name: str) -> dict[str, float]:
    table = bundled_table(f"history/{name}.csv", "term", "how")
    return dict(zip(table.texts["term"], table.numbers["value"].tolist(), strict=True))
