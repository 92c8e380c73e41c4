"""Capacities of reinforced-concrete members (SYNER-G, section 2.4), in MN, m and MPa."""

import math

from quakebrief.core import Lognormal
from quakebrief.formats import bundled_table
from quakebrief.study import Joint, Member, Rotation, Shear, SoftStorey


def member_capacity(member: Member) -> Lognormal:
    """The formula's value times its model error."""
    if isinstance(member, Shear):
        return _with_error(shear_strength(member), "shear")
    if isinstance(member, Joint):
        return _with_error(joint_strength(member), f"joint {member.stress}")
    if isinstance(member, Rotation):
        model = "rotation new" if member.seismic_detailing else "rotation old"
        return _with_error(ultimate_rotation(member), model)
    return _with_error(yield_drift(member), "soft storey")


def shear_strength(member: Shear) -> float:
    """Eq. 2.8, in MN."""
    return axial_term(member) + concrete_term(member) + steel_term(member)


def axial_term(member: Shear) -> float:
    """Eq. 2.9"""
    lever = (member.depth_m - member.compression_depth_m) / (2 * member.shear_span_m)
    return lever * min(member.axial_mn, 0.55 * member.area * member.concrete_mpa)


def concrete_term(member: Shear) -> float:
    """Eq. 2.10"""
    degradation = 1 - 0.08 * min(5, member.plastic_ductility)
    steel = max(0.5, 100 * member.steel_ratio)
    slenderness = 1 - 0.16 * min(5, member.shear_span_m / member.depth_m)
    return 0.16 * degradation * steel * slenderness * math.sqrt(member.concrete_mpa) * member.area


def steel_term(member: Shear) -> float:
    """Eq. 2.11, with struts at 45 degrees and a lever arm of 0.9 d."""
    return member.stirrup_ratio * member.width_m * 0.9 * member.effective_depth_m * member.stirrup_mpa


def joint_strength(joint: Joint) -> float:
    """The limit to the principal stress, in MPa (Eqs. 2.12 and 2.13)."""
    strength = joint.concrete_mpa
    if joint.stress == "tension":
        return 0.3 * math.pow(strength, 2 / 3)
    return 0.6 * (1 - strength / 250) * strength


def ultimate_rotation(member: Rotation) -> float:
    """Eq. 2.14"""
    strength = member.concrete_mpa
    cyclic = 1 - 0.46 if member.cyclic else 1
    slip = 1 + 0.6 if member.bar_slip else 1
    wall = 1 - 3 / 8 if member.wall else 1
    tension = max(0.01, member.tension_ratio * member.steel_mpa / strength)
    compression = max(0.01, member.compression_ratio * member.steel_mpa / strength)
    factors: tuple[float, ...] = (
        0.0105 if member.cold_worked else 0.016,
        cyclic * slip * wall,
        0.25 ** (member.axial_mn / (member.area * strength)),
        (strength * compression / tension) ** 0.25,
        (member.shear_span_m / member.depth_m) ** 0.4,
        25 ** (member.confinement * member.stirrup_ratio * member.stirrup_mpa / strength),
        1.55 ** (100 * member.diagonal_ratio),
    )
    return math.prod(factors)


def yield_drift(storey: SoftStorey) -> float:
    """Eq. 2.15: φy Ls / 3, with Ls half the columns' height."""
    curvature = 2.1 * storey.steel_mpa / storey.modulus_mpa / storey.depth_m
    return curvature * storey.height_m / 2 / 3


def _with_error(value: float, model: str) -> Lognormal:
    table = bundled_table("hospitals/concrete_errors.csv", "model", "centre_is", "basis")
    row = table.texts["model"].index(model)
    error = table.row(row)
    centre = value * error["centre"]
    around_mean = Lognormal.from_moments(centre, error["cov"])
    if table.texts["centre_is"][row] == "mean":
        return around_mean
    return Lognormal(median=centre, beta=around_mean.beta)
