"""How far each simulated earthquake departs from the usual one, in what it does to people."""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from quakebrief.casualties.calibrated.terms import chosen, fitted
from quakebrief.core import BLOCK_FIELDS, Flags, Floats, Integers, random_stream


class Errors(NamedTuple):
    """By field. ``offset`` is a standard normal, and the last two are factors."""

    follows_pager: Flags
    offset: Floats
    lethality: Floats
    injuries: Floats

    def select(self, fields: slice | Integers) -> "Errors":
        return Errors(
            self.follows_pager[fields], self.offset[fields], self.lethality[fields], self.injuries[fields]
        )


def block_errors(seed: int, block: int) -> Errors:
    """They depend on nothing but the seed, so a what-if and its baseline share them."""
    terms = chosen()
    random = random_stream(seed, "history", block)
    follows_pager = np.diff(np.floor(terms.pager_share * np.arange(BLOCK_FIELDS + 1))) > 0
    normals = np.zeros((3, BLOCK_FIELDS))
    for view in (follows_pager, ~follows_pager):
        # One draw from each equal slice of the normal, since the far tail decides the mean.
        slices = random.permuted(np.tile(np.arange(view.sum()), (3, 1)), axis=1)
        normals[:, view] = ndtri((slices + random.uniform(1e-9, 1 - 1e-9, slices.shape)) / view.sum())
    return errors_from(follows_pager, normals)


def errors_from(follows_pager: Flags, normals: Floats) -> Errors:
    """From three standard normals a field."""
    terms = chosen()
    lethality_sigma = math.sqrt(terms.lethality_sigma**2 - terms.patchiness_sigma**2)
    offset, lethality, injuries = normals
    return Errors(
        follows_pager, offset, np.exp(lethality_sigma * lethality), np.exp(fitted().injury_sigma * injuries)
    )
