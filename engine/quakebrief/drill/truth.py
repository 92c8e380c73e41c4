"""What really happened in one simulated earthquake."""

from dataclasses import dataclass

import numpy as np

from quakebrief.aftershocks.hazard import aftershock_sources
from quakebrief.aftershocks.updating import sequence_on
from quakebrief.casualties.event import Event
from quakebrief.casualties.results import Casualties
from quakebrief.core.arrays import sum_by
from quakebrief.core.fragility import UNDAMAGED
from quakebrief.damage.states import state_probabilities
from quakebrief.hospitals.capacity import Outcome
from quakebrief.hospitals.region import Hospitals
from quakebrief.shaking.fields import Fields
from quakebrief.study.hospitals.tree import SURVIVAL
from quakebrief.study.study import Study
from quakebrief.study.typologies import SEVERITIES

HOURS = 72
_SMALLEST_FELT, _MAGNITUDES_BELOW = 3.0, 2.5


@dataclass(frozen=True)
class District:
    name: str
    lon: float
    lat: float
    counts: dict[str, int]  # Collapses, and each severity.


@dataclass(frozen=True)
class HospitalState:
    name: str
    lon: float
    lat: float
    working: bool
    theatres: int
    usable_theatres: int
    failed: tuple[str, ...]
    counts: dict[str, int]  # Patients, and those of them who need surgery.


@dataclass(frozen=True)
class BuildingState:
    name: str
    lon: float
    lat: float
    state: str
    is_serious: bool


@dataclass(frozen=True)
class Aftershock:
    hour: float
    magnitude: float
    lon: float
    lat: float


def districts(result: Casualties, event: Event) -> list[District]:
    exposure, portfolio = result.study.require_exposure(), result.workings.portfolio
    counts = sum_by(portfolio.area, np.column_stack([event.collapses, event.casualties]), len(exposure.areas))
    # The site with the most people stands for the district, since a mean position can fall in the sea.
    order = np.argsort(portfolio.people)
    site = dict(zip(portfolio.area[order].tolist(), portfolio.site[order].tolist(), strict=True))
    sites, names = exposure.sites, ("collapses", *SEVERITIES)
    return [
        District(
            exposure.areas[area],
            float(sites.lon[at]),
            float(sites.lat[at]),
            dict(zip(names, map(int, counts[area]), strict=True)),
        )
        for area, at in sorted(site.items())
    ]


def hospital_states(hospitals: Hospitals, event: Event, random: np.random.Generator) -> list[HospitalState]:
    workings, listed, states = hospitals.casualties.workings, hospitals.listed, []
    catchment = workings.pieces.site_catchment[workings.portfolio.site]
    patients = sum_by(catchment, event.casualties[:, 1:3].sum(axis=1), len(listed.names))
    for row, (name, site) in enumerate(zip(listed.names, listed.site, strict=True)):
        outcome = hospitals.outcome(row)
        working = bool(outcome.survives[event.field])
        states.append(
            HospitalState(
                name,
                float(listed.sites.lon[site]),
                float(listed.sites.lat[site]),
                working,
                len(outcome.tree.theatres),
                int(outcome.usable_theatres[event.field]),
                _causes(outcome, event.field, outcome.tree.theatres if working else (SURVIVAL,)),
                {
                    "patients": int(patients[row]),
                    "surgery": int(random.binomial(patients[row], hospitals.settings.zeta)),
                },
            )
        )
    return states


def building_states(result: Casualties, field: int, random: np.random.Generator) -> list[BuildingState]:
    """The listed buildings stand in the same field as everything else."""
    study, listed, states = result.study, result.study.tagging.buildings, []
    if not listed.buildings:
        return []
    curves = [study.typology(each.typology).fragility for each in listed.buildings]
    fields = Fields(
        study,
        {each.measure for each in curves},
        result.provenance.fields,
        result.provenance.seed,
        listed.sites,
    )
    shaking = {measure: fields.ln_field(measure, field) for measure in fields.medians}
    for row, (building, fragility) in enumerate(zip(listed.buildings, curves, strict=True)):
        chances = state_probabilities(fragility, shaking[fragility.measure][row : row + 1])[0]
        state = int(np.searchsorted(np.cumsum(chances)[:-1], random.random()))
        name = (UNDAMAGED, *fragility.states)[state]
        states.append(
            BuildingState(building.label, building.lon, building.lat, name, state >= len(chances) / 2)
        )
    return states


def aftershocks(study: Study, random: np.random.Generator) -> list[Aftershock]:
    """One productivity, then Poisson's count, Omori's times and Gutenberg and Richter's magnitudes."""
    if study.settings.earthquake is None:
        return []
    sequence = sequence_on(study, 0)
    span = min(_MAGNITUDES_BELOW, max(sequence.magnitude - _SMALLEST_FELT, 0))
    days = np.append(0, np.geomspace(1e-4, HOURS / 24, 400))
    so_far, a = sequence.decay(0, days), random.choice(sequence.a, p=sequence.weights)
    count = random.poisson(10**a * (10 ** (sequence.b * span) - 1) * so_far[-1])
    hours = 24 * np.sort(np.interp(random.random(count) * so_far[-1], so_far, days))
    below = np.log10(1 + random.random(count) * (10 ** (sequence.b * span) - 1)) / sequence.b
    x, y, z = random.choice(aftershock_sources(study, sequence).points.reshape(-1, 3), count).T
    lon, lat = np.degrees([np.arctan2(y, x), np.arctan2(z, np.hypot(x, y))]).round(3)
    magnitudes = np.floor(10 * (sequence.magnitude - below)) / 10
    return [Aftershock(*row) for row in np.column_stack([hours.round(2), magnitudes, lon, lat]).tolist()]


def _causes(outcome: Outcome, field: int, tops: tuple[str, ...]) -> tuple[str, ...]:
    """The failed elements whose failure reaches the top. One that a backup covers is not a cause."""
    tree, labels = outcome.tree, list[str]()
    for name in tops:
        if not outcome.works[name][field]:
            labels += (
                _causes(outcome, field, tree.gates[name].inputs) if name in tree.gates else [tree.label(name)]
            )
    return tuple(dict.fromkeys(labels))
