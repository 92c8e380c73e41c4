"""Rebuild Lima's exposure from the census tables in ``lima/``: ``python data/recipes/lima_exposure.py``."""

from pathlib import Path

import numpy as np
import pandas as pd

from quakebrief.casualties import round_keeping_totals

INPUTS = Path(__file__).parent / "lima"
OUTPUT = Path(__file__).parents[1] / "quakebrief_data" / "studies" / "lima" / "exposure.csv"

EARTH_OR_STONE = ["stone_with_mortar", "adobe", "rammed_earth", "quincha", "stone_with_mud"]
LIGHT = ["timber", "plywood_sheet_or_matting", "other"]


def read(name: str) -> pd.DataFrame:
    return pd.read_csv(INPUTS / f"{name}.csv", dtype={"ubigeo": str})


def district_mix(districts: pd.DataFrame) -> pd.DataFrame:
    """Each district's buildings and share of its people, by typology. Households are taken as equal."""
    total = districts[["brick_or_block", *EARTH_OR_STONE, *LIGHT]].sum(axis=1)
    apartments = np.minimum(total * districts.apartment_share, districts.brick_or_block)
    kinds = districts[["ubigeo"]].assign(
        total=total,
        earth_or_stone=districts[EARTH_OR_STONE].sum(axis=1),
        brick_house=districts.brick_or_block - apartments,
        apartment=apartments,
        light=districts[LIGHT].sum(axis=1),
    )
    rows = kinds.melt(["ubigeo", "total"], var_name="dwellings").merge(read("mix_assumed"))
    rows["buildings"] = rows.value * rows.share / rows.dwellings_per_building
    rows["people_share"] = rows.value * rows.share / rows.total
    return rows.groupby(["ubigeo", "typology"])[["buildings", "people_share"]].sum().reset_index()


def build_exposure(one_point_a_district: bool = False) -> pd.DataFrame:
    districts = read("districts")
    cells = read("cells")
    occupancy = read("occupancy")
    if one_point_a_district:
        names = {"builtup_lon": "lon", "builtup_lat": "lat", "population_2017": "population_estimated"}
        cells = districts[["ubigeo", *names]].rename(columns=names)
    rows = cells.merge(districts[["ubigeo", "district", "population_2017", "vs30_assumed"]])
    rows = rows.merge(district_mix(districts)).sort_values(
        ["ubigeo", "typology", "lon", "lat"], ignore_index=True
    )
    buildings = rows.buildings * rows.population_estimated / rows.population_2017
    rows["buildings"] = round_keeping_totals(buildings.to_numpy())
    # The people of a row too small for one building go to the other buildings of their cell.
    rows["people_share"] *= rows.buildings > 0
    rows["people_share"] /= rows.groupby(["ubigeo", "lon", "lat"]).people_share.transform("sum")
    indoors = (occupancy.share_of_people * occupancy.share_indoors).groupby(occupancy.time_of_day).sum()
    for time in ("night", "day", "commute"):
        people = rows.population_estimated * rows.people_share * indoors[time]
        rows[f"occupants_{time}"] = round_keeping_totals(people.to_numpy())
    rows = rows[rows.buildings > 0].rename(columns={"district": "area", "vs30_assumed": "vs30"})
    columns = ["area", "lon", "lat", "vs30", "typology", "buildings"]
    return rows[[*columns, "occupants_night", "occupants_day", "occupants_commute"]].reset_index(drop=True)


if __name__ == "__main__":
    build_exposure().to_csv(OUTPUT, index=False, lineterminator="\n")
