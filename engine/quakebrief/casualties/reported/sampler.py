"""Tempered sequential Monte Carlo (Del Moral, Doucet and Jasra 2006), from a standard normal prior.

A particle is some standard normals, and the prior field that supplies all the rest.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from quakebrief.core import Floats, Integers, Progress

LogLikelihood = Callable[[Floats, Integers], Floats]

_MOVES, _LAST_MOVES = 3, 6
_MOST_STAGES = 40
_BEST_ACCEPTED = 0.35


class Particles(NamedTuple):
    normals: Floats  # By direction and particle.
    parents: Integers
    log_likelihood: Floats

    def select(self, chosen: Integers) -> "Particles":
        return Particles(self.normals[:, chosen], self.parents[chosen], self.log_likelihood[chosen])


def sample(
    likelihood: LogLikelihood, normals: Floats, random: np.random.Generator, progress: Progress | None = None
) -> Particles:
    """From one particle of the prior for each of its fields."""
    parents = np.arange(normals.shape[1])
    particles = Particles(normals, parents, likelihood(normals, parents))
    power, stride = 0.0, 0.9
    for stage in range(_MOST_STAGES):
        step = _step(particles.log_likelihood, 1 - power) if stage < _MOST_STAGES - 1 else 1 - power
        power += step
        particles = particles.select(_resampled(_weights(step * particles.log_likelihood), random))
        is_last = power > 1 - 1e-9
        for _ in range(_LAST_MOVES if is_last else _MOVES):
            particles, accepted = _moved(particles, likelihood, power, stride, random)
            stride = min(stride * float(np.exp(accepted - _BEST_ACCEPTED)), 1.0)
        if progress:
            progress(power**0.25)
        if is_last:
            break
    return particles.select(random.permutation(len(parents)))


def _weights(logarithms: Floats) -> Floats:
    weights = np.exp(logarithms - logarithms.max())
    return np.asarray(weights / weights.sum())


def _step(log_likelihood: Floats, most: float) -> float:
    """The largest rise in the likelihood's power that keeps half of the particles effective."""
    steps = most * np.geomspace(1, 1e-7, 120)
    enough = (1 / (_weights(step * log_likelihood) ** 2).sum() >= len(log_likelihood) / 2 for step in steps)
    return float(next((step for step, is_enough in zip(steps, enough, strict=True) if is_enough), steps[-1]))


def _resampled(weights: Floats, random: np.random.Generator) -> Integers:
    marks = (random.random() + np.arange(len(weights))) / len(weights)
    return np.minimum(np.searchsorted(weights.cumsum(), marks), len(weights) - 1)


def _moved(
    particles: Particles, likelihood: LogLikelihood, power: float, stride: float, random: np.random.Generator
) -> tuple[Particles, float]:
    """One Metropolis move, and the share accepted.

    It is Crank and Nicolson's, about the normal that the particles now make. Half also try another prior field.
    """
    normals, parents, before = particles
    centre = normals.mean(axis=1, keepdims=True)
    factor = np.linalg.cholesky(np.atleast_2d(np.cov(normals)) + 1e-9 * np.eye(len(normals)))
    own = np.linalg.solve(factor, normals - centre)
    tried = np.sqrt(1 - stride**2) * own + stride * random.standard_normal(own.shape)
    proposed = centre + factor @ tried
    others = np.where(
        random.random(len(parents)) < 0.5, random.integers(len(parents), size=len(parents)), parents
    )
    after = likelihood(proposed, others)
    ratio = power * (after - before) + (normals**2 - proposed**2 + tried**2 - own**2).sum(axis=0) / 2
    taken = np.log(random.random(len(parents))) < ratio
    moved = Particles(
        np.where(taken, proposed, normals), np.where(taken, others, parents), np.where(taken, after, before)
    )
    return moved, float(taken.mean())
