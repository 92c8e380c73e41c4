"""A step's maximum-likelihood estimate, and how well it fits."""

import warnings

import numpy as np
from scipy.special import chdtrc

from quakebrief.core import Floats
from quakebrief.fragility.step import LINKS
from quakebrief.study import Counts

_LEAST_GROUP = 5
_OVERDISPERSED = 2.0


def step_counts(counts: Counts, index: int) -> tuple[Floats, Floats, Floats]:
    """Of the buildings that reached a state: ln IM, how many went further, and how many stopped there."""
    further = counts.buildings[:, index + 1 :].sum(axis=1)
    stopped = counts.buildings[:, index]
    seen = further + stopped > 0
    return np.log(counts.im[seen]), further[seen], stopped[seen]


def is_separated(ln_im: Floats, further: Floats, stopped: Floats) -> bool:
    """Whether one intensity divides the two outcomes, in which case the likelihood has no maximum.

    >>> is_separated(np.array([0.0, 1.0]), np.array([0, 3]), np.array([4, 0]))
    True
    """
    went = ln_im[further > 0]
    stayed = ln_im[stopped > 0]
    return bool(stayed.max() <= went.min() or went.max() <= stayed.min())


def maximum_likelihood(
    ln_im: Floats, further: Floats, stopped: Floats, link: str
) -> tuple[float, float] | None:
    """(a0, a1) by statsmodels' binomial GLM; None under separation."""
    if is_separated(ln_im, further, stopped):
        return None
    from statsmodels.genmod import families  # Slow to import.
    from statsmodels.genmod.generalized_linear_model import GLM

    function = {
        "logit": families.links.Logit,
        "probit": families.links.Probit,
        "cloglog": families.links.CLogLog,
    }[link]
    design = np.column_stack([np.ones(len(ln_im)), ln_im])
    trials = further + stopped
    model = GLM(further / trials, design, family=families.Binomial(function()), var_weights=trials)
    with (
        warnings.catch_warnings(action="ignore"),
        np.errstate(all="ignore"),
    ):  # It overflows harmlessly far out on the curve.
        a0, a1 = model.fit(tol=1e-9, maxiter=200, wls_method="qr").params
    return (float(a0), float(a1)) if np.isfinite([a0, a1]).all() and abs(a1) < 1e6 else None


def dispersion(
    ln_im: Floats, further: Floats, stopped: Floats, link: str, mle: tuple[float, float] | None
) -> float:
    """Pearson's chi-square for each degree of freedom, where it is clearly above 1; else 1.

    It takes groups of buildings at one intensity: single buildings cannot be overdispersed.
    """
    trials = further + stopped
    if mle is None:
        return 1.0
    chance = LINKS[link].chance(mle[0] + mle[1] * ln_im)
    variance = trials * chance * (1 - chance)
    groups = (trials >= _LEAST_GROUP) & (variance > 0.5)
    freedom = int(groups.sum()) - 2
    statistic = float(((further - trials * chance)[groups] ** 2 / variance[groups]).sum())
    return (
        statistic / freedom
        if freedom > 0 and statistic > _OVERDISPERSED * freedom and chdtrc(freedom, statistic) < 0.001
        else 1.0
    )
