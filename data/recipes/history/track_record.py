"""The scores that the pages quote, and their picture: ``python data/recipes/history/track_record.py EVENTS.csv``.

The events are as ``quakebrief hindcast`` takes them, and must all be later than those of the fit.
"""

import math
import sys
from pathlib import Path

import pandas as pd
from fit import OUTPUT
from past import LAST_YEAR

from quakebrief.history import Hindcast, run_hindcast
from quakebrief.presenting.casualties import ESTIMATES

PICTURE = Path(__file__).parents[3] / "docs" / "pictures" / "track-record.svg"
TICKS = (0, 10, 100, 1000, 10_000, 100_000)
SIDE, MARGIN = 330, 80


def picture(result: Hindcast) -> str:
    panels = "".join(
        f'<g transform="translate({MARGIN + place * (SIDE + MARGIN)} {SIDE + 35})">{panel(result, calibration)}</g>'
        for place, calibration in enumerate(ESTIMATES)
    )
    size = f'width="{2 * (SIDE + MARGIN) + 20}" height="{SIDE + MARGIN}"'
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="12" text-anchor="middle">'
        f'<rect {size} fill="#fff"/>{panels}</svg>\n'
    )


def panel(result: Hindcast, calibration: str) -> str:
    """A dot is a median and its line the range. It is hollow and red where the range missed."""
    parts = [
        f'<path d="M0 0V-{SIDE}H{SIDE}V0ZL{SIDE} -{SIDE}" fill="none" stroke="#7b8794"/>',
        f'<text x="{SIDE / 2}" y="-{SIDE + 12}" font-size="15">{ESTIMATES[calibration]}</text>',
        f'<text x="{SIDE / 2}" y="36">Reported deaths</text>',
        f'<text transform="translate(-60 -{SIDE / 2}) rotate(-90)">Forecast deaths: median, 5th to 95th</text>',
        *(f'<text x="{along(tick)}" y="16">{tick:,}</text>' for tick in TICKS),
        *(f'<text x="-5" y="{4 - along(tick)}" text-anchor="end">{tick:,}</text>' for tick in TICKS),
    ]
    for number, replay in enumerate(result.replays):
        each = replay.scores[calibration, "deaths"]
        x = along(each.observed) + (number % 17 - 8) * (
            each.observed == 0
        )  # So that the zeros can be told apart.
        ink, fill = ("#0b5c8a", "#0b5c8a") if each.held else ("#b3202a", "#fff")
        parts.append(
            f'<path d="M{x} -{along(each.low)}V-{along(each.high)}" stroke="{ink}" opacity="0.3"/>'
            f'<circle cx="{x}" cy="-{along(each.median)}" r="3" stroke="{ink}" fill="{fill}"/>'
        )
    return "".join(parts)


def along(deaths: float) -> int:
    return round(SIDE * min((math.log10(deaths + 0.5) + 0.6) / 6.5, 1))


if __name__ == "__main__":
    hindcast = run_hindcast(Path(sys.argv[1]))
    if any(each.event.time.year <= LAST_YEAR for each in hindcast.replays):
        sys.exit(f"The fit saw the earthquakes up to {LAST_YEAR}, so they cannot be its track record.")
    rows = [
        {"calibration": calibration, "what": what, "kind": kind, **each._asdict()}
        for (calibration, what, kind), each in hindcast.summaries.items()
        if kind != "all"
    ]
    pd.DataFrame(rows).round(3).to_csv(OUTPUT / "track_record.csv", index=False, lineterminator="\n")
    PICTURE.write_text(picture(hindcast), "utf-8")
