"""What a briefing adds once the earthquake has struck: its number, what is reported, what has changed, what to do."""

from collections.abc import Iterator, Mapping
from datetime import datetime, timedelta
from functools import cached_property
from typing import Any

from quakebrief.briefing.annex import peopled_areas
from quakebrief.briefing.earthquake import moment_words
from quakebrief.briefing.figures import health_name, quantity_name, ranged, with_basis
from quakebrief.briefing.findings import Findings
from quakebrief.briefing.margins import ESTIMATES_IN_A_LINE
from quakebrief.briefing.sections import Part, buildings_basis, from_when
from quakebrief.casualties import percentile
from quakebrief.core import (
    ENGLISH,
    Floats,
    Integers,
    current_language,
    english,
    local_number,
    say,
    say_as,
    speaking,
    translated,
)
from quakebrief.drill import hour_text
from quakebrief.formats import in_utc
from quakebrief.presenting.casualties import HEALTH, needing_hospital
from quakebrief.presenting.hospitals import hospitals_basis
from quakebrief.presenting.numbers import Change, Estimate, chance, exact, number
from quakebrief.presenting.reports import (
    count_words,
    reported_sum,
    reports_of_a_thing,
    silent_areas,
    unexplained_places,
)
from quakebrief.presenting.study import TIMES, place_name, place_names
from quakebrief.presenting.tagging import local_zone, waiting_count
from quakebrief.study import THEATRES, may_cause_tsunami, time_of_day_at
from quakebrief.workspace import Issued

_NAMED = 3
_STANDS_FOR = timedelta(hours=1)  # An issued report, if no figure changes.
_RESCUE_DAYS = 7  # Assumed: few are freed alive later.
_ESTIMATED = {
    "deaths": english("Estimated deaths"),
    "needing_hospital": english("Need a hospital"),
    "displaced": english("Displaced"),
}
_COUNTED = {
    "reported_dead": english("Reported deaths"),
    "districts": english("Districts heard"),
    "hospitals": english("Hospitals heard"),
    "inspections": english("Inspections"),
}


