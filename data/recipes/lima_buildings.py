"""Rebuild Lima's fictional buildings: ``python data/recipes/lima_buildings.py``. None of them exists."""

from pathlib import Path

import numpy as np
import pandas as pd

FOLDER = Path(__file__).parents[1] / "quakebrief_data" / "studies" / "lima"
COUNT = 300

# Each use's share of the list, its typical occupants, and the classes that it is built in.
USES = {
    "school": (0.2, 350, ["C1L-low", "C1L-moderate", "C2L-high", "RM2L-moderate"]),
    "clinic": (0.1, 60, ["C2L-moderate", "C2L-high", "RM2L-low"]),
    "market": (0.1, 200, ["S3-low", "URML-pre", "C3L-low"]),
    "office": (0.15, 150, ["C2M-high", "C2H-high", "C1M-moderate"]),
    "apartments": (0.25, 45, ["C3M-low", "C2M-moderate", "C2M-high"]),
    "house": (0.2, 5, ["URML-pre", "RM2L-low", "RM2L-moderate", "W1-pre"]),
}


def build_buildings() -> pd.DataFrame:
    random = np.random.default_rng(1746)
    exposure = pd.read_csv(FOLDER / "exposure.csv")
    places = exposure.sample(COUNT, weights="occupants_night", replace=True, random_state=random)
    uses = random.choice(list(USES), COUNT, p=[share for share, _, _ in USES.values()])
    return pd.DataFrame(
        {
            "id": [f"X{number:03}" for number in range(1, COUNT + 1)],
            "name": [f"Fictional {use} {number}" for number, use in enumerate(uses, 1)],
            "address": places.area.to_numpy(),
            "lon": (places.lon.to_numpy() + random.uniform(-0.004, 0.004, COUNT)).round(4),
            "lat": (places.lat.to_numpy() + random.uniform(-0.004, 0.004, COUNT)).round(4),
            "vs30": places.vs30.to_numpy(),
            "typology": [random.choice(USES[use][2]) for use in uses],
            "occupants": [round(USES[use][1] * random.uniform(0.5, 1.5)) for use in uses],
        }
    )


if __name__ == "__main__":
    build_buildings().to_csv(FOLDER / "buildings.csv", index=False, lineterminator="\n")
