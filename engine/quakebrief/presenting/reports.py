"""What districts and hospitals have reported, and what that has changed."""

import math

import numpy as np

from quakebrief.casualties import Casualties
from quakebrief.core import cautions_among, say, say_as, translated
from quakebrief.presenting.casualties import HEALTH, HEALTH_NOUNS, deaths_by_area, health_name
from quakebrief.presenting.numbers import Estimate, exact
from quakebrief.presenting.records import Record
from quakebrief.presenting.study import place_name, place_names
from quakebrief.presenting.tagging import Clock, local_zone
from quakebrief.study import THEATRES, Report, Study
from quakebrief.workspace import Event, FieldReport

_MOST_SILENT = 5
_MOST_ERRORS = 2  # Assumed: by how many of its own errors an estimate may lie outside the range.


def thing_words(what: str) -> str:
    if what in HEALTH:
        return health_name(what)
    things = {THEATRES: say("Working theatres"), "collapse": say("Buildings collapsed")}
    return things.get(what) or say("Buildings: {state_words} or worse", state_words=what)


def _thing_within_a_sentence(what: str) -> str:
    if what in HEALTH:
        return translated(HEALTH_NOUNS[what])
    things = {THEATRES: say("working theatres"), "collapse": say("buildings collapsed")}
    return things.get(what) or say("buildings: {state_words} or worse", state_words=what)


def count_words(report: Report) -> str:
    count = exact(report.number)
    if report.what == THEATRES:
        return count
    return (
        say_as("count", "at least {number}", number=count)
        if report.is_least
        else say("about {number}", number=count)
    )


def report_words(report: Report) -> str:
    """
    >>> report_words(Report("Comas", "fatality", 40))
    'Comas, deaths: at least 40'
    """
    return f"{place_name(report.area)}, {_thing_within_a_sentence(report.what)}: {count_words(report)}"


def theatre_doubt(study: Study, report: Report) -> str:
    """The study's count may be the wrong one, so a larger report is kept, and questioned."""
    if report.what != THEATRES or study.hospitals is None or report.area not in study.hospitals.names:
        return ""
    listed = len(study.hospitals.facilities[study.hospitals.names.index(report.area)].tree.theatres)
    doubt = say("The study lists only {listed:,}: withdraw it if it is a slip.", listed=listed)
    return f" {doubt}" if report.number > listed else ""


def fall_doubt(event: Event, report: Report) -> str:
    """Theatres fail, but a toll that falls is often an increase sent for the total. ``event`` lacks the report."""
    earlier = next((each for each in event.reports if each[:2] == report[:2]), None)
    if report.what == THEATRES or earlier is None or earlier.number <= report.number:
        return ""
    return " " + say(
        "That is FEWER than the {count:,.0f} that it replaces: withdraw it if it is a slip.",
        count=earlier.number,
    )


def standing_reports(event: Event) -> list[FieldReport]:
    """Those of its form that no later one has replaced, the latest first."""
    kept = {each.report[:2]: each for each in event.field_reports if not each.is_withdrawn}
    return [each for each in reversed(event.field_reports) if kept.get(each.report[:2]) is each]


def log_rows(event: Event) -> list[dict[str, str]]:
    """The latest first."""
    clock, standing = Clock(zone=local_zone(event.study)), set(standing_reports(event))
    return [
        {
            say("Received"): clock.moment(each.time),
            say("Place"): each.report.area,
            say("What"): thing_words(each.report.what),
            say("Reported"): count_words(each.report),
            say("Sender"): each.sender,
            say("State"): _state_words(each, each in standing),
        }
        for each in reversed(event.field_reports)
    ]


def _state_words(report: FieldReport, is_standing: bool) -> str:
    if report.is_withdrawn:
        return say_as("report", "Withdrawn")
    return say_as("report", "Stands") if is_standing else say_as("report", "Replaced")


