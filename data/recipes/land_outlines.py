"""Pack Natural Earth's coastline: ``python data/recipes/land_outlines.py land-10m.json``.

The input is the TopoJSON file of that name in the npm package world-atlas 2.0.2.
"""

import json
import sys
from pathlib import Path

import numpy as np

OUTPUT = Path(__file__).parents[1] / "quakebrief_data" / "land" / "land.npz"
UNITS_A_DEGREE = 1000


def pack(topology_file: Path) -> None:
    """Store each ring as steps of a thousandth of a degree, which compress well."""
    topology = json.loads(topology_file.read_text("utf-8"))
    scale = topology["transform"]["scale"]
    shift = topology["transform"]["translate"]
    arcs = [np.cumsum(arc, axis=0) * scale + shift for arc in topology["arcs"]]
    rings = []
    is_water = []
    for geometry in topology["objects"]["land"]["geometries"]:
        for polygon in geometry["arcs"]:
            for place, indices in enumerate(polygon):
                ring = np.vstack([arcs[index] if index >= 0 else arcs[~index][::-1] for index in indices])
                ring[:, 0] = np.unwrap(ring[:, 0], period=360)
                if abs(ring[0, 0] - ring[-1, 0]) > 180:  # Antarctica circles the pole.
                    ring = np.vstack([ring, [ring[-1, 0], -90], [ring[0, 0], -90]])
                rings.append(np.rint(ring * UNITS_A_DEGREE).astype(np.int32))
                is_water.append(place > 0 and ring[:, 1].max() > -60)
    steps = np.diff(np.vstack(rings), axis=0, prepend=0).T.astype(np.int32)
    np.savez_compressed(
        OUTPUT, steps=np.ascontiguousarray(steps), sizes=[len(ring) for ring in rings], is_water=is_water
    )


if __name__ == "__main__":
    pack(Path(sys.argv[1]))
