"""Rebuild Lima's hospital table: ``python data/recipes/lima_hospitals.py``. All but names and places is assumed."""

from pathlib import Path

import numpy as np
import pandas as pd

from quakebrief.casualties import round_keeping_totals

INPUTS = Path(__file__).parent / "lima"
OUTPUT = Path(__file__).parents[1] / "quakebrief_data" / "studies" / "lima" / "hospitals.csv"

PUBLIC_THEATRES = 182  # Ceferino et al. (2020), from memory.
PRIVATE_THEATRES = 2  # For each clinic; the register gives them no beds.
BEDS_OF_A_TALL_HOSPITAL = 200


def build_hospitals() -> pd.DataFrame:
    hospitals, districts = (pd.read_csv(INPUTS / f"{name}.csv") for name in ("hospitals", "districts"))
    hospitals = hospitals.merge(districts[["ubigeo", "vs30_assumed"]])
    public = hospitals.beds.notna()
    beds = hospitals.beds.fillna(0).to_numpy()
    # One theatre each, and the rest by beds.
    by_beds = round_keeping_totals((PUBLIC_THEATRES - public.sum()) * beds / beds.sum())
    tall = beds >= BEDS_OF_A_TALL_HOSPITAL
    return hospitals[["name", "lon", "lat"]].assign(
        vs30=hospitals.vs30_assumed,
        theatres=np.where(public, 1 + by_beds, PRIVATE_THEATRES),
        storeys=np.where(tall, 5, 2),
        typology=np.where(tall, "C2M", "C2L"),
        design_level="moderate",
        anchored="no",
        emergency_plan="fair",
        staffing="fair",
    )


if __name__ == "__main__":
    build_hospitals().to_csv(OUTPUT, index=False, lineterminator="\n")
