"""The first two weeks: patients arrive over days, pass a closed hospital for an open one, and services come back.

This goes beyond the SYNER-G report, and all its rates are assumed. Arrays run over hospitals, then fields.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from quakebrief.core import Flags, Floats, Integers, freeze_arrays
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


def nearest_first(km: Floats) -> Integers:
    """By rank, each hospital's neighbour."""
    return np.argsort(km, axis=1, kind="stable").T


def destinations(is_open: Flags, has_patients: Flags, km: Floats, neighbours: Integers) -> Integers:
    """Where each hospital's patients go: to the nearest that is open. With none in reach, they wait where they are."""
    going = np.indices(is_open.shape)[0]
    hospital, field = np.nonzero(has_patients & ~is_open & is_open.any(axis=0))
    for neighbour in neighbours:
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
    usable = np.stack([_count_by_step(theatres) for _, theatres in returns], axis=1)
    neighbours = nearest_first(km)
    queue: Floats = np.zeros(np.shape(htd))
    treated, diverted = np.zeros((2, len(COURSE_HOURS), htd.shape[1]))
    shares = share_arrived(COURSE_HOURS)
    for step, arriving in enumerate(np.diff(shares)):
        room = (rates[:, None] * usable[step] + extra_htc[:, None]) * STEP_HOURS
        queue, diverted[step + 1] = _past_the_closed(queue + arriving * htd, room > 0, km, neighbours)
        if transfer_km:
            queue = _shared_out(queue, room, km <= transfer_km, neighbours)
        done = np.minimum(queue, room)
        queue, treated[step + 1] = queue - done, done.sum(axis=0)
    return Course(
        hours=COURSE_HOURS,
        arrived=np.outer(shares, htd.sum(axis=0)),
        treated=treated.cumsum(axis=0),
        diverted=diverted.cumsum(axis=0),
        working_hospitals=_count_by_step(np.array([whole for whole, _ in returns])) * 1.0,
        usable_theatres=usable.sum(axis=1) * 1.0,
    )


def _count_by_step(hours: Floats) -> Integers:
    """How many are back, by step and field, from when each one is."""
    steps, fields = len(COURSE_HOURS) + 1, hours.shape[1]
    cells = np.searchsorted(COURSE_HOURS, hours) * fields + np.arange(fields)
    return (
        np.bincount(cells.ravel(), minlength=steps * fields)
        .reshape(steps, fields)[:-1]
        .cumsum(axis=0, dtype=np.int16)
    )


def _past_the_closed(
    queue: Floats, is_open: Flags, km: Floats, neighbours: Integers
) -> tuple[Floats, Floats]:
    """The queues afterwards, and how many moved in each field."""
    going = destinations(is_open, queue > 0, km, neighbours)
    hospital, field = np.indices(queue.shape)
    after = np.bincount((going * queue.shape[1] + field).ravel(), queue.ravel(), queue.size)
    return after.reshape(queue.shape).astype(float), (queue * (going != hospital)).sum(axis=0)


def _shared_out(queue: Floats, room: Floats, in_reach: Flags, neighbours: Integers) -> Floats:
    """Those who would have to wait are offered to each neighbour in turn, the nearest first."""
    own = np.arange(len(queue))
    fields = np.flatnonzero((queue > room).any(axis=0) & (queue < room).any(axis=0))
    spare = (room - queue)[:, fields]
    for neighbour in neighbours[: _MOST_NEIGHBOURS_ASKED + 1]:
        routes = csr_array((in_reach[own, neighbour] * 1.0, (neighbour, own)), shape=in_reach.shape)
        offered = (-spare).clip(0)
        asked = routes @ offered
        taken = np.minimum(spare.clip(0), asked)
        spare += offered * (routes.T @ (taken / np.maximum(asked, 1e-12))) - taken
    shared = queue.copy()
    shared[:, fields] = room[:, fields] - spare
    return shared
