"""A survey file as it stands, and a guess at what its columns are."""

import re
from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, Self

import numpy as np

from quakebrief.core import Floats, InputError
from quakebrief.formats import Cell, Column, RawTable, cell_text, readings, roman_degree
from quakebrief.study.sites import POSITION_COLUMNS
from quakebrief.study.surveys.states import is_state, number_states, state_number

Form = Literal["buildings", "counts", "exceedance"]

_SAMPLED_ROWS = 2000
_MEASURE = re.compile(
    r"(^|[^a-z])(im|pga|pgv|pgd|p?sa|avgsa|mmi|imm|ems|mcs|msk|jma|cav)([^a-z]|$)|intens|depth|accel|acelera|veloc|"
    r"speed|height|shaking|mercalli|profundidad"
)
_NOT_MEASURE = re.compile(r"uncert|error|sigma|std|building|storey|story|edificio")
_NEVER_MEASURE = re.compile(
    r"(^|[^a-z])(lon|long|lng|lat|id|no|nr|n|row|code|zip)([^a-z]|$)|longitud|latitud|coord|easting|northing|utm|"
    r"id$|index|year|date|año|fecha|código|codigo|num|count|storey|stories|floor|pisos|(^|[^a-z])(age|area|este|norte)"
)
_STATE = re.compile(r"damag|state|grade|(^|[^a-z])ds([^a-z]|$)|da[ñn]o|collaps|colaps|estado|grado")
_GRADED = re.compile(r"state|grade|level|estado|grado|nivel|^(damage|daños?|ds)$")
_TOTAL = re.compile(
    r"^(n|nb|no\.? of|num|number|n[úu]mero|n[°º]|count|total|trials|analyses|records|cantidad|conteo|weight|"
    r"freq(uency)?|frecuencia)([^a-z]|$)|(^|[^a-z]|^n|^num)(buildings|bldgs|houses|edificios|viviendas)([^a-z]|$)|"
    r"[^a-z]count$"
)
_MAYBE_AN_ID = re.compile(r"n|num|number|n[úu]mero|n[°º]")
_OF_OTHER_THINGS = re.compile(
    r"stor(ey|ies|y)|floor|piso|people|occupant|person|room|famil|(^|[^a-z])id([^a-z]|$)"
)
_OUTCOME = re.compile(r"share|coll?aps|exceed|fail|fraction|percent|porcent|damag|daño|>=|≥|or worse")
_CLASS = re.compile(r"class|clase|t[yi]polog|type|tipo|taxonom|material")
_AXES = (("x", "longitud"), ("y", "latitud"))
_MOST_STRIPES = 40
_FEWEST_IDS = 15
_WORST_GRADE = 6
_EDGES = tuple(
    re.compile(f"(?<![a-z])({words})(?![a-z])|({words})$")
    for words in ("min|minimum|(?<!f)low|lower|from|start", "max|maximum|high|upper|to|end")
)


@dataclass(frozen=True)
class Layout:
    """What the columns are. ``im`` is one column, or a bin's two edges.

    ``buildings``: a ``state`` in each row, which stands for ``total`` buildings if that is given.
    ``counts``: ``columns`` hold the buildings in each state. ``exceedance``: they hold those in each state or
    worse, out of ``total``. Either may be shares of ``total``. That is a column, or one number for every row.
    """

    form: Form = "buildings"
    im: tuple[str, ...] = ()
    state: str | None = None
    columns: tuple[str, ...] = ()
    total: str | int | None = None
    by: str | None = None
    order: tuple[str, ...] = ()
    leave_out: tuple[str, ...] = ()  # Labels that are no state, such as -1 for a building that nobody saw.

    def __str__(self) -> str:
        measure = self.im[0] if len(self.im) == 1 else f"the middle of {' and '.join(self.im)}"
        damage = {
            "buildings": f"damage state in {self.state}",
            "counts": f"buildings in each state in {', '.join(self.columns)}",
            "exceedance": f"buildings in each state or worse in {', '.join(self.columns)}",
        }[self.form]
        parts = [f"intensity in {measure}", damage]
        if self.total:
            each_row = isinstance(self.total, int)
            parts.append(
                f"{self.total:,} buildings in each row"
                if each_row
                else f"number of buildings in {self.total}"
            )
        if self.by:
            parts.append(f"classes in {self.by}")
        return "; ".join(parts)


