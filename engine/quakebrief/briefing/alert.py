"""PAGER's alert levels for deaths."""

from typing import Any

import numpy as np

from quakebrief.briefing.wording import Wording
from quakebrief.casualties import percentile
from quakebrief.core import Integers
from quakebrief.formats import bundled_table
from quakebrief.presenting.numbers import chance

_COLOURS = {"green": "#1d7a3e", "yellow": "#f0be14", "orange": "#f08a24", "red": "#b3202a"}


def alert(deaths: Integers, words: Wording) -> dict[str, Any]:
    """The likeliest level, or the median toll's if that is worse; and the chance of each. Red goes by powers of ten.

    >>> found = alert(np.array([0, 99, 100, 100, 1000]), Wording("en"))
    >>> found["name"], [band["chance"] for band in found["bands"]]
    ('ORANGE ALERT', ['20%', '20%', '40%', '20%'])
    >>> alert(np.array([0, 5, 900, 2000, 30_000]), Wording("en"))["name"]
    'RED ALERT'
    >>> [band["label"] for band in alert(np.array([5, 22_000, 150_000]), Wording("en"))["bands"][3:]]
    ['1,000 to 9,999', '10,000 to 99,999', '100,000 or more']
    """
    table = bundled_table("briefing/alert_levels.csv", "alert")
    levels = tuple(table.texts["alert"])
    starts = table.numbers["deaths_from"].astype(int).tolist()
    reached = np.searchsorted(starts, deaths, "right") - 1
    level = levels[max(int(percentile(reached, 50)), int(np.bincount(reached).argmax()))]
    while 10 * starts[-1] <= percentile(deaths, 99):
        levels, starts = (*levels, levels[-1]), [*starts, 10 * starts[-1]]
    shares = np.bincount(np.searchsorted(starts, deaths, "right") - 1, minlength=len(starts)) / len(deaths)
    bands = [
        {
            "label": _label(low, high, words),
            "share": share,
            "chance": words.number(chance(share)),
            "colour": _COLOURS[name],
        }
        for name, low, high, share in zip(levels, starts, [*starts[1:], None], shares.tolist(), strict=True)
    ]
    ink = "#ffffff" if level in ("green", "red") else "#1b2430"
    return {
        "name": words(f"alert.{level}"),
        "colour": _COLOURS[level],
        "ink": ink,
        "title": words("alert.bands"),
        "bands": bands,
    }


def _label(low: int, below: int | None, words: Wording) -> str:
    if below is None:
        return words("alert.top", low=words.count(low))
    return (
        str(low)
        if below == low + 1
        else words("alert.band", low=words.count(low), high=words.count(below - 1))
    )
