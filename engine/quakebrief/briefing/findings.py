"""The results that a briefing draws on."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from quakebrief.aftershocks import Forecast, forecast_aftershocks
from quakebrief.casualties import Casualties
from quakebrief.core import Warned
from quakebrief.hospitals import Hospitals, Measures, simulate_hospitals
from quakebrief.scenario import Remedy, Retrofit, best_remedies
from quakebrief.tagging import Tags, assess_buildings
from quakebrief.workspace import Event, Record, added_buildings, tag_event

_REMEDIES = 3


@dataclass(frozen=True)
class Baseline:
    """What a briefing is compared with. Its warnings are about another earthquake, so they are not passed on."""

    casualties: Casualties
    retrofit: Retrofit | None = None


@dataclass(frozen=True, eq=False)
class Findings(Warned):
    """From ``gather_findings``. A part that the study cannot give is None. ``retrofit`` is only named."""

    casualties: Casualties
    measures: Measures
    hospitals: Hospitals | None
    day: float
    forecast: Forecast | None
    tags: Tags | None
    retrofit: Retrofit | None
    baseline: Baseline | None

    @cached_property
    def remedies(self) -> list[Remedy]:
        """They take several more simulations, so a page can show the rest first."""
        return best_remedies(self.casualties, self.hospitals)[:_REMEDIES]


def gather_findings(
    casualties: Casualties,
    *,
    measures: Measures | None = None,
    day: float = 1,
    event: Event | None = None,
    records: Sequence[Record] = (),
    retrofit: Retrofit | None = None,
    baseline: Baseline | None = None,
) -> Findings:
    """The hospitals of the same simulations, and the forecast and the tags on a day."""
    study = casualties.study
    forecast = tags = None
    if study.settings.earthquake:
        forecast = forecast_aftershocks(study, day)
        added = added_buildings(records)
        if added or study.tagging.buildings.buildings:
            tags = tag_event(assess_buildings(study, added=added), day, event, records)
    return Findings(
        casualties=casualties,
        measures=measures or Measures(),
        hospitals=simulate_hospitals(casualties, measures) if study.hospitals else None,
        day=day,
        forecast=forecast,
        tags=tags,
        retrofit=retrofit,
        baseline=baseline,
    )
