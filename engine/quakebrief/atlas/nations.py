"""Countries and their provinces."""

from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from quakebrief.formats import Table, bundled_table

KNOWN_YEARS = (1950, 2050)


class Province(NamedTuple):
    """In the United States it is a county, with a ``state`` and perhaps one of PAGER's own regions."""

    name: str = ""
    country: str = ""
    state: str = ""
    pager_region: str = ""


@dataclass(frozen=True)
class Nation:
    code: str
    name: str
    beds_per_1000: float
    beds_source: str
    ratios: tuple[tuple[int, float], ...]

    def growth(self, year: int) -> float:
        """Its people in a year, against those that GeoNames counts. It is held level beyond ``KNOWN_YEARS``.

        >>> nation("NP").growth(1975) < 0.5
        True
        """
        return float(np.interp(year, *np.transpose(self.ratios)))


@cache
def nation(code: str) -> Nation:
    table = _countries()
    row = table.texts["iso2"].index(code)
    values = table.row(row)
    ratios = tuple((int(key[-4:]), value) for key, value in values.items() if key.startswith("ratio"))
    return Nation(
        code, table.texts["name"][row], values["beds_per_1000"], table.texts["beds_source"][row], ratios
    )


def nation_names() -> dict[str, str]:
    return dict(zip(_countries().texts["iso2"], _countries().texts["name"], strict=True))


def province(row: int) -> Province:
    """By its row in the outlines. Row -1 is none."""
    table = bundled_table("world/provinces.csv", *Province._fields)
    return Province(*(table.texts[name][row] for name in Province._fields)) if row >= 0 else Province()


def _countries() -> Table:
    return bundled_table("world/countries.csv", "iso2", "name", "beds_source")
