"""What a table's columns are called and may hold, and where they stand in a sheet."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest

from quakebrief.core import Notice, Problem, nearest_name, refuse_if_any
from quakebrief.formats.sheets import Cell, Sheet, cell_text
from quakebrief.formats.units import is_unit, split_unit, unit_size

_HEADER_SEARCH_ROWS = 50
_SLIP_SIMILARITY = 0.75
_WEIGHTY = re.compile(
    r"(counts?|weights?|multiplier|(scale)?factor|scale|units?|(number|no|n)of(buildings|people))"
)


@dataclass(frozen=True)
class Column:
    """A column of text. An optional one may be absent; ``blanks`` lets its cells be empty."""

    name: str
    optional: bool = False
    blanks: bool = False
    aliases: tuple[str, ...] = ()
    choices: tuple[str, ...] = ()  # In lower case. A cell must be one of them, in any case.
    has_lookalikes: bool = False  # Files may head other things much like it, so those are no slips.

    def is_headed(self, heading: Cell) -> bool:
        return _key(cell_text(heading)) in {_key(name) for name in (self.name, *self.aliases)}


@dataclass(frozen=True)
class NumberColumn(Column):
    """A column of numbers from ``low`` to ``high``. Only a ``share`` may be written as a percentage."""

    low: float = -math.inf
    high: float = math.inf
    above_low: bool = False
    whole: bool = False
    share: bool = False
    hint: str = ""  # A cure for the likeliest slip.
    count: bool = False  # It may be fractional, but seldom is.
    units: tuple[str, ...] = ()

    def is_headed(self, heading: Cell) -> bool:
        """A heading in a unit of something else does not match, so its numbers are never taken for ours."""
        name, unit = split_unit(cell_text(heading))
        return super().is_headed(heading) or (super().is_headed(name) and self.size_of(unit) is not None)

    def size_of(self, unit: str) -> float | None:
        """One of some unit, in the column's own."""
        ours = self.units[0] if self.units else "share" if self.share else "count" if self.count else ""
        return unit_size(unit, ours)

    @property
    def cure(self) -> str:
        number = "a whole number" if self.whole else "a number"
        unit = f" ({self.units[0]})" if self.units else ""
        if self.hint:
            return self.hint
        if self.share:
            return f"Give a share from 0 to {self.high:g}, or a percentage with its % sign."
        if math.isinf(self.low):
            return f"Give {number}{unit}."
        if self.above_low:
            return f"Give {number} above {self.low:,.15g} and at most {self.high:,.15g}{unit}."
        return f"Give {number} from {self.low:,.15g} to {self.high:,.15g}{unit}."


def header_row(sheet: Sheet, columns: Sequence[Column]) -> tuple[int, int]:
    """The first row that names the most columns, and how many it names."""
    named = []
    for row in sheet.rows[:_HEADER_SEARCH_ROWS]:
        words = [cell for cell in row if isinstance(cell, str) and re.search(r"[^\W\d]", cell)]
        named.append(sum(any(map(column.is_headed, words)) for column in columns))
        if named[-1] >= max(2, sum(not column.optional for column in columns)):
            break
    return (named.index(max(named)), max(named)) if named else (0, 0)


def without_units_row(sheet: Sheet, start: int) -> Sheet:
    """A row of units under the headings goes into them.

    >>> without_units_row(Sheet("", [["id", "pga"], ["-", "gal"], ["A", "3"]], [1, 2, 3]), 0).rows
    [['id', 'pga (gal)'], ['A', '3']]
    """
    rows, numbers = sheet.rows, sheet.row_numbers
    if len(rows) < start + 3:
        return sheet
    units = [cell_text(cell) for cell in rows[start + 1]]
    over_a_number = any(
        unit and re.match(r"[-+]?[.,]?\d", cell_text(below))
        for unit, below in zip(units, rows[start + 2], strict=False)
    )
    if not (over_a_number and all(map(is_unit, units))):
        return sheet
    header: list[Cell] = [
        name
        if unit_size(unit, "") or split_unit(name)[1] == unit.strip("()[]")
        else f"{name} ({unit.strip('()[]')})"
        for name, unit in zip_longest(map(cell_text, rows[start]), units, fillvalue="")
    ]
    return replace(
        sheet,
        rows=[*rows[:start], header, *rows[start + 2 :]],
        row_numbers=[*numbers[: start + 1], *numbers[start + 2 :]],
    )


def place_columns(
    header: list[Cell], columns: Sequence[Column], file: str, row: int, is_stored: bool = False
) -> tuple[dict[str, int], tuple[Notice, ...]]:
    """Where each column stands. A heading that looks like a slip for an absent column is refused.

    So is an unknown count, weight or unit. In a stored study, which must always open, that is a caution.
    """
    places: dict[str, int] = {}
    problems = []
    unknown = []
    for place, heading in enumerate(map(cell_text, header)):
        free = (column for column in columns if not (column.has_lookalikes and column.name in places))
        name = next((column.name for column in free if column.is_headed(heading)), None)
        if name in places:
            problems.append(Problem("is a second heading for it", "Keep one.", file, row, name, heading))
        elif name:
            places[name] = place
        elif heading:
            unknown.append(heading)
    absent = {column.name: column for column in columns if column.name not in places}
    for heading in unknown:
        likely = [name for name, column in absent.items() if not column.has_lookalikes]
        if meant := nearest_name(split_unit(heading)[0], likely, _SLIP_SIMILARITY):
            problems.append(Problem(*_slip(heading, absent.pop(meant)), file, row, value=heading))
    for column in absent.values():
        if not column.optional:
            cure = f'Add it, or rename "{nearest_name(column.name, unknown)}".' if unknown else "Add it."
            problems.append(Problem(f'the column "{column.name}" is missing', cure, file, row))
    weighty = [heading for heading in unknown if _WEIGHTY.fullmatch(_key(heading))]
    cure = "Work it into the other columns, and remove it; or head it otherwise, if it is only a note."
    doubts = [
        Problem("is a column that could change the answer, and is not read", cure, file, row, value=heading)
        for heading in weighty
    ]
    refuse_if_any(problems + ([] if is_stored else doubts))
    notices = [Notice("caution", str(each)) for each in doubts]
    if unknown:
        notices.append(Notice("assumption", f"{file}: these columns are not used: {', '.join(unknown)}."))
    return places, tuple(notices)


def _slip(heading: str, meant: Column) -> tuple[str, str]:
    """What is wrong, and the cure. Merely renaming a column in another unit would have it misread."""
    name, unit = split_unit(heading)
    if unit and meant.is_headed(name):
        what = f'is in "{unit}", which cannot be turned into what "{meant.name}" holds'
        return what, f'Convert its values, and head it "{meant.name}". {getattr(meant, "cure", "")}'
    cure = (
        f'Did you mean "{meant.name}"? If it is something else, give it another name, or add "{meant.name}".'
    )
    return "is not a known column", cure


def _key(name: str) -> str:
    return re.sub(r"[\s_\-]+|^#", "", name.casefold())
