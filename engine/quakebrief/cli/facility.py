"""``quakebrief facility``"""

import math

from quakebrief.cli.output import print_json, print_line, print_notices, print_rows, print_table
from quakebrief.hospitals.curves import FacilityCurves, assess_facility
from quakebrief.presenting.hospitals import facility_record
from quakebrief.presenting.numbers import chance, number
from quakebrief.presenting.records import rows_of
from quakebrief.study.hospitals.facility import load_facility
from quakebrief.study.loading import load_study


def run(
    file: str, source: str | None, time_of_day: str, pga_g: float | None, seed: int, as_json: bool
) -> None:
    study = load_study(source) if source else None
    curves = assess_facility(
        load_facility(file), study=study, time_of_day=time_of_day, pga_g=pga_g, seed=seed
    )
    if as_json:
        print_json(facility_record(curves))
    else:
        _print_summary(curves)


def _print_summary(curves: FacilityCurves) -> None:
    levels = rows_of({name: values.tolist() for name, values in curves.levels.items()})
    print_rows(f"{curves.name}: means against peak ground acceleration", list(map(_level, levels)))
    for name, rate in (curves.annual_rate or {}).items():
        if rate > 0:
            print_line(f"Annual rate of {name}: {rate:.2g}, or once in {number(1 / rate)} years.")
    print_table(
        f"Operations a day that fixing each would win back, at {curves.weakest_at_g:g} g",
        ["Element", "Fails", "Alone", "With those above"],
        [
            [each.label, chance(each.failure), f"{24 * each.gain:.1f}", f"{24 * each.gain_in_turn:.1f}"]
            for each in curves.weakest
        ],
    )
    print_notices(curves.warnings)


def _level(level: dict[str, float]) -> dict[str, str]:
    row = {
        "PGA, g": f"{level['pga_g']:g}",
        "Chance it works": chance(level["survival"]),
        "Intact theatres": f"{level['mean_theatres']:.1f}",
        "Patients an hour (HTC)": f"{level['mean_htc']:.2f}",
    }
    if not math.isnan(level["mean_htd"]):
        row |= {
            "Need surgery (HTD)": number(level["mean_htd"]),
            "Chance of shortfall": chance(level["shortfall"]),
        }
    return row
