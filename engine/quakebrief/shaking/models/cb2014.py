"""Campbell and Bozorgnia (2014), for shallow crustal earthquakes.

Earthquake Spectra 30(3), 1087-1115. RotD50.
"""

import math
from dataclasses import replace

import numpy as np

from quakebrief.core import PGA, Floats, IntensityMeasure
from quakebrief.shaking.models.base import (
    Coefficients,
    Context,
    Model,
    Motion,
    Range,
    coefficients,
    ramp,
    soil_nonlinearity,
)

_PATH_COLUMNS = {"china": "dc20_china", "italy": "dc20_japan_italy", "japan": "dc20_japan_italy"}
_PHI_AMPLIFICATION = 0.3


def _motion(context: Context, measure: IntensityMeasure) -> Motion:
    c = coefficients("cb2014", measure)
    pga = coefficients("cb2014", PGA)
    everywhere = np.ones_like(context.vs30)
    rock = replace(context, vs30=1100 * everywhere, z2pt5_km=np.nan * everywhere)
    rock_pga = np.exp(_ln_median(pga, rock, rock_pga=everywhere))  # Rock responds linearly, whatever A is.
    ln_median = _ln_median(c, context, rock_pga)
    if 0 < measure.period < 0.25:
        ln_median = np.maximum(ln_median, _ln_median(pga, context, rock_pga))
    return Motion(ln_median, *_scatter(c, pga, context, rock_pga))


def _ln_median(c: Coefficients, context: Context, rock_pga: Floats) -> Floats:
    source = _magnitude(c, context.magnitude) + _mechanism(c, context) + _depth_and_dip(c, context)
    return (
        source
        + _path(c, context)
        + _hanging_wall(c, context)
        + _site(c, context, rock_pga)
        + _basin(c, context)
    )


def _magnitude(c: Coefficients, magnitude: float) -> float:
    """c0 + c1 M, bending at 4.5, 5.5 and 6.5"""
    bends = sum(c[name] * max(magnitude - at, 0) for name, at in (("c2", 4.5), ("c3", 5.5), ("c4", 6.5)))
    return c["c0"] + c["c1"] * magnitude + bends


def _mechanism(c: Coefficients, context: Context) -> float:
    """c8 for reverse and c9 for normal faulting, fading out below M 5.5"""
    style = c["c8"] * context.rake_within(30, 150) + c["c9"] * context.rake_within(-150, -30)
    return style * ramp(context.magnitude, 4.5)


def _depth_and_dip(c: Coefficients, context: Context) -> float:
    """clip(H − 7, 0, 13) (c17 to c18) + c19 δ, the last only below M 5.5"""
    slope = c["c17"] + (c["c18"] - c["c17"]) * ramp(context.magnitude, 5.5)
    return min(max(context.depth_km - 7, 0), 13) * slope + c["c19"] * context.dip * (
        1 - ramp(context.magnitude, 4.5)
    )


def _path(c: Coefficients, context: Context) -> Floats:
    """(c5 + c6 M) ln √(Rrup² + c7²) + (c20 + Δc20)(Rrup − 80), the last from 80 km on"""
    regional = c[_PATH_COLUMNS[context.path_region]] if context.path_region in _PATH_COLUMNS else 0.0
    spreading = (c["c5"] + c["c6"] * context.magnitude) * np.log(np.hypot(context.rrup, c["c7"]))
    return np.asarray(spreading + (c["c20"] + regional) * np.maximum(context.rrup - 80, 0))


