"""Intensity measures: peak ground acceleration and 5%-damped spectral acceleration, in g."""

import re
from dataclasses import dataclass

from quakebrief.core.errors import InputError

_SPECTRAL = re.compile(r"SA[(\[_]?(\d+[.,]?\d*|[.,]\d+)S?[)\]]?")


@dataclass(frozen=True, order=True)
class IntensityMeasure:
    """Spectral acceleration at a period in seconds. Period 0 is PGA."""

    period: float

    def __str__(self) -> str:
        return f"SA({float(self.period)})" if self.period else "PGA"

    @property
    def plain_name(self) -> str:
        return f"spectral acceleration at {self.period:g} s" if self.period else "peak ground acceleration"


PGA = IntensityMeasure(0.0)


def parse_measure(text: str) -> IntensityMeasure:
    """Read a measure's name, in any letter case.

    >>> [str(parse_measure(text)) for text in ("pga", "Sa(1)", "SA (0,30)")]
    ['PGA', 'SA(1.0)', 'SA(0.3)']
    """
    name = "".join(text.upper().split())
    if name == "PGA":
        return PGA
    if match := _SPECTRAL.fullmatch(name):
        return IntensityMeasure(float(match[1].replace(",", ".")))
    cure = "Write PGA, or SA with a period in seconds, such as SA(0.3)."
    raise InputError("is not a measure of shaking that can be simulated", cure, value=text)
