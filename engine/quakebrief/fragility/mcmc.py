"""A step's posterior by adaptive Metropolis-Hastings, as in Jalayer et al. (2023): a check on the quadrature.

A random walk finds the posterior. Each later stage proposes from a kernel density of the stage before.
"""

import math

import numpy as np
from scipy.special import logsumexp

from quakebrief.core import Floats
from quakebrief.fragility.step import Posterior, Step

_WALKERS = 32
_SWEEPS = 150
_CHAINS = 4
_STAGE_DRAWS = (300, 500, 2000)
_KERNELS = 100
_TAIL_FREEDOM = 4  # Kernels are Student's t, whose tails outlast the posterior's.


def sample(step: Step, random: np.random.Generator) -> Posterior:
    draws = _walk(step, random)
    for length in _STAGE_DRAWS:
        proposals, ln_proposal = _propose(draws, (_CHAINS, length), random)
        ln_ratio = step.ln_density(proposals[..., 0], proposals[..., 1]) - ln_proposal
        held = _metropolis_hastings(ln_ratio, random)[:, length // 10 :]
        chains = np.take_along_axis(proposals, held[..., None], axis=1)
        draws = chains.reshape(-1, 2)
    distinct, repeats = np.unique(draws, axis=0, return_counts=True)
    diagnostics = {
        "acceptance": float((np.diff(held) > 0).mean()),
        "r_hat": _r_hat(chains),
        "effective_draws": _effective_draws(chains),
    }
    # The last stage's proposals are also an importance sample of the evidence.
    ln_evidence = float(logsumexp(ln_ratio)) - math.log(ln_ratio.size)
    return Posterior(
        *step.coefficients(distinct[:, 0], distinct[:, 1]), repeats / len(draws), ln_evidence, diagnostics
    )


def _walk(step: Step, random: np.random.Generator) -> Floats:
    """Walkers step by the difference of two others, which tunes itself to any scale and slant."""
    slopes = step.slope_prior[0] + 0.2 * step.slope_prior[1] * random.standard_normal(_WALKERS)
    points = np.column_stack([random.standard_normal(_WALKERS), slopes])
    density = step.ln_density(*points.T)
    kept = []
    for _ in range(_SWEEPS):
        jumps = points[random.permutation(_WALKERS)] - points[random.permutation(_WALKERS)]
        moved = points + jumps * random.uniform(0.1, 1.2, (_WALKERS, 1))
        moved_density = step.ln_density(*moved.T)
        accepted = np.log(random.random(_WALKERS)) < moved_density - density
        points = np.where(accepted[:, None], moved, points)
        density = np.where(accepted, moved_density, density)
        kept.append(
            points[density > density.max() - 15]
        )  # A walker still on its way would bloat the kernels.
    return np.vstack(kept[-_SWEEPS // 3 :])


def _propose(draws: Floats, shape: tuple[int, int], random: np.random.Generator) -> tuple[Floats, Floats]:
    """Proposals, and the logarithm of their density."""
    factor = 0.45 * np.linalg.cholesky(np.cov(draws.T) + 1e-14 * np.eye(2))
    centres = draws[random.integers(len(draws), size=_KERNELS)] @ np.linalg.inv(factor).T
    noise = random.standard_normal((*shape, 2)) / np.sqrt(
        random.chisquare(_TAIL_FREEDOM, (*shape, 1)) / _TAIL_FREEDOM
    )
    white = centres[random.integers(_KERNELS, size=shape)] + noise
    squared = ((white[..., None, :] - centres) ** 2).sum(axis=-1)
    density = ((1 + squared / _TAIL_FREEDOM) ** (-_TAIL_FREEDOM / 2 - 1)).mean(axis=-1) / (
        2 * math.pi * np.linalg.det(factor)
    )
    return white @ factor.T, np.log(density)


def _metropolis_hastings(ln_ratio: Floats, random: np.random.Generator) -> np.ndarray:
    """Which proposal each chain holds at each turn. A refused proposal repeats the one before."""
    held = np.zeros(ln_ratio.shape, dtype=int)
    for chain, (ratios, hurdles) in enumerate(
        zip(ln_ratio.tolist(), np.log(random.random(ln_ratio.shape)).tolist(), strict=True)
    ):
        current = 0
        for turn, ratio in enumerate(ratios):
            current = turn if hurdles[turn] < ratio - ratios[current] else current
            held[chain, turn] = current
    return held


def _r_hat(chains: Floats) -> float:
    """Gelman and Rubin's ratio on split chains, for the worse parameter. It is 1 at convergence."""
    halves = chains.reshape(2 * len(chains), -1, 2)
    return float(
        np.sqrt(
            1 + halves.mean(axis=1).var(axis=0, ddof=1) / (halves.var(axis=1).mean(axis=0) + 1e-300)
        ).max()
    )


def _effective_draws(chains: Floats) -> float:
    """By batch means, for the worse parameter."""
    batches = chains.reshape(10 * len(chains), -1, 2)
    return float(
        (len(batches) * chains.var(axis=(0, 1)) / (batches.mean(axis=1).var(axis=0, ddof=1) + 1e-300)).min()
    )
