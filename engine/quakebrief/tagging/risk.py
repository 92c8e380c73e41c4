"""The risk integral (Luco et al. 2011, Eq. 1) for each building in each state that it may be in.

Nothing here depends on the day or on inspections, so it is worked out once for an earthquake.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from quakebrief.aftershocks.hazard import LN_LEVELS, LN_STEP, aftershock_sources, unit_occurrence
from quakebrief.aftershocks.regimes import prior_sequence
from quakebrief.core.arrays import Floats, Integers, freeze_arrays
from quakebrief.core.blocks import Progress
from quakebrief.core.errors import InputError, suggest
from quakebrief.core.fragility import collapse_index
from quakebrief.core.intensity import IntensityMeasure
from quakebrief.core.notices import Notice, distinct
from quakebrief.damage.states import crossing_notices, ordered_exceedance
from quakebrief.shaking.medians import shaking_at
from quakebrief.study.sites import Sites
from quakebrief.study.study import Study
from quakebrief.study.tagging.buildings import BuildingList, ListedBuilding
from quakebrief.study.typologies import Typology
from quakebrief.tagging.evidence import chances_from_shaking

_UNFINISHED_SHARE = 0.2


@dataclass(frozen=True, eq=False)
class TypologyRisk:
    """The buildings (``rows``) of one typology. Rates run over its standing states, ``none`` first."""

    typology: Typology
    rows: Integers
    damage: Floats  # By building and every state, from the shaking.
    occurrence: Floats  # By building and level.
    aftershock: Floats  # By building: collapses for a time factor of 1.
    steady: Floats  # Collapses a year; zeros without a hazard curve.

    def __post_init__(self) -> None:
        freeze_arrays(self)


@dataclass(frozen=True, eq=False, repr=False)
class BuildingRisk:
    """From ``assess_buildings``; pass it to ``tag_buildings`` for any day."""

    study: Study
    listed: BuildingList
    groups: tuple[TypologyRisk, ...]
    warnings: tuple[Notice, ...]

    @property
    def nbytes(self) -> int:
        return 2 * sum(group.occurrence.nbytes for group in self.groups)

    def locate(self, row: int) -> tuple[TypologyRisk, int]:
        """A building's group, and its place there."""
        name = self.listed.buildings[row].typology.casefold()
        group = next(group for group in self.groups if group.typology.name.casefold() == name)
        return group, int(np.searchsorted(group.rows, row))

    def aftershock_curve(self, row: int) -> tuple[Floats, Floats]:
        """Levels in g, and how often each is exceeded for a time factor of 1."""
        group, place = self.locate(row)
        if own := self.study.tagging.daily_hazard.get(group.typology.fragility.measure):
            return own.levels, own.rates
        return np.exp(LN_LEVELS - LN_STEP / 2), np.cumsum(group.occurrence[place, ::-1], dtype=float)[::-1]


def assess_buildings(
    study: Study, *, added: Iterable[ListedBuilding] = (), progress: Progress | None = None
) -> BuildingRisk:
    """The mainshock's damage, and the aftershock and steady risk, of the study's buildings and any ``added``."""
    listed = study.tagging.buildings.extended(added)
    if not listed.buildings:
        raise InputError(
            "names no buildings table", 'Add buildings = "buildings.csv" under [tables].', file=study.file
        )
    names, kind = np.unique(
        [building.typology.casefold() for building in listed.buildings], return_inverse=True
    )
    typologies = [study.typology(name) for name in names.tolist()]
    groups: list[TypologyRisk] = []
    notices = [*study.warnings, *listed.notices]
    for measure in sorted({typology.fragility.measure for typology in typologies}):
        members = [
            index for index, typology in enumerate(typologies) if typology.fragility.measure == measure
        ]
        rows = np.flatnonzero(np.isin(kind, members))
        sites = listed.sites.select(rows)
        shaking = shaking_at(study, sites, measure)
        occurrence, assumed = _occurrence(study, sites, measure, progress)
        notices += [*shaking.warnings, *assumed]
        for index in members:
            own, typology = kind[rows] == index, typologies[index]
            damage = chances_from_shaking(
                typology.fragility, np.log(shaking.median[own]), np.hypot(shaking.tau, shaking.phi)[own]
            )
            groups.append(
                TypologyRisk(
                    typology, rows[own], damage, occurrence[own], *_rates(study, typology, occurrence[own])
                )
            )
            notices += _typology_notices(study, typology)
    return BuildingRisk(study, listed, tuple(groups), distinct(notices))


