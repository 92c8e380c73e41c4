"""Rupture size from magnitude: Wells and Coppersmith (1994), and Strasser et al. (2010)."""

import math

from quakebrief.formats import bundled_table
from quakebrief.study import Setting


def mechanism(rake: float | None) -> str:
    """The class of faulting that Wells and Coppersmith's relations are fitted to."""
    if rake is None:
        return "all"
    if abs(rake) <= 45 or abs(rake) >= 135:
        return "strike_slip"
    return "reverse" if rake > 0 else "normal"


def rupture_size(magnitude: float, setting: Setting, rake: float | None) -> tuple[float, float]:
    """The median length and down-dip width in km. An intraslab rupture is a square of the median area.

    >>> [round(km) for km in rupture_size(8.8, "interface", 90)]
    [469, 161]
    """
    if setting == "intraslab":
        side = math.sqrt(_median("intraslab", "area", magnitude))
        return side, side
    kind = mechanism(rake) if setting == "crustal" else setting
    return _median(kind, "length", magnitude), _median(kind, "width", magnitude)


def _median(kind: str, quantity: str, magnitude: float) -> float:
    table = bundled_table("ground_motion/magnitude_scaling.csv", "model", "class", "quantity")
    line = table.row_named(**{"class": kind, "quantity": quantity})
    return 10 ** (line["intercept"] + line["slope"] * magnitude)
