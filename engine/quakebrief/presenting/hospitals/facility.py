"""One hospital against the shaking: its curves, and its weakest parts."""

import math
from collections.abc import Iterable
from dataclasses import asdict

import numpy as np

from quakebrief.casualties import percentile
from quakebrief.core import Floats, local_number, say, translated
from quakebrief.hospitals import FacilityCurves, Hospitals, Weakness
from quakebrief.presenting.casualties import is_calibrated
from quakebrief.presenting.hospitals.region import HOURS_A_DAY
from quakebrief.presenting.numbers import PLANNING_PERCENTILE, chance, number
from quakebrief.presenting.records import Record, rows_of, texts
from quakebrief.study import Facility


def weakness_rows(weakest: Iterable[Weakness]) -> list[dict[str, object]]:
    return [
        {
            say("Element"): translated(each.label),
            say("Chance it fails"): chance(each.failure),
            say("Operations a day won back by fixing it"): round(HOURS_A_DAY * each.gain, 1),
            say("With those above fixed too"): round(HOURS_A_DAY * each.gain_in_turn, 1),
        }
        for each in weakest
    ]


def typical_pga_g(result: Hospitals, row: int) -> float:
    return float(np.median(result.pga_g[row]))


def working_curves(curves: FacilityCurves, facility: Facility) -> dict[str, Floats]:
    """Shares against PGA, under their labels."""
    shares = {say("The hospital works"): curves.levels["survival"]}
    if theatres := len(facility.tree.theatres):
        shares[say("Theatres intact")] = curves.levels["mean_theatres"] / theatres
    return shares


def patient_curves(curves: FacilityCurves, result: Hospitals, name: str) -> dict[str, Floats]:
    """Patients against PGA, under their labels. Past earthquakes give a demand for this earthquake alone."""
    window = result.total.window_hours
    demand = {say("Need surgery"): curves.levels["mean_htd"]}
    if is_calibrated(result.casualties):
        planned = percentile(result.hospitals[name].htd, PLANNING_PERCENTILE)
        demand = {
            say("Operations to plan for, in this earthquake"): np.full(len(curves.levels["pga_g"]), planned)
        }
    return {**demand, say("Can treat in {hours:g} h", hours=window): curves.levels["mean_htc"] * window}


def level_rows(curves: FacilityCurves) -> list[dict[str, str]]:
    rows = []
    for level in rows_of(curves.levels):
        row = {
            say("Acceleration, g"): local_number(f"{level['pga_g']:g}"),
            say("Chance it works"): chance(level["survival"]),
            say("Intact theatres"): local_number(f"{level['mean_theatres']:.1f}"),
            say("Patients an hour"): local_number(f"{level['mean_htc']:.2f}"),
        }
        if not math.isnan(level["mean_htd"]):
            row[say("Need surgery")] = number(level["mean_htd"])
            row[say("Chance of shortfall")] = chance(level["shortfall"])
        rows.append(row)
    return rows


def annual_rate_sentences(curves: FacilityCurves) -> list[str]:
    rates = curves.annual_rate or {}
    sentences = []
    if (rate := rates.get("failure", 0)) > 0:
        sentences.append(
            say(
                "Annual rate of failure: {rate:.2g}, or once in {years} years.",
                rate=rate,
                years=number(1 / rate),
            )
        )
    if (rate := rates.get("shortfall", 0)) > 0:
        sentences.append(
            say(
                "Annual rate of shortfall: {rate:.2g}, or once in {years} years.",
                rate=rate,
                years=number(1 / rate),
            )
        )
    return sentences


def facility_record(curves: FacilityCurves) -> Record:
    return {
        "name": curves.name,
        "levels": rows_of(curves.levels),
        "annual_rate": curves.annual_rate,
        "weakest": [asdict(weakness) for weakness in curves.weakest],
        "weakest_at_g": curves.weakest_at_g,
        "parameters": curves.parameters,
        "warnings": texts(curves.warnings),
    }
