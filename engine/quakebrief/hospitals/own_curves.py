"""A hospital's building follows the study's curves for its class, where the study has its own."""

from dataclasses import replace

import numpy as np

from quakebrief.core import PGA, Floats, Fragility, Notice, standing_states
from quakebrief.damage import medians_and_ceilings
from quakebrief.shaking import shaking_at
from quakebrief.study import HAZUS_STATES, Facility, Sites, Study, hazus_pga_g, library


def with_study_curves(facility: Facility, study: Study, site: Sites) -> Facility:
    """Curves in another measure keep the ratio to PGA that the earthquake gives at the hospital's ``site``."""
    building = facility.building
    if building is None or facility.demands:
        return facility
    name = building.hazus_class
    curves = study.typology(name).fragility
    if curves == library()[name.casefold()].fragility:
        return facility
    medians = _state_medians(curves, np.log(list(hazus_pga_g(name).values())))
    if curves.measure != PGA:
        medians *= shaking_at(study, site, PGA).median / shaking_at(study, site, curves.measure).median
    notice = Notice(
        "assumption", f"Hospitals of the class {name} follow the medians of the study's own curves."
    )
    building = replace(building, own_pga_g=tuple(medians.tolist()))
    return replace(facility, building=building, notices=(*facility.notices, notice))


def _state_medians(curves: Fragility, ln_library: Floats) -> Floats:
    """Those of Hazus's four states. Other states go by their place, and a lone one is taken as complete damage."""
    ln_medians, _ = medians_and_ceilings(curves)
    if set(HAZUS_STATES) <= set(curves.states):
        return np.exp(ln_medians[[curves.states.index(state) for state in HAZUS_STATES]])
    if len(ln_medians) > len(HAZUS_STATES):
        ln_medians = ln_medians[: max(len(standing_states(curves)) - 1, len(HAZUS_STATES))]
    if len(ln_medians) == 1:
        return np.asarray(np.exp(ln_library - ln_library[-1] + ln_medians[0]))
    places = np.linspace(0, 1, len(HAZUS_STATES)), np.linspace(0, 1, len(ln_medians))
    return np.asarray(np.exp(np.interp(*places, ln_medians)))
