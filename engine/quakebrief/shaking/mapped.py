"""Shaking from a ShakeMap. Whatever it lacks comes from the setting's default model, with a warning."""

import numpy as np

from quakebrief.core import PGA, Flags, Floats, InputError, IntensityMeasure, Notice, cautions_among
from quakebrief.formats import ShakeMap
from quakebrief.shaking.models.base import Context, Motion, averaged
from quakebrief.shaking.models.choice import MODELS, models_for
from quakebrief.study import LARGER_PGA, ShakingSettings, Sites

_PGA_PERIOD = 0.01


def mapped_motion(
    shakemap: ShakeMap, sites: Sites, measure: IntensityMeasure, settings: ShakingSettings, context: Context
) -> tuple[Motion, tuple[Notice, ...]]:
    if measure.average:
        parts = {
            each: mapped_motion(shakemap, sites, each, settings, context)
            for each in map(IntensityMeasure, measure.periods)
        }
        cautions = [notice for _, notices in parts.values() for notice in cautions_among(notices)]
        text = f"{measure} is averaged from the ShakeMap's periods, with those between them interpolated."
        return averaged(measure, lambda each: parts[each][0]), (*cautions, Notice("assumption", text))
    model = MODELS[models_for(context.setting)[0]]
    texts = list[str]()
    modelled = model.motion(context, measure)
    weights = _period_weights(list(shakemap.medians), measure)
    ln_median = np.zeros(len(sites))
    for mapped, weight in weights.items():
        ratio = 1.0 if settings.component == "as_published" else larger_over_mean(mapped)
        ln_median += weight * np.log(shakemap.at(shakemap.medians[mapped], sites.lon, sites.lat) / ratio)
    if measure not in weights:
        texts.append(
            f"The ShakeMap has no {measure}, so it is "
            f"{'interpolated between' if len(weights) > 1 else f'scaled by {model.title} from'} "
            f"{' and '.join(map(str, weights))}."
        )
        if len(weights) == 1:
            ln_median += modelled.ln_median - model.motion(context, min(weights)).ln_median
    if settings.component != "as_published":
        texts.append(
            "The ShakeMap's larger component is converted to the geometric mean (Beyer and Bommer 2006)."
        )
    own = np.hypot(modelled.tau, modelled.phi)
    sigma = _sigma(shakemap, sites, weights, texts)
    if np.isnan(sigma).any():
        texts.append(
            f"Where the ShakeMap gives no uncertainty for {measure}, that of {model.title} is assumed."
        )
    missing = np.isnan(ln_median)
    scale = np.where(np.isnan(sigma) | missing, 1, sigma / own)
    texts.append(f"The ShakeMap's uncertainty is split between and within earthquakes as in {model.title}.")
    notices = (
        *_off_grid(shakemap, sites, missing, settings, model.title),
        *(Notice("assumption", text) for text in texts),
    )
    ln_median = np.where(missing, modelled.ln_median, ln_median)
    return Motion(ln_median, tau=modelled.tau * scale, phi=modelled.phi * scale), notices


def is_mapped(shakemap: ShakeMap, sites: Sites, measure: IntensityMeasure) -> Flags:
    """Which sites have a value on every grid that the measure is taken from."""
    grids = (shakemap.medians[each] for each in _period_weights(list(shakemap.medians), measure))
    return np.asarray(~np.isnan([shakemap.at(grid, sites.lon, sites.lat) for grid in grids]).any(axis=0))


def larger_over_mean(measure: IntensityMeasure) -> float:
    """Beyer and Bommer (2006), as ShakeMap has it: 1.1 up to 0.15 s, and 1.2 from 0.8 s."""
    return float(np.interp(_ln_period(measure), np.log([0.15, 0.8]), [LARGER_PGA, 1.2]))


def _period_weights(
    available: list[IntensityMeasure], measure: IntensityMeasure
) -> dict[IntensityMeasure, float]:
    """The measure itself; or its two neighbours, linear in ln(period); or beyond them, the nearest."""
    ordered = sorted(available)
    weights = (
        float(np.interp(_ln_period(measure), list(map(_ln_period, ordered)), unit))
        for unit in np.eye(len(ordered))
    )
    return {each: weight for each, weight in zip(ordered, weights, strict=True) if weight}


def _ln_period(measure: IntensityMeasure) -> float:
    return float(np.log(measure.period or _PGA_PERIOD))


def _sigma(
    shakemap: ShakeMap, sites: Sites, weights: dict[IntensityMeasure, float], texts: list[str]
) -> Floats:
    sigma = np.zeros(len(sites))
    for measure, weight in weights.items():
        grid = shakemap.sigmas.get(measure, shakemap.sigmas.get(PGA))
        if grid is not None and measure not in shakemap.sigmas:
            texts.append(f"The ShakeMap gives no uncertainty for {measure}, so PGA's is assumed.")
        sigma += np.nan if grid is None else weight * shakemap.at(grid, sites.lon, sites.lat)
    return sigma


def _off_grid(
    shakemap: ShakeMap, sites: Sites, missing: np.ndarray, settings: ShakingSettings, model: str
) -> list[Notice]:
    if not missing.any():
        return []
    first = missing.argmax()
    what = (
        f"{missing.sum():,} of {len(sites):,} sites are outside the ShakeMap's grid or where it has no value "
        f"(NaN), such as lon {sites.lon[first]:g}, lat {sites.lat[first]:g}"
    )
    if settings.off_grid == "refuse":
        raise InputError(
            what,
            'Check the coordinates, or set off_grid = "model" under [shaking] to shake them by a model.',
            file=shakemap.file,
        )
    return [Notice("caution", f"{what}. They are shaken by {model}.")]
