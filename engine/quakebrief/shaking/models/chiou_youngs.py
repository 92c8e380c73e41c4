"""Chiou and Youngs (2008 and 2014), for shallow crustal mainshocks. The later keeps the earlier's form.

Earthquake Spectra 24(1), 173-215, in GMRotI50; and 30(3), 1117-1153, in RotD50, for California and with no directivity.
"""

import math

import numpy as np

from quakebrief.core import Floats, IntensityMeasure
from quakebrief.shaking.models.base import Coefficients, Context, Model, Motion, Range, coefficients

_ROCK = 1130  # m/s


def _motion_2008(context: Context, measure: IntensityMeasure) -> Motion:
    c = coefficients("cy2008", measure)
    source = c["c1a"] * _is_reverse(context) + c["c1b"] * _is_normal(context) + c["c7"] * (context.top_km - 4)
    ln_rock = _shared(c, context) + source + _hanging_wall_2008(c, context)
    return _on_soil(c, context, ln_rock, _basin_2008(c, context), levelling_magnitude=7)


def _motion_2014(context: Context, measure: IntensityMeasure) -> Motion:
    c = coefficients("cy2014", measure)
    ln_rock = _shared(c, context) + _source_2014(c, context) + _hanging_wall_2014(c, context)
    return _on_soil(c, context, ln_rock, _basin_2014(c, context), levelling_magnitude=6.5)


def _shared(c: Coefficients, context: Context) -> Floats:
    """c1 + 1.06 (M − 6) + (1.06 − c3) / cn ln(1 + exp(cn (cm − M))), and the spreading and the damping with Rrup"""
    magnitude, rrup = context.magnitude, context.rrup
    size = 1.06 * (magnitude - 6) + (1.06 - c["c3"]) / c["cn"] * math.log1p(
        math.exp(c["cn"] * (c["cm"] - magnitude))
    )
    near = -2.1 * np.log(rrup + c["c5"] * math.cosh(c["c6"] * max(magnitude - c["chm"], 0)))
    damping = c["cg1"] + c["cg2"] / math.cosh(max(magnitude - c["cg3"], 0))
    return np.asarray(c["c1"] + size + near + 1.6 * np.log(np.hypot(rrup, 50)) + damping * rrup)


def _source_2014(c: Coefficients, context: Context) -> float:
    """The mechanism, the depth of the top against its usual one, and the dip. Each matters most when M is small."""
    magnitude = context.magnitude
    small = 1 / math.cosh(2 * max(magnitude - 4.5, 0))
    level, slope, start = (2.704, 1.226, 5.849) if _is_reverse(context) else (2.673, 1.136, 4.970)
    usual_top_km = max(level - slope * max(magnitude - start, 0), 0) ** 2
    return (
        (c["c1a"] + c["c1c"] * small) * _is_reverse(context)
        + (c["c1b"] + c["c1d"] * small) * _is_normal(context)
        + (c["c7"] + c["c7b"] * small) * (context.top_km - usual_top_km)
        + c["c11b"] * small * math.cos(math.radians(context.dip)) ** 2
    )


def _hanging_wall_2008(c: Coefficients, context: Context) -> Floats:
    """c9 tanh(Rx cos²δ / c9a) (1 − √(Rjb² + Ztor²) / (Rrup + 0.001)), where Rx ≥ 0"""
    across = np.tanh(context.rx * math.cos(math.radians(context.dip)) ** 2 / c["c9a"])
    return np.where(context.rx >= 0, c["c9"] * across * _over_the_fault(context, 0.001), 0)


def _hanging_wall_2014(c: Coefficients, context: Context) -> Floats:
    """c9 cos δ (c9a + (1 − c9a) tanh(Rx / c9b)) (1 − √(Rjb² + Ztor²) / (Rrup + 1)), where Rx ≥ 0"""
    across = math.cos(math.radians(context.dip)) * (
        c["c9a"] + (1 - c["c9a"]) * np.tanh(context.rx / c["c9b"])
    )
    return np.where(context.rx >= 0, c["c9"] * across * _over_the_fault(context, 1), 0)


def _over_the_fault(context: Context, least_km: float) -> Floats:
    return np.asarray(1 - np.hypot(context.rjb, context.top_km) / (context.rrup + least_km))


def _basin_2008(c: Coefficients, context: Context) -> Floats:
    """φ5 (1 − sech(φ6 (Z1 − φ7))) + φ8 sech(0.15 (Z1 − 15)), with the Z1 usual for V where it is unknown"""
    usual_m = np.exp(28.5 - 3.82 / 8 * np.log(context.vs30**8 + 378.7**8))
    depth_m = np.where(np.isnan(context.z1pt0_m), usual_m, context.z1pt0_m)
    deep, shallow = (
        np.clip(each, 0, 300) for each in (c["phi6"] * (depth_m - c["phi7"]), 0.15 * (depth_m - 15))
    )
    return np.asarray(c["phi5"] * (1 - 1 / np.cosh(deep)) + c["phi8"] / np.cosh(shallow))


def _basin_2014(c: Coefficients, context: Context) -> Floats:
    """φ5 (1 − exp(−(Z1 − Z1 usual for V) / 300)), and 0 where Z1 is unknown"""
    usual_m = ((context.vs30**4 + 570.94**4) / (1360.0**4 + 570.94**4)) ** (-7.15 / 4)
    return np.where(context.z1pt0_m > 0, c["phi5"] * (1 - np.exp((usual_m - context.z1pt0_m) / 300)), 0)


def _on_soil(
    c: Coefficients, context: Context, ln_rock: Floats, basin: Floats, levelling_magnitude: float
) -> Motion:
    """φ1 ln(V / 1130) + b ln(1 + y / φ4). Soil that gives way also narrows the scatter, by 1 + b y / (y + φ4)."""
    vs30, rock = np.minimum(context.vs30, _ROCK), np.exp(ln_rock)
    softness = c["phi2"] * (np.exp(c["phi3"] * (vs30 - 360)) - math.exp(c["phi3"] * (_ROCK - 360)))
    ln_median = ln_rock + c["phi1"] * np.log(vs30 / _ROCK) + softness * np.log1p(rock / c["phi4"]) + basin
    response = 1 + softness * rock / (rock + c["phi4"])
    tau, sigma = (
        np.interp(context.magnitude, [5, levelling_magnitude], [c[f"{each}1"], c[f"{each}2"]])
        for each in ("tau", "sig")
    )
    of_ground = 0.7 if context.vs30_measured else c["sig3"]
    return Motion(ln_median, np.abs(response) * tau, sigma * np.sqrt(of_ground + response**2))


def _is_reverse(context: Context) -> bool:
    return context.rake_from(30, 150)


def _is_normal(context: Context) -> bool:
    return context.rake_from(-120, -60)


def _ranges(context: Context, smallest: float, farthest_km: float, softest: float) -> tuple[Range, ...]:
    # The papers', from memory.
    largest = 8 if _is_reverse(context) or _is_normal(context) else 8.5
    return Range("magnitude", smallest, largest), Range("rrup", 0, farthest_km), Range("vs30", softest, 1500)


MODEL_2008 = Model(
    "Chiou and Youngs (2008)", ("crustal",), _motion_2008, lambda context: _ranges(context, 4, 200, 150)
)
MODEL_2014 = Model(
    "Chiou and Youngs (2014)", ("crustal",), _motion_2014, lambda context: _ranges(context, 3.5, 300, 180)
)
