"""What the districts have phoned in: "at least 40 dead", or "about 300 buildings down"."""

from collections.abc import Iterable
from datetime import UTC, datetime
from typing import NamedTuple

from quakebrief.core import refuse_if_any, suggest
from quakebrief.formats import Column, NumberColumn, Table, read_times
from quakebrief.study.exposure import Exposure
from quakebrief.study.typologies import SEVERITIES, Typology

USUAL_ERROR = 0.3
REPORT_COLUMNS = (
    Column("area"),
    Column("what"),
    NumberColumn("count", low=0, high=1e8, count=True),
    Column("kind", optional=True, blanks=True, choices=("at_least", "estimate")),
    NumberColumn("error", optional=True, blanks=True, low=0.01, high=3),
    Column("time", optional=True, blanks=True),
)
_OTHER_WORDS = {"dead": "fatality", "deaths": "fatality", "killed": "fatality", "collapsed": "collapse"}
_LONG_AGO = datetime.min.replace(tzinfo=UTC)


class Report(NamedTuple):
    """``what`` is a severity, or a damage state: the buildings in it or worse. ``error`` is that of ln(1 + count)."""

    area: str
    what: str
    number: float
    is_least: bool = True
    error: float = USUAL_ERROR


def read_reports(table: Table, exposure: Exposure, typologies: Iterable[Typology]) -> tuple[Report, ...]:
    """An area's latest report of a thing stands: by its time, and then by its row."""
    areas = {name.casefold(): name for name in exposure.areas}
    states = (state for typology in typologies for state in typology.fragility.states)
    things = {name.casefold(): name for name in (*SEVERITIES, *states)}
    spoken = {word: things[name] for word, name in _OTHER_WORDS.items() if name in things} | things
    refuse_if_any(
        [
            table.problem(row, column, what, suggest(text, choices.values()))
            for column, known, choices, what in (
                ("area", areas, areas, "is not an area of the exposure"),
                ("what", spoken, things, "is neither a severity of injury nor a damage state"),
            )
            for row, text in enumerate(table.texts[column])
            if text.casefold() not in known
        ]
    )
    times = read_times(table, "time")
    kinds, errors = table.texts.get("kind", [""] * len(table)), table.filled("error", USUAL_ERROR)
    latest = {}
    for row in sorted(range(len(table)), key=lambda each: times[each] or _LONG_AGO):
        area, what = areas[table.texts["area"][row].casefold()], spoken[table.texts["what"][row].casefold()]
        number = float(table.numbers["count"][row])
        latest[area, what] = Report(area, what, number, kinds[row] != "estimate", float(errors[row]))
    return tuple(latest[key] for key in sorted(latest))
