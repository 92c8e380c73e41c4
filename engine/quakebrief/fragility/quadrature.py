"""A step's posterior and evidence by Gauss-Legendre quadrature: no sampling, so the same answer every time."""

from collections.abc import Callable

import numpy as np
from scipy.special import logsumexp

from quakebrief.core import Floats
from quakebrief.fragility.step import Posterior, Step

_SLOPES = np.polynomial.legendre.leggauss(48)
_LEVELS = np.polynomial.legendre.leggauss(40)
_PROBES = np.linspace(0, 1, 13)
_NEGLIGIBLE = 16.0  # In ln density, below the peak.
_LEAST_WEIGHT = 1e-10


def integrate(step: Step) -> Posterior:
    """The levels are bracketed afresh for each slope, which follows a ridge however it bends."""

    def level_bracket(slopes: Floats) -> tuple[Floats, Floats, Floats]:
        _, a1 = step.coefficients(np.zeros_like(slopes), slopes)
        # computeFrag's prior is on a0, which lies at ln IM = 0 and not at the data's centre.
        ln_im_reach = step.reach + abs(step.centre) if step.mle else step.reach
        reach = 40 + np.abs(a1) * ln_im_reach
        return _bracket(lambda levels: step.ln_density(levels, slopes[..., None]), -reach, reach)

    def profile(slopes: Floats) -> Floats:
        low, high, peak = level_bracket(slopes)
        return np.asarray(peak + np.log(high - low))

    centre, deviation = step.slope_prior
    low, high, _ = _bracket(profile, np.array(centre - 9 * deviation), np.array(centre + 9 * deviation))
    slopes, slope_weights = _nodes(_SLOPES, low, high)
    levels, level_weights = _nodes(_LEVELS, *level_bracket(slopes)[:2])
    ln_mass = step.ln_density(levels, slopes[:, None]) + np.log(level_weights * slope_weights[:, None])
    ln_evidence = float(logsumexp(ln_mass))
    weights = np.exp(ln_mass - ln_evidence)
    kept = weights > _LEAST_WEIGHT
    a0, a1 = step.coefficients(levels[kept], np.broadcast_to(slopes[:, None], levels.shape)[kept])
    return Posterior(a0, a1, weights[kept] / weights[kept].sum(), ln_evidence)


def _bracket(
    ln_density: Callable[[Floats], Floats], low: Floats, high: Floats
) -> tuple[Floats, Floats, Floats]:
    """Narrow each interval to where a function with one peak is not negligible. Gives the ends and the peak."""
    for _ in range(30):
        width = high - low
        values = ln_density(low[..., None] + width[..., None] * _PROBES)
        peak = values.max(axis=-1)
        matters = values >= peak[..., None] - _NEGLIGIBLE
        first = matters.argmax(axis=-1)
        last = len(_PROBES) - 1 - matters[..., ::-1].argmax(axis=-1)
        high = low + width * _PROBES[np.minimum(last + 1, len(_PROBES) - 1)]
        low = low + width * _PROBES[np.maximum(first - 1, 0)]
        if ((last - first >= 5) | (width < 1e-7)).all():
            break
    return low, np.maximum(high, low + 1e-12), peak


def _nodes(rule: tuple[Floats, Floats], low: Floats, high: Floats) -> tuple[Floats, Floats]:
    half = (high - low)[..., None] / 2
    return low[..., None] + half * (rule[0] + 1), half * rule[1]
