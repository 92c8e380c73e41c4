"""A survey file as it stands, and a guess at what its columns are."""

import re
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from quakebrief.core import Floats
from quakebrief.formats import RawTable, readings
from quakebrief.study.surveys.states import is_state, state_number

Form = Literal["buildings", "counts", "exceedance"]

_SAMPLED_ROWS = 2000
_MEASURE = re.compile(
    r"(^|[^a-z])(im|pga|pgv|sa|mmi|ems)([^a-z]|$)|intens|depth|accel|veloc|speed|height|shaking"
)
_NOT_MEASURE = re.compile(r"uncert|error|sigma|std|building|storey|story")
_STATE = re.compile(r"damag|state|grade|(^|[^a-z])ds([^a-z]|$)|daño|collaps")
_TOTAL = re.compile(r"^(n|num|number|count|total|trials|analyses|records|buildings)([^a-z]|$)")
_OUTCOME = re.compile(r"share|collaps|exceed|fail|fraction|percent|damag|>=|≥|or worse")
_CLASS = re.compile(r"class|typolog|type|taxonom|material")
_EDGES = tuple(
    re.compile(f"(?<![a-z])({words})(?![a-z])|({words})$")
    for words in ("min|minimum|(?<!f)low|lower|from|start", "max|maximum|high|upper|to|end")
)


@dataclass(frozen=True)
class Layout:
    """What the columns are. ``im`` is one column, or a bin's two edges.

    ``buildings``: a ``state`` in each row, which stands for ``total`` buildings if that is given.
    ``counts``: ``columns`` hold the buildings in each state. ``exceedance``: they hold those in each state or
    worse, out of ``total``. Either may be shares of ``total``.
    """

    form: Form = "buildings"
    im: tuple[str, ...] = ()
    state: str | None = None
    columns: tuple[str, ...] = ()
    total: str | None = None
    by: str | None = None
    order: tuple[str, ...] = ()

    def __str__(self) -> str:
        measure = self.im[0] if len(self.im) == 1 else f"the middle of {' and '.join(self.im)}"
        damage = {
            "buildings": f"damage state in {self.state}",
            "counts": f"buildings in each state in {', '.join(self.columns)}",
            "exceedance": f"buildings in each state or worse in {', '.join(self.columns)}",
        }[self.form]
        parts = [f"intensity in {measure}", damage]
        if self.total:
            parts.append(f"number of buildings in {self.total}")
        if self.by:
            parts.append(f"classes in {self.by}")
        return "; ".join(parts)


class SurveyFile(RawTable):
    """A survey's table, which can guess what its columns are."""

    @cached_property
    def _numbers(self) -> dict[str, Floats]:
        """A sample of each mostly numeric column, good enough to guess from."""
        rows = self.sheet.rows[self.start + 1 :]
        rows = rows[:: len(rows) // _SAMPLED_ROWS + 1]
        columns = {}
        for heading, place in self.places.items():
            cells = [row[place] if place < len(row) else "" for row in rows]
            values = {cell: next(iter(readings(cell)), np.nan) for cell in set(cells)}
            columns[heading] = np.array([values[cell] for cell in cells], dtype=float)
        return {
            heading: values
            for heading, values in columns.items()
            if 2 * np.isfinite(values).sum() > len(values)
        }

    def measure_candidates(self) -> list[str]:
        return [
            name
            for name in self._numbers
            if _MEASURE.search(name.casefold()) and not _NOT_MEASURE.search(name.casefold())
        ]

    def class_candidate(self) -> str | None:
        names = (
            name
            for name in self.places
            if _CLASS.search(name.casefold()) and not _STATE.search(name.casefold())
        )
        return next((name for name in names if 1 < len(self.labels(name)) <= 50), None)

    def guess(self, im: tuple[str, ...] = (), state: str | None = None) -> Layout:
        """A layout around whatever is already known. Parts that cannot be guessed are left empty."""
        im = im or self._guess_measure(state)
        numeric = [name for name in self._numbers if name not in (*im, state)]
        named_states = [name for name in numeric if is_state(name)]
        total = next(
            (
                name
                for name in numeric
                if _TOTAL.search(name.casefold())
                and name not in named_states
                and not self._numbers_rows(name)
            ),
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
            and not re.search("state|grade|level|^damage$", outcomes[0].casefold().replace("share", ""))
        ):
            falling = (np.diff([self._numbers[name] for name in outcomes], axis=0) <= 0).all()
            return Layout("exceedance" if falling else "counts", im, None, tuple(outcomes), total)
        # A column such as "number" may be an id, so only a plain count weights the rows.
        weight = (
            total
            if total and total.casefold() in ("n", "count", "buildings", "n_buildings", "total")
            else None
        )
        return Layout("buildings", im, state or self._guess_state((*im, weight or "")), total=weight)

    def _numbers_rows(self, name: str) -> bool:
        first = self.labels(name)[:10]
        return (
            first == [str(number) for number in range(1, 11)]
            and (np.diff(self._numbers[name]) > 0).all().item()
        )

    def _guess_measure(self, state: str | None) -> tuple[str, ...]:
        named = self.measure_candidates()
        for names in (named, list(self._numbers)):
            edges = [next((name for name in names if edge.search(name.casefold())), "") for edge in _EDGES]
            if all(edges) and edges[0] != edges[1] and (names is named or not named):
                return tuple(edges)
        # One in words or numerals is still the measure: a refusal is better than fitting some other column.
        named = named or [
            name for name in self.places if re.fullmatch("mmi|ems|im|intensity|pga", name.casefold())
        ]
        fractional = [
            name for name, values in self._numbers.items() if name != state and np.nansum(values % 1)
        ]
        return tuple((named or fractional or [name for name in self._numbers if name != state])[:1])

    def _guess_state(self, taken: tuple[str, ...]) -> str | None:
        others = [name for name in self.places if name not in taken]
        few = [name for name in others if len(self.labels(name)) <= 12]
        named = [name for name in few if _STATE.search(name.casefold())]
        return next(
            iter(named or [name for name in few[::-1] if all(map(is_state, self.labels(name)))] or few[::-1]),
            None,
        )
