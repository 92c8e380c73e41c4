"""Fitting a survey: three links for each class, their weights, and their weighted average."""

from dataclasses import dataclass, field

import numpy as np
from scipy.special import softmax

from quakebrief.core.arrays import Floats
from quakebrief.core.blocks import Progress, random_stream
from quakebrief.core.defaults import DEFAULT_SEED
from quakebrief.core.errors import InputError, suggest
from quakebrief.core.notices import Notice
from quakebrief.fragility import mcmc, quadrature
from quakebrief.fragility.likelihood import dispersion, is_separated, maximum_likelihood
from quakebrief.fragility.robust import RobustCurves, curve_grid
from quakebrief.fragility.step import LINKS, Posterior, Step
from quakebrief.study.surveys.survey import Counts, Survey

PRIORS = ("default", "computefrag")
METHODS = ("quadrature", "mcmc")
AVERAGE = "average"
_WORST_R_HAT, _FEWEST_DRAWS = 1.02, 400

Estimate = tuple[float, float] | None


@dataclass(frozen=True, eq=False)
class LinkFit:
    weight: float
    log_evidence: float
    curves: RobustCurves
    mle: list[Estimate]
    diagnostics: list[dict[str, float] | None]


@dataclass(frozen=True, eq=False)
class ClassFit:
    """One class. Curve i is for ``levels[i]`` or worse. If it could not be fitted, ``average`` is None."""

    counts: Counts
    warnings: tuple[Notice, ...]
    links: dict[str, LinkFit] = field(default_factory=dict)
    average: RobustCurves | None = None
    dispersion: float = 1.0

    @property
    def fitted(self) -> bool:
        return self.average is not None

    @property
    def levels(self) -> tuple[int, ...]:
        return self.counts.states[1:]

    def curves(self, link: str = AVERAGE) -> RobustCurves:
        if self.average is None:
            raise InputError("this class could not be fitted", self.warnings[0].text)
        return self.average if link == AVERAGE else self.links[_known(link, tuple(LINKS), "link")].curves


def fit_survey(
    survey: Survey,
    *,
    prior: str = "default",
    method: str = "quadrature",
    widen: bool = False,
    progress: Progress | None = None,
) -> dict[str, ClassFit]:
    """Fit every class. ``widen`` multiplies an overdispersed class's bands by the root of its dispersion."""
    prior, method = _known(prior, PRIORS, "prior"), _known(method, METHODS, "method")
    fits = {}
    for done, (name, counts) in enumerate(survey.classes.items(), 1):
        fits[name] = _fit_class(counts, survey.labels, prior, method, widen)
        if progress:
            progress(done / len(survey.classes))
    return fits


def _known(value: str, choices: tuple[str, ...], kind: str) -> str:
    if value.casefold() not in choices:
        raise InputError(f"is not a {kind}", suggest(value, choices), value=value)
    return value.casefold()


