"""Abrahamson, Gregor and Addo (2016), "BC Hydro", for interface and intraslab earthquakes.

Earthquake Spectra 32(1), 23-44, central branch. Geometric mean of the horizontals.
"""

import numpy as np

from quakebrief.core import PGA, Floats, IntensityMeasure
from quakebrief.shaking.models.base import (
    Coefficients,
    Context,
    Model,
    Motion,
    Range,
    coefficients,
    soil_nonlinearity,
)

_TAU = 0.43
_PHI = 0.60
_INTERFACE_SHIFTS = {0.3: 0.2, 0.5: 0.1, 1.0: 0.0, 2.0: -0.1, 3.0: -0.2}
_INTRASLAB_SHIFT = -0.3


def _motion(context: Context, measure: IntensityMeasure) -> Motion:
    everywhere = np.ones_like(context.vs30)
    # At 1000 m/s PGA responds linearly, whatever the rock PGA is.
    on_rock = _site(coefficients("bchydro2016", PGA), 1000 * everywhere, rock_pga=everywhere)
    rock_pga = np.exp(_before_site(context, PGA) + on_rock)
    ln_median = _before_site(context, measure) + _site(
        coefficients("bchydro2016", measure), context.vs30, rock_pga
    )
    return Motion(ln_median, _TAU * everywhere, _PHI * everywhere)


def _before_site(context: Context, measure: IntensityMeasure) -> Floats:
    c = coefficients("bchydro2016", measure)
    source = _magnitude(c, context.magnitude, _break_shift(context, measure)) + _depth(c, context)
    return source + _path(c, context) + _back_arc(c, context)


def _break_shift(context: Context, measure: IntensityMeasure) -> float:
    """ΔC1, which moves the break in magnitude scaling from 7.8"""
    if context.setting == "intraslab":
        return _INTRASLAB_SHIFT
    ln_period = np.log(max(measure.period, 0.3))
    return float(np.interp(ln_period, np.log(list(_INTERFACE_SHIFTS)), list(_INTERFACE_SHIFTS.values())))


def _magnitude(c: Coefficients, magnitude: float, shift: float) -> float:
    """θ1 + 0.9 ΔC1 + 0.9 min(M − 7.8 − ΔC1, 0) + θ13 (10 − M)²"""
    return c["t1"] + 0.9 * shift + 0.9 * min(magnitude - 7.8 - shift, 0) + c["t13"] * (10 - magnitude) ** 2


def _depth(c: Coefficients, context: Context) -> float:
    """θ10 + θ11 (min(H, 120) − 60), for intraslab events"""
    return c["t10"] + c["t11"] * (min(context.depth_km, 120) - 60) if context.setting == "intraslab" else 0.0


def _path(c: Coefficients, context: Context) -> Floats:
    """(θ2 + θ14 if intraslab + 0.1 (M − 7.8)) ln(R + 10 exp(0.4 (M − 6))) + θ6 R"""
    in_slab = context.setting == "intraslab"
    distance = context.rhypo if in_slab else context.rrup
    slope = c["t2"] + in_slab * c["t14"] + 0.1 * (context.magnitude - 7.8)
    return np.asarray(
        slope * np.log(distance + 10 * np.exp(0.4 * (context.magnitude - 6))) + c["t6"] * distance
    )


def _back_arc(c: Coefficients, context: Context) -> Floats:
    """Faster decay behind the volcanic arc"""
    if context.setting == "intraslab":
        return context.backarc * (c["t7"] + c["t8"] * np.log(np.maximum(context.rhypo, 85) / 40))
    return context.backarc * (c["t15"] + c["t16"] * np.log(np.maximum(context.rrup, 100) / 40))


def _site(c: Coefficients, vs30: Floats, rock_pga: Floats) -> Floats:
    """θ12 ln v + b times the nonlinear term below Vlin, linear above it; v = min(V, 1000) / Vlin"""
    ratio = np.minimum(vs30, 1000) / c["Vlin"]
    response = np.where(vs30 < c["Vlin"], soil_nonlinearity(rock_pga, ratio), 1.18 * np.log(ratio))
    return np.asarray(c["t12"] * np.log(ratio) + c["b"] * response)


def _ranges(context: Context) -> tuple[Range, ...]:
    # Interface: pyGMM's upper magnitude. Vs30: the USGS hazard code's limits. The rest is from memory.
    if context.setting == "intraslab":
        return Range("magnitude", 5, 7.9), Range("rhypo", 0, 300), Range("vs30", 150, 1000)
    return Range("magnitude", 6, 8.5), Range("rrup", 0, 300), Range("vs30", 150, 1000)


MODEL = Model("BC Hydro (Abrahamson et al. 2016)", ("interface", "intraslab"), _motion, _ranges)
