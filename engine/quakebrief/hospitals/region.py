"""A region's hospitals, in the very fields that caused its casualties."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from quakebrief.casualties.results import Casualties
from quakebrief.core.arrays import Floats, Integers, sum_by
from quakebrief.core.blocks import Progress
from quakebrief.core.errors import InputError
from quakebrief.core.geodesy import distance_km
from quakebrief.core.intensity import PGA
from quakebrief.core.notices import Notice, distinct
from quakebrief.hospitals.balance import Balance
from quakebrief.hospitals.capacity import Outcome, Weakness, shake, weaknesses
from quakebrief.hospitals.coordination import Transfers, place_field_theatres, plan_transfers
from quakebrief.hospitals.curves import FacilityCurves, assess_facility
from quakebrief.shaking.fields import Fields, whole_number
from quakebrief.study.hospitals.facility import DEFAULT_SURGERY_HOURS, Facility
from quakebrief.study.hospitals.keys import Catchment
from quakebrief.study.hospitals.library import ANCHORING_FACTOR, with_anchors
from quakebrief.study.hospitals.table import HospitalList

MOST_FIELD_THEATRES = 1000
_NEEDING_A_HOSPITAL = slice(1, 3)  # Severities 2 and 3.
_LEAST_LISTED_TRANSFER = 0.005
_CURVE_SAMPLES = 4000


@dataclass(frozen=True, kw_only=True)
class Measures:
    """What is done to help: anchor all equipment, make every plan excellent, add field theatres, move patients."""

    anchor: bool = False
    improve_plans: bool = False
    field_theatres: int = 0
    transfers: bool = False


@dataclass(frozen=True)
class Transfer:
    origin: str
    destination: str
    km: float
    mean_patients: float


class Hospitals:
    """The hospitals of one scenario, from ``simulate_hospitals``: ``total``, and ``hospitals`` by name."""

    def __init__(self, casualties: Casualties, measures: Measures) -> None:
        study, seed = casualties.study, casualties.provenance.seed
        self.casualties, self.measures, self.provenance = casualties, measures, casualties.provenance
        self.listed = _require_hospitals(casualties)
        self.settings = study.settings.hospitals
        self.facilities = [_improved(facility, measures) for facility in self.listed.facilities]
        self._fields = Fields(study, [PGA], casualties.provenance.fields, seed, extra_sites=self.listed.sites)
        self.pga_g = self._fields.intensity("PGA").T[self.listed.site].astype(float)
        states = [(each.survives, each.theatres) for each in map(self.outcome, range(len(self.facilities)))]
        self._survives, self._theatres = np.array(states, dtype=float).transpose(1, 0, 2)
        self._rates = np.array(
            [facility.theatre_rate(study.settings.time_of_day) for facility in self.facilities]
        )
        self._own_htc = self._rates[:, None] * self._theatres * self._survives
        self._htd, self._mean_htd = _demand(casualties, len(self.facilities))
        self._placed = (
            self.best_sites(measures.field_theatres) if measures.field_theatres else 0 * self.listed.site
        )
        self._htc = self._own_htc + self._placed[:, None] / DEFAULT_SURGERY_HOURS

    @cached_property
    def total(self) -> Balance:
        return self.balance(self.measures.transfers)

    @cached_property
    def hospitals(self) -> Mapping[str, Balance]:
        return {
            name: self.balance(self.measures.transfers, slice(row, row + 1))
            for row, name in enumerate(self.listed.names)
        }

    @property
    def field_theatres(self) -> dict[str, int]:
        """How many field theatres stand at each hospital that has any."""
        return self.by_name(self._placed)

    @property
    def transfers(self) -> list[Transfer]:
        """The transfers that coordination would make, largest first, whether or not the measures allow them."""
        moved, names = self._transfers.moved, self.listed.names
        routes = zip(*np.nonzero(moved >= _LEAST_LISTED_TRANSFER), strict=True)
        found = [
            Transfer(names[start], names[end], float(self._km[start, end]), float(moved[start, end]))
            for start, end in routes
        ]
        return sorted(found, key=lambda transfer: -transfer.mean_patients)

    @property
    def warnings(self) -> tuple[Notice, ...]:
        return distinct(
            self.casualties.warnings, self._fields.warnings, self.listed.notices, self._assumptions()
        )

    @property
    def nbytes(self) -> int:
        return 10 * self._htd.nbytes + self.casualties.workings.nbytes

    def balance(self, with_transfers: bool, rows: slice = slice(None)) -> Balance:
        queue = np.maximum(self._htd + self._transfers.net, 0) if with_transfers else self._htd
        arrays = (each[rows] for each in (self._survives, self._theatres, self._htc, self._htd, queue))
        return Balance(self.settings.window_hours, float(self._mean_htd[rows].sum()), *arrays)

    def outcome(self, row: int) -> Outcome:
        """The state of every element of one hospital, in every field."""
        return shake(self.facilities[row], self.pga_g[row], self.provenance.seed)

    def weakest(self, row: int) -> list[Weakness]:
        return weaknesses(self.outcome(row), float(self._rates[row]))

    def curves(self, row: int, progress: Progress | None = None) -> FacilityCurves:
        """One hospital against PGA. Without a catchment of its own, it serves the people nearest to it."""
        study, workings, facility = self.casualties.study, self.casualties.workings, self.facilities[row]
        served = workings.pieces.site_catchment[workings.portfolio.site] == row
        catchment = Catchment(
            population=float(workings.portfolio.people[served].sum()), zeta=self.settings.zeta
        )
        facility = replace(
            facility, catchment=facility.catchment or catchment, window_hours=self.settings.window_hours
        )
        time, seed = study.settings.time_of_day, self.provenance.seed
        return assess_facility(
            facility, study=study, time_of_day=time, samples=_CURVE_SAMPLES, seed=seed, progress=progress
        )

    def best_sites(self, count: int) -> Integers:
        """Where some field theatres would cut the untreated most, by hospital."""
        window = self.settings.window_hours
        untreated = self._htd - self._own_htc * window
        if self.measures.transfers:
            untreated += plan_transfers(untreated, self._km, self.settings.transfer_km).net
        count = whole_number("field theatres", count, 0, MOST_FIELD_THEATRES)
        return place_field_theatres(untreated.clip(0), count, window / DEFAULT_SURGERY_HOURS)

    def by_name(self, counts: Integers) -> dict[str, int]:
        return {
            self.listed.names[row]: int(counts[row])
            for row in np.argsort(-counts, kind="stable")
            if counts[row]
        }

    @cached_property
    def _km(self) -> Floats:
        lon, lat = self.listed.sites.lon[self.listed.site], self.listed.sites.lat[self.listed.site]
        return distance_km(lon[:, None], lat[:, None], lon, lat)

    @cached_property
    def _transfers(self) -> Transfers:
        return plan_transfers(
            self._htd - self._htc * self.settings.window_hours, self._km, self.settings.transfer_km
        )

    def _assumptions(self) -> list[Notice]:
        texts = [
            f"{self.settings.zeta:.0%} of the seriously and critically injured need surgery (the SYNER-G "
            "report gives a third to a half).",
            "Everyone goes to the nearest hospital in a straight line, and is waiting from the first hour.",
            f"A transfer takes no time, and covers at most {self.settings.transfer_km:g} km.",
            f"A field theatre works from the first hour, {DEFAULT_SURGERY_HOURS:g} hours to an operation.",
            f"Anchoring makes equipment, ceilings and lifts {ANCHORING_FACTOR:g} times as strong.",
        ]
        return [Notice("assumption", text) for text in texts]


def simulate_hospitals(casualties: Casualties, measures: Measures | None = None) -> Hospitals:
    """Each hospital's capacity and demand, field by field.

    >>> from quakebrief import load_study, simulate_casualties
    >>> result = simulate_hospitals(simulate_casualties(load_study("lima"), fields=100), Measures(anchor=True))
    >>> result.total.untreated.shape
    (100,)
    """
    return Hospitals(casualties, measures or Measures())


def _require_hospitals(casualties: Casualties) -> HospitalList:
    study = casualties.study
    if study.hospitals is None:
        raise InputError(
            "names no hospitals table", 'Add hospitals = "hospitals.csv" under [tables].', file=study.file
        )
    return study.hospitals


def _improved(facility: Facility, measures: Measures) -> Facility:
    if measures.anchor:
        elements = {name: with_anchors(element) for name, element in facility.tree.elements.items()}
        facility = replace(facility, tree=replace(facility.tree, elements=elements))
    return replace(facility, alpha=1.0) if measures.improve_plans else facility


def _demand(casualties: Casualties, hospitals: int) -> tuple[Floats, Floats]:
    """HTD by hospital and field, and its mean as the casualty result reports it."""
    workings, zeta = casualties.workings, casualties.study.settings.hospitals.zeta
    counts, centres = (
        zeta * sum_by(workings.pieces.catchment, each[..., _NEEDING_A_HOSPITAL].sum(axis=-1), hospitals)
        for each in (workings.draws.counts, workings.draws.centres)
    )
    return counts, centres.mean(axis=1)
