"""Akkar and Bommer (2010), for shallow crustal earthquakes in Europe and the Middle East.

Seismological Research Letters 81(2), 195-206, with the short periods of Bommer, Akkar and Drouet (2012). Geometric
mean.
"""

import math

import numpy as np

from quakebrief.core import Floats, IntensityMeasure
from quakebrief.shaking.models.base import Coefficients, Context, Model, Motion, Range, coefficients

_CM_PER_S2_IN_G = 980.665


def _motion(context: Context, measure: IntensityMeasure) -> Motion:
    """Eq. 1 gives log10 of cm/s², and its deviations are in log10 too."""
    c = coefficients("ab2010", measure)
    ln_median = math.log(10) * (_source(c, context) + _path(c, context) + _site(c, context.vs30))
    tau, phi = (np.full_like(ln_median, math.log(10) * c[each]) for each in ("tau", "phi"))
    return Motion(ln_median - math.log(_CM_PER_S2_IN_G), tau, phi)


def _source(c: Coefficients, context: Context) -> float:
    """b1 + b2 M + b3 M² + b9 normal + b10 reverse"""
    style = c["b9"] * context.rake_from(-135, -45) + c["b10"] * context.rake_from(45, 135)
    return c["b1"] + c["b2"] * context.magnitude + c["b3"] * context.magnitude**2 + style


def _path(c: Coefficients, context: Context) -> Floats:
    """(b4 + b5 M) log10 √(Rjb² + b6²)"""
    return np.asarray((c["b4"] + c["b5"] * context.magnitude) * np.log10(np.hypot(context.rjb, c["b6"])))


def _site(c: Coefficients, vs30: Floats) -> Floats:
    """b7 on soft soil, and b8 on stiff"""
    return np.select([vs30 < 360, vs30 <= 750], [c["b7"], c["b8"]], 0.0)


def _ranges(_: Context) -> tuple[Range, ...]:
    # The paper's, from memory.
    return Range("magnitude", 5, 7.6), Range("rjb", 0, 100)


MODEL = Model("Akkar and Bommer (2010)", ("crustal",), _motion, _ranges)
