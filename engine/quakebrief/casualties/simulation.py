"""From a study to its casualties."""

from dataclasses import replace

import numpy as np

from quakebrief.casualties.calibrated.draws import draw_calibrated
from quakebrief.casualties.calibrated.model import Calibrated
from quakebrief.casualties.choice import (
    Algorithm,
    parse_algorithm,
    parse_calibration,
    plan_algorithms,
    plan_calibrated,
)
from quakebrief.casualties.draws import draw_fields
from quakebrief.casualties.expectation import expect
from quakebrief.casualties.pieces import cut_pieces
from quakebrief.casualties.portfolio import Portfolio, build_portfolio
from quakebrief.casualties.reported.updating import agreeing, update
from quakebrief.casualties.results import Casualties, Workings
from quakebrief.core import (
    DEFAULT_FIELDS,
    DEFAULT_SEED,
    IntensityMeasure,
    Progress,
    Provenance,
    stage,
    sum_by,
)
from quakebrief.damage import Grid, crossing_notices, fit_grid
from quakebrief.shaking import Fields
from quakebrief.study import Study

Grids = dict[IntensityMeasure, Grid]


def simulate_casualties(
    study: Study,
    *,
    algorithm: Algorithm = "auto",
    fields: int = DEFAULT_FIELDS,
    seed: int = DEFAULT_SEED,
    calibration: str | None = None,
    progress: Progress | None = None,
) -> Casualties:
    """Simulate the study's earthquake many times, and count who is hurt in each (Ceferino et al. 2018).

    Parameters
    ----------
    study : Study
        With an exposure, and an earthquake or a file of shaking.
    algorithm : "auto", 1 or 2
        1 draws every building and is exact. 2 draws each area from a normal and is much faster, but its
        ranges are wrong where few are hurt. Keep "auto", which takes 2 only where it holds.
    fields : int
        How many simulations, from 2 to 200,000. The time grows in step, and the sampling error falls with the
        root. 250 is enough to explore; take several thousand for a steady 95th percentile.
    seed : int
        The same seed gives the same numbers. Keep it alike between a what-if and its baseline.
    calibration : "none" or "history", optional
        "none" is the paper's engineering model, whose range leaves out its own error. "history" follows past
        earthquakes' tolls, and its range is far wider. By default, the study's own.
    progress : callable, optional
        Called with the share done, from 0 to 1.

    Returns
    -------
    Casualties
        ``total``, and ``areas`` by name, count people in the states ``noninjured``, ``severity_1`` (first aid),
        ``severity_2`` (hospital), ``severity_3`` (life at risk) and ``fatality``. Report a ``percentile`` with
        its range, since a few terrible simulations pull the ``mean`` up. ``damage`` is in buildings.

    Examples
    --------
    >>> from quakebrief import load_study
    >>> result = simulate_casualties(load_study("lima"), fields=100)
    >>> result.total.people, len(result.areas)
    (9569468, 50)
    """
    algorithm = parse_algorithm(algorithm)
    calibration = parse_calibration(calibration or study.settings.casualties.calibration)
    portfolio = build_portfolio(study)
    members = portfolio.typologies_by_measure()
    shaking = Fields(study, members, fields, seed)
    grids = {
        measure: fit_grid(
            shaking.medians[measure],
            [portfolio.typologies[index].fragility for index in indices],
            shaking.ln_range(measure),
        )
        for measure, indices in members.items()
    }
    is_calibrated = calibration == "history" and not study.gives_damage_only
    model = Calibrated(study, portfolio, shaking, grids) if is_calibrated else None
    updating = None
    if study.reports:
        updating = update(study, portfolio, shaking, grids, model, stage(progress, 0.0, 0.7))
        shaking, progress = updating.fields, stage(progress, 0.7, 1.0)
    if model:
        model.updated_errors = updating.errors if updating else None
        workings = _calibrated(study, portfolio, shaking, model, algorithm, progress)
    else:
        workings = _engineered(study, portfolio, shaking, grids, algorithm, progress)
    if updating:
        draws = agreeing(workings.draws, updating, portfolio, workings.pieces)
        workings = replace(workings, draws=draws, updating=updating)
    crossings = [notice for typology in portfolio.typologies for notice in crossing_notices(typology)]
    return Casualties(
        study=study,
        provenance=_provenance(study, shaking, algorithm, calibration),
        workings=workings,
        notices=tuple(crossings),
    )


def _engineered(
    study: Study,
    portfolio: Portfolio,
    shaking: Fields,
    grids: Grids,
    algorithm: Algorithm,
    progress: Progress | None,
) -> Workings:
    expectation = expect(portfolio, shaking, grids, stage(progress, 0.0, 0.2))
    plan = plan_algorithms(portfolio, expectation.casualties, len(portfolio.exposure.areas), algorithm)
    pieces = cut_pieces(study, portfolio)
    draws = draw_fields(portfolio, pieces.of_row, plan.direct, shaking, grids, stage(progress, 0.2, 1.0))
    return Workings(portfolio, shaking, expectation, plan, draws, pieces, grids)


def _calibrated(
    study: Study,
    portfolio: Portfolio,
    shaking: Fields,
    model: Calibrated,
    algorithm: Algorithm,
    progress: Progress | None,
) -> Workings:
    expectation = expect(model.portfolio, shaking, model.grids, stage(progress, 0.0, 0.2))
    pieces = cut_pieces(study, portfolio)
    draws, lethal, standing = draw_calibrated(
        model, pieces.of_row, shaking, algorithm, stage(progress, 0.2, 1.0)
    )
    # A piece's casualties in standing buildings are shared among its rows as the engineering model shares them.
    unscaled = np.maximum(sum_by(pieces.of_row, expectation.casualties, len(standing)), 1e-300)
    by_row = lethal + expectation.casualties / unscaled[pieces.of_row] * standing[pieces.of_row]
    plan = plan_calibrated(portfolio, len(portfolio.exposure.areas), algorithm)
    return Workings(
        portfolio, shaking, replace(expectation, casualties=by_row), plan, draws, pieces, model.grids, model
    )


def _provenance(study: Study, shaking: Fields, algorithm: Algorithm, calibration: str) -> Provenance:
    return Provenance(
        study=study.name,
        fingerprint=study.fingerprint,
        shaking=next(iter(shaking.medians.values())).source,
        spatial_correlation=study.settings.shaking.spatial_correlation,
        time_of_day=study.settings.time_of_day,
        algorithm=str(algorithm),
        fields=shaking.count,
        seed=shaking.seed,
        calibration=calibration,
    )
