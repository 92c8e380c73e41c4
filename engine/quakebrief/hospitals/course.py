"""The first two weeks: patients arrive over days, pass a closed hospital for an open one, and services come back.

This goes beyond the SYNER-G report, and all its rates are assumed. Arrays run over hospitals, then fields.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from quakebrief.core import Flags, Floats, Integers, freeze_arrays, sum_by
from quakebrief.formats import bundled_table

COURSE_DAYS = 14
FARTHEST_DETOUR_KM = 100
STEP_HOURS = 6
COURSE_HOURS = np.arange(0, 24 * COURSE_DAYS + 1, STEP_HOURS)
_MOST_NEIGHBOURS_ASKED = 12


@dataclass(frozen=True, eq=False)
class Course:
    """The whole region, by each of ``hours`` and by field. The patients are those who need surgery."""

    hours: Integers
    arrived: Floats
    treated: Floats
    diverted: Floats  # Of those who have arrived: they went past, or on from, a closed hospital.
    working_hospitals: Floats
    usable_theatres: Floats

    def __post_init__(self) -> None:
        freeze_arrays(self)

    @property
    def waiting(self) -> Floats:
        return np.asarray((self.arrived - self.treated).round(6).clip(0))


def share_arrived(hours: Floats | Integers) -> Floats:
    """
    >>> share_arrived(np.array([24, 72])).tolist()
    [0.5, 0.75]
    """
    table = bundled_table("hospitals/arrivals_assumed.csv").numbers
    return np.asarray(np.interp(hours, table["hour"], table["share_arrived"]))


def destinations(is_open: Flags, km: Floats) -> Integers:
    """Where each hospital's patients go: to the nearest that is open. With none in reach, they wait where they are."""
    going = np.indices(is_open.shape)[0]
    hospital, field = np.nonzero(~is_open & is_open.any(axis=0))
    for neighbour in np.argsort(km, axis=1, kind="stable").T:
        in_reach = km[hospital, neighbour[hospital]] <= FARTHEST_DETOUR_KM
        found = in_reach & is_open[neighbour[hospital], field]
        going[hospital[found], field[found]] = neighbour[hospital[found]]
        hospital, field = hospital[in_reach & ~found], field[in_reach & ~found]
        if not len(hospital):
            break
    return np.asarray(going)


def run_course(
    htd: Floats,
    returns: Sequence[tuple[Floats, Floats]],
    rates: Floats,
    extra_htc: Floats,
    km: Floats,
    transfer_km: float | None,
) -> Course:
    """``returns`` holds each hospital's ``return_hours``, and ``rates`` its patients an hour in one theatre."""
    reopens = np.array([whole for whole, _ in returns])
    theatres = np.vstack([each for _, each in returns])
    owner = np.repeat(np.arange(len(returns)), [len(each) for _, each in returns])
    queue: Floats = np.zeros(np.shape(htd))
    treated, diverted = np.zeros((2, htd.shape[1]))
    history = defaultdict(list)
    shares = share_arrived(COURSE_HOURS)
    for hour, share, arriving in zip(COURSE_HOURS, shares, np.diff(shares, append=1), strict=True):
        usable = sum_by(owner, (theatres <= hour) * 1.0, len(htd))
        now = share * htd.sum(axis=0), treated, diverted, (reopens <= hour).sum(axis=0), usable.sum(axis=0)
        for place, values in enumerate(now):
            history[place].append(values)
        room = (rates[:, None] * usable + extra_htc[:, None]) * STEP_HOURS
        queue, moved = _past_the_closed(queue + arriving * htd, room > 0, km)
        if transfer_km:
            queue = _shared_out(queue, room, km, transfer_km)
        done = np.minimum(queue, room)
        queue, treated, diverted = queue - done, treated + done.sum(axis=0), diverted + moved
    return Course(COURSE_HOURS, *(np.array(each, float) for each in history.values()))


def _past_the_closed(queue: Floats, is_open: Flags, km: Floats) -> tuple[Floats, Floats]:
    """The queues afterwards, and how many moved in each field."""
    going = destinations(is_open, km)
    hospital, field = np.indices(queue.shape)
    after = np.bincount((going * queue.shape[1] + field).ravel(), queue.ravel(), queue.size)
    return after.reshape(queue.shape).astype(float), (queue * (going != hospital)).sum(axis=0)


def _shared_out(queue: Floats, room: Floats, km: Floats, limit_km: float) -> Floats:
    """Those who would have to wait are offered to each neighbour in turn, the nearest first."""
    own = np.arange(len(queue))
    for neighbour in np.argsort(km, axis=1, kind="stable").T[: _MOST_NEIGHBOURS_ASKED + 1]:
        offered = (queue - room).clip(0) * (km[own, neighbour] <= limit_km)[:, None]
        asked = sum_by(neighbour, offered, len(queue))
        taken = np.minimum((room - queue).clip(0), asked)
        queue = queue + taken - offered * (taken / np.maximum(asked, 1e-12))[neighbour]
    return queue
