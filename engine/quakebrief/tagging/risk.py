"""The risk integral (Luco et al. 2011, Eq. 1) for each building in each state that it may be in.

Nothing here depends on the day or on inspections, so it is worked out once for an earthquake.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from quakebrief.aftershocks import (
    LN_LEVELS,
    LN_STEP,
    Sources,
    aftershock_sources,
    prior_sequence,
    unit_occurrence,
)
from quakebrief.core import (
    Flags,
    Floats,
    HazardCurve,
    InputError,
    Integers,
    IntensityMeasure,
    Notice,
    Progress,
    Warned,
    collapse_index,
    freeze_arrays,
    standing_states,
    suggest,
    warnings_of,
)
from quakebrief.damage import capacity_left, crossing_notices, ordered_exceedance
from quakebrief.shaking import MedianShaking, shaking_at
from quakebrief.study import BuildingList, ListedBuilding, ResidualCapacity, Sites, Study, Typology
from quakebrief.tagging.evidence import chances_from_shaking

_UNFINISHED_SHARE = 0.2
_FARTHEST_KM = 500


@dataclass(frozen=True, eq=False)
class TypologyRisk(Warned):
    """The buildings (``rows``) of one typology. Rates run over its standing states, ``none`` first."""

    typology: Typology
    capacity: ResidualCapacity
    rows: Integers
    damage: Floats  # By building and every state, from the shaking.
    occurrence: Floats  # By building and level.
    aftershock: Floats  # By building: collapses for a time factor of 1.
    steady: Floats  # Collapses a year; zeros without a hazard curve.
    notices: tuple[Notice, ...]

    def __post_init__(self) -> None:
        freeze_arrays(self)

    @property
    def standing_count(self) -> int:
        return len(self.steady)

    def given_standing(self, places: Integers) -> Floats:
        """The shaking's chances of the standing states, for buildings that have not collapsed."""
        chances = self.damage[places, : self.standing_count]
        chances[:, -1] += 1e-200  # Where collapse is certain, anything that stands is in the worst state.
        return np.asarray(chances / chances.sum(axis=1, keepdims=True))


@dataclass(frozen=True, eq=False)
class _Hazard(Warned):
    """What shakes the buildings of one intensity measure: the mainshock, and then its aftershocks."""

    mainshock: MedianShaking
    sources: Sources | None  # None where the study has its own 24-hour curve.
    occurrence: Floats
    notices: tuple[Notice, ...] = ()


@dataclass(frozen=True, eq=False, repr=False)
class BuildingRisk(Warned):
    """From ``assess_buildings``; pass it to ``tag_buildings`` for any day."""

    study: Study
    listed: BuildingList
    notices: tuple[Notice, ...]  # The hazards', which are not kept: the groups hold the same arrays.
    groups: tuple[TypologyRisk, ...]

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
    """The mainshock's damage to each listed building, and its risk of collapse in every state it may be in.

    This is the slow half of tagging, and depends on neither the day nor the inspections. Call it once for an
    earthquake, and then ``tag_buildings`` as often as you like.

    Parameters
    ----------
    study : Study
        With an earthquake and a buildings table. Give it a hazard table too (annual rates against g), or the
        risk that remains after the aftershocks is missing, and the dates come too early.
    added : list of ListedBuilding, optional
        Buildings that inspectors added in the field, as their saved records hold them. One whose id the study
        already has is ignored.
    progress : callable, optional
        Called with the share done, from 0 to 1.

    Returns
    -------
    BuildingRisk
        To pass to ``tag_buildings``.

    Examples
    --------
    >>> from quakebrief import load_study, tag_buildings
    >>> risk = assess_buildings(load_study("riverton"))
    >>> [len(tag_buildings(risk, day).ids) for day in (1, 30)]
    [6, 6]
    """
    listed = study.tagging.buildings.extended(added)
    if not listed.buildings:
        raise InputError(
            "names no buildings table", 'Add buildings = "buildings.csv" under [tables].', file=study.file
        )
    names, kind = np.unique(
        [building.typology.casefold() for building in listed.buildings], return_inverse=True
    )
    typologies = [study.typology(name) for name in names.tolist()]
    hazards = []
    groups = []
    for measure in sorted({typology.fragility.measure for typology in typologies}):
        members = [
            index for index, typology in enumerate(typologies) if typology.fragility.measure == measure
        ]
        rows = np.flatnonzero(np.isin(kind, members))
        hazard = _hazard(study, listed.sites.select(rows), measure, progress)
        hazards.append(hazard)
        for index in members:
            groups.append(_typology_risk(study, typologies[index], hazard, rows, own=kind[rows] == index))
    return BuildingRisk(study, listed, warnings_of(hazards), tuple(groups))