def _fit_class(counts: Counts, labels: dict[int, str], prior: str, method: str, widen: bool) -> ClassFit:
    if len(counts.states) < 2 or len(counts.im) < 2:
        same = "damage state" if len(counts.states) < 2 else "intensity"
        return ClassFit(
            counts,
            (
                Notice(
                    "caution",
                    f"It cannot be fitted: its {counts.buildings.sum():,.0f} buildings all have the same {same}.",
                ),
            ),
        )
    steps = [counts.step(index) for index in range(len(counts.states) - 1)]
    estimates = {name: [maximum_likelihood(*step, name) for step in steps] for name in LINKS}
    if prior == "computefrag" and any(None in each for each in estimates.values()):
        text = (
            "It cannot be fitted under computeFrag's prior, which needs a maximum-likelihood estimate: a "
            "step is separated. The default prior can fit it."
        )
        return ClassFit(counts, (Notice("caution", text),))
    posteriors = {
        name: [
            _posterior(Step(*step, link, mle if prior == "computefrag" else None), method)
            for step, mle in zip(steps, estimates[name], strict=True)
        ]
        for name, link in LINKS.items()
    }
    evidence = [sum(each.ln_evidence for each in posteriors[name]) for name in LINKS]
    weights, ln_im = softmax(evidence), curve_grid(counts.im)
    best = list(LINKS)[int(weights.argmax())]
    dispersions = np.maximum.accumulate(
        [dispersion(*step, best, mle) for step, mle in zip(steps, estimates[best], strict=True)]
    )
    widening = np.sqrt(dispersions) if widen else np.ones(len(steps))
    # Steps are independent, so a curve's moments are the products of its steps'.
    moments = np.array(
        [
            np.cumprod([each.moments(link, ln_im) for each in posteriors[name]], axis=0)
            for name, link in LINKS.items()
        ]
    )
    links = {
        name: LinkFit(
            float(weights[place]),
            evidence[place],
            RobustCurves.from_moments(ln_im, moments[place], widening),
            estimates[name],
            [each.diagnostics for each in posteriors[name]],
        )
        for place, name in enumerate(LINKS)
    }
    average = RobustCurves.from_moments(ln_im, np.tensordot(weights, moments, 1), widening)
    texts = (
        _about_states(counts, labels)
        + _about_steps(counts, labels, estimates[best], average)
        + _about_fit(links, dispersions, widen)
    )
    return ClassFit(
        counts, tuple(Notice("caution", text) for text in texts), links, average, float(dispersions[-1])
    )


def _posterior(step: Step, method: str) -> Posterior:
    return (
        quadrature.integrate(step)
        if method == "quadrature"
        else mcmc.sample(step, random_stream(DEFAULT_SEED, "mcmc"))
    )


def _about_states(counts: Counts, labels: dict[int, str]) -> list[str]:
    lowest, texts = counts.states[0], []
    if lowest > 0:
        texts.append(
            "There are no undamaged buildings, so the curves are for buildings that reach state "
            f"{labels[lowest]} at least, and overstate the damage to all buildings."
        )
    if missing := [
        labels.get(state, str(state))
        for state in range(lowest, min(max(labels), lowest + 30) + 1)
        if state not in counts.states
    ]:
        texts.append(
            f"States are missing: no building is in {', '.join(missing)}, so there is no curve for that."
        )
    return texts


def _about_steps(
    counts: Counts, labels: dict[int, str], estimates: list[Estimate], average: RobustCurves
) -> list[str]:
    texts, outside = [], []
    for index, (state, mle) in enumerate(zip(counts.states[1:], estimates, strict=True)):
        ln_im, further, stopped = counts.step(index)
        if is_separated(ln_im, further, stopped):
            texts.append(
                f"The step to state {labels[state]} is separated: one intensity divides the buildings "
                "that took it from the rest. Its steepness comes mostly from the prior."
            )
        if mle[1] < 0 if mle else np.average(ln_im, weights=further) < np.average(ln_im, weights=stopped):
            texts.append(
                f"The slope of the step to state {labels[state]} is negative: in these data it becomes "
                "rarer as the intensity rises. Check the order of the states."
            )
        median = average.summary(index)["median"]
        outside += (
            [labels[state]] if median is None or not counts.im.min() <= median <= counts.im.max() else []
        )
    if outside:
        texts.append(
            f"The median of state {', '.join(outside)} lies outside the data ({counts.im.min():.3g} to "
            f"{counts.im.max():.3g}), so it is an extrapolation."
        )
    return texts


def _about_fit(links: dict[str, LinkFit], dispersions: Floats, widen: bool) -> list[str]:
    texts = []
    if dispersions[-1] > 1:
        bands = (
            "The bands are widened to match"
            if widen
            else f"The bands are up to {np.sqrt(dispersions[-1]):.2g} times too narrow, and can be widened (--widen)"
        )
        texts.append(
            f"The data are overdispersed: groups differ {dispersions[-1]:,.0f} times as much as chance "
            f"allows. {bands}. The weights only pick the least bad link."
        )
    chains = [each for link in links.values() for each in link.diagnostics if each]
    if any(each["r_hat"] > _WORST_R_HAT or each["effective_draws"] < _FEWEST_DRAWS for each in chains):
        texts.append("The sampler has not converged for every step. Trust the quadrature instead.")
    return texts
