"""The buildings to be tagged, one by one."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from quakebrief.core import (
    InputError,
    Notice,
    Warned,
    english,
    refuse_if_any,
    suggest,
    translated,
    wrap_longitude,
)
from quakebrief.formats import Column, NumberColumn, Table
from quakebrief.study.sites import DEFAULT_VS30, POSITION_COLUMNS, VS30_COLUMN, Sites, assumed_ground
from quakebrief.study.typologies import Typology, unknown_typology

BUILDING_COLUMNS = (
    Column("id"),
    *POSITION_COLUMNS,
    VS30_COLUMN,
    Column("typology"),
    NumberColumn("occupants", low=0, high=1e6, count=True),
    Column("name", optional=True, blanks=True),
    Column("address", optional=True, blanks=True),
)


@dataclass(frozen=True, slots=True)
class ListedBuilding:
    id: str
    lon: float
    lat: float
    vs30: float
    typology: str
    occupants: float
    name: str = ""
    address: str = ""

    @property
    def label(self) -> str:
        return f"{self.id} · {self.name}" if self.name else self.id

    @property
    def shown_label(self) -> str:
        return shown_building(self.label)

    @property
    def shown_with_address(self) -> str:
        return " · ".join(filter(None, (self.shown_label, self.address)))


def shown_building(name: str) -> str:
    """The examples' invented names are in the language being spoken. Any other is left as it is."""
    return (
        re.sub(r"Fictional \w+ \d+$", lambda own: translated(own[0]), name) if "Fictional" in name else name
    )


@dataclass(frozen=True, eq=False)
class BuildingList(Warned):
    buildings: tuple[ListedBuilding, ...] = ()
    notices: tuple[Notice, ...] = ()

    @cached_property
    def rows(self) -> dict[str, int]:
        """Each building's place, by its id in lower case."""
        return {building.id.casefold(): row for row, building in enumerate(self.buildings)}

    @cached_property
    def sites(self) -> Sites:
        """One for each building."""
        count = len(self.buildings)
        return Sites(
            lon=wrap_longitude([each.lon for each in self.buildings]),
            lat=np.array([each.lat for each in self.buildings], dtype=float),
            vs30=np.array([each.vs30 for each in self.buildings], dtype=float),
            backarc=np.zeros(count),
            z1pt0_m=np.full(count, np.nan),
            z2pt5_km=np.full(count, np.nan),
        )

    def building(self, building_id: str) -> ListedBuilding:
        return self.buildings[self.row(building_id)]

    def row(self, building_id: str) -> int:
        if building_id.casefold() not in self.rows:
            raise InputError(
                english("is not a listed building"),
                suggest(building_id, (each.id for each in self.buildings)),
                value=building_id,
            )
        return self.rows[building_id.casefold()]

    def extended(self, more: Iterable[ListedBuilding]) -> "BuildingList":
        """With buildings that inspectors added. The study's own come first, then the last description of each."""
        added = {each.id.casefold(): each for each in more if each.id.casefold() not in self.rows}
        return BuildingList((*self.buildings, *added.values()), self.notices) if added else self


def read_buildings(table: Table, known: Mapping[str, Typology]) -> BuildingList:
    names = table.texts["typology"]
    unknown = [names.index(name) for name in set(names) if name.casefold() not in known]
    refuse_if_any(table.repeats("id") + [unknown_typology(table, row, known) for row in unknown])
    columns = (
        table.texts["id"],
        *(
            values.tolist()
            for values in (table.numbers["lon"], table.numbers["lat"], table.filled("vs30", DEFAULT_VS30))
        ),
        [known[name.casefold()].name for name in names],
        table.numbers["occupants"].tolist(),
        *(table.texts.get(name, [""] * len(table)) for name in ("name", "address")),
    )
    return BuildingList(tuple(map(ListedBuilding, *columns)), assumed_ground(table))
