"""Experts' estimates of collapse, updated by what was seen in the field."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from quakebrief.core.arrays import Floats
from quakebrief.core.errors import InputError, refuse_if_any, suggest
from quakebrief.core.notices import Notice
from quakebrief.formats.bundled import bundled_table
from quakebrief.formats.columns import Column, NumberColumn
from quakebrief.formats.folders import DiskFolder
from quakebrief.formats.numbers import readings
from quakebrief.formats.tables import Table, read_table
from quakebrief.fragility.collapse_curve import (
    Beta,
    CollapseCurve,
    beta_spanning,
    fit_beta,
    fit_collapse_curve,
)
from quakebrief.fragility.ems98 import ems98_ranges
from quakebrief.study.surveys.states import ROMAN

_INTENSITY = Column("intensity", aliases=("mmi", "ems"))
EXPERT_COLUMNS = (
    Column("expert"),
    _INTENSITY,
    NumberColumn("collapse_probability", low=0, high=1, share=True),
)
OBSERVED_COLUMNS = (
    _INTENSITY,
    NumberColumn("collapse_fraction", optional=True, blanks=True, low=0, high=1, share=True),
    *(
        NumberColumn(name, optional=True, blanks=True, low=0, high=1e9, whole=True, count=True)
        for name in ("collapsed", "buildings")
    ),
)


@dataclass(frozen=True)
class Belief:
    """At one intensity. ``likelihood`` is the observations' own distribution."""

    prior: Beta | None
    likelihood: Beta | None = None

    @property
    def posterior(self) -> Beta | None:
        return self.prior + self.likelihood if self.prior and self.likelihood else self.prior


@dataclass(frozen=True, eq=False)
class Judgement:
    """``curve`` is fitted to the judgement alone, and ``updated_curve`` to the means after any observations."""

    points: dict[str, list[tuple[float, float]]]
    intensities: dict[float, Belief]
    curve: CollapseCurve | None
    updated_curve: CollapseCurve | None
    ems98: dict[int, tuple[float, float]]
    warnings: tuple[Notice, ...]


def library_entries() -> dict[str, str]:
    """Table 5's types, which pool several experts, and Table 4's single curves."""
    tables = (
        bundled_table(f"collapse/{name}.csv", "name", "label") for name in ("expert_spread", "expert_curves")
    )
    return {
        name: label
        for table in tables
        for name, label in zip(table.texts["name"], table.texts["label"], strict=True)
    }


def weigh_judgement(
    experts: str | Path | None = None,
    *,
    observed: Sequence[str | Path] = (),
    library: str | None = None,
    ems98: Mapping[str, float] | None = None,
    binomial: bool = False,
) -> Judgement:
    """Beliefs about collapse from a file of experts' estimates, or the library, or else an EMS-98 range.

    Each ``observed`` file updates them in turn. ``binomial`` uses its counts where it gives fractions too.
    """

    def table(path: str | Path, columns: Sequence[Column]) -> Table:
        return read_table(DiskFolder(Path(path).parent).read(Path(path).name), Path(path).name, columns)

    batches = [table(path, OBSERVED_COLUMNS) for path in observed]
    return judge(table(experts, EXPERT_COLUMNS) if experts else None, batches, library, ems98, binomial)


def judge(
    experts: Table | None,
    observed: Sequence[Table],
    library: str | None,
    ems98: Mapping[str, float] | None,
    binomial: bool,
) -> Judgement:
    if (experts and library) or not (experts or library or ems98):
        raise InputError(
            "there is no single source of judgement",
            "Give a file of experts or a library entry, or else an EMS-98 type.",
        )
    ranges, texts = ems98_ranges(ems98) if ems98 else {}, list[str]()
    points, priors, curve = (
        _from_experts(experts, texts) if experts else _from_library(library) if library else ({}, {}, None)
    )
    estimates = np.array([point for each in points.values() for point in each]).reshape(-1, 2).T
    means = {
        level: float(estimates[1][estimates[0] == level].mean()) for level in np.unique(estimates[0]).tolist()
    }
    for level, (low, high) in ranges.items():
        if level in means and not low <= means[level] <= high:
            texts.append(
                f"At intensity {level} the experts' mean, {means[level]:.1%}, lies outside the EMS-98 "
                f"range of {low:.1%} to {high:.1%}."
            )
        if level not in means and level not in priors and (spanning := beta_spanning(low, high)):
            priors[level] = spanning
            texts.append(
                "Where there are no experts, the EMS-98 range is the prior, taken to hold 9 chances in 10."
            )
    likelihoods = _likelihoods(observed, binomial, texts)
    beliefs = {
        level: Belief(priors.get(level), likelihoods.get(level))
        for level in sorted({*means, *priors, *likelihoods})
    }
    texts += [
        f"At intensity {level:g} there is no prior to update: it takes two experts who differ, or an EMS-98 range."
        for level in likelihoods
        if level not in priors
    ]
    before = {level: prior.mean for level, prior in priors.items()} | means
    after = before | {
        level: each.posterior.mean for level, each in beliefs.items() if each.likelihood and each.posterior
    }
    curve = curve or (fit_collapse_curve(*estimates) if len(means) >= 3 else _through(before))
    notices = [
        *(notice for table in (experts, *observed) if table for notice in table.notices),
        *(Notice("caution", text) for text in dict.fromkeys(texts)),
    ]
    return Judgement(
        points, beliefs, curve, _through(after) if after != before else curve, ranges, tuple(notices)
    )