class SurveyFile(RawTable):
    """A survey's table, which can guess what its columns are."""

    def __init__(self, data: bytes, name: str) -> None:
        super().__init__(data, name)
        for heading in filter(_names_a_measure, self.places):
            if degrees := {label: each for label in self.labels(heading) if (each := roman_degree(label))}:
                place = self.places[heading]
                for row in self.sheet.rows[self.start + 1 :]:
                    row[place : place + 1] = [
                        degrees.get(cell_text(cell), cell) for cell in row[place : place + 1]
                    ]

    def with_column(self, heading: str, by_row_number: Mapping[int, float]) -> Self:
        width = max(map(len, self.sheet.rows[self.start :]))
        added: dict[int, Cell] = {**by_row_number, self.sheet.row_numbers[self.start]: heading}
        rows: list[list[Cell]] = [
            [*row, *[""] * (width - len(row)), added[number]] if number in added else row
            for number, row in zip(self.sheet.row_numbers, self.sheet.rows, strict=True)
        ]
        wider = copy(self)
        vars(wider).pop("_numbers", None)
        wider.sheet, wider.places = replace(self.sheet, rows=rows), {**self.places, heading: width}
        return wider

    def position_places(self) -> dict[Column, int]:
        """Those of its longitude and latitude. Nothing, unless it has both."""
        columns = [
            replace(each, aliases=(*each.aliases, *more))
            for each, more in zip(POSITION_COLUMNS, _AXES, strict=True)
        ]
        found: dict[Column, int] = {
            column: place
            for column in columns
            for heading, place in self.places.items()
            if column.is_headed(heading)
        }
        return found if len(found) == len(columns) < len(self.places) else {}

    def _sampled(self, heading: str) -> list[Cell]:
        rows, place = self.sheet.rows[self.start + 1 :], self.places[heading]
        return [row[place] if place < len(row) else "" for row in rows[:: len(rows) // _SAMPLED_ROWS + 1]]

    @cached_property
    def _numbers(self) -> dict[str, Floats]:
        """A sample of each mostly numeric column, good enough to guess from."""
        columns = {}
        for heading in self.places:
            cells = self._sampled(heading)
            values = {cell: next(iter(readings(cell)), np.nan) for cell in set(cells)}
            columns[heading] = np.array([values[cell] for cell in cells], dtype=float)
        return {
            heading: values
            for heading, values in columns.items()
            if 2 * np.isfinite(values).sum() > len(values)
        }

    def measure_candidates(self) -> list[str]:
        return list(filter(_names_a_measure, self._numbers))

    def usual_order(self, layout: Layout) -> list[str]:
        """The state's labels, mildest first. Nothing, if they do not say."""
        labels = [label for label in self.labels(layout.state or "") if label not in layout.leave_out]
        try:
            return sorted(labels, key=number_states(labels, seen_at=self.seen_at(layout)).__getitem__)
        except InputError:
            return []

    def seen_at(self, layout: Layout) -> dict[str, float]:
        """The mean intensity at which each of the state's labels is found."""
        if not (layout.state and layout.im and layout.im[0] in self._numbers):
            return {}
        labels = np.array(list(map(cell_text, self._sampled(layout.state))))
        weights = np.nan_to_num(self._numbers.get(str(layout.total), np.ones(len(labels)))) + 1e-9
        values = np.nan_to_num(self._numbers[layout.im[0]])
        return {
            label: float(np.average(values[labels == label], weights=weights[labels == label]))
            for label in set(labels.tolist())
        }

    def class_candidate(self) -> str | None:
        names = (
            name
            for name in self.places
            if _CLASS.search(name.casefold()) and not _STATE.search(name.casefold())
        )
        return next((name for name in names if 1 < len(self.labels(name)) <= 50), None)

    def guess(self, im: tuple[str, ...] = (), state: str | None = None, taken: Sequence[str] = ()) -> Layout:
        """A layout around whatever is already known. Parts that cannot be guessed are left empty."""
        im = im or self._guess_measure((state or "", *taken))
        numeric = [name for name in self._numbers if name not in (*im, state)]
        named_states = [name for name in numeric if is_state(name)]
        total = next(
            (name for name in numeric if name not in named_states and self._counts_buildings(name)),
            None,
        )
        outcomes = [
            name
            for name in numeric
            if name != total and (name in named_states or _OUTCOME.search(name.casefold()))
        ]
        if state is None and len(named_states) > 1 and (total is None or state_number(named_states[0]) == 0):
            cumulative = total and np.allclose(
                self._numbers[named_states[0]], self._numbers[total], equal_nan=True
            )
            return (
                Layout("exceedance", im, None, tuple(named_states[1:]), total)
                if cumulative
                else Layout("counts", im, None, tuple(named_states), total)
            )
        if (
            state is None
            and total
            and outcomes
            and not _GRADED.search(outcomes[0].casefold().replace("share", ""))
        ):
            falling = (np.diff([self._numbers[name] for name in outcomes], axis=0) <= 0).all()
            return Layout("exceedance" if falling else "counts", im, None, tuple(outcomes), total)
        if state is None and (stripes := self._stripes(im, [name for name in numeric if name != total])):
            return Layout("exceedance", im, None, stripes if len(stripes) == 1 else (), total)
        state = state or self._guess_state((*im, total or ""))
        return Layout("buildings", im, state, total=total or self._tally(im, state))

    def _counts_buildings(self, name: str) -> bool:
        heading, values = name.casefold(), self._numbers[name]
        is_running = len(values) > _FEWEST_IDS and (np.diff(values) > 0).all()
        is_an_id = _MAYBE_AN_ID.fullmatch(heading) and (
            is_running or len(np.unique(values)) == len(values) > _MOST_STRIPES
        )
        return bool(_TOTAL.search(heading)) and not (
            is_an_id or _OF_OTHER_THINGS.search(heading) or self._numbers_rows(name)
        )

    def _stripes(self, im: tuple[str, ...], names: list[str]) -> tuple[str, ...]:
        """Columns that rise with a short list of intensities count failures. They are not damage states."""
        levels = self._numbers.get(im[0]) if im else None
        if levels is None or not 2 < len(np.unique(levels)) == len(levels) <= _MOST_STRIPES:
            return ()
        if any(_GRADED.search(name.casefold()) for name in self.places if name not in im):
            return ()
        by_level = {
            name: self._numbers[name][np.argsort(levels)]
            for name in names
            if not _NEVER_MEASURE.search(name.casefold())
        }
        return tuple(
            name
            for name, values in by_level.items()
            if values.max() > _WORST_GRADE and (np.diff(values) >= 0).mean() > 0.7
        )

    def _tally(self, im: tuple[str, ...], state: str | None) -> str | None:
        """Where each intensity has each state once, a row is no building: the one other column counts them."""
        if not (im and state):
            return None
        keys = [*im, state, *filter(None, [self.class_candidate()])]
        rows = list(zip(*map(self._sampled, keys), strict=True))
        others = [
            name
            for name, values in self._numbers.items()
            if name not in keys
            and not (
                np.nansum(values % 1) or self._numbers_rows(name) or _OF_OTHER_THINGS.search(name.casefold())
            )
        ]
        is_a_grid = len(set(rows)) == len(rows) >= 2 * len(self.labels(im[0]))
        return others[0] if is_a_grid and len(others) == 1 else None

    def _numbers_rows(self, name: str) -> bool:
        first = self.labels(name)[:10]
        return (
            first == [str(number) for number in range(1, 11)]
            and (np.diff(self._numbers[name]) > 0).all().item()
        )

    def _guess_measure(self, taken: Sequence[str]) -> tuple[str, ...]:
        named = self.measure_candidates()
        for names in (named, list(self._numbers)):
            edges = [next((name for name in names if edge.search(name.casefold())), "") for edge in _EDGES]
            if all(edges) and edges[0] != edges[1] and (names is named or not named):
                return tuple(edges)
        # One in words or numerals is still the measure: a refusal is better than fitting some other column.
        named = named or [
            name for name in self.places if re.fullmatch("mmi|ems|im|intensity|pga", name.casefold())
        ]
        possible = [name for name in self._numbers if name not in taken and self._could_be_measure(name)]
        fractional = [name for name in possible if np.nansum(self._numbers[name] % 1)] or possible
        has_headings = self.sheet.row_numbers[self.start] != 0
        if not named and not has_headings and len(fractional) == len(self.places) == 2:
            fractional = fractional[:1]
        return tuple(named[:1] or (fractional if len(fractional) == 1 and not self.position_places() else ()))

    def _could_be_measure(self, name: str) -> bool:
        patterns = _NEVER_MEASURE, _NOT_MEASURE, _STATE, _TOTAL, _CLASS
        return not (
            any(each.search(name.casefold()) for each in patterns)
            or (is_state(name) and not roman_degree(name))
            or self._numbers_rows(name)
        )

    def _guess_state(self, taken: tuple[str, ...]) -> str | None:
        others = [name for name in self.places if name not in taken]
        few = [name for name in others if len(self.labels(name)) <= 12]
        named = [name for name in few if _STATE.search(name.casefold())]
        unnamed = [
            name
            for name in few
            if not (_NEVER_MEASURE.search(name.casefold()) or _CLASS.search(name.casefold()))
        ]
        graded = [name for name in unnamed if all(map(is_state, self.labels(name)))]
        likely = named[:1] or graded or unnamed
        return likely[0] if len(likely) == 1 else None


def _names_a_measure(heading: str) -> bool:
    return bool(_MEASURE.search(heading.casefold())) and not _NOT_MEASURE.search(heading.casefold())
