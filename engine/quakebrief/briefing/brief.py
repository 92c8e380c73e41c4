"""What a briefing says. The screen and the PDF both show this."""

from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

import numpy as np

from quakebrief.aftershocks.forecast import Forecast, forecast_aftershocks
from quakebrief.briefing.alert import alert
from quakebrief.briefing.map import map_svg
from quakebrief.briefing.pdf import typeset
from quakebrief.briefing.wording import Wording
from quakebrief.casualties.comparison import casualty_change
from quakebrief.casualties.results import Casualties
from quakebrief.core.notices import Notice, distinct
from quakebrief.hospitals.region import Hospitals, Measures, simulate_hospitals
from quakebrief.presenting.casualties import HEALTH, deaths_by_area
from quakebrief.presenting.numbers import Estimate, chance, number
from quakebrief.presenting.tagging import tag_counts
from quakebrief.scenario.remedies import TRIED_THEATRES, Remedy, best_remedies
from quakebrief.scenario.retrofit import Retrofit
from quakebrief.tagging.risk import assess_buildings
from quakebrief.tagging.tags import Tags, tag_buildings
from quakebrief.workspace.database import Record

Part = dict[str, Any]

_WORST_AREAS, _REMEDIES = 6, 3


@dataclass(frozen=True, eq=False)
class Findings:
    """The results that a briefing draws on, each worked out when first asked for. ``retrofit`` is only named."""

    casualties: Casualties
    measures: Measures
    baseline: Casualties | None = None
    retrofit: Retrofit | None = None
    day: float = 1
    records: tuple[Record, ...] = ()
    baseline_retrofit: Retrofit | None = None

    @cached_property
    def hospitals(self) -> Hospitals | None:
        return simulate_hospitals(self.casualties, self.measures) if self.casualties.study.hospitals else None

    @cached_property
    def forecast(self) -> Forecast | None:
        study = self.casualties.study
        return forecast_aftershocks(study, self.day) if study.settings.earthquake else None

    @cached_property
    def tags(self) -> Tags | None:
        study = self.casualties.study
        added = [each.building for each in self.records if each.building]
        if not (self.forecast and (added or study.tagging.buildings.buildings)):
            return None
        return tag_buildings(
            assess_buildings(study, added=added), self.day, [each.inspection for each in self.records]
        )

    @cached_property
    def remedies(self) -> list[Remedy]:
        return best_remedies(self.casualties, self.hospitals)[:_REMEDIES]

    @property
    def warnings(self) -> tuple[Notice, ...]:
        return distinct(
            *(each.warnings for each in (self.casualties, self.hospitals, self.forecast, self.tags) if each)
        )


