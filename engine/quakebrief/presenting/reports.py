"""What the districts' reports have changed."""

import numpy as np

from quakebrief.casualties import Casualties
from quakebrief.presenting.casualties import HEALTH, deaths_by_area
from quakebrief.presenting.numbers import Estimate
from quakebrief.presenting.records import Record

_MOST_SILENT = 5


def narrowing_sentence(before: Casualties, after: Casualties) -> str:
    was, now = (Estimate.of(each.total.counts("fatality")).with_span for each in (before, after))
    heard = len({each.area for each in after.study.reports})
    return f"With reports from {heard} of {len(after.areas):,} districts, deaths go from {was} to {now}."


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
            "Silent district": name,
            "Deaths now": each.with_span,
            "Before": Estimate.of(before.areas[name].counts("fatality")).with_span,
        }
        for name, each in silent_areas(after).items()
    ]


def report_rows(result: Casualties) -> list[dict[str, str]]:
    updating = result.workings.updating
    return [
        {
            "District": report.area,
            "What": HEALTH[report.what].name
            if report.what in HEALTH
            else f"Buildings: {report.what} or worse",
            "Reported": f"{'at least' if report.is_least else 'about'} {report.number:,.0f}",
            "Estimate now": Estimate.of(_counts(result, place)).with_span,
            "Check it": "The model cannot explain it" if updating and report in updating.unexplained else "",
        }
        for place, report in enumerate(result.study.reports)
    ]


def reports_record(result: Casualties) -> Record:
    updating = result.workings.updating
    listed = [
        {
            "area": each.area,
            "what": each.what,
            "count": each.number,
            "kind": "at_least" if each.is_least else "estimate",
            "explained": updating is not None and each not in updating.unexplained,
        }
        for each in result.study.reports
    ]
    return {"reports": listed, "worst_silent": list(silent_areas(result))} if listed else {}


def _counts(result: Casualties, place: int) -> np.ndarray:
    report, updating = result.study.reports[place], result.workings.updating
    if report.what in HEALTH or updating is None:
        return result.areas[report.area].counts(report.what)
    return updating.expected[place, :, 0]