def check_position(study: Study, building: ListedBuilding) -> None:
    """Refuse a new building that is far from the earthquake: a lost minus sign would make it green."""
    measure = study.typology(building.typology).fragility.measure
    (km,) = shaking_at(study, BuildingList((building,)).sites, measure).rrup_km
    if km > _FARTHEST_KM:
        raise InputError(
            f"that position is {km:,.0f} km from the earthquake",
            "Check the signs, and that latitude and longitude are not swapped.",
        )


def damaged_curves(study: Study, typology: Typology, ln_intensity: Floats) -> Floats:
    """P(collapse | shaking), or the study's other limit, by standing state: the intact curve at IM / ratio."""
    limit = study.settings.tagging.state
    fragility = typology.fragility
    if limit is not None and limit.casefold() not in fragility.states:
        raise InputError(
            f"is not a damage state of {typology.name}",
            suggest(limit, fragility.states),
            file=study.file,
            value=limit,
        )
    index = collapse_index(fragility) - 1 if limit is None else fragility.states.index(limit.casefold())
    ln_ratios = np.log(capacity_left(study, typology).ratios)
    return np.asarray(ordered_exceedance(fragility, ln_intensity - ln_ratios[:, None])[index])


def _hazard(study: Study, sites: Sites, measure: IntensityMeasure, progress: Progress | None) -> _Hazard:
    mainshock = shaking_at(study, sites, measure)
    if not study.tagging.daily_hazard:
        sources = aftershock_sources(study, prior_sequence(study))
        return _Hazard(mainshock, sources, unit_occurrence(study, sources, sites, measure, progress))
    if measure not in study.tagging.daily_hazard:
        raise InputError(f"has no curve for {measure}", "Add one.", file=study.settings.tables.daily_hazard)
    text = (
        "The study's own 24-hour hazard curve holds at every site on day "
        f"{study.settings.aftershocks.daily_hazard_day:g}, and decays as the aftershocks do."
    )
    return _Hazard(mainshock, None, np.zeros((len(sites), 0)), (Notice("assumption", text),))


def _typology_risk(
    study: Study, typology: Typology, hazard: _Hazard, rows: Integers, own: Flags
) -> TypologyRisk:
    """``own`` marks this typology's buildings among the ``rows`` that the hazard is for."""
    ln_median = np.log(hazard.mainshock.median[own])
    sigma = np.hypot(hazard.mainshock.tau, hazard.mainshock.phi)[own]
    occurrence = hazard.occurrence[own]
    return TypologyRisk(
        typology=typology,
        capacity=capacity_left(study, typology),
        rows=rows[own],
        damage=chances_from_shaking(typology.fragility, ln_median, sigma),
        occurrence=occurrence,
        aftershock=_aftershock_rates(study, typology, occurrence),
        steady=_steady_rates(study, typology),
        notices=crossing_notices(typology) + _hazard_curve_notices(study, typology),
    )


def _aftershock_rates(study: Study, typology: Typology, occurrence: Floats) -> Floats:
    if own := study.tagging.daily_hazard.get(typology.fragility.measure):
        return np.tile(_risk_integral(study, typology, own), (len(occurrence), 1))
    return occurrence @ damaged_curves(study, typology, LN_LEVELS).T


def _steady_rates(study: Study, typology: Typology) -> Floats:
    if curve := study.tagging.hazard.get(typology.fragility.measure):
        return _risk_integral(study, typology, curve)
    return np.zeros(len(standing_states(typology.fragility)))


def _risk_integral(study: Study, typology: Typology, curve: HazardCurve) -> Floats:
    """Eq. 1, by standing state."""
    ln_intensity, rate = curve.occurrence()
    return damaged_curves(study, typology, ln_intensity) @ rate


def _hazard_curve_notices(study: Study, typology: Typology) -> tuple[Notice, ...]:
    measure = typology.fragility.measure
    curve = study.tagging.hazard.get(measure)
    if curve is None:
        text = (
            f"There is no hazard curve for {measure}, so the steady rate of collapse is missing. Risk is "
            "compared with the target alone, and the dates may be too early."
        )
        return (Notice("caution", text),)
    ln_intensity, rate = curve.occurrence()
    curves = damaged_curves(study, typology, ln_intensity)
    intact = curves[0]
    weakest = curves[-1]
    # Risk from beyond either end of the curve is missed.
    ends_too_soon = intact[-1] * rate[-1] > _UNFINISHED_SHARE * (intact @ rate)
    starts_too_late = weakest[0] * rate.sum() > _UNFINISHED_SHARE * (weakest @ rate)
    if ends_too_soon or starts_too_late:
        text = f"The hazard curve for {measure} is too short for some buildings, so their steady risk is understated."
        return (Notice("caution", text),)
    return ()
