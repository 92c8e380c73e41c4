"""How near the world's people and tectonic settings come to better sources, which the project does not carry.

Usage: python benchmarks/atlas.py EVENTS GRID

EVENTS is a CSV of year, lon, lat, depth_km, magnitude, deaths, and the setting by the USGS's Slab2. GRID is an .npz of
GPW's people in 2020: its "code" is 3,600 by 7,200 from 90° N and 180° W, and holds 4 log2(people), or 0 for none.
"""

import sys

import numpy as np
import pandas as pd

from quakebrief.atlas import likely_fault, people_within
from quakebrief.core import Extent

CELLS_A_DEGREE = 20
CELLS_EACH_WAY = 9  # About 50 km.
EMPTY = 1000  # Added to both counts, so that two almost empty places agree.
UNSEEN_FROM = 2008


def people_ratio(code: np.ndarray, lon: float, lat: float) -> float:
    row, column = int((90 - lat) * CELLS_A_DEGREE), int((lon + 180) * CELLS_A_DEGREE)
    steps = np.arange(-CELLS_EACH_WAY, CELLS_EACH_WAY + 1)
    cells = code[np.ix_(row + steps, (column + steps) % code.shape[1])]
    west, north = (column + steps[0]) / CELLS_A_DEGREE - 180, 90 - (row + steps[0]) / CELLS_A_DEGREE
    side = len(steps) / CELLS_A_DEGREE
    ours = people_within(Extent(west, north - side, west + side, north), 2020).count.sum()
    return (ours + EMPTY) / ((2 ** (cells[cells > 0] / 4)).sum() + EMPTY)


def main(events_file: str, grid_file: str) -> None:
    events = pd.read_csv(events_file).query("year >= @UNSEEN_FROM")
    ours = [
        likely_fault(each.lon, each.lat, each.magnitude, each.depth_km).keys["setting"]
        for each in events.itertuples()
    ]
    print(pd.crosstab(events.setting, np.array(ours), rownames=["Slab2"], colnames=["ours"]))
    print(f"The setting agrees for {(events.setting == ours).mean():.0%} of {len(events):,} earthquakes.")
    code = np.load(grid_file)["code"]
    ratios = np.array(
        [people_ratio(code, each.lon, each.lat) for each in events.query("deaths >= 1").itertuples()]
    )
    within = {factor: (np.abs(np.log(ratios)) < np.log(factor)).mean() for factor in (2, 3)}
    print(
        f"People around {len(ratios)} deadly epicentres: {within[2]:.0%} within a factor of 2, and "
        f"{within[3]:.0%} of 3. The median ratio is {np.median(ratios):.2f}."
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