Points = dict[str, list[tuple[float, float]]]


def _through(means: Mapping[float, float]) -> CollapseCurve | None:
    return fit_collapse_curve(np.array(list(means)), np.array(list(means.values())))


def _from_experts(table: Table, texts: list[str]) -> tuple[Points, dict[float, Beta], None]:
    levels, shares, points = _intensities(table), table.numbers["collapse_probability"], Points()
    for expert, level, share in zip(table.texts["expert"], levels.tolist(), shares.tolist(), strict=True):
        points.setdefault(expert, []).append((level, share))
    texts += [
        f"The estimates of {expert} fall as the intensity rises. Check their order."
        for expert, own in points.items()
        if (np.diff([share for _, share in sorted(own)]) < 0).any()
    ]
    fits = {
        level: _fitted(shares[levels == level], f"estimates at intensity {level:g}", texts)
        for level in np.unique(levels).tolist()
    }
    return points, {level: fit for level, fit in fits.items() if fit}, None


def _from_library(name: str) -> tuple[Points, dict[float, Beta], CollapseCurve | None]:
    if name not in library_entries():
        raise InputError("is not in the library", suggest(name, library_entries()), value=name)
    spread, curves = (
        bundled_table(f"collapse/{table}.csv", "name", "label")
        for table in ("expert_spread", "expert_curves")
    )
    if name in curves.texts["name"]:
        a, b, c = (float(values[curves.texts["name"].index(name)]) for values in curves.numbers.values())
        return {}, {}, CollapseCurve(a, b, c)
    rows = np.column_stack([spread.numbers[column] for column in ("intensity", "a", "b")])[
        np.array(spread.texts["name"]) == name
    ]
    return {}, {level: Beta(a, b) for level, a, b in rows.tolist()}, None


def _likelihoods(batches: Sequence[Table], binomial: bool, texts: list[str]) -> dict[float, Beta]:
    total: dict[float, Beta] = {}
    for table in batches:
        levels = _intensities(table)
        fraction, collapsed, buildings = (
            table.filled(name, np.nan) for name in ("collapse_fraction", "collapsed", "buildings")
        )
        by_counts = binomial or bool(np.isnan(fraction).any())
        unusable = ~(collapsed <= buildings) if by_counts else np.zeros(len(table), bool)
        cure = (
            "Give every row a collapse_fraction; or every row its collapsed and its buildings, the first no "
            "more than the second."
        )
        refuse_if_any(
            [
                table.problem(row, "intensity", "has no usable observation", cure)
                for row in np.flatnonzero(unusable).tolist()
            ]
        )
        for level in np.unique(levels).tolist():
            rows, where = levels == level, f"observations at intensity {level:g}"
            found = (
                Beta(float(collapsed[rows].sum()), float((buildings - collapsed)[rows].sum()))
                if by_counts
                else _fitted(fraction[rows], where, texts)
            )
            if found:
                total[level] = total.get(level, Beta(0, 0)) + found
            else:
                texts.append(
                    f"The {where} are not used: it takes two fractions that differ, or counts of buildings."
                )
    return total


def _fitted(shares: Floats, what: str, texts: list[str]) -> Beta | None:
    inside = shares[(shares > 0) & (shares < 1)]
    if len(inside) < len(shares) > 1:
        texts.append(
            f"{len(shares) - len(inside)} of the {what} are exactly 0 or 1, which a beta distribution "
            "cannot hold, so they are left out of it."
        )
    return fit_beta(inside)


def _intensities(table: Table) -> Floats:
    texts = table.texts["intensity"]
    levels = np.array(
        [
            ROMAN.index(text.casefold()) + 1 if text.casefold() in ROMAN else min(readings(text), default=0)
            for text in texts
        ],
        float,
    )
    cure = "Give 1 to 12, or I to XII."
    refuse_if_any(
        [
            table.problem(row, "intensity", "is not an intensity", cure)
            for row in np.flatnonzero((levels < 1) | (levels > 12)).tolist()
        ]
    )
    return levels
