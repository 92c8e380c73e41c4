"""Boore and Atkinson (2008), for shallow crustal earthquakes.

Earthquake Spectra 24(1), 99-138. GMRotI50.
"""

import numpy as np

from quakebrief.core import PGA, Floats, IntensityMeasure
from quakebrief.shaking.models.base import Coefficients, Context, Model, Motion, Range, coefficients

_LINEAR_BELOW_G, _CURVED_BELOW_G, _LOW_G = 0.03, 0.09, 0.06


def _motion(context: Context, measure: IntensityMeasure) -> Motion:
    c = coefficients("ba2008", measure)
    pga = coefficients("ba2008", PGA)
    rock_pga = np.exp(_source(pga, context) + _path(pga, context))
    site = c["blin"] * np.log(context.vs30 / 760) + _slope(c, context.vs30) * _nonlinearity(rock_pga)
    ln_median = _source(c, context) + _path(c, context) + site
    return Motion(ln_median, np.full_like(ln_median, c["tau"]), np.full_like(ln_median, c["phi"]))


def _source(c: Coefficients, context: Context) -> float:
    """Eq. 5: e_mechanism + e5 (M − Mh) + e6 (M − Mh)² up to the hinge Mh, and + e7 (M − Mh) beyond it"""
    excess = context.magnitude - c["Mh"]
    size = c["e5"] * excess + c["e6"] * excess**2 if excess <= 0 else c["e7"] * excess
    return c[f"e_{context.slip}"] + size


def _path(c: Coefficients, context: Context) -> Floats:
    """Eq. 3: (c1 + c2 (M − 4.5)) ln r + c3 (r − 1), with r = √(Rjb² + h²)"""
    distance = np.hypot(context.rjb, c["h"])
    return np.asarray(
        (c["c1"] + c["c2"] * (context.magnitude - 4.5)) * np.log(distance) + c["c3"] * (distance - 1)
    )


def _slope(c: Coefficients, vs30: Floats) -> Floats:
    """Eq. 13: b1 up to 180 m/s, b2 at 300 and 0 from 760, and linear in ln V between them"""
    return np.asarray(np.interp(np.log(vs30), np.log([180, 300, 760]), [c["b1"], c["b2"], 0]))


def _nonlinearity(rock_pga: Floats) -> Floats:
    """Eqs. 8 to 12, over the slope: ln(0.06 / 0.1) in weak shaking, ln(A / 0.1) in strong, and a cubic between"""
    width, rise = np.log(_CURVED_BELOW_G / _LINEAR_BELOW_G), np.log(_CURVED_BELOW_G / _LOW_G)
    along = np.log(np.maximum(rock_pga, _LINEAR_BELOW_G) / _LINEAR_BELOW_G) / width
    weak = np.log(_LOW_G / 0.1) + (3 * rise - width) * along**2 - (2 * rise - width) * along**3
    return np.where(along <= 1, weak, np.log(np.maximum(rock_pga, _CURVED_BELOW_G) / 0.1))


def _ranges(_: Context) -> tuple[Range, ...]:
    # The paper's, from memory.
    return Range("magnitude", 5, 8), Range("rjb", 0, 200), Range("vs30", 180, 1300)


MODEL = Model("Boore and Atkinson (2008)", ("crustal",), _motion, _ranges)
