"""Loma Prieta, 1989, from its ShakeMap, with nothing tuned.

Usage: python benchmarks/loma_prieta.py GRID PLACES, where PLACES is a CSV of name, lon, lat and population.
"""

import csv
import sys
from pathlib import Path

import numpy as np

from quakebrief import simulate_casualties
from quakebrief.atlas import Cell, ExposureRow, exposure_rows, matched_types
from quakebrief.casualties import pager_country
from quakebrief.formats import MemoryFolder, rows_csv
from quakebrief.study import assemble


def main(grid: Path, places: Path) -> None:
    country = pager_country("XF")  # PAGER's code for California.
    with places.open(encoding="utf-8") as file:
        towns = [
            Cell(row["name"], float(row["lon"]), float(row["lat"]), float(row["population"]))
            for row in csv.DictReader(file)
        ]
    exposure = rows_csv(ExposureRow._fields, [row for town in towns for row in exposure_rows(town, country)])
    keys = {
        "format": 1,
        "time_of_day": "commute",
        "shaking": {"shakemap": grid.name},
        "tables": {"exposure": "exposure.csv"},
        "typologies": matched_types(country),
    }
    total = simulate_casualties(
        assemble(keys, MemoryFolder({grid.name: grid.read_bytes(), "exposure.csv": exposure}))
    ).total
    injured = sum(total.counts(f"severity_{level}") for level in (1, 2, 3))
    print(
        f"{len(towns)} places, {sum(town.people for town in towns):,.0f} people. 5th, 50th and 95th percentiles:"
    )
    for name, counts in (("deaths", total.counts("fatality")), ("injured", injured)):
        print(name, np.percentile(counts, [5, 50, 95]).round())


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
