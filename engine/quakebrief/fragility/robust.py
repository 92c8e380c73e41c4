"""Robust curves: the posterior mean of each exceedance curve, with its deviation and summaries."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, ndtri

from quakebrief.core import Floats

_FARTHEST = 5.0  # In ln IM beyond the data: no summary is sought further out.


def curve_grid(im: Floats) -> Floats:
    """Values of ln IM: close together over the data, and sparser beyond."""
    low, high = np.log([im.min(), im.max()]) + np.array([-0.5, 0.5])
    beyond = np.geomspace(0.05, _FARTHEST - 0.5, 30)
    return np.concatenate([low - beyond[::-1], np.linspace(low, high, 140), high + beyond])


@dataclass(frozen=True, eq=False)
class RobustCurves:
    """By level (a state or worse), then by ``ln_im``. The band is one ``sd`` either side of the ``mean``."""

    ln_im: Floats
    mean: Floats
    sd: Floats

    @classmethod
    def from_moments(cls, ln_im: Floats, moments: Floats, widening: Floats) -> "RobustCurves":
        mean = moments[:, 0].clip(0, 1)
        square = moments[:, 1]
        return cls(ln_im, mean, np.sqrt((square - mean**2).clip(0)) * widening[:, None])

    def at(self, im: Floats) -> Floats:
        """The mean curves at any intensities."""
        return np.array([ndtr(np.interp(np.log(im), self.ln_im, _probit(curve))) for curve in self.mean])

    def sd_at(self, im: Floats) -> Floats:
        """The bands' half widths at any intensities."""
        return np.array([np.interp(np.log(im), self.ln_im, sd) for sd in self.sd])

    def summary(self, level: int) -> dict[str, float | None]:
        """The median; beta, from the 16% and 84% points; and beta_UF, from where the band's edges pass 50%."""
        mean = self.mean[level]
        sd = self.sd[level]
        median = self._crossing(mean, 0)
        low = self._crossing(mean, -1)
        high = self._crossing(mean, 1)
        early = self._crossing(mean + sd, 0)
        late = self._crossing(mean - sd, 0)
        values = {"median": np.exp(median), "beta": (high - low) / 2, "beta_uf": (late - early) / 2}
        return {name: None if np.isnan(value) else float(value) for name, value in values.items()}

    def _crossing(self, curve: Floats, deviate: float) -> float:
        """Where a curve last rises through a chance; NaN if it never does."""
        z = _probit(curve) - deviate
        rises = np.flatnonzero((z[:-1] < 0) & (z[1:] >= 0))
        return float(np.interp(0, z[rises[-1] :][:2], self.ln_im[rises[-1] :][:2])) if len(rises) else np.nan


def _probit(chance: Floats) -> Floats:
    """Curves are nearly straight in it, so it interpolates well."""
    return np.asarray(ndtri(chance.clip(1e-15, 1 - 1e-15)))
