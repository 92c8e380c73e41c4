"""The world's towns and villages, from GeoNames."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from quakebrief.atlas.nations import nation, nation_names, province
from quakebrief.core import (
    Extent,
    Floats,
    InputError,
    Integers,
    distance_km,
    english,
    local_countries,
    suggest,
)
from quakebrief.formats import bundled_arrays

_PLAIN_LETTERS = str.maketrans({"ı": "i", "ł": "l", "ø": "o", "đ": "d", "ʻ": ""})  # noqa: RUF001
_FILE = "world/towns.npz"
_MOST_FOUND = 30
_OFFERED_AS_SPELLINGS = 12_000


@dataclass(frozen=True)
class Place:
    name: str
    country: str
    lon: float
    lat: float
    population: int
    province: str
    time_zone: str

    def __str__(self) -> str:
        names = ", ".join(dict.fromkeys(filter(None, (self.name, self.province, nation(self.country).name))))
        if not self.population:
            return names
        return english("{place_words} ({population:,} people)", place_words=names, population=self.population)


class Towns:
    """Arrays by town, the largest first.

    ``population`` is as GeoNames lists it. ``own`` leaves out the boroughs that are listed too, and ``around`` is the
    town's part of those of its country who live in none. ``country`` indexes ``codes``.
    """

    def __init__(self) -> None:
        packed = bundled_arrays(_FILE)
        self.lon: Floats = packed["lon"] / 1000
        self.lat: Floats = packed["lat"] / 1000
        self.population: Integers = packed["population"]
        self.own: Integers = packed["own"]
        self.around: Integers = packed["around"]
        self.province: Integers = packed["province"]
        self.country: Integers = packed["country"]
        self.codes: list[str] = packed["countries"].tolist()
        self.is_capital = np.isin(np.arange(len(self.lon)), packed["capitals"])
        self._zone = packed["zone"]
        self._zones: list[str] = packed["zones"].tolist()
        self.names: list[str] = packed["names"].tobytes().decode().split("\n")

    @cached_property
    def keys(self) -> str:
        """A line for each: its folded name and then its other names, each followed by a bar."""
        return "\n" + str(bundled_arrays(_FILE)["keys"].tobytes().decode())

    def place(self, row: int) -> Place:
        within = province(int(self.province[row]))
        return Place(
            name=self.names[row],
            country=self.codes[self.country[row]],
            lon=float(self.lon[row]),
            lat=float(self.lat[row]),
            population=int(self.population[row]),
            province=within.state or within.name,
            time_zone=self._zones[self._zone[row]],
        )

    def best_known_first(self, rows: Integers) -> Integers:
        """A capital counts as five times its size."""
        return rows[np.argsort(-self.population[rows] * (1.0 + 4 * self.is_capital[rows]), kind="stable")]

    def within(self, extent: Extent) -> Integers:
        return np.flatnonzero(extent.holds(self.lon, self.lat))

    def matching(self, pattern: str) -> list[int]:
        """The rows in whose keys a pattern is found."""
        rows, row, position = [], -1, 0
        for match in re.finditer(pattern, self.keys):
            row += self.keys.count("\n", position, match.end())
            position = match.end()
            rows.append(row)
        return rows


@cache
def towns() -> Towns:
    return Towns()


def search_places(text: str, country: str | None = None) -> list[Place]:
    """Places of that name, the largest first, and then those whose names begin so; or else a province's towns.

    >>> [search_places(text)[0].name for text in ("arequipa", "Estambul", "Wellington, New Zealand", "Haiti")]
    ['Arequipa', 'Istanbul', 'Wellington', 'Port-au-Prince']
    """
    name, _, where = text.partition(",")
    where = _in_english(where)
    rows = [*_named(text), *(_named(name) if where else ()), *_beginning(name)] or _in_province(name)
    places = (towns().place(row) for row in dict.fromkeys(_of_country(rows, country)))
    found = []
    for place in places:
        if folded(where) in folded(f"{place.name} {place.province} {nation(place.country).name}") or (
            where.strip().upper() == place.country
        ):
            found.append(place)
        if len(found) == _MOST_FOUND:
            break
    return found


def typed_position(text: str) -> tuple[float, float] | None:
    """The longitude and latitude of a pasted position, in which the latitude comes first.

    >>> typed_position("28.2, 84.7"), typed_position("12.2°S 77.9°W"), typed_position("Lima")
    ((84.7, 28.2), (-77.9, -12.2), None)
    """
    match = re.fullmatch(r"\s*(-?\d+\.?\d*)[°\s]*([NS]?)[,;\s]+(-?\d+\.?\d*)[°\s]*([EW]?)\s*", text.upper())
    if not match:
        return None
    lat, lon = (-abs(float(match[at])) if match[at + 1] in ("S", "W") else float(match[at]) for at in (1, 3))
    return (lon, lat) if abs(lat) <= 90 and abs(lon) <= 180 else None


def find_place(name: str, country: str | None = None) -> tuple[Place, list[Place]]:
    """The largest place of that name, and any others that share it."""
    if country and country.upper() not in nation_names():
        codes = {each: code for code, each in nation_names().items()}
        cure = (
            english('Use "{code}".', code=codes[country.title()])
            if country.title() in codes
            else suggest(country, nation_names())
        )
        raise InputError(english("is not a country's two-letter code"), cure, value=country)
    rows = [row for each in {name, name.partition(",")[0]} for row in _named(each)]
    exact = {towns().place(row) for row in _of_country(rows, country)}
    if found := [each for each in search_places(name, country) if each in exact]:
        return found[0], found[1:]
    known = _of_country(list(range(len(towns().names))), country)[:_OFFERED_AS_SPELLINGS]
    if not known:
        raise InputError(
            english("has no town that we know"),
            english("Give a position to the earthquake command."),
            value=country,
        )
    raise InputError(
        english("is not a town that we know"),
        suggest(name, [towns().names[row] for row in known]),
        value=name,
    )


def landmark(lon: float, lat: float) -> tuple[Place, float]:
    """The town that a place would be said to be near, which weighs size against distance; and its distance in km."""
    every = towns()
    rows = every.within(Extent.around(lon, lat).widened(300))
    is_remote = not len(rows)
    rows = np.arange(len(every.names)) if is_remote else rows
    km = distance_km(lon, lat, every.lon[rows], every.lat[rows])
    best = int(km.argmin() if is_remote else np.argmax((every.population[rows] + 100) / (km + 10) ** 4))
    return every.place(int(rows[best])), float(km[best])


def folded(name: str) -> str:
    letters = filter(str.isalnum, unicodedata.normalize("NFKD", name.casefold()))
    return "".join(letters).translate(_PLAIN_LETTERS)


def _named(name: str) -> list[int]:
    """Other names count only for a place ten times as large as any that really has the name."""
    if not (key := folded(name)):
        return []
    own = towns().matching(rf"\n{key}(city)?\|")
    largest = towns().population[own[0]] if own else 0
    others = [
        row
        for each in dict.fromkeys((folded(_in_english(name)), key))
        for row in towns().matching(rf"\|{each}\|")
    ]
    return [*(row for row in others if towns().population[row] > 10 * largest), *own, *others]


def _in_english(name: str) -> str:
    """A country's name in the language being spoken. Any other is left as it is."""
    key = folded(name)
    codes = (code for code, each in local_countries().items() if folded(each) == key)
    return nation_names().get(next(codes, ""), name)


def _beginning(name: str) -> list[int]:
    return towns().matching(rf"\n{folded(name)}") if folded(name) else []


def _in_province(name: str) -> list[int]:
    every = towns()
    key = folded(name)
    rows = [row for row in np.unique(every.province).tolist() if key and key in folded(province(row).name)]
    return list(map(int, np.flatnonzero(np.isin(every.province, rows))[:_MOST_FOUND]))


def _of_country(rows: list[int], country: str | None) -> list[int]:
    every = towns()
    return [row for row in rows if not country or every.codes[every.country[row]] == country.upper()]
