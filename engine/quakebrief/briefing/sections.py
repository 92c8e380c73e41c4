"""A briefing's short lists: hospitals, aftershocks, needs, what would help, and the baseline."""

from collections.abc import Iterator
from typing import Any

from quakebrief.briefing.earthquake import earthquake_words
from quakebrief.briefing.figures import ranged, with_basis
from quakebrief.briefing.findings import Findings
from quakebrief.briefing.measures import measure_advised, retrofit_advised, retrofit_taken
from quakebrief.casualties import percentile
from quakebrief.core import say, translated
from quakebrief.hospitals import Hospitals
from quakebrief.presenting.casualties import toll_change
from quakebrief.presenting.hospitals import hospitals_basis
from quakebrief.presenting.numbers import PLANNING_PERCENTILE, Change, chance, exact, number
from quakebrief.presenting.study import is_assumed
from quakebrief.presenting.tagging import early_hour, expected_counts, tag_counts, waiting_count
from quakebrief.scenario import Remedy
from quakebrief.tagging import Tags

Part = dict[str, Any]


def hospitals_part(found: Findings) -> Part:
    result = found.losses.hospitals
    lines = list(_hospital_lines(result)) if result else [say("Left out: the study lists no hospitals.")]
    return {"title": say("Hospitals"), "lines": lines}


def _hospital_lines(result: Hospitals) -> Iterator[str]:
    """At the middle, and at the level that the deaths are planned for."""
    total, count, basis = result.total, len(result.facilities), hospitals_basis(result)
    working = ranged(total.working_hospitals, most=count)
    yield with_basis(say("Still working: {working} of {count}.", working=working, count=count), basis)
    yield say("Need surgery: {demand}.", demand=ranged(total.htd))
    late = say(
        "Cannot be treated in {hours:g} hours: {late}.",
        hours=total.window_hours,
        late=ranged(total.untreated),
    )
    if short := percentile(total.theatres_short, 50):
        late += " " + say("Move them, or add field theatres: {theatres} or more.", theatres=number(short))
    yield with_basis(late, basis)
    demand, theatres = (percentile(each, PLANNING_PERCENTILE) for each in (total.htd, total.theatres_short))
    if demand:
        planned = {"demand": number(demand), "theatres": number(theatres)}
        yield with_basis(
            say(
                "Plan for ({percentile}th percentile): operations, {demand}; field theatres, {theatres}.",
                percentile=PLANNING_PERCENTILE,
                **planned,
            ),
            basis,
        )


def needs_part(found: Findings) -> Part:
    total = found.losses.needs.total
    shown = {name: ranged(each) for name, each in total.items()}
    shown |= {
        name: number(percentile(total[name], 50)) for name in ("square_metres", "litres_a_day", "toilets")
    }
    homes = say("Buildings collapsed: {collapsed}; unsafe: {unsafe}. People displaced: {displaced}.", **shown)
    shelter = say(
        "Shelter for {need_shelter}: {square_metres} m², {litres_a_day} litres of water a day, {toilets} toilets.",
        **shown,
    )
    rescue = say("Hospital beds: {hospital_beds}. Trapped: {trapped}; rescue teams: {rescue_teams}.", **shown)
    lines = [with_basis(homes, "high"), with_basis(shelter, "rates"), with_basis(rescue, "rates")]
    return {"title": say("What is needed"), "lines": lines}


def aftershocks_part(found: Findings) -> Part:
    lines = [say("Left out: the study names no earthquake.")]
    if forecast := found.forecast:
        week = forecast.probability["week"]
        chances = {"five": week[5], "six": week[6], "larger": forecast.larger["week"]}
        shown = {key: chance(each) for key, each in chances.items()}
        lines = [
            say(
                "In the week {when}, the chance of magnitude 5 or more is {five}; of 6 or more, {six}; of "
                "a larger earthquake, {larger}.",
                when=from_when(found.day),
                **shown,
            ),
            say("Tags are left out: the study lists no buildings."),
        ]
    if found.tags:
        lines[1:] = (with_basis(line, buildings_basis(found)) for line in _tag_lines(found.tags))
    return {"title": say("Aftershocks and buildings"), "lines": lines}


