"""Each cell's people, housed in their country's usual buildings: PAGER's urban and rural homes, as Hazus classes."""

from functools import cache

import numpy as np

from quakebrief.atlas.cells import Cells
from quakebrief.casualties import (
    WEAKEST_CLASS,
    class_shares,
    pager_country,
    round_keeping_totals,
    whereabouts,
)
from quakebrief.core import wrap_longitude
from quakebrief.formats import rows_csv

# Assumed.
_PEOPLE_IN_A_BUILDING = {"L": 5, "M": 40, "H": 150}
_HEADINGS = (
    "area",
    "lon",
    "lat",
    "vs30",
    "typology",
    "buildings",
    "occupants_night",
    "occupants_day",
    "occupants_commute",
    "pager_country",
    "rural_share",
)


def exposure_csv(cells: Cells, names: list[str]) -> bytes:
    """A row for each cell and class. At night everyone is at home."""
    rows = []
    lon = wrap_longitude(cells.lon).round(4)
    for cell in np.lexsort((-cells.people, cells.area)).tolist():
        code = cells.stock[cell]
        occupants: dict[str, np.ndarray] = {}
        for setting, people in (("urban", cells.urban[cell]), ("rural", cells.rural[cell])):
            for name, share in class_shares(code, setting).items():
                occupants[name] = occupants.get(name, 0) + people * share * _indoors(code, setting)
        site = names[cells.area[cell]], lon[cell], cells.lat[cell].round(4), cells.vs30[cell].round()
        for name, each in occupants.items():
            rural = cells.rural[cell] * class_shares(code, "rural").get(name, 0) / max(each[0], 1e-9)
            rows.append((site, name, (code, round(rural, 2)), each))
    living = round_keeping_totals(np.array([each[0] for *_, each in rows])).tolist()
    table = [
        (*site, name, _buildings(name, night), night, *(each[1:] * night / each[0]).round(1).tolist(), *past)
        for (site, name, past, each), night in zip(rows, living, strict=True)
        if night
    ]
    return rows_csv(_HEADINGS, table) if table else nobody_csv(*rows[0][0][:3])


def nobody_csv(area: str, lon: float, lat: float) -> bytes:
    return rows_csv(_HEADINGS, [(area, lon, lat, "", WEAKEST_CLASS, 0, 0, 0, 0, "", "")])


@cache
def _indoors(code: str, setting: str) -> np.ndarray:
    """At night, by day and at commuting time."""
    groups = pager_country(code).groups
    outdoors = (
        whereabouts(groups, "day", setting)["outdoors"],
        whereabouts(groups, "commute", setting)["outdoors"],
    )
    return 1 - np.array([0, *outdoors])


def _buildings(name: str, people: int) -> float:
    height = name.partition("-")[0][-1]
    return round(people / _PEOPLE_IN_A_BUILDING.get(height, _PEOPLE_IN_A_BUILDING["L"]), 2)
