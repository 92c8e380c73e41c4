"""``quakebrief casualties``"""

from pathlib import Path

from quakebrief.casualties.choice import parse_algorithm
from quakebrief.casualties.results import Casualties
from quakebrief.casualties.simulation import simulate_casualties
from quakebrief.casualties.toll import Toll
from quakebrief.cli.output import print_basis, print_json, print_line, print_table, progress_bar
from quakebrief.formats.export import rows_csv, write_file
from quakebrief.presenting.casualties import (
    HEALTH,
    LEFT_OUT,
    algorithm_summary,
    casualty_headline,
    earthquake_line,
)
from quakebrief.presenting.exports import area_rows, areas_geojson
from quakebrief.presenting.numbers import Estimate, number
from quakebrief.presenting.records import casualty_record
from quakebrief.scenario.scenario import Scenario
from quakebrief.study.loading import load_study


def run(
    source: str,
    algorithm: str,
    fields: int,
    seed: int,
    preset: str | None,
    output: Path | None,
    as_json: bool,
) -> None:
    study = Scenario(preset=preset).apply(load_study(source))
    with progress_bar("Simulating") as progress:
        result = simulate_casualties(
            study, algorithm=parse_algorithm(algorithm), fields=fields, seed=seed, progress=progress
        )
    if output:
        rows = area_rows(result)
        write_file(
            output,
            areas_geojson(result)
            if output.suffix.lower().endswith("json")
            else rows_csv(list(rows[0]), (list(row.values()) for row in rows)),
        )
    if as_json:
        print_json(casualty_record(result))
    else:
        _print_summary(result)


def _print_summary(result: Casualties) -> None:
    print_line(f"{result.study.name}. {earthquake_line(result.study)}.")
    print_line(casualty_headline(result), "bold")
    print_table(
        f"Among {result.total.people:,} people indoors",
        ["", "Median", "Range (9 in 10)", "Mean", "Sampling error"],
        ([words.name, *_summary(result.total, health)] for health, words in HEALTH.items()),
    )
    ranked = sorted(result.areas.items(), key=lambda item: -item[1].mean["fatality"])
    print_table(
        "Deaths by area",
        ["Area", "Median", "Range (9 in 10)", "Mean", "Algorithm"],
        ([name, *_summary(area, "fatality")[:3], str(area.algorithm)] for name, area in ranked),
    )
    print_line(algorithm_summary(result))
    print_basis(result.study, result.warnings, LEFT_OUT)
    print_line(str(result.provenance), "dim")


def _summary(toll: Toll, health: str) -> list[str]:
    estimate = Estimate.of(toll.counts(health))
    return [estimate.figure, estimate.span, number(toll.mean[health]), number(toll.standard_error[health])]