def buildings_basis(found: Findings) -> str:
    return "invented" if is_assumed(found.study, "buildings") else ""


def from_when(day: float) -> str:
    """
    >>> from_when(0.13), from_when(1), from_when(12.47)
    ('from hour 3', 'from day 1', 'from day 12.5')
    """
    hour = early_hour(day)
    return say("from hour {hour:d}", hour=hour) if hour else say("from day {day:g}", day=round(day, 1))


def _on_when(day: float) -> str:
    hour = early_hour(day)
    return say("at hour {hour:d}", hour=hour) if hour else say("on day {day:g}", day=round(day, 1))


def _tag_lines(tags: Tags) -> Iterator[str]:
    counts = {**tag_counts(tags), "count": len(tags.ids), "waiting": waiting_count(tags)}
    shown = {key: exact(each) for key, each in counts.items()}
    if counts["waiting"] < counts["count"]:
        yield say(
            "Of {count} listed buildings {when}: {red} red (do not enter), {yellow} yellow "
            "(restricted), {green} green.",
            when=_on_when(tags.day),
            **shown,
        )
    if counts["waiting"]:
        expected = {tag: each.with_span for tag, each in expected_counts(tags).items()}
        yield say(
            "Listed buildings still to inspect, and not cleared: {waiting}. Expect on average {red} red, "
            "{yellow} yellow and {green} green.",
            waiting=shown["waiting"],
            **expected,
        )


def remedies_part(found: Findings) -> Part:
    lines = [line for each in found.losses.remedies if (line := _remedy_line(each, found))]
    return {
        "title": say("What would help most"),
        "lines": lines or [say("No measure that was tried makes a difference.")],
    }


def _remedy_line(remedy: Remedy, found: Findings) -> str | None:
    """Of the middle figure; or, where that stays as it is, of the one to plan for."""
    at = next((at for at in (50, PLANNING_PERCENTILE) if _helps(remedy, at)), None)
    if at is None:
        return None
    change = Change.of(remedy.before, remedy.after, at).words
    if remedy.retrofit:
        is_again = found.retrofit is not None and found.retrofit.typology == remedy.retrofit.typology
        return f"{retrofit_advised(found.study, remedy.retrofit, is_again)}. {_deaths_go(change, at)}"
    basis = hospitals_basis(found.losses.hospitals) if found.losses.hospitals else ""
    return with_basis(f"{measure_advised(remedy.kind)}. {_patients_go(change, at)}", basis)


def _deaths_go(change: str, at: int) -> str:
    if at == 50:
        return say("Deaths go {change}.", change=change)
    return say("Deaths, at the {percentile}th percentile, go {change}.", percentile=at, change=change)


def _patients_go(change: str, at: int) -> str:
    if at == 50:
        return say("Patients treated in time go {change}.", change=change)
    return say(
        "Patients treated in time, at the {percentile}th percentile, go {change}.",
        percentile=at,
        change=change,
    )


def _helps(remedy: Remedy, at: int) -> bool:
    return remedy.helped(at) > 0 and Change.of(remedy.before, remedy.after, at).size != 0


def comparison_part(found: Findings) -> Part | None:
    if found.baseline is None:
        return None
    before, retrofit = found.baseline.casualties, found.baseline.retrofit
    earthquake = [f"{translated(before.study.name)}.", earthquake_words(before.study)]
    if retrofit:
        earthquake.append(retrofit_taken(before.study, retrofit))
    change = toll_change(before, found.losses.casualties)
    same = say("from {before:,} to {after:,}: no change", before=change.before, after=change.after)
    lines = [
        say("Baseline: {earthquake}", earthquake=" ".join(earthquake)),
        say("Deaths go {change}.", change=change.words if change.size else same),
    ]
    return {"title": say("Against the baseline"), "lines": lines}
