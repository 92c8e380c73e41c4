"""A structure as one oscillator. Displacement is ductility, and force is a share of the yield force."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from quakebrief.formats.bundled import bundled_table
from quakebrief.formats.toml_files import Section, any_case, checked

MODEL_FORMAT = 1
COLLAPSE = "collapse"
PERIODS, YIELDS_G, DUCTILITIES = (0.1, 5.0), (0.01, 3.0), (1.5, 30.0)

Hysteresis = Literal["bilinear", "pinching"]


class Structure(Section):
    """The keys of a model file. ``states`` gives the peak ductility that stands for each."""

    format: Literal[1]
    period: float = Field(ge=PERIODS[0], le=PERIODS[1])
    damping: float = Field(default=0.05, ge=0, le=0.3)
    yield_g: float = Field(ge=YIELDS_G[0], le=YIELDS_G[1])
    backbone: tuple[tuple[float, float], ...] = Field(min_length=2, max_length=10)
    hysteresis: Annotated[Hysteresis, any_case(Hysteresis)] = "bilinear"
    pinch: float = Field(default=0.4, gt=0, le=1)
    energy_capacity: float = Field(default=100, gt=0)
    records: tuple[str, ...] = Field(default=(), max_length=100)
    states: dict[str, Annotated[float, Field(gt=0, le=100)]] = Field(max_length=10)

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        segments = list(pairwise(self.backbone))
        if self.backbone[0] != (1, 1) or any(
            end[0] <= start[0] or end[1] < 0 or end[1] - start[1] >= end[0] - start[0]
            for start, end in segments
        ):
            raise ValueError(
                "the backbone is not possible. Start at [1, 1], with rising ductility, no force below 0, "
                "and slopes under 1"
            )
        if (
            list(self.states)[-1:] != [COLLAPSE]
            or "none" in self.states
            or any(low >= high for low, high in pairwise(self.states.values()))
        ):
            raise ValueError(
                "the states are out of order. List rising ductilities that end with collapse, and leave out none"
            )
        return self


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
    return {
        family: {name: float(values[row]) for name, values in table.numbers.items()}
        for row, family in enumerate(table.texts["family"])
    }
