"""The aftershock forecast as words, a table and JSON."""

from dataclasses import asdict

from quakebrief.aftershocks import Forecast
from quakebrief.presenting.numbers import Estimate, chance, number
from quakebrief.presenting.records import Record, texts


def forecast_sentence(forecast: Forecast) -> str:
    low, middle, high = forecast.counts["week"][5]
    return (
        f"In the week from day {forecast.day:g}, the middle estimate of aftershocks of magnitude 5 or "
        f"more is {number(middle)} "
        f"(95% range {Estimate(low, middle, high).span}). The chance of magnitude 6 or more is "
        f"{chance(forecast.probability['week'][6])}, "
        f"and of one larger than the magnitude {forecast.largest:g} itself, {chance(forecast.larger['week'])}."
    )


def forecast_rows(forecast: Forecast) -> list[dict[str, str]]:
    """The chance of at least one, and the median count with its 95% range."""
    rows: dict[int, dict[str, str]] = {}
    for window, chances in forecast.probability.items():
        for size, probability in chances.items():
            cell = f"{chance(probability)} · {Estimate(*forecast.counts[window][size]).with_span}"
            rows.setdefault(size, {"Magnitude": f"{size} or more"})[f"Next {window}"] = cell
    return list(rows.values())


def forecast_record(forecast: Forecast) -> Record:
    return {**asdict(forecast), "warnings": texts(forecast.warnings)}
