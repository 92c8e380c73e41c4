"""A hazard curve, and the weights of the risk integral over it."""

from dataclasses import dataclass

import numpy as np

from quakebrief.core.arrays import Floats, freeze_arrays

_LN_STEP = 0.01


@dataclass(frozen=True, eq=False)
class HazardCurve:
    """How often each level in g is exceeded. It is a straight line between points on log-log axes."""

    levels: Floats
    rates: Floats

    def __post_init__(self) -> None:
        freeze_arrays(self)

    def occurrence(self) -> tuple[Floats, Floats]:
        """Values of ln IM, and how often shaking falls at each: the dλ of the risk integral.

        Shaking beyond the last level counts at that level.

        >>> ln_im, rate = HazardCurve(np.array([0.1, 1.0]), np.array([1e-2, 1e-4])).occurrence()
        >>> round(float(rate.sum()), 6)
        0.01
        """
        ln_levels = np.log(self.levels)
        edges = np.linspace(ln_levels[0], ln_levels[-1], int(np.ptp(ln_levels) / _LN_STEP) + 2)
        exceeded = np.exp(np.interp(edges, ln_levels, np.log(self.rates)))
        middles = (edges[1:] + edges[:-1]) / 2
        return np.append(middles, edges[-1]), -np.diff(exceeded, append=0)
