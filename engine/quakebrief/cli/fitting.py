"""``quakebrief fit``, ``experts`` and ``ems98``"""

from collections.abc import Sequence
from pathlib import Path

from quakebrief.cli.output import print_json, print_line, print_notices, print_rows, print_table, progress_bar
from quakebrief.formats.export import csv_bytes, write_file
from quakebrief.fragility import export
from quakebrief.fragility.ems98 import ems98_ranges, parse_memberships
from quakebrief.fragility.experts import Judgement
from quakebrief.fragility.fit import fit_survey
from quakebrief.fragility.vulnerability import parse_consequences
from quakebrief.presenting import fragility as words
from quakebrief.study.surveys.survey import Survey


def run_fit(
    survey: Survey,
    prior: str,
    method: str,
    widen: bool,
    losses: str | None,
    output: Path | None,
    as_json: bool,
) -> None:
    with progress_bar("Fitting") as progress:
        fits = fit_survey(survey, prior=prior, method=method, widen=widen, progress=progress)
    record = words.fits_record(survey, fits, parse_consequences(losses) if losses else None)
    if output:
        write_file(
            output,
            export.nrml(survey, fits)
            if output.suffix.lower() == ".xml"
            else csv_bytes(export.curves_table(survey, fits)),
        )
    if as_json:
        print_json(record)
        return
    print_line(f"Read with the {survey.layout}.")
    print_notices(survey.warnings)
    for name, fit in fits.items():
        print_line("\n" + words.fit_headline(survey, name, fit), "bold")
        if fit.fitted:
            weights = ", ".join(f"{link} {each.weight:.0%}" for link, each in fit.links.items())
            print_rows(f"Averaged over {weights}", words.parameter_rows(survey, fit))
        losses_by_level = record["classes"][name].get("vulnerability", [])[::4]
        print_rows(
            "Share of value lost",
            [{key: f"{value:.3g}" for key, value in row.items()} for row in losses_by_level],
        )
        print_notices(fit.warnings)


def run_experts(judgement: Judgement, as_json: bool) -> None:
    if as_json:
        print_json(words.judgement_record(judgement))
        return
    print_rows("The share that collapses, before and after the observations", words.belief_rows(judgement))
    curve = judgement.updated_curve
    fitted = "" if curve is None or curve.r2 is None else f", with R² {curve.r2:.3f}"
    print_line(
        f"Curve: {curve.A:.4g} × 10^({curve.B:.4g} / (I − {curve.C:.4g})){fitted}."
        if curve
        else "A curve takes three intensities."
    )
    print_notices(judgement.warnings)


def run_ems98(classes: Sequence[str], as_json: bool) -> None:
    memberships = parse_memberships(classes)
    ranges = ems98_ranges(memberships)
    if as_json:
        print_json({"memberships": memberships, "intensities": words.ranges_record(ranges), "warnings": []})
        return
    print_table(
        "The share that collapses",
        ["Intensity", "Low", "High"],
        [[str(level), f"{low:.2%}", f"{high:.2%}"] for level, (low, high) in ranges.items()],
    )
