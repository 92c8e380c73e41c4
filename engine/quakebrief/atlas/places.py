"""Towns and cities of 5,000 people or more, from GeoNames."""

import unicodedata
from dataclasses import dataclass
from functools import cache

from quakebrief.core import InputError, suggest
from quakebrief.formats import bundled_table

_PLAIN_LETTERS = str.maketrans({"ı": "i", "ł": "l", "ø": "o", "đ": "d"})  # noqa: RUF001


@dataclass(frozen=True)
class Place:
    name: str
    country: str
    lon: float
    lat: float
    population: int

    def __str__(self) -> str:
        return f"{self.name}, {self.country} ({self.population:,} people)"


def search_places(text: str, country: str | None = None) -> list[Place]:
    """Places whose names begin so, whatever the accents: exact names first, and the largest first.

    >>> search_places("arequipa")[0].country
    'PE'
    """
    wanted = _folded(text)
    found = [
        (key != wanted, place)
        for key, place in _places()
        if wanted and key.startswith(wanted) and place.country == (country or place.country).upper()
    ]
    return [place for _, place in sorted(found, key=lambda pair: (pair[0], -pair[1].population))]


def find_place(name: str, country: str | None = None) -> tuple[Place, list[Place]]:
    """The largest place of that name, and any others that share it."""
    codes = {place.country for _, place in _places()}
    if country and country.upper() not in codes:
        raise InputError("is not a country's two-letter code", suggest(country, sorted(codes)), value=country)
    exact = [
        place
        for place in search_places(name, country)
        if _folded(place.name) in (_folded(name), _folded(f"{name} City"))
    ]
    if not exact:
        names = [
            place.name
            for _, place in _places()
            if (place.country == country.upper() if country else place.population > 50_000)
        ]
        raise InputError(
            "is not a town of 5,000 people or more that we know", suggest(name, names), value=name
        )
    return exact[0], exact[1:]


@cache
def _places() -> list[tuple[str, Place]]:
    table = bundled_table("places/places.csv.gz", "name", "country")
    rows = zip(*table.texts.values(), *(values.tolist() for values in table.numbers.values()), strict=True)
    return [
        (_folded(name), Place(name, country, lon, lat, int(people)))
        for name, country, lon, lat, people in rows
    ]


def _folded(name: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", name.casefold()))).translate(
        _PLAIN_LETTERS
    )
