"""The chances of each damage state, in the three ways of Luco et al. (2011), section 3.2."""

import numpy as np
from scipy.special import ndtr

from quakebrief.core import Floats, Fragility, InputError, standing_states
from quakebrief.damage import state_probabilities
from quakebrief.study import Inspection, ResidualCapacity, Typology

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


def chances_after(
    inspection: Inspection, prior: Floats, typology: Typology, capacity: ResidualCapacity
) -> Floats:
    """Chances of the standing states. An inspector's weights replace the prior, and a drift then updates it."""
    states = standing_states(typology.fragility)
    chances = prior
    if unknown := [state for state in inspection.weights if state not in states]:
        raise InputError(
            f"is not a standing state of {typology.name}",
            f"Its states are {', '.join(states)}.",
            value=unknown[0],
        )
    if inspection.weights:
        chances = np.array([inspection.weights.get(state, 0.0) for state in states])
    if inspection.peak_drift is not None or inspection.residual_drift is not None:
        if not capacity.drifts:
            raise InputError(
                f"a drift cannot be used for {typology.name}",
                "Give each state's drift in the residual_capacity table.",
            )
        chances = np.maximum(chances, _LEAST_PRIOR)
        chances = chances * drift_likelihood(
            capacity.drifts, inspection.peak_drift, inspection.residual_drift, capacity.residuals
        )
    return np.asarray(chances / chances.sum())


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
