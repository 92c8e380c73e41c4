"""The queue and the hospitals' work, over time."""

from typing import NamedTuple

import numpy as np

from quakebrief.core import Floats, say
from quakebrief.hospitals import Hospitals
from quakebrief.presenting.hospitals.region import HOURS_A_DAY
from quakebrief.presenting.numbers import RANGE_PERCENTILES, Band, Estimate
from quakebrief.presenting.records import Record

_COURSE = ("arrived", "treated", "waiting", "diverted", "working_hospitals", "usable_theatres")


class Queue(NamedTuple):
    """Patients by ``hours``, for each way of sharing them out: the median and its range."""

    hours: Floats
    waiting: dict[str, Band]
    treated: dict[str, Band]


def queue_over_time(result: Hospitals, baseline: Hospitals | None = None) -> Queue:
    """Over twice the window."""
    ways = {
        say("Everyone stays at the nearest"): result.balance(with_transfers=False),
        say("With transfers"): result.balance(with_transfers=True),
    }
    if baseline:
        ways[say("Baseline")] = baseline.total
    hours = np.unique(np.linspace(0, 2 * result.total.window_hours, 145).round())
    backlogs = {name: each.backlog(hours) for name, each in ways.items()}
    return Queue(
        hours=hours,
        waiting={name: _band(backlog) for name, backlog in backlogs.items()},
        treated={name: _band(backlog[0] - backlog) for name, backlog in backlogs.items()},
    )


def course_bands(result: Hospitals) -> dict[str, Band]:
    """Each quantity of the first two weeks, at the course's hours."""
    return {name: _band(getattr(result.course, name)) for name in _COURSE}


def course_sentence(result: Hospitals) -> str:
    course = result.course
    waiting = course.waiting
    diverted, peak, left = (
        Estimate.of(each).with_span for each in (course.diverted[-1], waiting.max(axis=0), waiting[-1])
    )
    count = len(result.facilities)
    first, last = (Estimate.of(course.working_hospitals[step], most=count).figure for step in (0, -1))
    working = say(
        "Hospitals that work go from {first} to {last} of {total:,} in the first two weeks.",
        first=first,
        last=last,
        total=count,
    )
    if first == last:
        working = say(
            "Hospitals that work stay at {working} of {total:,} in the first two weeks.",
            working=first,
            total=count,
        )
    patients = say(
        "Patients who must pass a closed one: {diverted}. Waiting at the worst moment: {peak}. Still "
        "waiting after two weeks: {left}.",
        diverted=diverted,
        peak=peak,
        left=left,
    )
    return f"{working} {patients}"


def course_rows(result: Hospitals) -> list[Record]:
    """The medians at the end of each day."""
    bands = course_bands(result)
    days = np.flatnonzero(result.course.hours % HOURS_A_DAY == 0).tolist()
    return [
        {"day": day, **{name: round(float(band.middle[step]), 1) for name, band in bands.items()}}
        for day, step in enumerate(days)
    ]


def _band(patients: Floats) -> Band:
    """From patients by hour and field."""
    low, high = np.percentile(patients, RANGE_PERCENTILES, axis=1)
    return Band(low=low, middle=np.median(patients, axis=1), high=high)
