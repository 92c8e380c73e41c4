"""Demands for Riverton's invented hospital, from one oscillator under synthetic records."""

from pathlib import Path

import numpy as np

from quakebrief.structures import Spring, State, shake, simple_structure, synthetic_records

LEVELS_G = (0.05, 0.1, 0.2, 0.3, 0.45, 0.7, 1.0, 1.5)
# What the ground storey feels when the oscillator yields. All are assumed.
AT_YIELD = {"drift_1": 0.007, "shear_1": 0.2, "joint_1": 1.6}
TARGET = Path(__file__).parents[1] / "quakebrief_data" / "studies" / "riverton" / "general_demands.csv"

if __name__ == "__main__":
    structure = simple_structure(["damaged"], period=0.5, yield_g=0.4, ductility=8)
    records = synthetic_records(8)
    ground = np.column_stack([each.g / np.abs(each.g).max() for each in records])
    level, record = np.indices((len(LEVELS_G), len(records))).reshape(2, -1)
    pga = np.take(LEVELS_G, level)
    peak = np.minimum(shake(structure, State.intact(len(pga)), ground, records[0].step, record, pga).peak, 20)
    force = np.minimum(peak, Spring(structure).backbone(np.minimum(peak, structure.backbone[1][0])))
    table = np.column_stack([pga, np.column_stack([peak, force, force]) * list(AT_YIELD.values())])
    np.savetxt(TARGET, table, "%.3g", ",", header=",".join(["pga_g", *AT_YIELD]), comments="")
