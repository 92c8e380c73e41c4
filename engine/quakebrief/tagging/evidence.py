"""The chances of each damage state, in the three ways of Luco et al. (2011), section 3.2."""

import numpy as np
from scipy.special import ndtr

from quakebrief.core import Floats, Fragility
from quakebrief.damage import state_probabilities
from quakebrief.study import ResidualCapacity
from quakebrief.tagging.findings import Findings

_DEVIATES = np.linspace(-6, 6, 81)
_SITES_AT_ONCE = 2000

# The paper gives no likelihood for a drift. Hazus gives the first of these; the rest are assumed.
_THRESHOLD_BETA = 0.4
_PEAK_ERROR = 0.15
_RESIDUAL_SCATTER = 0.8
_RESIDUAL_RESOLUTION = 0.001
_LEAST_SCATTER = 0.4
_LEAST_PRIOR = 1e-4  # Models and inspectors can be wrong, so neither may rule out what an instrument shows.


def chances_from_shaking(fragility: Fragility, ln_median: Floats, sigma: Floats) -> Floats:
    """Eqs. 3 and 4, by site and state. They are integrated numerically, so that any curve will do."""
    weights = np.exp(-(_DEVIATES**2) / 2)
    parts = np.array_split(ln_median[:, None] + sigma[:, None] * _DEVIATES, len(sigma) // _SITES_AT_ONCE + 1)
    return np.vstack([weights / weights.sum() @ state_probabilities(fragility, part) for part in parts])


def worse_of(chances: Floats) -> Floats:
    """The chances of the worst of several independent states. The first axis runs over them, the last by state.

    >>> worse_of(np.array([[0.5, 0.5], [0.5, 0.5]])).tolist()
    [0.25, 0.75]
    """
    if len(chances) == 1:
        return np.array(chances[0])
    no_worse = np.cumsum(chances, axis=-1).prod(axis=0)
    return np.asarray(np.diff(no_worse, axis=-1, prepend=0).clip(0))


def given_standing(chances: Floats, standing: int) -> Floats:
    """The chances of the standing states, for a building that has not collapsed."""
    upright = np.array(chances[..., :standing])
    upright[..., -1] += 1e-200  # Where collapse is certain, anything that stands is in the worst state.
    return np.asarray(upright / upright.sum(axis=-1, keepdims=True))


def chances_after(
    findings: Findings, prior: Floats, states: tuple[str, ...], capacity: ResidualCapacity
) -> Floats:
    """The chances of every state. An inspector's weights replace the prior, and drifts update either.

    The worst reading of the drifts counts, so that measuring one never clears what the other showed.
    """
    standing = len(capacity.ratios)
    likelihoods = _likelihoods(findings, capacity)
    if findings.weights:
        chances = np.array([findings.weights.get(state, 0.0) for state in states]) / sum(
            findings.weights.values()
        )
        if standing == 1:
            return chances
        # What an inspector puts on collapse bears on what still stands as its worst state does.
        seen = np.append(chances[: standing - 1], chances[standing - 1 :].sum())
        readings = [seen, *(_cautious_update(seen, each) for each in likelihoods)]
    elif likelihoods:
        shaken = np.maximum(given_standing(prior, standing), _LEAST_PRIOR)
        readings = [shaken * each / (shaken @ each) for each in likelihoods]
    else:
        return prior
    no_worse = np.cumsum(readings, axis=1).min(axis=0)
    return np.pad(np.diff(no_worse, prepend=0).clip(0), (0, len(states) - standing))


def _likelihoods(findings: Findings, capacity: ResidualCapacity) -> list[Floats]:
    """Of the drifts together, and of each alone; but a lean alone would only repeat the shaking's estimate."""
    if not capacity.drifts or not findings.drifts:
        return []
    peak, lean = findings.drifts.get("peak"), findings.drifts.get("residual")
    readings = [(peak, lean)]
    if peak is not None and lean is not None:
        readings.append((max(peak, lean), None))  # It swayed at least as far as it leans.
        readings += [(None, lean)] if findings.weights else []
    return [drift_likelihood(capacity.drifts, *each, capacity.residuals) for each in readings]


def _cautious_update(weights: Floats, likelihood: Floats) -> Floats:
    """Bayes' rule, at the worst that it gives for these weights or any milder ones, and never milder than they are.

    Plain Bayes would let a drift undo damage that was seen. It would also rate a building lower for looking
    worse: a large drift overrules "none" outright, but leaves "extensive" as it is.

    >>> _cautious_update(np.array([0.5, 0.5]), np.array([1.0, 3.0])).round(3).tolist()
    [0.25, 0.75]
    >>> _cautious_update(np.array([0.5, 0.5]), np.array([3.0, 1.0])).round(3).tolist()
    [0.5, 0.5]
    """
    or_worse = [1.0]
    for state in range(1, len(weights)):
        below, above = likelihood[:state], likelihood[state:]
        # Each weight moves to whichever state, no worse than its own, most favours this one being reached.
        against = weights[:state] @ np.minimum.accumulate(below) + _LEAST_PRIOR * below.sum()
        in_favour = weights[state:] @ np.maximum.accumulate(above) + _LEAST_PRIOR * above.sum()
        or_worse.append(max(in_favour / (in_favour + against), weights[state:].sum()))
    return np.asarray((-np.diff(or_worse, append=0)).clip(0))


def drift_likelihood(
    onsets: tuple[float, ...],
    peak: float | None,
    residual: float | None,
    derived: tuple[tuple[float, float], ...] = (),
) -> Floats:
    """How likely the readings are in each standing state, over the true peak drifts that the state allows."""
    drift = np.geomspace(onsets[0] / 10, 3 * onsets[-1], 400)
    reached = ndtr(np.log(drift / np.array(onsets)[:, None]) / _THRESHOLD_BETA)
    in_state = -np.diff(reached, axis=0, prepend=1, append=0)
    misfit = np.zeros(in_state.shape)
    if peak is not None:
        misfit += (np.log(peak / drift) / _PEAK_ERROR) ** 2
    if residual is not None:
        usual = residual_drift(drift, onsets[0])
        scatter = np.array(_RESIDUAL_SCATTER)
        if derived:
            shares, betas = np.transpose([(0, _RESIDUAL_SCATTER), *derived])[..., None]
            usual = shares * drift
            scatter = np.maximum(betas, _LEAST_SCATTER)
        # asinh is a logarithm for large drifts, and tolerates a reading of zero.
        expected = np.arcsinh(usual / _RESIDUAL_RESOLUTION)
        seen = np.arcsinh(residual / _RESIDUAL_RESOLUTION)
        misfit += ((seen - expected) / scatter) ** 2 + 2 * np.log(scatter)
    likelihood = (in_state * np.exp((misfit.min() - misfit) / 2)).sum(axis=1) / in_state.sum(axis=1)
    return np.asarray(np.maximum(likelihood, 1e-300))


def residual_drift(peak: Floats, at_yield: float) -> Floats:
    """FEMA P-58-1, section 5.4, as pelicun has it.

    >>> residual_drift(np.array([0.004, 0.015, 0.03]), 0.005).round(4).tolist()
    [0.0, 0.003, 0.015]
    """
    return np.where(peak < 4 * at_yield, 0.3 * np.maximum(peak - at_yield, 0), peak - 3 * at_yield)
