"""What each floor feels, given the PGA: from an engineer's table, or from a simple model."""

import numpy as np

from quakebrief.core import Floats
from quakebrief.study import GROUND, HAZUS_STATES, Building, DemandTable, Facility, hazus_drifts, hazus_pga_g

# The simple model's constants, all assumed.
_TOP_DRIFT_SHARE = 0.6
_ROOF_AMPLIFICATION = 2.5
_SCATTER = 0.3
_CORRELATION = 0.7


def draw_demands(facility: Facility, pga_g: Floats, random: np.random.Generator) -> dict[str, Floats]:
    if facility.demands:
        return _from_table(facility.demands, pga_g, random)
    if facility.building is None:
        return {GROUND: pga_g}
    medians = median_demands(facility.building, pga_g)
    shared, *own = random.standard_normal((len(medians) + 1, len(pga_g)))
    scattered = {
        name: median * np.exp(_SCATTER * (np.sqrt(_CORRELATION) * shared + np.sqrt(1 - _CORRELATION) * noise))
        for (name, median), noise in zip(medians.items(), own, strict=True)
    }
    return {**scattered, "accel_0": pga_g, GROUND: pga_g}


def median_demands(building: Building, pga_g: Floats) -> dict[str, Floats]:
    """Drifts and accelerations, in the order of the building's ``demand_names``.

    The first storey reaches each Hazus drift threshold at that state's median PGA, and drift is in
    proportion to PGA beyond them. Acceleration grows with height, less so once the structure is damaged.
    """
    onset_g = dict(zip(HAZUS_STATES, building.own_pga_g, strict=False)) or hazus_pga_g(building.hazus_class)
    onset_drift = hazus_drifts(building.hazus_class)
    ln_onset_g = np.log([onset_g[state] for state in HAZUS_STATES])
    ln_drift_per_g = np.log([onset_drift[state] / onset_g[state] for state in HAZUS_STATES])
    first_storey = pga_g * np.exp(np.interp(np.log(pga_g), ln_onset_g, ln_drift_per_g))
    drifts = np.outer(np.linspace(1, _TOP_DRIFT_SHARE, building.storeys), first_storey)

    at_roof = (_ROOF_AMPLIFICATION - 1) * np.sqrt(np.minimum(onset_g["moderate"] / pga_g, 1))
    accelerations = pga_g * (1 + np.outer(np.linspace(0, 1, building.storeys + 1), at_roof))
    return dict(zip(building.demand_names, [*drifts, *accelerations], strict=True))


def _from_table(table: DemandTable, pga_g: Floats, random: np.random.Generator) -> dict[str, Floats]:
    """One whole record each, which keeps the floors correlated.

    Choosing between the two nearest levels by chance makes every probability linear in ln PGA.
    Above the last level nothing changes; below the first, demands shrink with the PGA.
    """
    position = np.interp(np.log(pga_g), np.log(table.levels), np.arange(len(table.levels)))
    level = np.minimum(np.floor(position + random.random(len(pga_g))).astype(int), len(table.levels) - 1)
    row = table.starts[level] + (random.random(len(pga_g)) * np.diff(table.starts)[level]).astype(int)
    scale = np.minimum(pga_g / table.levels[0], 1)
    return {name: values[row] * scale for name, values in table.demands.items()}
