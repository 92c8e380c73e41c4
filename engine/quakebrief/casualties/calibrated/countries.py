"""Whose past each row of an exposure follows."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely

from quakebrief.casualties.pager import country_names, stand_in
from quakebrief.casualties.portfolio import Portfolio
from quakebrief.core import Extent, InputError, Integers, Notice, suggest
from quakebrief.formats import bundled_table, shapes_within
from quakebrief.study import Study

_SEARCHED_KM = (30, 300, 3000, 20_000)


class Countries(NamedTuple):
    """``codes`` are PAGER's, and the first is the study's own."""

    codes: list[str]
    of_row: Integers
    notices: tuple[Notice, ...]


def countries_of(study: Study, portfolio: Portfolio) -> Countries:
    """A row's own ``pager_country``; else the study's; else that of the place where most of its people are."""
    exposure = portfolio.exposure
    own = _known(study.settings.country or "")
    notices: tuple[Notice, ...] = ()
    if own in (None, "US"):
        site = np.bincount(exposure.site, exposure.residents).argmax()
        found = country_near(float(exposure.sites.lon[site]), float(exposure.sites.lat[site]))
        if own is None:
            text = (
                f"Past earthquakes are taken from {country_names()[found]}, going by the place. Set country "
                "to change it."
            )
            notices = (Notice("assumption", text),)
        own = found if own is None or found in ("XF", "WU") else own
    assert own is not None
    given = [_known(code) if code else own for code in exposure.countries]
    for code, known in zip(exposure.countries, given, strict=True):
        if known is None:
            cure = suggest(code, country_names())
            raise InputError(
                "is not a country's two-letter code",
                cure,
                file=exposure.file,
                column="pager_country",
                value=code,
            )
    codes = list(dict.fromkeys([own, *map(str, given)]))
    return Countries(codes, np.array([codes.index(str(each)) for each in given])[portfolio.country], notices)


@lru_cache(maxsize=64)
def country_near(lon: float, lat: float) -> str:
    """
    >>> country_near(-122.4, 37.8), country_near(-77.5, -12.1)
    ('XF', 'PE')
    """
    table = bundled_table("world/provinces.csv", "name", "country", "state", "pager_region").texts
    for km in _SEARCHED_KM:
        extent = Extent.around(lon, lat).widened(km)
        point = shapely.Point(float(extent.unwrapped(lon)), lat)
        outlines = shapes_within("provinces", extent)
        for row in sorted(outlines, key=lambda row: outlines[row].distance(point)):
            if code := _known(table["pager_region"][row] or table["country"][row]):
                return code
    raise AssertionError("The last search covers the earth.")


def _known(code: str) -> str | None:
    code = code.upper()
    return code if code in country_names() else stand_in(code)
