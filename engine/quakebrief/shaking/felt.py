"""The intensity that people would feel, in the middle (median) shaking."""

import numpy as np

from quakebrief.core import PGA, Floats, IntensityMeasure
from quakebrief.shaking.mapped import larger_over_mean
from quakebrief.shaking.medians import has_shaking, shaking_at
from quakebrief.study import Sites, Study, convertible_measures, worden_intensity


def intensity_at(study: Study, sites: Sites) -> Floats:
    """Modified Mercalli intensity: a ShakeMap's own, or else from the PGA. It is NaN where the shaking is unknown."""
    intensity = np.full(len(sites), np.nan)
    for measure in study.shaking_table.measures if study.shaking_table else [PGA]:
        if len(known := np.flatnonzero(np.isnan(intensity) & has_shaking(study, sites, measure))):
            intensity[known] = intensity_of(shaking_at(study, sites.select(known), measure).median, measure)
    if (mapped := study.shakemap) and mapped.intensity is not None:
        own = mapped.at(mapped.intensity, sites.lon, sites.lat)
        intensity = np.where(np.isnan(own), intensity, own)
    return intensity


def intensity_of(shaking_g: Floats, measure: IntensityMeasure) -> Floats:
    """Worden's relation is for the larger horizontal component. A period that it lacks takes its nearest."""
    nearest = min(
        convertible_measures(), key=lambda each: abs(np.log((each.period + 0.03) / (measure.period + 0.03)))
    )
    return worden_intensity(shaking_g * larger_over_mean(measure), nearest)
