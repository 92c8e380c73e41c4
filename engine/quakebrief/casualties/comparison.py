"""A what-if against its baseline, field by field."""

from quakebrief.casualties.results import Casualties
from quakebrief.core.arrays import Floats
from quakebrief.core.errors import InputError
from quakebrief.study.typologies import SEVERITIES


def casualty_change(baseline: Casualties, what_if: Casualties) -> dict[str, Floats]:
    """For each severity, the what-if's expected casualties less the baseline's, in each field.

    The two runs share their residuals, so each pair differs only by what was changed. Expected
    counts are compared because the luck of single buildings would blur that difference.
    """
    runs = [
        (run.provenance.seed, run.provenance.fields, run.provenance.spatial_correlation)
        for run in (baseline, what_if)
    ]
    if runs[0] != runs[1]:
        raise InputError(
            "these results cannot be paired",
            "Simulate both with the same seed, number of fields and correlation model.",
        )
    change = what_if.workings.draws.expected - baseline.workings.draws.expected
    return dict(zip(SEVERITIES, change.T, strict=True))