def _hanging_wall(c: Coefficients, context: Context) -> Floats:
    """c10 times tapers in Rx, Rrup, magnitude, depth and dip"""
    near = max(context.width_km * math.cos(math.radians(context.dip)), 1e-9)
    span = (62 * context.magnitude - 350 - near) or 1e-9
    over = context.rx / near
    past = (context.rx - near) / span
    by_rx = np.select(
        [context.rx < 0, context.rx < near],
        [0.0, c["h1"] + c["h2"] * over + c["h3"] * over**2],
        np.maximum(1 + c["h5"] * past + c["h6"] * past**2, 0),
    )
    by_distance = 1 - np.divide(context.rjb, context.rrup, out=np.zeros_like(by_rx), where=context.rrup > 0)
    by_magnitude = ramp(context.magnitude, 5.5) * (1 + c["a2"] * (context.magnitude - 6.5))
    by_depth = 1 - 0.06 * context.top_km if context.top_km <= 16.66 else 0.0
    return np.asarray(c["c10"] * by_rx * by_distance * by_magnitude * by_depth * (90 - context.dip) / 45)


def _site(c: Coefficients, context: Context, rock_pga: Floats) -> Floats:
    """c11 ln v + k2 times the nonlinear term up to V = k1, linear above it, and Japan's own terms"""
    ratio = context.vs30 / c["k1"]
    stiff = 1.18 * c["k2"]
    response = np.where(ratio <= 1, c["k2"] * soil_nonlinearity(rock_pga, ratio), stiff * np.log(ratio))
    japan = (c["c13"] + stiff) * np.log(ratio) + (c["c12"] + stiff) * np.log(
        np.minimum(context.vs30, 200) / 200
    )
    return np.asarray(c["c11"] * np.log(ratio) + response + context.japan_sites * japan)


def _basin(c: Coefficients, context: Context) -> Floats:
    """c14 (Z − 1) below 1 km and c16 k3 e^−0.75 (1 − e^(−0.25 (Z − 3))) past 3 km; Z from vs30 if unknown"""
    intercept, slope = (5.359, 1.102) if context.japan_sites else (7.089, 1.144)
    depth = np.where(
        np.isnan(context.z2pt5_km), np.exp(intercept - slope * np.log(context.vs30)), context.z2pt5_km
    )
    shallow = (c["c14"] + context.japan_sites * c["c15"]) * (np.minimum(depth, 1) - 1)
    deep = c["c16"] * c["k3"] * math.exp(-0.75) * (1 - np.exp(-0.25 * np.maximum(depth - 3, 0)))
    return np.asarray(shallow + deep)


def _scatter(c: Coefficients, pga: Coefficients, context: Context, rock_pga: Floats) -> tuple[Floats, Floats]:
    """Tau and phi on rock, carried through the slope α of the soil's response to rock PGA"""
    ratio = context.vs30 / c["k1"]
    on_soil = c["k2"] * rock_pga * (1 / (rock_pga + 1.88 * ratio**1.18) - 1 / (rock_pga + 1.88))
    slope = np.where(ratio < 1, on_soil, 0.0)

    def on_rock(row: Coefficients, name: str, site_part: float) -> float:
        small = row[f"{name}1"]
        large = row[f"{name}2"]
        return math.sqrt((small + (large - small) * ramp(context.magnitude, 4.5)) ** 2 - site_part**2)

    def variance(name: str, site_part: float) -> Floats:
        own = on_rock(c, name, site_part)
        of_pga = on_rock(pga, name, site_part)
        return np.asarray(
            own**2 + site_part**2 + (slope * of_pga) ** 2 + 2 * slope * c["rho_pga"] * own * of_pga
        )

    return np.sqrt(variance("tau", 0.0)), np.sqrt(variance("phi", _PHI_AMPLIFICATION))


def _ranges(context: Context) -> tuple[Range, ...]:
    # As pyGMM 0.8.0 declares them.
    largest = 8 if context.rake_within(30, 150) else 7.5 if context.rake_within(-150, -30) else 8.5
    sites = Range("rrup", 0, 300), Range("vs30", 150, 1500), Range("z2pt5_km", 0, 10)
    return (
        Range("magnitude", 3.3, largest),
        Range("depth_km", 0, 20),
        Range("top_km", 0, 20),
        Range("dip", 15, 90),
        *sites,
    )


MODEL = Model("Campbell and Bozorgnia (2014)", ("crustal",), _motion, _ranges)