class Situation:
    def __init__(self, found: Findings, exercise: bool = False) -> None:
        self.found, self.exercise = found, exercise
        self.result = found.losses.casualties
        self.study = found.study
        self.event = found.event if found.event and not found.event.is_practice else None

    @cached_property
    def figures(self) -> dict[str, Any]:
        """What is kept of it, for the next one to be compared with."""
        total, event, made = self.result.total, self.event, self.result.provenance
        with speaking(ENGLISH):  # A report keeps its number in every language.
            how_made = str(made)
        return {
            "deaths": float(percentile(total.counts("fatality"), 50)),
            "needing_hospital": float(needing_hospital(total).middle),
            "displaced": float(percentile(self.found.losses.needs.total["displaced"], 50)),
            "reported_dead": reported_sum(self.study, "fatality"),
            "districts": len({each.area for each in self.study.reports}),
            "hospitals": len(self.study.theatre_reports),
            "inspections": len(event.records) if event else 0,
            "calibration": self.result.provenance.calibration,
            "revision": event.revision.number if event and event.revision else None,
            "made": how_made,
            "sampling": [made.seed, made.fields, made.algorithm],
            "language": current_language(),
            "exercise_hour": event.exercise.hour if event and event.exercise else None,
        }

    @cached_property
    def as_issued(self) -> Issued | None:
        """The last that was issued, while it still says what this one would."""
        last = self.event.issued[-1] if self.event and self.event.issued else None
        if last is None or not self._is_the_events_own or self.found.time - last.time > _STANDS_FOR:
            return None
        is_same = all(
            last.figures.get(key) == value
            for key, value in self.figures.items()
            if key not in ("language", "exercise_hour")
        )
        return last if is_same else None

    @property
    def number(self) -> int:
        return self.as_issued.number if self.as_issued else 1 + len(self.event.issued if self.event else ())

    @property
    def _is_the_events_own(self) -> bool:
        """Only an event keeps them: for the present, and under its own mark."""
        event = self.event
        if event is None or (self.exercise and event.is_real):
            return False
        return bool(event.exercise) or event.now in (None, self.found.day)

    @property
    def can_be_issued(self) -> bool:
        return self._is_the_events_own and not self.as_issued

    @property
    def struck(self) -> datetime | None:
        if self.event:
            return None if self.event.exercise else self.event.origin
        earthquake = self.study.settings.earthquake
        return in_utc(earthquake.time) if earthquake and earthquake.time else None

    def title(self) -> str:
        name = self.event.name if self.event else translated(self.study.name)
        if self.event and not self.as_issued:
            return say("Situation report {number} (draft): {name}", number=self.number, name=name)
        return say("Situation report {number}: {name}", number=self.number, name=name)

    def as_of(self) -> str:
        issued = self.as_issued or Issued(self.number, self.found.time, self.figures)
        line = say("As of {time}.", time=self._when(issued))
        if self.struck and (hours := (issued.time - self.struck) / timedelta(hours=1)) >= 0:
            line += " " + _time_since(hours)
        return line

    def _when(self, issued: Issued) -> str:
        if (hour := issued.figures.get("exercise_hour")) is not None:
            return say("hour {hour} of the exercise", hour=hour_text(hour))
        return moment_words(issued.time, self.study)

    def table(self) -> Part:
        """What is reported, against what is estimated."""
        needs, hospitals = self.found.losses.needs.total, self.found.losses.hospitals
        rows = [self._row(health_name(each), each, self.result.total.counts(each)) for each in HEALTH]
        rows.append(self._row(quantity_name("collapsed"), self.study.collapse_state, needs["collapsed"]))
        rows.append(self._row(with_basis(quantity_name("displaced"), "high"), None, needs["displaced"]))
        if hospitals:
            row = self._row(
                say("Working theatres"),
                THEATRES,
                hospitals.total.usable_theatres,
                hospitals.theatre_count,
            )
            is_whole = len(hospitals.reported) == len(hospitals.facilities)
            rows.append([*row[:2], with_basis(row[2], "" if is_whole else hospitals_basis(hospitals))])
        headings = ["", say("Reported"), say("Estimated, in all")]
        return {"title": say("Reported, and estimated"), "rows": [headings, *rows]}

    def _row(
        self, label: str, what: str | None, samples: Floats | Integers, most: int | None = None
    ) -> list[str]:
        return [label, self._reported(what), ranged(samples, most)]

    def _reported(self, what: str | None) -> str:
        own, hospitals = reports_of_a_thing(self.study, what), self.study.hospitals
        if not own:
            return "–"
        bounds = [each.is_least for each in own]
        reported = count_words(own[0]._replace(number=reported_sum(self.study, what), is_least=all(bounds)))
        if what == THEATRES and hospitals:
            return say(
                "{reported} ({heard:,} of {total:,} hospitals)",
                reported=reported,
                heard=len(own),
                total=len(hospitals.names),
            )
        if any(bounds) and not all(bounds):
            reported = say_as("a sum of reports", "{reported} or more", reported=reported)
        return say(
            "{reported} ({heard:,} of {total:,} districts)",
            reported=reported,
            heard=len(own),
            total=len(peopled_areas(self.result)),
        )

    def worst_rows(self, most: int) -> list[list[str]]:
        heard = {each.area: "–" for each in self.study.reports}
        heard |= {each.area: count_words(each) for each in self.study.reports if each.what == "fatality"}
        rows = (
            [
                place_name(name),
                heard.get(name, say_as("a district", "silent")),
                ranged(self.result.areas[name].counts("fatality")),
            ]
            for name in peopled_areas(self.result)[:most]
        )
        return [[say("District"), say("Reported"), health_name("fatality")], *rows]

    def changes(self) -> list[Part]:
        if self.event is None or self.number == 1:
            line = (
                say("This is the first report.")
                if self.event
                else say("No earlier report is kept. Start an event to number them and compare them.")
            )
            return [{"title": say("What has changed"), "lines": [line]}]
        last = self.event.issued[self.number - 2]
        title, rows = (
            say("Since report {number}, of {time}", number=last.number, time=self._when(last)),
            list(self._changed(last.figures)),
        )
        parts: list[Part] = [{"title": title, "lines": [say("No figure has changed.")]}]
        if rows:
            headings = ["", say_as("heading", "Then"), say_as("heading", "Now"), say_as("heading", "Change")]
            parts = [{"title": title, "rows": [headings, *rows]}]
        if causes := list(self._other_causes(last.figures)):
            parts.append({"title": say("Changed besides the reports"), "lines": causes})
        return parts

    def _changed(self, then: Mapping[str, Any]) -> Iterator[list[str]]:
        now = self.figures
        changes = {key: Change.between(then[key], now[key]) for key in _ESTIMATED}
        changes |= {key: Change(then[key], now[key]) for key in _COUNTED}
        for key, change in changes.items():
            if change.size:
                label = translated((_ESTIMATED | _COUNTED)[key])
                yield [label, *map(exact, change), local_number(f"{change.size:+,}")]

    def _other_causes(self, then: Mapping[str, Any]) -> Iterator[str]:
        if then["calibration"] != self.figures["calibration"]:
            yield say(
                "That report followed the other estimate: {estimate}.",
                estimate=translated(ESTIMATES_IN_A_LINE[then["calibration"]]),
            )
        if then["sampling"] != self.figures["sampling"]:
            yield say(
                "That report used another seed or number of simulations, so part of the change is chance."
            )
        if then["revision"] != self.figures["revision"]:
            yield say("The study is now at revision {number}.", number=self.figures["revision"])

    def actions(self) -> Part:
        lines = [
            *self._coast(),
            *self._checks(),
            *self._rescue(),
            *self._surgery(),
            *self._shelter(),
            *self._buildings(),
        ]
        return {
            "title": say("In the next 24 hours"),
            "lines": lines or [say("Nothing is called for by these figures.")],
            "numbered": True,
        }

    def _coast(self) -> Iterator[str]:
        if may_cause_tsunami(self.study):
            yield say(
                "On the coast, follow the tsunami warning centre first. No figure here includes a tsunami."
            )

    def _checks(self) -> Iterator[str]:
        if doubted := unexplained_places(self.result):
            yield say(
                "Check the reports from {names}: the model cannot explain them, so trust the ranges less.",
                names=place_names(doubted),
            )
        told = reported_sum(self.study, "fatality")
        if told > percentile(self.result.total.counts("fatality"), 50):
            yield say(
                "Plan for more than the {count:,} deaths that are reported: the middle estimate is too low.",
                count=told,
            )
        if self.struck and self.study.settings.time_zone:
            period = time_of_day_at(self.struck.astimezone(local_zone(self.study)).hour)
            if period != self.study.settings.time_of_day and (self.event is None or self.event.is_real):
                assumed = translated(TIMES[self.study.settings.time_of_day])
                yield say(
                    "Have the study's time of day corrected: it struck {struck}, and these figures are for people "
                    "{assumed}.",
                    struck=translated(TIMES[period]),
                    assumed=assumed,
                )
        if silent := list(silent_areas(self.result))[:_NAMED]:
            yield say("Send teams to {names}: silent, and likely to be worst.", names=place_names(silent))

    def _rescue(self) -> Iterator[str]:
        needs = self.found.losses.needs.total
        if Estimate.of(needs["trapped"]).high >= 1 and self.found.day < _RESCUE_DAYS:
            shown = {name: ranged(needs[name]) for name in ("trapped", "rescue_teams")}
            yield with_basis(
                say(
                    "Search for {trapped} trapped, starting in {first}. Teams needed: {rescue_teams}.",
                    first=place_name(peopled_areas(self.result)[0]),
                    **shown,
                ),
                "rates",
            )

    def _surgery(self) -> Iterator[str]:
        result = self.found.losses.hospitals
        beds = self.found.losses.needs.total["hospital_beds"]
        if Estimate.of(beds).high < 1:
            return
        line = say("Find {beds} hospital beds.", beds=ranged(beds))
        if result and Estimate.of(result.total.untreated).high >= 1:
            shown = {
                "late": ranged(result.total.untreated),
                "theatres": ranged(result.total.theatres_short),
            }
            gap = say(
                "Move {late} who cannot have surgery in {hours:g} hours, or add {theatres} field theatres.",
                hours=result.total.window_hours,
                **shown,
            )
            line += " " + with_basis(gap, hospitals_basis(result))
        if (
            result
            and (unheard := len(result.facilities) - len(result.reported))
            and not result.listed.has_placeholders
        ):
            line += " " + say(
                "Ask for the working theatres of the hospitals not heard from: {count:,}.", count=unheard
            )
        yield line

    def _shelter(self) -> Iterator[str]:
        needs = self.found.losses.needs.total
        if Estimate.of(needs["need_shelter"]).high >= 1:
            shown = {name: number(percentile(each, 50)) for name, each in needs.items()}
            yield with_basis(
                say(
                    "Shelter {need_shelter} people: {square_metres} m², {litres_a_day} litres of water a day, "
                    "{toilets} toilets.",
                    **shown | {"need_shelter": ranged(needs["need_shelter"])},
                ),
                "rates",
            )

    def _buildings(self) -> Iterator[str]:
        forecast, tags = self.found.forecast, self.found.tags
        if forecast is None or self.study.shakes_nobody:
            return
        five = chance(forecast.probability["day"][5])
        if self._is_the_events_own:
            line = say(
                "Keep people out of damaged buildings. Chance of an aftershock of magnitude 5 or more: {five}.",
                five=five,
            )
        else:
            line = say(
                "Keep people out of damaged buildings. Chance of magnitude 5 or more in the 24 hours "
                "{when}: {five}.",
                when=from_when(self.found.day),
                five=five,
            )
        if tags and (waiting := waiting_count(tags)):
            line += " " + with_basis(
                say("Listed buildings to inspect: {count:,}.", count=waiting), buildings_basis(self.found)
            )
        yield line


def _time_since(hours: float) -> str:
    if hours < 72:
        return say("Hours since it struck: {hours}.", hours=hour_text(hours))
    return say("Days since it struck: {count:,}.", count=int(hours / 24))
