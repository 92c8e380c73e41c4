"""Algorithm 2: given a field, an area's casualties are close to multivariate normal (Eq. 22)."""

from functools import cache

import numpy as np
from scipy.special import ndtr

from quakebrief.core import Floats, Integers, lower_factor

_CLEAR_OF_ZERO = 5.0  # Deviations: beyond this a normal count is practically never negative.


def draw_normal(mean: Floats, covariance: Floats, people: Integers, random: np.random.Generator) -> Integers:
    """Whole counts, never negative and never more than ``people``, with severities on the last axis.

    Well above zero this is the paper's rounded normal. Near zero, clipping that normal would raise
    its mean, so the normal is first moved and widened until its clipped form has the right mean and
    variance, and is then rounded at random, which keeps the mean too.
    """
    deviation = np.sqrt(np.diagonal(covariance, axis1=-2, axis2=-1).clip(1e-60))
    standard = (
        np.einsum("...ij,...j->...i", lower_factor(covariance), random.standard_normal(mean.shape))
        / deviation
    )
    ratio = mean.clip(0) / deviation
    ln_ratios, shifts, deviations = _clipped_normal()
    near_zero = ratio < _CLEAR_OF_ZERO
    ln_ratio = np.log(ratio.clip(1e-300))
    shift = np.where(near_zero, np.interp(ln_ratio, ln_ratios, shifts), ratio)
    scale = deviation / np.where(near_zero, np.exp(np.interp(ln_ratio, ln_ratios, np.log(deviations))), 1.0)
    nudge = np.where(near_zero | (deviation < 1), random.random(mean.shape), 0.5)
    counts = np.floor((scale * (shift + standard)).clip(0) + nudge)
    return within_people(counts, people).astype(np.int64)


@cache
def _clipped_normal() -> tuple[Floats, Floats, Floats]:
    """For max(shift + Z, 0): ln(mean / deviation), the shift, and the deviation."""
    shift = np.linspace(-6.0, _CLEAR_OF_ZERO + 0.5, 2000)
    density = np.exp(-(shift**2) / 2) / np.sqrt(2 * np.pi)
    mean = shift * ndtr(shift) + density
    deviation = np.sqrt((shift**2 + 1) * ndtr(shift) + shift * density - mean**2)
    return np.log(mean / deviation), shift, deviation


def within_people(counts: Floats, people: Integers) -> Floats:
    """Cut the mildest severities first, in the rare draw that exceeds the people present."""
    worst_first = np.minimum(np.cumsum(counts[..., ::-1], axis=-1), people[..., None])
    return np.diff(worst_first, prepend=0)[..., ::-1]
