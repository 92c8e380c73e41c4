"""Numbers as people type them: either decimal mark, grouped thousands, percent signs."""

import math
import re
import unicodedata
from collections.abc import Sequence

import numpy as np

from quakebrief.core import Floats
from quakebrief.formats.columns import NumberColumn
from quakebrief.formats.sheets import Cell

ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii")
_OTHER_MARK = {".": ",", ",": "."}
_PLAIN_SIGNS = str.maketrans({"−": "-", "–": "-", "\xa0": " ", "\u202f": " ", "\u2009": " ", "’": "'"})
_PLAIN_SIGNS |= {code: chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)}  # Full-width forms.
_NOT_PLAIN = re.compile(r"[^0-9.eE+\-]")


def _pattern(mark: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?P<gap>[ '{_OTHER_MARK[mark]}])(?:\d{{2,3}}(?P=gap))*\d{{3}}"
    digits = rf"(?:{grouped}|\d+)(?:[{mark}]\d*)?|[{mark}]\d+"
    return re.compile(rf"'?(?P<number>[+-]?(?:{digits})(?:[eE][+-]?\d+)?) ?(?P<percent>%)?", re.ASCII)


_PATTERNS = {mark: _pattern(mark) for mark in _OTHER_MARK}


def parse_number(cell: Cell, mark: str) -> float:
    """A cell's number under one decimal mark, or NaN if it holds none.

    >>> parse_number("1.234,5", ","), parse_number("2.5 %", "."), parse_number("1,5", ".")
    (1234.5, 0.025, nan)
    """
    if not isinstance(cell, str):
        return cell
    match = _PATTERNS[mark].fullmatch(cell.translate(_PLAIN_SIGNS))
    if not match:
        return math.nan
    digits = match["number"].replace(match["gap"], "") if match["gap"] else match["number"]
    value = float(digits.replace(mark, "."))
    # Rounding makes 0.07% the very number that 0.0007 is.
    return float(f"{value / 100:.15g}") if match["percent"] else value


def marks_shown(cells: Sequence[Cell], column: NumberColumn) -> set[str]:
    """The decimal marks that a column's cells prove: 1,5 proves the comma, and 1,500 nothing."""
    texts = [cell for cell in set(cells) if isinstance(cell, str) and ("." in cell or "," in cell)]
    only_points = not any("," in text for text in texts)
    shown: set[str] = set()
    for text in texts:
        readings = {mark: parse_number(text, mark) for mark in _OTHER_MARK}
        possible = [mark for mark, value in readings.items() if column.low <= value <= column.high]
        well_formed = [mark for mark, value in readings.items() if not math.isnan(value)]
        if len(well_formed) == 1 or len(possible) == 1:
            shown.update(well_formed if len(well_formed) == 1 else possible)
        if only_points and shown == {"."}:
            break
    return shown


def parse_numbers(cells: Sequence[Cell], mark: str | None) -> Floats:
    """A column's numbers. With no mark known, a cell that could be read two ways is NaN."""
    distinct = set(cells)
    if mark == "." and not _NOT_PLAIN.search("".join(map(str, distinct))):
        try:
            return np.array(cells, dtype=float)
        except ValueError:
            pass
    values = {cell: parse_number(cell, mark) if mark else _only_reading(cell) for cell in distinct}
    return np.array([values[cell] for cell in cells], dtype=float)


def readings(cell: Cell) -> list[float]:
    """Every number that a cell could mean.

    >>> readings("1,500")
    [1.5, 1500.0]
    """
    return sorted({value for mark in _OTHER_MARK if not math.isnan(value := parse_number(cell, mark))})


def roman_degree(cell: Cell) -> float | None:
    """A degree of intensity, or the middle of two that are next to each other.

    >>> roman_degree("VII"), roman_degree("vii–VIII"), roman_degree("V-IX")
    (7.0, 7.5, None)
    """
    parts = re.split(r"\s*[-–/]\s*", unicodedata.normalize("NFKC", str(cell)).casefold())
    degrees = [ROMAN.index(part) + 1 for part in parts if part in ROMAN]
    is_degree = len(degrees) == len(parts) and degrees in (degrees[:1], [degrees[0], degrees[0] + 1])
    return sum(degrees) / len(degrees) if is_degree else None


def _only_reading(cell: Cell) -> float:
    values = readings(cell)
    return values[0] if len(values) == 1 else math.nan