class Brief:
    def __init__(self, findings: Findings, language: str = "en", exercise: bool = False) -> None:
        self.found, self.words, self.exercise = findings, Wording(language), exercise
        self.result, self.study = findings.casualties, findings.casualties.study

    def front(self) -> Part:
        words, total = self.words, self.result.total
        estimates = {health: Estimate.of(total.counts(health)) for health in HEALTH}
        hospital = Estimate.of(total.counts("severity_2") + total.counts("severity_3"))
        return {
            "language": words.language,
            "mark": words.mark(self.study, self.exercise, imagined=self.found.measures != Measures()),
            "title": words("earthquake.title", study=self.study.name),
            "earthquake": " ".join([words.earthquake(self.study), *self._levers()]),
            "alert": alert(total.counts("fatality"), words),
            "headline": words(
                "alert.headline",
                deaths=words.number(estimates["fatality"].about),
                hospital=words.number(hospital.about),
            ),
            "figures": [
                (
                    words(f"health.{health}"),
                    words.number(each.figure),
                    words("health.range", span=words.number(each.span)),
                )
                for health, each in estimates.items()
            ],
            "key": words("health.key"),
            "map": map_svg(self.result, words),
            "map_title": words("areas.map"),
            "worst_title": words("areas.title"),
            "worst": self._area_rows(["fatality"], _WORST_AREAS),
            "provenance": words.provenance(self.result.provenance),
        }

    def hospitals(self) -> Part:
        words, result, lines = self.words, self.found.hospitals, [self.words("hospitals.absent")]
        if result:
            total = result.total
            lines = [
                words(
                    "hospitals.working",
                    working=self._ranged(total.working_hospitals),
                    count=len(result.facilities),
                ),
                words("hospitals.demand", demand=self._ranged(total.htd)),
                words(
                    "hospitals.treated", hours=f"{total.window_hours:g}", treated=self._ranged(total.treated)
                ),
                words("hospitals.shortfall", chance=self._chance(total.shortfall)),
            ]
        return {"title": words("hospitals.title"), "lines": lines}

    def aftershocks(self) -> Part:
        words, forecast, tags, day = self.words, self.found.forecast, self.found.tags, f"{self.found.day:g}"
        lines = [words("aftershocks.no_earthquake")]
        if forecast:
            week = forecast.probability["week"]
            five, six, larger = map(self._chance, (week[5], week[6], forecast.larger["week"]))
            lines = [
                words("aftershocks.forecast", day=day, five=five, six=six, larger=larger),
                words("aftershocks.no_buildings"),
            ]
        if tags:
            counts = {**tag_counts(tags), "count": len(tags.ids), "waiting": int(tags.provisional.sum())}
            lines[1] = words(
                "aftershocks.tags", day=day, **{key: words.count(each) for key, each in counts.items()}
            )
        return {"title": words("aftershocks.title"), "lines": lines}

    def remedies(self) -> Part:
        words = self.words
        lines = [
            words(
                "measures.lives" if each.typology else "measures.patients",
                measure=words(
                    f"measures.{each.kind}",
                    typology=words.typology(self.study, each.typology),
                    count=TRIED_THEATRES,
                ),
                mean=words.number(number(float(each.gain.mean()))),
                span=words.number(Estimate.of(each.gain).span),
            )
            for each in self.found.remedies
        ]
        return {"title": words("measures.title"), "lines": lines or [words("measures.none")]}

    def comparison(self) -> Part | None:
        words, baseline = self.words, self.found.baseline
        if baseline is None:
            return None
        change = casualty_change(baseline, self.result)["fatality"]
        fewer = (np.median(change) or change.mean()) < 0
        lines = [
            words(
                "baseline.was",
                earthquake=" ".join(
                    [
                        f"{baseline.study.name}.",
                        words.earthquake(baseline.study),
                        *self._retrofit(baseline, self.found.baseline_retrofit),
                    ]
                ),
                deaths=self._ranged(baseline.total.counts("fatality")),
            ),
            words(
                "baseline.fewer" if fewer else "baseline.more",
                change=self._ranged(-change if fewer else change),
            ),
        ]
        return {"title": words("baseline.title"), "lines": lines}

    def left_out(self) -> str:
        cautions = sum(notice.kind == "caution" for notice in self.found.warnings)
        return " ".join(
            [self.words("foot.left_out"), *[self.words("foot.cautions", count=cautions)] * bool(cautions)]
        )

    def pdf(self) -> bytes:
        sections = [self.hospitals(), self.aftershocks(), self.remedies(), self.comparison()]
        rest = {"sections": list(filter(None, sections)), "left_out": self.left_out(), "annex": self._annex()}
        return typeset("brief", {**self.front(), **rest, "annex_title": self.words("foot.annex")})

    def _annex(self) -> list[Part]:
        words = self.words
        parts: list[Part] = [{"title": words("foot.districts"), "rows": self._area_rows(list(HEALTH))}]
        if result := self.found.hospitals:
            headings = [words(f"hospitals.{key}") for key in ("name", "works", "need", "untreated")]
            rows = [
                [name, self._chance(each.survival), self._ranged(each.htd), self._ranged(each.untreated)]
                for name, each in result.hospitals.items()
            ]
            parts.append({"title": words("hospitals.title"), "rows": [headings, *rows]})
        notices = [each.text for each in sorted(self.found.warnings, key=lambda each: each.kind != "caution")]
        sources = [f"{each.part} ({each.basis}). {each.note}" for each in self.study.settings.sources]
        return [
            *parts,
            {"title": words("foot.assumptions"), "lines": [*notices, *sources, str(self.result.provenance)]},
        ]

    def _area_rows(self, healths: list[str], most: int | None = None) -> list[list[str]]:
        areas = self.result.areas
        worst = list(deaths_by_area(self.result))[:most]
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

    def _levers(self) -> list[str]:
        words, lines = self.words, self._retrofit(self.result, self.found.retrofit)
        taken = [
            words(f"measures.{kind}", count=value).lower()
            for kind, value in asdict(self.found.measures).items()
            if value
        ]
        return lines + [words("earthquake.with", measures="; ".join(taken))] * bool(taken)

    def _ranged(self, samples: np.ndarray) -> str:
        return self.words.number(Estimate.of(samples).with_span)

    def _chance(self, probability: float) -> str:
        return self.words.number(chance(probability))


def briefing_pdf(
    casualties: Casualties,
    *,
    language: str = "en",
    exercise: bool = False,
    baseline: Casualties | None = None,
    day: float = 1,
) -> bytes:
    """One page and its annex. The forecast and the tags are for ``day`` days after the earthquake.

    >>> from quakebrief import load_study, simulate_casualties
    >>> briefing_pdf(simulate_casualties(load_study("riverton"), fields=100), language="es")[:4]
    b'%PDF'
    """
    return Brief(Findings(casualties, Measures(), baseline, day=day), language, exercise).pdf()
