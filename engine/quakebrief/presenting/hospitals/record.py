"""The region's hospitals as JSON."""

import math
from dataclasses import asdict

import numpy as np

from quakebrief.casualties import percentile
from quakebrief.hospitals import Balance, Hospitals
from quakebrief.presenting.hospitals.course import course_rows
from quakebrief.presenting.hospitals.region import hospital_basis, ranked_hospitals
from quakebrief.presenting.records import PERCENTILES, Record, texts

_AVERAGED = ("theatres", "usable_theatres", "htc", "htd", "untreated", "theatres_short")
_SAMPLED = (*_AVERAGED, "hours_to_clear")


def balance_means(balance: Balance) -> dict[str, float]:
    means = {f"mean_{name}": float(getattr(balance, name).mean()) for name in _AVERAGED}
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
        "hospitals": {
            name: _balance(balance) | {"basis": hospital_basis(result, name)}
            for name, balance in result.hospitals.items()
        },
        "worst_first": list(ranked_hospitals(result)),
        "window_hours": result.total.window_hours,
        "backlog": {
            "hours": hours.tolist(),
            **{way: each.backlog(hours).mean(axis=1).tolist() for way, each in ways.items()},
        },
        "course": course_rows(result),
        "mean_untreated": {way: float(each.untreated.mean()) for way, each in ways.items()},
        "transfers": [asdict(transfer) for transfer in result.transfers],
        "field_theatres": result.field_theatres,
        "measures": asdict(result.measures),
        "warnings": texts(result.warnings),
        "provenance": asdict(result.provenance),
    }


def _balance(balance: Balance) -> Record:
    samples = {name: getattr(balance, name) for name in _SAMPLED}
    percentiles = {
        str(at): {name: percentile(values, at) for name, values in samples.items()} for at in PERCENTILES
    }
    never = float(np.isinf(balance.hours_to_clear).mean())
    return {**balance_means(balance), "never_clears": never, "percentiles": percentiles}
