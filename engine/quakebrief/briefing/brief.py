"""What a briefing says. The screen and the PDF both show this."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

import numpy as np

from quakebrief.briefing.alert import alert
from quakebrief.briefing.estimates import estimate_part, why_they_differ
from quakebrief.briefing.findings import Baseline, Findings, gather_findings, losses_of
from quakebrief.briefing.map import casualty_map, intensity_map
from quakebrief.briefing.pdf import typeset
from quakebrief.briefing.wording import Wording
from quakebrief.casualties import Casualties, casualty_change, percentile
from quakebrief.core import cautions_among
from quakebrief.hospitals import Balance, Measures
from quakebrief.presenting.casualties import (
    HEALTH,
    deaths_by_area,
    is_calibrated,
    needing_hospital,
    outlook_of,
    severity_estimates,
)
from quakebrief.presenting.hospitals import ranked_hospitals
from quakebrief.presenting.intensity import Felt, degree, listed_numeral
from quakebrief.presenting.numbers import PLANNING_PERCENTILE, Estimate, chance, mostly_falls, number
from quakebrief.presenting.reports import silent_areas
from quakebrief.presenting.study import is_assumed
from quakebrief.presenting.tagging import expected_counts, local_zone, tag_counts, waiting_count
from quakebrief.scenario import TRIED_THEATRES, Retrofit
from quakebrief.tagging import Tags
from quakebrief.workspace import Event

Part = dict[str, Any]

_WORST_AREAS = 6
_SILENT_AREAS = 3


class Brief:
    def __init__(self, findings: Findings, language: str = "en", exercise: bool = False) -> None:
        self.found = findings
        self.words = Wording(language)
        self.exercise = exercise
        self.result = findings.losses.casualties
        self.study = findings.losses.casualties.study

    def front(self) -> Part:
        words = self.words
        total = self.result.total
        estimates = severity_estimates(total)
        return {
            "language": words.language,
            "mark": words.mark(
                self.study, self.exercise, self.found.losses.measures != Measures(), self.found.event
            ),
            "title": words("earthquake.title", study=self.study.name),
            "earthquake": " ".join(
                [words.earthquake(self.study), *self._levers(), *self._event(), *self._reports()]
            ),
            "alert": alert(total.counts("fatality"), words),
            "headline": self._headline(),
            "figures": [
                (
                    words(f"health.{health}"),
                    words.number(each.figure),
                    words("health.range", span=words.number(each.span)),
                )
                for health, each in estimates.items()
            ],
            "key": words("health.key"),
            **self._map(of_intensity=self.study.settings.whole_region),
            "worst_title": words("areas.title"),
            "worst": self._area_rows(["fatality"], _WORST_AREAS),
            "provenance": words.provenance(self.result.provenance),
        }

    def estimates(self) -> Part:
        """Both, with the one that the briefing follows first. Where nobody is shaken there is nothing to compare."""
        if self.study.shakes_nobody:
            return {"parts": [], "why": ""}
        both = self.result, self.found.losses.other()
        parts = [estimate_part(each, self.words, each is self.result) for each in both]
        return {"parts": parts, "why": why_they_differ(*both, self.words)}

    def _headline(self) -> str:
        words = self.words
        outlook = outlook_of(self.result)
        if self.study.shakes_nobody:
            return words("alert.nobody")
        if is_calibrated(self.result):
            plan = words.number(number(outlook.to_plan_for))
            return words(
                "alert.outlook",
                half=words.number(outlook.half.span),
                plan=plan,
                percentile=PLANNING_PERCENTILE,
            )
        deaths, hospital = (
            Estimate.of(self.result.total.counts("fatality")),
            needing_hospital(self.result.total),
        )
        return words(
            "alert.headline",
            deaths=words.number(f"{deaths.about} ({deaths.span})"),
            hospital=words.number(hospital.about),
        )

    def hospitals(self) -> Part:
        words = self.words
        result = self.found.losses.hospitals
        lines = [self.words("hospitals.absent")]
        if result:
            total = result.total
            lines = [
                words(
                    "hospitals.working",
                    working=self._ranged(total.working_hospitals, most=len(result.facilities)),
                    count=len(result.facilities),
                ),
                words("hospitals.demand", demand=self._ranged(total.htd)),
                words("hospitals.late", hours=f"{total.window_hours:g}", late=self._ranged(total.untreated)),
                *self._gap(total),
            ]
        if result and result.listed.has_placeholders:
            lines.insert(0, words("hospitals.placeholders"))
        elif result and is_assumed(self.study, "hospitals"):
            lines.insert(0, words("hospitals.assumed"))
        return {"title": words("hospitals.title"), "lines": lines}

    def _gap(self, total: Balance) -> Iterator[str]:
        """At the middle, and at the level that the deaths are planned for."""
        words = self.words
        if percentile(total.theatres_short, 50):
            yield words("hospitals.gap", theatres=words.number(Estimate.of(total.theatres_short).figure))
        demand, theatres = (
            percentile(each, PLANNING_PERCENTILE) for each in (total.htd, total.theatres_short)
        )
        if demand:
            yield words(
                "hospitals.plan",
                percentile=PLANNING_PERCENTILE,
                demand=words.number(number(demand)),
                theatres=words.number(number(theatres)),
            )

    def needs(self) -> Part:
        words, total = self.words, self.found.losses.needs.total
        shown = {name: words.number(Estimate.of(each).figure) for name, each in total.items()}
        shown["displaced"] = self._ranged(total["displaced"])
        return {
            "title": words("needs.title"),
            "lines": [words(f"needs.{key}", **shown) for key in ("homes", "shelter", "rescue")],
        }

    def aftershocks(self) -> Part:
        words = self.words
        forecast = self.found.forecast
        tags = self.found.tags
        day = f"{round(self.found.day, 1):g}"
        lines = [words("aftershocks.no_earthquake")]
        if forecast:
            week = forecast.probability["week"]
            lines = [
                words(
                    "aftershocks.forecast",
                    day=day,
                    five=self._chance(week[5]),
                    six=self._chance(week[6]),
                    larger=self._chance(forecast.larger["week"]),
                ),
                words("aftershocks.no_buildings"),
            ]
        if tags:
            lines[1:] = self._tag_lines(tags)
        return {"title": words("aftershocks.title"), "lines": lines}

    def _tag_lines(self, tags: Tags) -> Iterator[str]:
        words = self.words
        counts = {**tag_counts(tags), "count": len(tags.ids), "waiting": waiting_count(tags)}
        shown = {key: words.count(each) for key, each in counts.items()}
        if counts["waiting"] < counts["count"]:
            yield words("aftershocks.tags", day=f"{round(tags.day, 1):g}", **shown)
        if counts["waiting"]:
            expected = {tag: words.number(each.with_span) for tag, each in expected_counts(tags).items()}
            yield words("aftershocks.expected", waiting=shown["waiting"], **expected)

    def remedies(self) -> Part:
        words = self.words
        by_median = is_calibrated(self.result)  # Its mean gain can exceed its middle toll.
        lines = [
            words(
                "measures.lives" if each.typology else "measures.patients",
                measure=words(
                    f"measures.{each.kind}",
                    typology=words.typology(self.study, each.typology),
                    count=TRIED_THEATRES,
                ),
                statistic=words("measures.median" if by_median else "measures.mean"),
                gain=words.number(Estimate.of(each.gain).figure if by_median else number(each.mean_gain)),
                span=words.number(Estimate.of(each.gain).span),
            )
            for each in self.found.losses.remedies
        ]
        return {"title": words("measures.title"), "lines": lines or [words("measures.none")]}

    def comparison(self) -> Part | None:
        if self.found.baseline is None:
            return None
        words = self.words
        before = self.found.baseline.casualties
        earthquake = [
            f"{before.study.name}.",
            words.earthquake(before.study),
            *self._retrofit(before, self.found.baseline.retrofit),
        ]
        was = words(
            "baseline.was",
            earthquake=" ".join(earthquake),
            deaths=self._ranged(before.total.counts("fatality")),
        )
        change = casualty_change(before, self.result)["fatality"]
        if mostly_falls(change):
            difference = words("baseline.fewer", change=self._ranged(-change))
        else:
            difference = words("baseline.more", change=self._ranged(change))
        return {"title": words("baseline.title"), "lines": [was, difference]}

    def left_out(self) -> str:
        text = self.words("foot.left_out")
        if cautions := cautions_among(self.found.warnings):
            text += " " + self.words("foot.cautions", count=len(cautions))
        return text

    def pdf(self) -> bytes:
        sections = [self.hospitals(), self.aftershocks(), self.needs(), self.remedies(), self.comparison()]
        rest = {"sections": list(filter(None, sections)), "left_out": self.left_out(), "annex": self._annex()}
        annex = {"annex_title": self.words("foot.annex"), "felt": self._felt()}
        return typeset("brief", {**self.front(), **rest, **annex, "estimates": self.estimates()})

    def _map(self, of_intensity: bool) -> Part:
        draw, title = (intensity_map, "intensity.map") if of_intensity else (casualty_map, "areas.map")
        return {"map": draw(self.result, self.words), "map_title": self.words(title)}

    def _felt(self) -> Part:
        """With whichever map is not on the first page."""
        words = self.words
        felt = Felt(self.study)
        intensity, people = words("intensity.name"), words("intensity.people")
        degrees = [[listed_numeral(level), words.number(count)] for level, count in felt.listed_people()]
        towns = [
            [each.name, degree(each.intensity).numeral, words.number(number(each.people))]
            for each in felt.largest_towns()
        ]
        return {
            **self._map(of_intensity=not self.study.settings.whole_region),
            "title": words("intensity.title"),
            "degrees": [[intensity, people], *degrees],
            "towns": [[words("intensity.place"), intensity, words("intensity.around")], *towns],
        }

    def _annex(self) -> list[Part]:
        words = self.words
        parts: list[Part] = [{"title": words("foot.districts"), "rows": self._area_rows(list(HEALTH))}]
        if result := self.found.losses.hospitals:
            headings = [words(f"hospitals.{key}") for key in ("name", "works", "need", "untreated")]
            rows = [
                [name, self._chance(each.survival), self._ranged(each.htd), self._ranged(each.untreated)]
                for name, each in ranked_hospitals(result).items()
            ]
            parts.append({"title": words("hospitals.title"), "rows": [headings, *rows]})
        notices = [each.text for each in self.found.warnings]
        sources = [f"{each.part} ({each.basis}). {each.note}" for each in self.study.settings.sources]
        return [
            *parts,
            {"title": words("foot.assumptions"), "lines": [*notices, *sources, str(self.result.provenance)]},
        ]

    def _area_rows(self, healths: list[str], most: int | None = None) -> list[list[str]]:
        areas = self.result.areas
        worst = [name for name in deaths_by_area(self.result) if areas[name].people][:most]
        headings = [self.words("areas.name"), *(self.words(f"health.{health}") for health in healths)]
        return [
            headings,
            *([name, *(self._ranged(areas[name].counts(health)) for health in healths)] for name in worst),
        ]

    def _retrofit(self, result: Casualties, retrofit: Retrofit | None) -> list[str]:
        if retrofit is None:
            return []
        typology = self.words.typology(result.study, retrofit.typology)
        return [self.words("earthquake.retrofit", share=f"{retrofit.share:.0%}", typology=typology)]

    def _event(self) -> list[str]:
        event = self.found.event
        if event is None:
            return []
        lines = [self.words("event.records", name=event.name, count=self.words.count(len(event.records)))]
        if event.entry.typed_origin and event.origin:
            # In figures, which read the same in every language.
            struck = event.origin.astimezone(local_zone(self.study)).isoformat(" ", "minutes")
            lines.append(self.words("event.struck", time=f"{struck[:16]} UTC{struck[16:]}"))
        revision = event.revision
        return [
            *lines,
            self.words("event.revision", number=revision.number) if revision else self.words("event.draft"),
        ]

    def _reports(self) -> Iterator[str]:
        if heard := {each.area for each in self.study.reports}:
            yield self.words(
                "event.reports", heard=len(heard), count=self.words.count(len(self.result.areas))
            )
            if silent := list(silent_areas(self.result))[:_SILENT_AREAS]:
                yield self.words("event.silent", names=", ".join(silent))

    def _levers(self) -> list[str]:
        words = self.words
        lines = self._retrofit(self.result, self.found.retrofit)
        taken = [
            words(f"measures.{kind}", count=value).lower()
            for kind, value in asdict(self.found.losses.measures).items()
            if value
        ]
        if taken:
            lines.append(words("earthquake.with", measures="; ".join(taken)))
        return lines

    def _ranged(self, samples: np.ndarray, most: int | None = None) -> str:
        return self.words.number(Estimate.of(samples, most=most).with_span)

    def _chance(self, probability: float) -> str:
        return self.words.number(chance(probability))


def briefing_pdf(
    casualties: Casualties,
    *,
    language: str = "en",
    exercise: bool = False,
    baseline: Casualties | None = None,
    day: float = 1,
    event: Event | None = None,
) -> bytes:
    """A one-page briefing with its annex: the toll, the hospitals, the aftershocks and what would help most.

    It simulates the other estimate, the hospitals and several remedies too, so it takes much longer than the
    casualties did.

    Parameters
    ----------
    casualties : Casualties
        From ``simulate_casualties``.
    language : str
        ``en`` or ``es``. The study's own names, and the warnings, are not translated.
    exercise : bool
        Mark it EXERCISE. Set it for any drill, so that a stray copy is not taken for a real earthquake.
    baseline : Casualties, optional
        Another result to compare with, such as the same earthquake before a retrofit. Simulate both with the
        same seed and number of fields.
    day : float
        Days after the earthquake, for the aftershock forecast and the tags.
    event : Event, optional
        From ``open_event``. The briefing names it, and counts its records. Simulate its ``study``, and give its
        ``now`` as the day.

    Returns
    -------
    bytes
        The PDF, to write to a file.

    Examples
    --------
    >>> from quakebrief import load_study, simulate_casualties
    >>> briefing_pdf(simulate_casualties(load_study("riverton"), fields=100), language="es")[:4]
    b'%PDF'
    """
    compared = Baseline(baseline) if baseline else None
    findings = gather_findings(losses_of(casualties), day=day, event=event, baseline=compared)
    return Brief(findings, language, exercise).pdf()
