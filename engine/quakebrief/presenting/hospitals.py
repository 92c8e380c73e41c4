"""Hospital results in words and as plain data."""

import math
from dataclasses import asdict

import numpy as np

from quakebrief.casualties.toll import percentile
from quakebrief.hospitals.balance import Balance
from quakebrief.hospitals.curves import FacilityCurves
from quakebrief.hospitals.region import Hospitals, Measures
from quakebrief.presenting.casualties import gain_words
from quakebrief.presenting.numbers import Estimate, about_duration, chance, duration, duration_span
from quakebrief.presenting.records import PERCENTILES, Record, rows_of, texts

LEFT_OUT = (
    "repairs, blocked roads, supplies running out, staff who are hurt, everyday patients, help from elsewhere, "
    "and patients who die waiting"
)
_SAMPLED = ("theatres", "usable_theatres", "htc", "htd", "untreated", "hours_to_clear")


def hospital_headline(result: Hospitals) -> str:
    total = result.total
    demand, treated = Estimate.of(total.htd), Estimate.of(total.treated)
    if demand.middle == 0:
        return (
            f"Most likely nobody needs surgery (range {demand.span}); the chance of a shortfall is "
            f"{chance(total.shortfall)}."
        )
    hours = percentile(total.hours_to_clear, 50)
    clearing = (
        "never clears, because no theatre works"
        if math.isinf(hours)
        else f"clears in {about_duration(hours)} at best, with all theatres shared"
    )
    able = treated.about if treated.middle else "none"
    return (
        f"{demand.about.capitalize()} need surgery, and {able} can be treated in {total.window_hours:g} "
        f"hours. The queue {clearing}."
    )


def measures_words(measures: Measures) -> list[str]:
    theatres = f"adding {measures.field_theatres} field theatre{'s' * (measures.field_theatres != 1)}"
    chosen = {
        "anchoring the equipment": measures.anchor,
        "improving the emergency plans": measures.improve_plans,
        theatres: measures.field_theatres,
        "allowing transfers": measures.transfers,
    }
    return [words for words, on in chosen.items() if on]


def untreated_change(before: Balance, after: Balance, cause: str) -> str:
    change = after.untreated - before.untreated
    if np.abs(change).max() < 0.5:
        return f"{cause} makes no difference to the number left untreated."
    fewer, amount, span = gain_words(change)
    return f"{cause} leaves {amount} {'fewer' if fewer else 'more'} untreated ({span})."


def balance_row(balance: Balance) -> dict[str, str]:
    """Medians with their ranges, for a table."""
    return {
        "Chance it works": chance(balance.survival),
        "Need surgery": Estimate.of(balance.htd).with_span,
        "Usable theatres": Estimate.of(balance.usable_theatres).with_span,
        "Operations a day": Estimate.of(24 * balance.htc).with_span,
        "Chance of shortfall": chance(balance.shortfall),
        "Left untreated": Estimate.of(balance.untreated).with_span,
        "Queue clears in": (
            f"{duration(percentile(balance.hours_to_clear, 50))} "
            f"({duration_span(Estimate.of(balance.hours_to_clear))})"
        ),
    }


def balance_means(balance: Balance) -> dict[str, float]:
    means = {f"mean_{name}": float(getattr(balance, name).mean()) for name in _SAMPLED[:-1]}
    return {
        "survival": balance.survival,
        **means,
        "mean_htd": balance.mean_htd,
        "shortfall": balance.shortfall,
    }


def hospitals_record(result: Hospitals) -> Record:
    hours = np.linspace(0, result.total.window_hours, min(math.ceil(result.total.window_hours), 240) + 1)
    ways = {"nearest": result.balance(with_transfers=False), "transfers": result.balance(with_transfers=True)}
    return {
        "total": _balance(result.total),
        "hospitals": {name: _balance(balance) for name, balance in result.hospitals.items()},
        "window_hours": result.total.window_hours,
        "backlog": {
            "hours": hours.tolist(),
            **{way: each.backlog(hours).mean(axis=1).tolist() for way, each in ways.items()},
        },
        "mean_untreated": {way: float(each.untreated.mean()) for way, each in ways.items()},
        "transfers": [asdict(transfer) for transfer in result.transfers],
        "field_theatres": result.field_theatres,
        "measures": asdict(result.measures),
        "warnings": texts(result.warnings),
        "provenance": asdict(result.provenance),
    }


def facility_record(curves: FacilityCurves) -> Record:
    return {
        "name": curves.name,
        "levels": rows_of({name: values.tolist() for name, values in curves.levels.items()}),
        "annual_rate": curves.annual_rate,
        "weakest": [asdict(weakness) for weakness in curves.weakest],
        "weakest_at_g": curves.weakest_at_g,
        "parameters": curves.parameters,
        "warnings": texts(curves.warnings),
    }


def _balance(balance: Balance) -> Record:
    samples = {name: getattr(balance, name) for name in _SAMPLED}
    percentiles = {
        str(at): {name: percentile(values, at) for name, values in samples.items()} for at in PERCENTILES
    }
    never = float(np.isinf(balance.hours_to_clear).mean())
    return {**balance_means(balance), "never_clears": never, "percentiles": percentiles}
