"""Capacities of reinforced-concrete members (SYNER-G, section 2.4), in MN, m and MPa.

Each ``capacity`` is a lognormal's median and beta: the formula's value times its model error.
"""

import math
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from quakebrief.formats.bundled import bundled_table
from quakebrief.formats.toml_files import Section
from quakebrief.study.hospitals.tree import lognormal_from_moments

# The ceilings catch millimetres, kilonewtons and percentages.
Metres = Annotated[float, Field(gt=0, le=20)]
Concrete = Annotated[float, Field(ge=5, le=120)]
Steel = Annotated[float, Field(ge=150, le=1000)]
SteelRatio = Annotated[float, Field(ge=0, le=0.1)]


class _Member(Section):
    width_m: Metres
    depth_m: Metres
    shear_span_m: Metres
    concrete_mpa: Concrete
    axial_mn: float = Field(default=0, ge=0)
    stirrup_ratio: SteelRatio
    stirrup_mpa: Steel

    @property
    def area(self) -> float:
        return self.width_m * self.depth_m

    @model_validator(mode="after")
    def _not_crushed(self) -> Self:
        if self.axial_mn > self.area * self.concrete_mpa:
            raise ValueError("is crushed by its axial load alone. Give axial_mn in meganewtons")
        return self


class Shear(_Member):
    """The shear strength of a rectangular member, in MN (Eq. 2.8)."""

    effective_depth_m: Metres
    compression_depth_m: Metres
    steel_ratio: SteelRatio
    plastic_ductility: float = Field(default=0, ge=0)

    @model_validator(mode="after")
    def _within_the_section(self) -> Self:
        if max(self.effective_depth_m, self.compression_depth_m) > self.depth_m:
            raise ValueError("has a depth that lies outside its section. Keep both within depth_m")
        return self

    def axial_term(self) -> float:
        """Eq. 2.9"""
        lever = (self.depth_m - self.compression_depth_m) / (2 * self.shear_span_m)
        return lever * min(self.axial_mn, 0.55 * self.area * self.concrete_mpa)

    def concrete_term(self) -> float:
        """Eq. 2.10"""
        degradation = 1 - 0.08 * min(5, self.plastic_ductility)
        slenderness = 1 - 0.16 * min(5, self.shear_span_m / self.depth_m)
        return (
            0.16
            * degradation
            * max(0.5, 100 * self.steel_ratio)
            * slenderness
            * math.sqrt(self.concrete_mpa)
            * self.area
        )

    def steel_term(self) -> float:
        """Eq. 2.11, with struts at 45 degrees and a lever arm of 0.9 d."""
        return self.stirrup_ratio * self.width_m * 0.9 * self.effective_depth_m * self.stirrup_mpa

    def capacity(self) -> tuple[float, float]:
        return _with_error(self.axial_term() + self.concrete_term() + self.steel_term(), "shear")


class Joint(Section):
    """A limit to a joint's principal stress, in MPa (Eqs. 2.12 and 2.13)."""

    stress: Literal["tension", "compression"]
    concrete_mpa: Concrete

    def capacity(self) -> tuple[float, float]:
        strength = self.concrete_mpa
        limit = (
            0.3 * strength ** (2 / 3) if self.stress == "tension" else 0.6 * (1 - strength / 250) * strength
        )
        return _with_error(limit, f"joint {self.stress}")


class Rotation(_Member):
    """The ultimate chord rotation (Eq. 2.14)."""

    tension_ratio: SteelRatio
    compression_ratio: SteelRatio
    steel_mpa: Steel
    confinement: float = Field(ge=0, le=1)
    seismic_detailing: bool
    diagonal_ratio: SteelRatio = 0
    cold_worked: bool = False
    cyclic: bool = True
    bar_slip: bool = True
    wall: bool = False

    def capacity(self) -> tuple[float, float]:
        strength = self.concrete_mpa
        loading = (1 - 0.46 * self.cyclic) * (1 + 0.6 * self.bar_slip) * (1 - 3 / 8 * self.wall)
        tension, compression = (
            max(0.01, ratio * self.steel_mpa / strength)
            for ratio in (self.tension_ratio, self.compression_ratio)
        )
        rotation = math.prod(
            (
                0.0105 if self.cold_worked else 0.016,
                loading,
                0.25 ** (self.axial_mn / (self.area * strength)),
                (strength * compression / tension) ** 0.25,
                (self.shear_span_m / self.depth_m) ** 0.4,
                25 ** (self.confinement * self.stirrup_ratio * self.stirrup_mpa / strength),
                1.55 ** (100 * self.diagonal_ratio),
            )
        )
        return _with_error(rotation, "rotation new" if self.seismic_detailing else "rotation old")


class SoftStorey(Section):
    """The drift at which a storey's columns yield (Eq. 2.15): φy Ls / 3, with Ls half their height."""

    height_m: Metres
    depth_m: Metres
    steel_mpa: Steel
    modulus_mpa: float = Field(default=200_000, ge=150_000, le=250_000)

    def capacity(self) -> tuple[float, float]:
        curvature = 2.1 * self.steel_mpa / self.modulus_mpa / self.depth_m
        return _with_error(curvature * self.height_m / 2 / 3, "soft storey")


def _with_error(value: float, model: str) -> tuple[float, float]:
    table = bundled_table("hospitals/concrete_errors.csv", "model", "centre_is", "basis")
    row = table.texts["model"].index(model)
    centre = value * float(table.numbers["centre"][row])
    median, beta = lognormal_from_moments(centre, float(table.numbers["cov"][row]))
    return median if table.texts["centre_is"][row] == "mean" else centre, beta
