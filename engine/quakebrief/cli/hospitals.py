"""``quakebrief hospitals``"""

from quakebrief.casualties.simulation import simulate_casualties
from quakebrief.cli.output import print_basis, print_json, print_line, print_rows, print_table, progress_bar
from quakebrief.hospitals.region import Hospitals, Measures, simulate_hospitals
from quakebrief.presenting.casualties import earthquake_line
from quakebrief.presenting.hospitals import (
    LEFT_OUT,
    balance_row,
    hospital_headline,
    hospitals_record,
    untreated_change,
)
from quakebrief.presenting.numbers import number
from quakebrief.scenario.scenario import Scenario
from quakebrief.study.loading import load_study


def run(source: str, measures: Measures, fields: int, seed: int, preset: str | None, as_json: bool) -> None:
    study = Scenario(preset=preset).apply(load_study(source))
    with progress_bar("Simulating") as progress:
        result = simulate_hospitals(
            simulate_casualties(study, fields=fields, seed=seed, progress=progress), measures
        )
    if as_json:
        print_json(hospitals_record(result))
    else:
        _print_summary(result)


def _print_summary(result: Hospitals) -> None:
    study = result.casualties.study
    print_line(f"{study.name}. {earthquake_line(study)}.")
    print_line(hospital_headline(result), "bold")
    ranked = sorted(result.hospitals.items(), key=lambda item: -item[1].untreated.mean())
    rows = [
        {"Hospital": name, **balance_row(each)} for name, each in (("All, pooled", result.total), *ranked)
    ]
    print_rows("Medians, with the range of 9 in 10 simulations", rows)
    print_line(
        untreated_change(
            result.balance(False), result.balance(True), "Moving patients to hospitals with room"
        )
    )
    routes = [
        [f"{each.origin} to {each.destination}", f"{each.km:.0f}", number(each.mean_patients, places=1)]
        for each in result.transfers[:10]
    ]
    print_table("The main transfers", ["Route", "km", "Mean patients"], routes)
    print_table(
        "Field theatres",
        ["Beside", "Theatres"],
        [[name, str(count)] for name, count in result.field_theatres.items()],
    )
    print_basis(study, result.warnings, LEFT_OUT)
    print_line(str(result.provenance), "dim")
