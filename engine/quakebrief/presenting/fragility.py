"""Fitted and judged curves as rows and plain data."""

from collections.abc import Mapping
from dataclasses import asdict

import numpy as np

from quakebrief.fragility.collapse_curve import Beta
from quakebrief.fragility.experts import Judgement
from quakebrief.fragility.fit import AVERAGE, ClassFit
from quakebrief.fragility.vulnerability import Consequences, vulnerability
from quakebrief.presenting.records import Record, rows_of, texts
from quakebrief.study.surveys.survey import Survey

LINK_WORDS = {
    AVERAGE: "Weighted average",
    "logit": "Logistic (logit)",
    "probit": "Lognormal (probit)",
    "cloglog": "Weibull (cloglog)",
}


def parameter_rows(survey: Survey, fit: ClassFit, link: str = AVERAGE) -> list[dict[str, str]]:
    headings = {"median": "Median", "beta": "Spread (beta)", "beta_uf": "Doubt (beta UF)"}
    return [
        {
            "State or worse": survey.labels[state],
            **{
                headings[name]: "not reached" if value is None else f"{value:.3g}"
                for name, value in fit.curves(link).summary(index).items()
            },
        }
        for index, state in enumerate(fit.levels)
    ]


def fit_headline(survey: Survey, name: str, fit: ClassFit) -> str:
    subject = f"{fit.counts.buildings.sum():,.0f} buildings" + (
        f" of class {name}" if survey.layout.by else ""
    )
    if not fit.fitted:
        return f"The {subject} cannot be fitted."
    medians = [
        (state, median)
        for index, state in enumerate(fit.levels)
        if (median := fit.curves().summary(index)["median"])
        and fit.counts.im.min() <= median <= fit.counts.im.max()
    ]
    if not medians:
        return f"From {subject}: no damage state passes 50% within the range of the data."
    state, median = medians[-1]
    outcome = f'half reach damage "{survey.labels[state]}" or worse'
    return f"From {subject}: {outcome} when {survey.measure_name} is about {float(f'{median:.2g}'):,g}."


def fits_record(survey: Survey, fits: Mapping[str, ClassFit], consequences: Consequences | None) -> Record:
    return {
        "columns": asdict(survey.layout),
        "states": survey.labels,
        "classes": {name: _class(fit, consequences) for name, fit in fits.items()},
        "warnings": texts(survey.warnings)
        + [f"{name}: {notice}" for name, fit in fits.items() for notice in fit.warnings],
    }


def judgement_record(judgement: Judgement) -> Record:
    curves = {"curve": judgement.curve, "updated_curve": judgement.updated_curve}
    return {
        "intensities": {
            f"{level:g}": {
                "prior": _beta(belief.prior),
                "likelihood": belief.likelihood and asdict(belief.likelihood),
                "posterior": _beta(belief.posterior),
            }
            for level, belief in judgement.intensities.items()
        },
        **{name: curve and asdict(curve) for name, curve in curves.items()},
        "ems98": ranges_record(judgement.ems98),
        "warnings": texts(judgement.warnings),
    }


def belief_rows(judgement: Judgement) -> list[dict[str, str]]:
    rows = []
    for level, belief in judgement.intensities.items():
        row = {"Intensity": f"{level:g}"}
        for when, beta in (("before", belief.prior), ("after", belief.posterior)):
            row |= {
                f"Median {when}": f"{beta.median:.1%}" if beta else "",
                f"90% bound {when}": f"{beta.p90:.1%}" if beta else "",
            }
        rows.append(row)
    return rows


def ranges_record(ranges: Mapping[int, tuple[float, float]]) -> Record:
    return {str(level): {"low": low, "high": high} for level, (low, high) in ranges.items()}


def _beta(beta: Beta | None) -> Record | None:
    return {**asdict(beta), "mean": beta.mean, "median": beta.median, "p90": beta.p90} if beta else None


def _class(fit: ClassFit, consequences: Consequences | None) -> Record:
    record: Record = {
        "fitted": fit.fitted,
        "buildings": int(fit.counts.buildings.sum()),
        "states": fit.counts.states,
        "warnings": texts(fit.warnings),
    }
    if not fit.fitted:
        return record
    record["links"] = {
        name: {
            "weight": link.weight,
            "log_evidence": link.log_evidence,
            "levels": {
                state: {
                    **link.curves.summary(index),
                    "mle": mle and {"a0": mle[0], "a1": mle[1]},
                    "mcmc": link.diagnostics[index],
                }
                for index, (state, mle) in enumerate(zip(fit.levels, link.mle, strict=True))
            },
        }
        for name, link in fit.links.items()
    }
    record |= {
        "average": {"levels": {state: fit.curves().summary(index) for index, state in enumerate(fit.levels)}},
        "dispersion": fit.dispersion,
    }
    if consequences:
        levels = np.geomspace(fit.counts.im.min(), fit.counts.im.max(), 25)
        losses = {"im": levels, **vulnerability(fit.curves().at(levels), fit.counts.states, consequences)}
        record["vulnerability"] = rows_of({name: values.tolist() for name, values in losses.items()})
    return record
