"""Which measures would help most, each tried by itself on the same simulated earthquakes."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from quakebrief.casualties import (
    Casualties,
    casualty_change,
    parse_algorithm,
    percentile,
    simulate_casualties,
)
from quakebrief.core import Floats, sum_by
from quakebrief.hospitals import MOST_FIELD_THEATRES, Hospitals, Measures, simulate_hospitals
from quakebrief.scenario.retrofit import Retrofit, stronger_typologies
from quakebrief.scenario.scenario import Scenario
from quakebrief.study import FATALITY

TRIED_THEATRES = 10
_TRIED_TYPOLOGIES = 2
_LEAST_GAIN = 0.5


@dataclass(frozen=True, eq=False)
class Remedy:
    """``gain`` is by field: lives saved by retrofitting a ``typology``, or else patients treated in time."""

    kind: str
    gain: Floats
    typology: str = ""
    measures: Measures | None = None

    @property
    def mean_gain(self) -> float:
        return float(self.gain.mean())


def best_remedies(casualties: Casualties, hospitals: Hospitals | None) -> list[Remedy]:
    """Those that help anyone in more than 1 simulation in 20, the best first."""
    tried = (
        [] if casualties.study.reports else list(_retrofits(casualties))
    )  # By then it is too late for those.
    if hospitals and hospitals.total.untreated.any():
        tried += hospital_remedies(hospitals)
    helpful = _best_first(
        each for each in tried if min(each.mean_gain, percentile(each.gain, 95)) >= _LEAST_GAIN
    )
    if casualties.provenance.calibration == "history":  # Its means are those of a few catastrophes.
        helpful.sort(key=lambda each: -percentile(each.gain, 50))
    return helpful


def hospital_remedies(hospitals: Hospitals, theatres: int = TRIED_THEATRES) -> list[Remedy]:
    """Each measure that is not yet taken, added by itself to those that are. The best comes first."""
    now = hospitals.measures
    tried = {
        "anchor": replace(now, anchor=True),
        "improve_plans": replace(now, improve_plans=True),
        "transfers": replace(now, transfers=True),
        "field_theatres": replace(
            now, field_theatres=min(now.field_theatres + theatres, MOST_FIELD_THEATRES)
        ),
    }
    before = hospitals.total.untreated
    remedies = []
    for kind, measures in tried.items():
        if measures != now:
            after = simulate_hospitals(hospitals.casualties, measures)
            remedies.append(Remedy(kind, before - after.total.untreated, measures=measures))
    return _best_first(remedies)


def _best_first(remedies: Iterable[Remedy]) -> list[Remedy]:
    """By the mean number of people helped."""
    return sorted(remedies, key=lambda each: -each.mean_gain)


def _retrofits(casualties: Casualties) -> Iterator[Remedy]:
    study = casualties.study
    made = casualties.provenance
    portfolio = casualties.workings.portfolio
    deaths = sum_by(
        portfolio.typology, casualties.workings.expectation.casualties[:, FATALITY], len(portfolio.typologies)
    )
    for index in np.argsort(-deaths)[:_TRIED_TYPOLOGIES]:
        name = portfolio.typologies[index].name
        if deaths[index] >= _LEAST_GAIN and (targets := stronger_typologies(study, name)):
            changed = Scenario(retrofit=Retrofit(name, targets[0].name, 0.5)).apply(study)
            after = simulate_casualties(
                changed,
                algorithm=parse_algorithm(str(made.algorithm)),
                fields=made.fields,
                seed=made.seed,
                calibration=made.calibration,
            )
            yield Remedy("retrofit", -casualty_change(casualties, after)["fatality"], name)
