"""One hospital against PGA."""

from dataclasses import dataclass

import numpy as np

from quakebrief.core.arrays import Floats
from quakebrief.core.blocks import Progress
from quakebrief.core.defaults import DEFAULT_SEED
from quakebrief.core.errors import InputError
from quakebrief.core.notices import Notice
from quakebrief.formats.toml_files import changed
from quakebrief.hospitals.capacity import Weakness, shake, weaknesses
from quakebrief.hospitals.patients import PatientModel, patient_model
from quakebrief.shaking.fields import LARGEST_SEED, whole_number
from quakebrief.study.hazard import HazardCurve
from quakebrief.study.hospitals.facility import Facility
from quakebrief.study.settings import Settings, TimeOfDay
from quakebrief.study.study import Study

_LEVELS_G = np.array(
    [0.02, 0.03, 0.05, 0.07, 0.1, 0.125, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.8, 1.0, 1.5, 2.0]
)
_FINE_STEP = 0.15


@dataclass(frozen=True, eq=False)
class FacilityCurves:
    """``levels`` holds arrays over PGA. Demand and shortfall are NaN for a hospital with no catchment."""

    name: str
    levels: dict[str, Floats]
    annual_rate: dict[str, float] | None
    weakest: list[Weakness]
    weakest_at_g: float
    parameters: dict[str, float]
    warnings: tuple[Notice, ...]


def assess_facility(
    facility: Facility,
    *,
    study: Study | None = None,
    time_of_day: str = "night",
    pga_g: float | None = None,
    samples: int = 40_000,
    seed: int = DEFAULT_SEED,
    progress: Progress | None = None,
) -> FacilityCurves:
    """Survival, theatres, capacity and demand against PGA, and the elements that cost the most capacity.

    ``study`` supplies whatever the catchment leaves out. Elements are ranked at ``pga_g``, by default
    the level at which about half the capacity is lost.
    """
    time = changed(Settings(format=1), time_of_day=time_of_day).time_of_day
    samples, seed = (
        whole_number("samples", samples, 100, 1_000_000),
        whole_number("seed", seed, 0, LARGEST_SEED),
    )
    if pga_g is not None and not 0 < pga_g <= 10:
        raise InputError("is not a PGA", "Give a number above 0 and at most 10 (g).", value=str(pga_g))
    patients = patient_model(facility.catchment, study) if facility.catchment else None
    pga = facility.demands.levels if facility.demands else _LEVELS_G
    run = _Run(facility, patients, time, samples, seed)
    levels = run.at(pga, progress)
    whole = facility.theatre_rate(time) * len(facility.tree.theatres)
    ranked_at = pga_g or float(pga[np.abs(levels["mean_htc"] - whole / 2).argmin()])
    return FacilityCurves(
        name=facility.name,
        levels={**levels, **(patients.mean_triage(pga) if patients else {})},
        annual_rate=run.annual_rates(facility.hazard, levels) if facility.hazard else None,
        weakest=weaknesses(shake(facility, np.full(samples, ranked_at), seed), facility.theatre_rate(time)),
        weakest_at_g=ranked_at,
        parameters={name: getattr(patients, name) for name in ("k", "i_min", "s1", "s2")} if patients else {},
        warnings=facility.warnings + (patients.notices if patients else ()),
    )


@dataclass(frozen=True)
class _Run:
    facility: Facility
    patients: PatientModel | None
    time: TimeOfDay
    samples: int
    seed: int

    def at(self, levels: Floats, progress: Progress | None = None) -> dict[str, Floats]:
        """Every level uses the same draws, which keeps the curves smooth."""
        rows = []
        for done, pga in enumerate(levels, 1):
            outcome = shake(self.facility, np.full(self.samples, pga), self.seed)
            htc = self.facility.theatre_rate(self.time) * outcome.usable_theatres
            demand = [np.nan, np.nan]
            if self.patients:
                demand = [
                    float(self.patients.mean_htd(pga)),
                    self.patients.shortfall(pga, htc * self.facility.window_hours),
                ]
            rows.append([pga, outcome.survives.mean(), outcome.theatres.mean(), htc.mean(), *demand])
            if progress:
                progress(done / len(levels))
        return dict(
            zip(
                ("pga_g", "survival", "mean_theatres", "mean_htc", "mean_htd", "shortfall"),
                np.transpose(rows),
                strict=True,
            )
        )

    def annual_rates(self, hazard: HazardCurve, levels: dict[str, Floats]) -> dict[str, float]:
        """Eq. 2.1, with probabilities linear in ln PGA: between a table's levels, and elsewhere on a fine grid."""
        ln_pga, rate = hazard.occurrence()
        table = self.facility.demands
        fine = np.exp(
            np.arange(
                ln_pga[0], np.log(table.levels[0]) - 0.02 if table else ln_pga[-1] + _FINE_STEP, _FINE_STEP
            )
        )
        parts = ([self.at(fine)] if len(fine) else []) + ([levels] if table else [])
        pga, survival, shortfall = (
            np.concatenate([part[name] for part in parts]) for name in ("pga_g", "survival", "shortfall")
        )
        chances = {"failure": 1 - survival, "shortfall": shortfall}
        return {
            name: float(np.interp(ln_pga, np.log(pga), chance) @ rate) for name, chance in chances.items()
        }
