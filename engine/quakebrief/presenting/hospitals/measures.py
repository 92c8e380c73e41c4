"""What transfers, field theatres and the other measures change."""

from collections.abc import Iterable, Mapping

import numpy as np

from quakebrief.core import local_list, say, say_as, say_count
from quakebrief.hospitals import Balance, Hospitals, Measures
from quakebrief.presenting.numbers import PLANNING_PERCENTILE, Change, change_words
from quakebrief.scenario import Remedy

_MAIN_TRANSFERS = 10


def transfers_sentence(result: Hospitals) -> str:
    before = result.balance(with_transfers=False)
    after = result.balance(with_transfers=True)
    return surgery_change(before, after, say("Moving patients to hospitals with room"))


def transfer_rows(result: Hospitals) -> list[dict[str, object]]:
    """The largest ones."""
    return [
        {
            say_as("transfer", "From"): each.origin,
            say_as("transfer", "To"): each.destination,
            "km": round(each.km, 1),
            say("Patients, on average"): round(each.mean_patients, 1),
        }
        for each in result.transfers[:_MAIN_TRANSFERS]
    ]


def field_theatre_rows(placed: Mapping[str, int]) -> list[dict[str, object]]:
    return [{say("Beside"): name, say("Field theatres"): count} for name, count in placed.items()]


def remedy_rows(remedies: Iterable[Remedy]) -> list[dict[str, str]]:
    """For measures that were each tried by themselves."""
    return [
        {
            say("Measure, by itself"): local_list(_measure_labels(each.measures)),
            say("Patients treated in time"): _cell(Change.of(each.before, each.after)),
            say("At the {percentile}th percentile", percentile=PLANNING_PERCENTILE): _cell(
                Change.of(each.before, each.after, PLANNING_PERCENTILE)
            ),
        }
        for each in remedies
        if each.measures
    ]


def measures_words(measures: Measures) -> list[str]:
    """For use within a sentence."""
    words = []
    if measures.anchor:
        words.append(say("anchoring the equipment"))
    if measures.improve_plans:
        words.append(say("improving the emergency plans"))
    if count := measures.field_theatres:
        words.append(say_count("adding {count:,} field theatre", "adding {count:,} field theatres", count))
    if measures.transfers:
        words.append(say("allowing transfers"))
    return words


def surgery_change(before: Balance, after: Balance, cause: str) -> str:
    """With the same patients, it tells of those treated: a few more are lost in the rounding of a long queue."""
    has_same_patients = np.allclose(before.htd, after.htd)
    what, quantity = (
        (say("the patients treated in time"), "treated")
        if has_same_patients
        else (say("those left untreated"), "untreated")
    )
    samples = getattr(before, quantity), getattr(after, quantity)
    return change_words(cause, what, Change.of(*samples), Change.of(*samples, at=PLANNING_PERCENTILE))


def _cell(change: Change) -> str:
    counts = {"before": change.before, "after": change.after, "size": abs(change.size)}
    if change.size > 0:
        return say("From {before:,} to {after:,}: {size:,} more", **counts)
    if change.size < 0:
        return say("From {before:,} to {after:,}: {size:,} fewer", **counts)
    return say("Still {after:,}", after=change.after)


def _measure_labels(measures: Measures) -> list[str]:
    labels = []
    if measures.anchor:
        labels.append(say("Anchoring the equipment"))
    if measures.improve_plans:
        labels.append(say("Improving the emergency plans"))
    if count := measures.field_theatres:
        labels.append(say_count("Adding {count:,} field theatre", "Adding {count:,} field theatres", count))
    if measures.transfers:
        labels.append(say("Allowing transfers"))
    return labels
