"""A drill as files: the event list, the truth behind it, and a card for each district and hospital."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import asdict
from typing import Any

import pandas as pd

from quakebrief.briefing.pdf import typeset
from quakebrief.briefing.wording import Wording
from quakebrief.core import cautions_among
from quakebrief.drill import HOURS, Aftershock, BuildingState, Drill, HospitalState, Inject
from quakebrief.formats import csv_bytes
from quakebrief.presenting.casualties import HEALTH
from quakebrief.presenting.records import texts

COUNTS = ("collapses", *HEALTH, "patients", "surgery")


def drill_files(drill: Drill, language: str = "en") -> dict[str, bytes]:
    """A drill's pack, ready to write into a folder.

    Parameters
    ----------
    drill : Drill
        From ``make_drill``.
    language : str
        ``en`` or ``es``, for the messages and the cards. The columns' names do not change.

    Returns
    -------
    dict of bytes
        By file name. ``events.csv`` is the controller's list, timed in hours after the earthquake. The other
        tables and ``cards.pdf`` hold the final truth, so keep them from those who are being tested. A study
        with no hospitals, or no listed buildings, has no table of them.

    Examples
    --------
    >>> from quakebrief import load_study, make_drill, simulate_casualties
    >>> sorted(drill_files(make_drill(simulate_casualties(load_study("riverton"), fields=100))))
    ['buildings.csv', 'cards.pdf', 'districts.csv', 'events.csv', 'hospitals.csv']
    """
    words = Wording(language)
    tables = {
        "events": event_table(drill.injects, words),
        "districts": pd.DataFrame([{"name": each.name, **each.counts} for each in drill.districts]),
        "hospitals": pd.DataFrame(
            [{"name": each.name, "state": _status(each, words), **each.counts} for each in drill.hospitals]
        ),
        "buildings": pd.DataFrame(map(asdict, drill.buildings)),
    }
    return {
        **{f"{name}.csv": csv_bytes(table) for name, table in tables.items() if len(table.columns)},
        "cards.pdf": _cards(drill, words),
    }


def event_table(injects: Iterable[Inject], words: Wording) -> pd.DataFrame:
    mark = words("mark.exercise")
    rows = [
        (
            mark,
            each.hour,
            each.kind,
            getattr(each.subject, "name", ""),
            message(each, words),
            each.subject.lon,
            each.subject.lat,
            *(each.counts.get(name, 0) for name in COUNTS),
        )
        for each in injects
    ]
    return pd.DataFrame(rows, columns=["mark", "hour", "kind", "place", "message", "lon", "lat", *COUNTS])


def message(inject: Inject, words: Wording) -> str:
    subject = inject.subject
    if isinstance(subject, Aftershock):
        return words("drill.aftershock", magnitude=f"{subject.magnitude:.1f}")
    if isinstance(subject, BuildingState):
        return words("drill.building", state=words.texts["states"].get(subject.state, subject.state))
    if isinstance(subject, HospitalState) and inject.kind == "repair":
        return words("drill.restored", usable=subject.usable_theatres, count=subject.theatres)
    if isinstance(subject, HospitalState) and inject.kind == "hospital":
        return _status(subject, words)
    return words(
        f"drill.{inject.kind}", **{name: words.count(count) for name, count in inject.counts.items()}
    )


def count_figures(counts: Mapping[str, int], words: Wording) -> list[tuple[str, str, str]]:
    return [
        (words(f"health.{name}" if name in HEALTH else f"drill.{name}"), words.count(counts[name]), "")
        for name in COUNTS
        if name in counts
    ]


def clock(hour: float, words: Wording) -> str:
    """
    >>> clock(26.5, Wording("en")), clock(120, Wording("en"))
    ('26:30', 'Day 5')
    """
    if hour > HOURS:
        return words("drill.day", day=math.ceil(hour / 24))
    hours, minutes = divmod(round(60 * hour), 60)
    return f"{hours}:{minutes:02}"


def _status(hospital: HospitalState, words: Wording) -> str:
    theatres = words("drill.theatres", usable=hospital.usable_theatres, count=hospital.theatres)
    failed = f" {words('drill.failed', elements='; '.join(hospital.failed))}" if hospital.failed else ""
    state = "closed" if not hospital.working else "working" if hospital.usable_theatres else "no_surgery"
    return f"{words(f'drill.{state}')}. {theatres}{failed}"


def _owner(subject: object) -> tuple[type, str] | None:
    """Whose card it goes on. An aftershock goes on the first."""
    return (type(subject), name) if (name := getattr(subject, "name", "")) else None


def _cards(drill: Drill, words: Wording) -> bytes:
    study = drill.casualties.study
    rows = defaultdict(list)
    for inject in drill.injects:
        rows[_owner(inject.subject)].append([clock(inject.hour, words), message(inject, words)])

    def card(
        title: str, lines: list[str], counts: Mapping[str, int], owner: tuple[type, str] | None
    ) -> dict[str, Any]:
        table = [[words("drill.hour"), words("drill.event")], *rows[owner]]
        return {
            "title": title,
            "lines": [words.earthquake(study), *lines],
            "figures": count_figures(counts, words),
            "rows": table,
        }

    title = words("drill.title", study=study.name)
    severity = words("drill.severity", worse=f"{100 - drill.percentile:g}")
    cards = [
        card(
            title,
            [
                f"{words(f'estimates.{drill.casualties.provenance.calibration}')}. {severity}",
                *words.texts["drill"]["assumptions"],
                words("foot.left_out"),
                *texts(cautions_among(drill.warnings)),
            ],
            drill.totals,
            None,
        ),
        *(card(each.name, [], each.counts, _owner(each)) for each in drill.districts),
        *(card(each.name, [], each.counts, _owner(each)) for each in drill.hospitals),
    ]
    frame = {"title": title, "language": words.language, "mark": words.mark(study, exercise=True)}
    return typeset(
        "cards", {**frame, "provenance": words.provenance(drill.casualties.provenance), "cards": cards}
    )
