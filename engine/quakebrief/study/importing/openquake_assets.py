"""OpenQuake's exposure, site model, taxonomy mapping and consequences, as rows of our tables."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from quakebrief.core import InputError, Problem, nearest_points, refuse_if_any
from quakebrief.formats import (
    Column,
    NumberColumn,
    Table,
    child,
    laid_out_as,
    parse_xml,
    read_table,
    rows_csv,
)
from quakebrief.study.reader import Reader, beside
from quakebrief.study.sites import POSITION_COLUMNS, VS30_COLUMN
from quakebrief.study.typologies import SEVERITIES

Mappings = Mapping[str, list[tuple[str, float]]]

# Our assumption. Hazus's collapse rates give 62, 31 and 8 percent, and its standing buildings far fewer of the worse.
INJURY_SPLIT = (0.70, 0.25, 0.05)
TIMES = {"night": "night", "day": "day", "transit": "commute"}
_UNKNOWN_DEPTH = -999


@dataclass
class Assets:
    """Columns in our own names, and what had to be assumed or left unused."""

    columns: dict[str, list[object]] = field(default_factory=lambda: defaultdict(list))
    notes: list[str] = field(default_factory=list)

    def table(self, mappings: Mappings | None = None) -> bytes:
        """A class that maps to several functions becomes a row for each, with its share."""
        rows = []
        for values in zip(*self.columns.values(), strict=True):
            row = dict(zip(self.columns, values, strict=True))
            for target, weight in (mappings or {}).get(str(row["typology"]), [(str(row["typology"]), 1.0)]):
                shares = {
                    name: float(str(value)) * weight
                    for name, value in row.items()
                    if name.startswith(("buildings", "occupants"))
                }
                rows.append(list({**row, **shares, "typology": target}.values()))
        return rows_csv(list(self.columns), rows)


def read_assets(reader: Reader, file: str, area_tag: str | None = None) -> Assets:
    with laid_out_as("an OpenQuake exposure model", file):
        model = child(parse_xml(reader.read(file), file), "exposureModel")
        if model.find(".//asset") is not None:
            raise InputError(
                "lists its assets in the XML itself, which is not supported",
                "Put them in a CSV file that <assets> names.",
                file=file,
            )
        renamed = {
            each.attrib["oq"]: each.attrib["input"]
            for each in model.iter("field")
            if "type" not in each.attrib
        }
        tags = model.findtext("tagNames", "").split()
        files = (child(model, "assets").text or "").split()
    area = area_tag or next((tag for tag in tags[::-1] if "name" in tag.casefold()), next(iter(tags), None))
    columns = [
        *POSITION_COLUMNS,
        Column("taxonomy"),
        NumberColumn("number", low=0),
        *(NumberColumn(period, optional=True, low=0) for period in TIMES),
        *([Column(area)] if area else []),
    ]
    columns = [
        replace(each, aliases=(renamed[each.name],)) if each.name in renamed else each for each in columns
    ]
    assets = Assets()
    for name in files:
        _add_assets(assets, read_table(reader.read(beside(file, name)), name, columns, strict=False), area)
    if not files or len({len(values) for values in assets.columns.values()}) > 1:
        raise InputError(
            "names no CSV file, or files with different periods of occupancy", "Check <assets>.", file=file
        )
    return assets


def _add_assets(assets: Assets, table: Table, area: str | None) -> None:
    periods = [period for period in TIMES if period in table.numbers]
    if not periods:
        raise InputError("has no occupants", "Add a column named night, day or transit.", file=table.file)
    if "night" not in periods:
        assets.notes.append(f"{table.file} has no night occupants, so those of {periods[0]} stand in.")
    columns = {
        "area": table.texts[area] if area else ["All"] * len(table),
        **{axis: table.numbers[axis].tolist() for axis in ("lon", "lat")},
        "typology": table.texts["taxonomy"],
        "buildings": table.numbers["number"].tolist(),
        "occupants_night": table.numbers[periods[0]].tolist(),
        **{f"occupants_{TIMES[period]}": table.numbers[period].tolist() for period in periods},
    }
    for name, values in columns.items():
        assets.columns[name] += values


def read_site_model(data: bytes, file: str) -> Table:
    depths = (
        NumberColumn(name, optional=True, blanks=True, low=_UNKNOWN_DEPTH) for name in ("z1pt0", "z2pt5")
    )
    return read_table(
        data,
        file,
        [
            *POSITION_COLUMNS,
            replace(VS30_COLUMN, optional=False),
            NumberColumn("backarc", optional=True, low=0, high=2),
            *depths,
        ],
        strict=False,
    )


def add_ground(assets: Assets, sites: Table, reach_km: float) -> None:
    lon = np.array(assets.columns["lon"], dtype=float)
    lat = np.array(assets.columns["lat"], dtype=float)
    nearest, km = nearest_points(lon, lat, sites.numbers["lon"], sites.numbers["lat"])
    if km.max() > reach_km:
        what = (
            f"has no site within {reach_km:g} km of {(km > reach_km).sum():,} assets, such as the one at lon "
            f"{lon[km.argmax()]:g}, lat {lat[km.argmax()]:g}"
        )
        raise InputError(what, "Add sites, or raise asset_hazard_distance.", file=sites.file)
    for ours, theirs in {
        "vs30": "vs30",
        "backarc": "backarc",
        "z1pt0_m": "z1pt0",
        "z2pt5_km": "z2pt5",
    }.items():
        if theirs in sites.numbers:
            values = sites.numbers[theirs][nearest]
            if ours == "backarc":
                assets.columns[ours] = np.where(values == 1, 1.0, 0.0).tolist()
            else:
                assets.columns[ours] = np.where(values < 0, np.nan, values).tolist()


def read_mappings(data: bytes, file: str, notes: list[str]) -> Mappings:
    columns = [
        Column("taxonomy"),
        Column("risk_id", aliases=("conversion",)),
        NumberColumn("weight", optional=True, low=0, high=1, share=True),
        Column("peril", optional=True),
        Column("loss_type", optional=True),
    ]
    table = read_table(data, file, columns)
    mappings = defaultdict(list)
    for row in _shaking_rows(table, notes):
        mappings[table.texts["taxonomy"][row]].append(
            (table.texts["risk_id"][row], float(table.filled("weight", 1)[row]))
        )
    totals = {name: sum(weight for _, weight in targets) for name, targets in mappings.items()}
    refuse_if_any(
        [
            Problem(f"has weights that add up to {total:g}", "Make them add up to 1.", file, value=name)
            for name, total in totals.items()
            if abs(total - 1) > 1e-3
        ]
    )
    return mappings


def casualty_rates(
    tables: Mapping[str, bytes], states: Sequence[str], mappings: Mappings, used: set[str], notes: list[str]
) -> bytes:
    """Rates by function. A row keyed by a mapped taxonomy serves each function that it maps to."""
    columns = [
        Column("risk_id", aliases=("taxonomy",)),
        Column("consequence"),
        Column("peril", optional=True),
        Column("loss_type", optional=True),
        *(NumberColumn(state, low=0) for state in states),
    ]
    rates: dict[str, dict[str, list[float]]] = defaultdict(dict)
    for file, data in tables.items():
        table = read_table(data, file, columns)
        for row in _shaking_rows(table, notes, ("structural", "occupants")):
            name = table.texts["risk_id"][row]
            kind = table.texts["consequence"][row]
            values = [float(table.numbers[state][row]) for state in states]
            if kind not in ("fatalities", "injured"):
                notes.append(f"{file}: the consequence {kind} is not used.")
                continue
            for target in {name} & used or {target for target, _ in mappings.get(name, ())} & used:
                if rates[target].setdefault(kind, values) != values:
                    raise InputError(
                        f"gives {target} two different rates of {kind}",
                        "Keep one.",
                        file=file,
                        row=table.row_numbers[row],
                    )
    notes += [
        f"The consequences give no {kind} for {name}, so there are none."
        for name in rates
        for kind in ("fatalities", "injured")
        if kind not in rates[name]
    ]
    rows = [
        (
            name,
            state,
            *(share * each.get("injured", [0] * len(states))[place] for share in INJURY_SPLIT),
            each.get("fatalities", [0] * len(states))[place],
        )
        for name, each in rates.items()
        for place, state in enumerate(states)
    ]
    return rows_csv(("typology", "damage_state", *SEVERITIES), rows) if rows else b""


def _shaking_rows(table: Table, notes: list[str], kinds: tuple[str, ...] = ("structural",)) -> list[int]:
    labels = table.texts.get("peril") or table.texts.get("loss_type") or ["*"] * len(table)
    kept = ("*", "groundshaking", *kinds)
    notes += [
        f"{table.file}: the rows for {label} are not used."
        for label in dict.fromkeys(labels)
        if label not in kept
    ]
    return [row for row, label in enumerate(labels) if label in kept]
