"""The built-in typologies: the 128 Hazus classes, named like ``URML-pre`` and ``W1-high``."""

from collections import defaultdict
from collections.abc import Mapping
from functools import cache
from types import MappingProxyType

from quakebrief.core.fragility import LognormalFragility
from quakebrief.core.intensity import PGA
from quakebrief.formats.bundled import bundled_table
from quakebrief.study.typologies import SEVERITIES, Typology

_STATES = ("slight", "moderate", "extensive", "complete", "collapse")
_DESIGN_LEVELS = {
    "pre": "no seismic design",
    "low": "low seismic design",
    "moderate": "moderate seismic design",
    "high": "high seismic design",
}
_HEIGHTS = {"L": ", low-rise", "M": ", mid-rise", "H": ", high-rise"}


@cache
def library() -> Mapping[str, Typology]:
    """Every class, by its name in lower case. Collapse is a share of complete damage.

    >>> library()["urml-pre"].fragility.medians
    (0.13, 0.17, 0.26, 0.37, 0.37)
    """
    curves = bundled_table("hazus/fragility.csv", "type", "code_level")
    types = bundled_table("hazus/building_types.csv", "type", "name")
    rates = _casualty_rates()
    classes = {}
    for row, (kind, level) in enumerate(zip(curves.texts["type"], curves.texts["code_level"], strict=True)):
        type_row = types.texts["type"].index(kind)
        medians = [float(curves.numbers[state][row]) for state in _STATES[:-1]]
        fragility = LognormalFragility(
            measure=PGA,
            states=_STATES,
            medians=(*medians, medians[-1]),
            betas=(float(curves.numbers["beta"][row]),) * len(_STATES),
            shares=(1.0, 1.0, 1.0, 1.0, float(types.numbers["collapse_share"][type_row])),
        )
        height = "" if kind == "MH" else _HEIGHTS.get(kind[-1], "")
        description = f"{types.texts['name'][type_row]}{height}, {_DESIGN_LEVELS[level]}"
        name = f"{kind}-{level}"
        classes[name.casefold()] = Typology(name, fragility, tuple(rates[kind]), description, name)
    return MappingProxyType(classes)


def _casualty_rates() -> dict[str, list[tuple[str, tuple[float, ...]]]]:
    table = bundled_table("hazus/casualty_rates.csv", "type", "damage_state")
    rates = defaultdict(list)
    for row, (kind, state) in enumerate(zip(table.texts["type"], table.texts["damage_state"], strict=True)):
        rates[kind].append((state, tuple(float(table.numbers[severity][row]) for severity in SEVERITIES)))
    return rates
