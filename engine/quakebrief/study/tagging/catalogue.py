"""An observed catalogue, with ComCat's or pyCSEP's columns."""

from dataclasses import dataclass

import numpy as np

from quakebrief.core import Floats, Notice, Warned, freeze_arrays
from quakebrief.formats import Column, NumberColumn, Table, read_times
from quakebrief.study.sites import POSITION_COLUMNS

CATALOGUE_COLUMNS = (
    Column("time", aliases=("time_string", "origin_time")),
    *POSITION_COLUMNS,
    NumberColumn("mag", aliases=("m", "magnitude"), blanks=True, low=-5, high=10),
    Column("type", optional=True, blanks=True),
)
# Listed by what they are not: one real catalogue has a stray byte as its mainshock's type.
_NOT_EARTHQUAKES = ("qb", "ex", "nt", "sn", "sh", "th", "ls", "rs", "mi", "bc", "ot")
_NOT_EARTHQUAKE_WORDS = ("blast", "explosion", "sonic", "slide", "collapse", "ice", "other", "burst")


@dataclass(frozen=True, eq=False)
class Catalogue(Warned):
    seconds: Floats  # Since 1970.
    lon: Floats
    lat: Floats
    magnitude: Floats
    notices: tuple[Notice, ...]

    def __post_init__(self) -> None:
        freeze_arrays(self)


def read_catalogue(table: Table) -> Catalogue:
    seconds = np.array([time.timestamp() for time in read_times(table, "time") if time])
    kinds = [kind.casefold() for kind in table.texts.get("type", [""] * len(table))]
    other = np.array(
        [kind in _NOT_EARTHQUAKES or any(word in kind for word in _NOT_EARTHQUAKE_WORDS) for kind in kinds]
    )
    kept = ~other & ~np.isnan(table.numbers["mag"])
    text = f"{table.file}: {(~kept).sum():,} rows that are not earthquakes, or have no magnitude, are not counted."
    notices = () if kept.all() else (Notice("assumption", text),)
    return Catalogue(
        seconds=seconds[kept],
        lon=table.numbers["lon"][kept],
        lat=table.numbers["lat"][kept],
        magnitude=table.numbers["mag"][kept],
        notices=notices,
    )