def damaged_curves(study: Study, typology: Typology, ln_intensity: Floats) -> Floats:
    """P(collapse | shaking), or the study's other limit, by standing state: the intact curve at IM / ratio."""
    limit, fragility = study.settings.tagging.state, typology.fragility
    if limit is not None and limit.casefold() not in fragility.states:
        raise InputError(
            f"is not a damage state of {typology.name}",
            suggest(limit, fragility.states),
            file=study.file,
            value=limit,
        )
    index = collapse_index(fragility) - 1 if limit is None else fragility.states.index(limit.casefold())
    return np.asarray(
        ordered_exceedance(
            fragility, ln_intensity - np.log(study.tagging.capacity(typology).ratios)[:, None]
        )[index]
    )


def _occurrence(
    study: Study, sites: Sites, measure: IntensityMeasure, progress: Progress | None
) -> tuple[Floats, tuple[Notice, ...]]:
    if not study.tagging.daily_hazard:
        sources = aftershock_sources(study, prior_sequence(study))
        return unit_occurrence(study, sources, sites, measure, progress), sources.notices
    if measure not in study.tagging.daily_hazard:
        raise InputError(f"has no curve for {measure}", "Add one.", file=study.settings.tables.daily_hazard)
    text = (
        "The study's own 24-hour hazard curve holds at every site on day "
        f"{study.settings.aftershocks.daily_hazard_day:g}, and decays as the aftershocks do."
    )
    return np.zeros((len(sites), 0)), (Notice("assumption", text),)


def _rates(study: Study, typology: Typology, occurrence: Floats) -> tuple[Floats, Floats]:
    measure, inputs = typology.fragility.measure, study.tagging
    steady = np.zeros(len(inputs.capacity(typology).ratios))
    if curve := inputs.hazard.get(measure):
        ln_intensity, rate = curve.occurrence()
        steady = damaged_curves(study, typology, ln_intensity) @ rate
    if own := inputs.daily_hazard.get(measure):
        ln_intensity, rate = own.occurrence()
        return np.tile(damaged_curves(study, typology, ln_intensity) @ rate, (len(occurrence), 1)), steady
    return occurrence @ damaged_curves(study, typology, LN_LEVELS).T, steady


def _typology_notices(study: Study, typology: Typology) -> list[Notice]:
    measure, basis = typology.fragility.measure, study.tagging.capacity(typology).basis
    notices = [*crossing_notices(typology), *([Notice("assumption", basis)] if basis else [])]
    curve = study.tagging.hazard.get(measure)
    if curve is None:
        text = (
            f"There is no hazard curve for {measure}, so the steady rate of collapse is missing. Risk is "
            "compared with the target alone, and the dates may be too early."
        )
        return [*notices, Notice("caution", text)]
    ln_intensity, rate = curve.occurrence()
    curves = damaged_curves(study, typology, ln_intensity)
    # Risk from beyond either end of the curve is missed.
    if curves[0, -1] * rate[-1] > _UNFINISHED_SHARE * (curves[0] @ rate) or curves[
        -1, 0
    ] * rate.sum() > _UNFINISHED_SHARE * (curves[-1] @ rate):
        notices.append(
            Notice(
                "caution",
                f"The hazard curve for {measure} is too short for some buildings, so their steady risk is understated.",
            )
        )
    return notices