def reports_of_a_thing(study: Study, what: str | None) -> list[Report]:
    return [each for each in (*study.reports, *study.theatre_reports) if each.what == what]


def reported_sum(study: Study, what: str | None) -> int:
    return round(sum(each.number for each in reports_of_a_thing(study, what)))


def narrowing_sentence(before: Casualties, after: Casualties) -> str:
    was, now = (Estimate.of(each.total.counts("fatality")).with_span for each in (before, after))
    heard = len({each.area for each in after.study.reports})
    return say(
        "With reports from {heard:,} of {total:,} districts, deaths go from {was} to {now}.",
        heard=heard,
        total=len(after.areas),
        was=was,
        now=now,
    )


def trust_sentence(result: Casualties) -> str:
    """How far the narrowed range can be relied on."""
    updating = result.workings.updating
    if doubted := unexplained_places(result):
        return say(
            "The model cannot explain what is reported from {places}. Check it, and trust this range less.",
            places=place_names(doubted),
        )
    if updating and cautions_among(updating.notices):
        return say("Trust this range less than usual, for the reasons given with it.")
    sentences = [
        say("The model explains every report. The range still rests on its buildings, and on honest counts.")
    ]
    if all(each.is_least for each in result.study.reports):
        sentences.append(
            say(
                'All are "at least", which can only raise the estimate: ask some districts for a full estimate.'
            )
        )
    return " ".join(sentences)


def unexplained_reports(result: Casualties) -> list[Report]:
    """Those that the model finds all but impossible, and those that its whole range stays clear of."""
    updating = result.workings.updating
    return [
        each
        for place, each in enumerate(result.study.reports)
        if updating is None
        or each in updating.unexplained
        or _is_clear_of(each, Estimate.of(_counts(result, place)))
    ]


def _is_clear_of(report: Report, estimate: Estimate) -> bool:
    if report.is_least:
        return estimate.high + 1 < report.number
    slack = math.exp(_MOST_ERRORS * report.error)
    return not (1 + estimate.low) / slack <= 1 + report.number <= (1 + estimate.high) * slack


def unexplained_places(result: Casualties) -> list[str]:
    return sorted({each.area for each in unexplained_reports(result)})


def silent_areas(result: Casualties) -> dict[str, Estimate]:
    """Deaths in those that have reported nothing and are likely to be worst: where to send a team."""
    heard = {each.area for each in result.study.reports}
    silent = [
        (name, each) for name, each in deaths_by_area(result).items() if name not in heard and each.high
    ]
    return dict(silent[:_MOST_SILENT])


def silent_rows(before: Casualties, after: Casualties) -> list[dict[str, str]]:
    return [
        {
            say("Silent district"): name,
            say("Deaths now"): each.with_span,
            say("Before"): Estimate.of(before.areas[name].counts("fatality")).with_span,
        }
        for name, each in silent_areas(after).items()
    ]


def report_rows(result: Casualties) -> list[dict[str, str]]:
    unexplained = unexplained_reports(result)
    return [
        {
            say("District"): report.area,
            say("What"): thing_words(report.what),
            say("Reported"): count_words(report),
            say("Estimate now"): Estimate.of(_counts(result, place)).with_span,
            say("Check it"): say("Yes") if report in unexplained else "",
        }
        for place, report in enumerate(result.study.reports)
    ]


def reports_record(result: Casualties) -> Record:
    unexplained = unexplained_reports(result)
    listed = [
        {
            "area": each.area,
            "what": each.what,
            "count": each.number,
            "kind": "at_least" if each.is_least else "estimate",
            "explained": each not in unexplained,
        }
        for each in result.study.reports
    ]
    return {"reports": listed, "worst_silent": list(silent_areas(result))} if listed else {}


def _counts(result: Casualties, place: int) -> np.ndarray:
    report, updating = result.study.reports[place], result.workings.updating
    if report.what in HEALTH or updating is None:
        return result.areas[report.area].counts(report.what)
    return updating.expected[place, :, 0]
