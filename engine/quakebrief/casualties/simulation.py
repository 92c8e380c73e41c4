"""From a study to its casualties."""

from quakebrief.casualties.choice import Algorithm, parse_algorithm, plan_algorithms
from quakebrief.casualties.draws import draw_fields
from quakebrief.casualties.expectation import expect
from quakebrief.casualties.pieces import cut_pieces
from quakebrief.casualties.portfolio import build_portfolio
from quakebrief.casualties.results import Casualties, Workings
from quakebrief.core.blocks import Progress, stage
from quakebrief.core.defaults import DEFAULT_FIELDS, DEFAULT_SEED
from quakebrief.core.notices import distinct
from quakebrief.core.provenance import Provenance
from quakebrief.damage.grid import fit_grid
from quakebrief.damage.states import crossing_notices
from quakebrief.shaking.fields import Fields
from quakebrief.study.study import Study


def simulate_casualties(
    study: Study,
    *,
    algorithm: Algorithm = "auto",
    fields: int = DEFAULT_FIELDS,
    seed: int = DEFAULT_SEED,
    progress: Progress | None = None,
) -> Casualties:
    """Simulate the study's earthquake ``fields`` times, and count who is hurt in each.

    ``algorithm`` 1 draws every building and is exact; 2 draws each area from a normal and is much
    faster; "auto" takes 2 wherever it holds. ``progress`` is called with the share done.

    >>> from quakebrief import load_study
    >>> result = simulate_casualties(load_study("lima"), fields=100)
    >>> result.total.people, len(result.areas)
    (9569468, 50)
    """
    algorithm = parse_algorithm(algorithm)
    exposure, portfolio = study.require_exposure(), build_portfolio(study)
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
    crossings = map(crossing_notices, portfolio.typologies)
    return Casualties(
        study=study,
        provenance=_provenance(study, shaking, algorithm),
        warnings=distinct(shaking.warnings, plan.notices, *crossings, study.warnings, exposure.notices),
        workings=Workings(portfolio, shaking, expectation, plan, draws, pieces),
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
