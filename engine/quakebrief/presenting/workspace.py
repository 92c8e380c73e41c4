"""Events, revisions and compared scenarios, as words and JSON."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from quakebrief.casualties import Casualties
from quakebrief.core import say, translated
from quakebrief.hospitals import Hospitals
from quakebrief.presenting.casualties import needing_hospital, toll_change
from quakebrief.presenting.hospitals import marked
from quakebrief.presenting.numbers import Estimate, Figure, exact, number
from quakebrief.presenting.records import Record
from quakebrief.presenting.study import is_assumed, status_mark
from quakebrief.presenting.tagging import Clock, inspection_line
from quakebrief.study import Study
from quakebrief.tagging import Tags
from quakebrief.workspace import Event, EventEntry, Revision


def is_as_shared(event: Event, study: Study) -> bool:
    """Whether results from a study are the event's own, and not those of somebody's draft or what-if."""
    is_its_own = study.fingerprint in (event.study.fingerprint, event.reported_study.fingerprint)
    return bool(event.revision) and is_its_own and not study.is_retrofitted


def event_mark(event: Event, study: Study) -> str:
    if event.is_practice:
        return status_mark(study)
    if is_as_shared(event, study):
        kind = say("REAL EARTHQUAKE") if event.is_real else say("DRILL")
    else:
        kind = say("WHAT-IF, IN THE REAL EARTHQUAKE") if event.is_real else say("WHAT-IF, IN THE DRILL")
    return f"{kind}: {event.name}" + (f" · {status_mark(study)}" if study.real_shakemap else "")


def event_label(entry: EventEntry) -> str:
    if entry.is_real:
        return say("{event} (REAL earthquake)", event=entry.shown_name)
    return say("{event} (drill)", event=entry.shown_name)


def event_choice(entry: EventEntry) -> str:
    """Its kind comes first, since a narrow box hides the end of a long name."""
    name = entry.shown_name
    return say("REAL: {event}", event=name) if entry.is_real else say("Drill: {event}", event=name)


def event_sentence(event: Event) -> str:
    label, revision = event_label(event.entry), event.revision
    if revision:
        which = say(
            "Event: {event}, on {study}, revision {number}.",
            event=label,
            study=revision.shown_name,
            number=revision.number,
        )
    else:
        which = say("Event: {event}, on {study}.", event=label, study=event.study.name)
    return " ".join([which, say("Records: {count:,}.", count=len(event.records))])


def event_record(event: Event) -> Record:
    return {
        "id": event.id,
        "name": event.name,
        "is_real": event.is_real,
        "origin": event.origin.isoformat() if event.origin else None,
        "study": event.entry.study_id,
        "revision": event.revision.number if event.revision else None,
        "records": len(event.records),
    }


def record_rows(event: Event, clock: Clock, most: int) -> list[dict[str, str]]:
    """The latest first."""
    return [
        {
            say("Seen"): clock.moment(each.inspection.time),
            say("Building"): each.inspection.id,
            say("Placard"): translated(each.inspection.placard),
            say("Inspector"): each.inspection.inspector,
            say("Record"): inspection_line(replace(each.inspection, inspector=""), clock).partition(": ")[2],
            say("Photo"): say("yes") if each.photo else "",
        }
        for each in event.records[::-1][:most]
    ]


def study_label(revision: Revision) -> str:
    """Two folders may hold studies of one name."""
    if revision.built_in:
        return say("{study} (built in)", study=revision.shown_name)
    if revision.source:
        return say("{study} (from {folder})", study=revision.name, folder=Path(revision.source).name)
    return revision.name


def revision_label(revision: Revision, clock: Clock) -> str:
    return say(
        "Revision {number}: {study}, {moment}. {note_words}",
        number=revision.number,
        study=revision.shown_name,
        moment=clock.moment(revision.saved),
        note_words=revision.note,
    )


def comparison_figures(
    casualties: Casualties, first: Casualties | None, hospitals: Hospitals | None, tags: Tags | None
) -> list[Figure]:
    """One scenario's column. Its deaths are set against the ``first`` scenario's."""
    estimates = {
        say("Deaths"): Estimate.of(casualties.total.counts("fatality")),
        say("Need a hospital"): needing_hospital(casualties.total),
    }
    if hospitals:
        estimates[say("Left without surgery")] = Estimate.of(hospitals.total.untreated)
    figures = [
        Figure(label, each.figure, say("median; range {span}", span=each.span))
        for label, each in estimates.items()
    ]
    difference = Figure(say("Against the first"), "–", say("This is the first."))
    if first:
        change = toll_change(first, casualties)
        label = say("More deaths than the first") if change.size > 0 else say("Fewer deaths than the first")
        difference = Figure(
            label,
            exact(abs(change.size)),
            say("from {before:,} to {after:,}", before=change.before, after=change.after),
        )
        figures[0] = figures[0].after(change)
    figures.insert(1, difference)
    if tags:
        red = number(tags.expected_shares["red"] * len(tags.ids))
        figures.append(
            Figure(
                say("Red tags on day 1"),
                red,
                marked(
                    say("mean, of {count:,} listed", count=len(tags.ids)),
                    "assumed" * is_assumed(casualties.study, "buildings"),
                ),
            )
        )
    return figures


def shares_simulations(results: list[Casualties]) -> bool:
    """The same seed gives the same chance variation only at the same places."""
    first, *others = (each.study.require_exposure().sites for each in results)
    return all(np.array_equal(first.lon, each.lon) and np.array_equal(first.lat, each.lat) for each in others)
