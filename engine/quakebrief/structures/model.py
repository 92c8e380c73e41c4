"""An oscillator from a few plain numbers, for a building that nobody has analysed."""

from collections.abc import Sequence

from quakebrief.formats import bundled_table, checked
from quakebrief.study import COLLAPSE, MODEL_FORMAT, Structure


def simple_structure(
    states: Sequence[str],
    period: float,
    yield_g: float,
    ductility: float,
    pinch: float | None = 0.4,
    energy_capacity: float = 100,
) -> Structure:
    """Strength rises by a tenth until half way to collapse, then falls to half. No ``pinch`` means bilinear.

    The standing ``states`` share the ductilities from yield to collapse in equal ratios, and each is analysed
    at its middle. All of this shape is assumed.

    >>> simple_structure(["light", "heavy"], 0.5, 0.2, 16).states
    {'light': 2.0, 'heavy': 8.0, 'collapse': 16.0}
    """
    middles = {state: ductility ** ((place + 0.5) / len(states)) for place, state in enumerate(states)}
    keys = {
        "format": MODEL_FORMAT,
        "period": period,
        "yield_g": yield_g,
        "backbone": [(1, 1), ((1 + ductility) / 2, 1.1), (ductility, 0.5)],
        "states": {**middles, COLLAPSE: ductility},
    }
    pinching = {"hysteresis": "pinching", "pinch": pinch, "energy_capacity": energy_capacity} if pinch else {}
    return checked(Structure, keys | pinching)


def family_presets() -> dict[str, dict[str, float]]:
    """Assumed arguments of ``simple_structure`` for each structural family."""
    table = bundled_table("aftershocks/oscillators_assumed.csv", "family")
    return {family: table.row(row) for row, family in enumerate(table.texts["family"])}
