"""A study's sequence before any aftershock is seen: from a USGS regime, or the user's parameters."""

import json
import math

import numpy as np

from quakebrief.aftershocks.rates import Sequence, normal_productivity
from quakebrief.core.errors import InputError, suggest
from quakebrief.core.geodesy import inside_ring, wrap_longitude
from quakebrief.core.notices import Notice
from quakebrief.formats.bundled import bundled_bytes, bundled_table
from quakebrief.formats.usgs.forecast import IssuedForecast
from quakebrief.study.settings import Earthquake
from quakebrief.study.study import Study


def prior_sequence(study: Study) -> Sequence:
    keys, earthquake = study.settings.aftershocks, study.require_earthquake()
    if study.tagging.forecast:
        return _issued(study.tagging.forecast, earthquake)
    if keys.a is not None and keys.b and keys.p and keys.c_days:
        a, weights = normal_productivity(keys.a, keys.a_sigma or 0.0)
        return Sequence(
            earthquake.magnitude, a, weights, keys.b, keys.p, keys.c_days, "the study's own parameters"
        )
    table = bundled_table("aftershocks/regimes.csv", "code", "description", "study")
    code, codes = (keys.regime or default_regime(earthquake)).upper(), table.texts["code"]
    if code not in codes:
        raise InputError(
            "is not a USGS aftershock regime", suggest(code, codes), file=study.file, value=keys.regime
        )
    row = codes.index(code)
    mean, sigma0, sigma1, b, p, c_days = (float(values[row]) for values in table.numbers.values())
    sigma = math.sqrt(sigma0**2 + sigma1**2 / 10 ** max(earthquake.magnitude, 6))
    source = f"the USGS regime {code} ({table.texts['description'][row]})"
    notices = (
        ()
        if keys.regime
        else (
            Notice(
                "assumption", f"Aftershocks follow {source}, chosen from the earthquake's setting and place."
            ),
        )
    )
    return Sequence(earthquake.magnitude, *normal_productivity(mean, sigma), b, p, c_days, source, notices)


def _issued(forecast: IssuedForecast, earthquake: Earthquake) -> Sequence:
    texts = []
    if abs(forecast.magnitude - earthquake.magnitude) > 0.25:
        texts.append(
            f"The USGS forecast is for a magnitude {forecast.magnitude:g}, and this earthquake is a "
            f"{earthquake.magnitude:g}. The aftershocks follow the forecast."
        )
    if forecast.p_sigma or (forecast.a_sigma > 0.15 and "Generic" not in forecast.name):
        texts.append(
            "The USGS forecast's file does not hold all its uncertainty, so our chances may differ from "
            "its own by a third."
        )
    a, weights = normal_productivity(forecast.a, forecast.a_sigma)
    notices = tuple(Notice("caution", text) for text in texts)
    return Sequence(
        forecast.magnitude,
        a,
        weights,
        forecast.b,
        forecast.p,
        forecast.c_days,
        f"the USGS forecast ({forecast.name})",
        notices,
    )


def default_regime(earthquake: Earthquake) -> str:
    """
    >>> default_regime(Earthquake(magnitude=6.9, lon=-121.88, lat=37.04, depth_km=17, setting="crustal"))
    'CAL-NCSS'
    """
    if earthquake.setting != "crustal":
        return "SZ-GENERIC"
    for region in json.loads(bundled_bytes("aftershocks/california.json"))["regions"]:
        if inside_ring(
            np.array(region["outline"]), wrap_longitude([earthquake.lon]), np.array([earthquake.lat])
        )[0]:
            return str(region["code"])
    return "ANSR-SHALCON"
