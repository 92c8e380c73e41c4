"""Zhao et al. (2006), for crustal, interface and intraslab earthquakes.

Bulletin of the Seismological Society of America 96(3), 898-913. Geometric mean of the horizontals.
"""

import numpy as np

from quakebrief.core import Floats, IntensityMeasure
from quakebrief.shaking.models.base import Coefficients, Context, Model, Motion, Range, coefficients

_CM_PER_S2_IN_G = 980.665
_TAUS = {"crustal": "tau_crust", "interface": "tau_int", "intraslab": "tau_slab"}


def _motion(context: Context, measure: IntensityMeasure) -> Motion:
    c = coefficients("zhao2006", measure)
    terms = _source_and_path(c, context) + _depth(c, context) + _site(c, context.vs30) + _setting(c, context)
    everywhere = np.ones_like(terms)
    return Motion(
        terms - np.log(_CM_PER_S2_IN_G), c[_TAUS[context.setting]] * everywhere, c["phi"] * everywhere
    )


def _distance(context: Context) -> Floats:
    """Rrup; the intraslab term takes its logarithm, so 0 becomes 0.1 km there."""
    return np.where((context.rrup == 0) & (context.setting == "intraslab"), 0.1, context.rrup)


def _source_and_path(c: Coefficients, context: Context) -> Floats:
    """a M + b R − ln(R + c exp(d M))"""
    distance = _distance(context)
    magnitude = context.magnitude
    return np.asarray(
        c["a"] * magnitude + c["b"] * distance - np.log(distance + c["c"] * np.exp(c["d"] * magnitude))
    )


def _depth(c: Coefficients, context: Context) -> float:
    """e (min(H, 125) − 15), from 15 km down"""
    return c["e"] * max(min(context.depth_km, 125) - 15, 0)


def _site(c: Coefficients, vs30: Floats) -> Floats:
    """One constant for each site class, whose upper end belongs to it."""
    classes = np.array([c["C_4"], c["C_3"], c["C_2"], c["C_1"], c["C_hard"]])
    return classes[np.searchsorted([200, 300, 600, 1100], vs30)]


def _setting(c: Coefficients, context: Context) -> Floats | float:
    """The setting's constant, and its correction P (M − Mc) + Q (M − Mc)² + W."""
    excess = context.magnitude - (6.5 if context.setting == "intraslab" else 6.3)
    if context.setting == "crustal":
        return c["F_rev"] * context.rake_within(45, 135) + c["Q_crust"] * excess**2 + c["W_crust"]
    if context.setting == "interface":
        return c["S_int"] + c["Q_int"] * excess**2 + c["W_int"]
    correction = c["P_slab"] * excess + c["Q_slab"] * excess**2 + c["W_slab"]
    return c["S_slab"] + c["S_path"] * np.log(_distance(context)) + correction


def _ranges(_: Context) -> tuple[Range, ...]:
    # The span of its data in magnitude and distance is from memory; vs30 is the USGS hazard code's limit.
    return Range("magnitude", 5, 8.3), Range("rrup", 0, 300), Range("vs30", 150, 1000)


MODEL = Model("Zhao et al. (2006)", ("crustal", "interface", "intraslab"), _motion, _ranges)
