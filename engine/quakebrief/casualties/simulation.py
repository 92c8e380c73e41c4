"""From a study to its casualties."""

from quakebrief.casualties.choice import Algorithm, parse_algorithm, plan_algorithms
from quakebrief.casualties.draws import draw_fields
from quakebrief.casualties.expectation import expect
from quakebrief.casualties.pieces import cut_pieces
from quakebrief.casualties.portfolio import build_portfolio
from quakebrief.casualties.results import Casualties, Workings
from quakebrief.core import DEFAULT_FIELDS, DEFAULT_SEED, Progress, Provenance, stage
from quakebrief.damage import crossing_notices, fit_grid
from quakebrief.shaking import Fields
from quakebrief.study import Study


def simulate_casualties(
    study: Study,
    *,
    algorithm: Algorithm = "auto",
    fields: int = DEFAULT_FIELDS,
    seed: int = DEFAULT_SEED,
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
    exposure = study.require_exposure()
    portfolio = build_portfolio(study)
    members = portfolio.typologies_by_measure()
    shaking = Fields(study, members, fields, seed)
    grids = {
        measure: fit_grid(
            shaking.medians[measure], [portfolio.typologies[index].fragility for index in indices]
        )
        for measure, indices in members.items()
    }
    expectation = expect(portfolio, shaking, grids, stage(progress, 0.0, 0.2))
    plan = plan_algorithms(portfolio, expectation.casualties, len(exposure.areas), algorithm)
    pieces = cut_pieces(study, portfolio)
    draws = draw_fields(portfolio, pieces.of_row, plan.direct, shaking, grids, stage(progress, 0.2, 1.0))
    crossings = [notice for typology in portfolio.typologies for notice in crossing_notices(typology)]
    return Casualties(
        study=study,
        provenance=_provenance(study, shaking, algorithm),
        workings=Workings(portfolio, shaking, expectation, plan, draws, pieces),
        notices=tuple(crossings),
    )


def _provenance(study: Study, shaking: Fields, algorithm: Algorithm) -> Provenance:
    return Provenance(
        study=study.name,
        fingerprint=study.fingerprint,
        shaking=next(iter(shaking.medians.values())).source,
        spatial_correlation=study.settings.shaking.spatial_correlation,
        time_of_day=study.settings.time_of_day,
        algorithm=str(algorithm),
        fields=shaking.count,
        seed=shaking.seed,
    )
