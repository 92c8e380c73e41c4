"""Finding a building: by any words of its id, name or address, or by where it is."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from quakebrief.core import current_language, distance_km, speaking, without_accents
from quakebrief.study import BuildingList, ListedBuilding, shown_building


class Directory:
    """A study's buildings, and those that were added. It never copies the first, which may be very many."""

    def __init__(self, own: BuildingList, added: Sequence[ListedBuilding] = ()) -> None:
        more = BuildingList().extended(each for each in added if each.id.casefold() not in own.rows)
        self._lists = [each for each in (own, more) if each.buildings]
        self._own = own

    def __len__(self) -> int:
        return sum(len(each.buildings) for each in self._lists)

    def get(self, building_id: str) -> ListedBuilding | None:
        lists = (each for each in self._lists if building_id.casefold() in each.rows)
        return next((each.building(building_id) for each in lists), None)

    def search(self, text: str) -> list[ListedBuilding]:
        """Those that have every word, whatever its case and accents. One whose id is the text comes first."""
        words = _plain(text).split()
        found = []
        for listed in self._lists:
            texts = (_own_texts if listed is self._own else _texts)(listed, current_language())
            rows = range(len(texts)) if words else []
            for word in words:
                rows = [row for row in rows if word in texts[row]]
            found += [listed.buildings[row] for row in rows]
        exact = self.get(text.strip())
        return [exact, *(each for each in found if each is not exact)] if exact else found

    def nearest(self, lon: float, lat: float, most: int) -> list[tuple[float, ListedBuilding]]:
        """Each with its distance in km."""
        found = []
        for listed in self._lists:
            km = distance_km(lon, lat, listed.sites.lon, listed.sites.lat)
            rows = np.argpartition(km, min(most, len(km) - 1))[:most]
            found += [(float(km[row]), listed.buildings[row]) for row in rows.tolist()]
        return sorted(found, key=lambda each: each[0])[:most]


def _texts(listed: BuildingList, language: str) -> list[str]:
    with speaking(language):
        return [_plain(f"{each.id} {shown_building(each.name)} {each.address}") for each in listed.buildings]


_own_texts = lru_cache(maxsize=4)(_texts)


def _plain(text: str) -> str:
    """
    >>> _plain("San Martín")
    'san martin'
    """
    if text.isascii():
        return text.lower()
    return without_accents(text.casefold())
