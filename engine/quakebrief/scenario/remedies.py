"""Which measures would help most, each tried by itself on the same simulated earthquakes."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from quakebrief.casualties.choice import parse_algorithm
from quakebrief.casualties.comparison import casualty_change
from quakebrief.casualties.results import Casualties
from quakebrief.casualties.simulation import simulate_casualties
from quakebrief.core.arrays import Floats, sum_by
from quakebrief.hospitals.region import MOST_FIELD_THEATRES, Hospitals, simulate_hospitals
from quakebrief.scenario.retrofit import Retrofit, stronger_typologies
from quakebrief.scenario.scenario import Scenario

TRIED_THEATRES = 10
_TRIED_TYPOLOGIES = 2
_LEAST_GAIN = 0.5


@dataclass(frozen=True, eq=False)
class Remedy:
    """``gain`` is by field: lives saved by a retrofit, or else patients treated in time."""

    kind: str
    gain: Floats
    typology: str = ""


def best_remedies(casualties: Casualties, hospitals: Hospitals | None) -> list[Remedy]:
    """Those that help anyone, by the mean number of people helped."""
    tried = [*_retrofits(casualties), *(_hospital_measures(hospitals) if hospitals else ())]
    return sorted(
        (each for each in tried if each.gain.mean() >= _LEAST_GAIN), key=lambda each: -each.gain.mean()
    )


def _retrofits(casualties: Casualties) -> Iterator[Remedy]:
    study, made, portfolio = casualties.study, casualties.provenance, casualties.workings.portfolio
    deaths = sum_by(
        portfolio.typology, casualties.workings.expectation.casualties[:, -1], len(portfolio.typologies)
    )
    for index in np.argsort(-deaths)[:_TRIED_TYPOLOGIES]:
        name = portfolio.typologies[index].name
        if deaths[index] >= _LEAST_GAIN and (targets := stronger_typologies(study, name)):
            changed = Scenario(retrofit=Retrofit(name, targets[0].name, 0.5)).apply(study)
            after = simulate_casualties(
                changed, algorithm=parse_algorithm(str(made.algorithm)), fields=made.fields, seed=made.seed
            )
            yield Remedy("retrofit", -casualty_change(casualties, after)["fatality"], name)


def _hospital_measures(hospitals: Hospitals) -> Iterator[Remedy]:
    now, before = hospitals.measures, hospitals.total.untreated
    tried = {
        "anchor": replace(now, anchor=True),
        "improve_plans": replace(now, improve_plans=True),
        "transfers": replace(now, transfers=True),
        "field_theatres": replace(
            now, field_theatres=min(now.field_theatres + TRIED_THEATRES, MOST_FIELD_THEATRES)
        ),
    }
    for kind, measures in tried.items():
        if measures != now and before.any():
            yield Remedy(kind, before - simulate_hospitals(hospitals.casualties, measures).total.untreated)
