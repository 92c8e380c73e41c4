"""A drill: one of a result's simulated earthquakes, and its timeline."""

from collections import Counter
from dataclasses import dataclass

from quakebrief.casualties.event import draw_event, field_at_percentile
from quakebrief.casualties.results import Casualties
from quakebrief.core.blocks import random_stream
from quakebrief.core.errors import InputError
from quakebrief.drill import timeline, truth
from quakebrief.hospitals.region import Measures, simulate_hospitals


@dataclass(frozen=True, eq=False, repr=False)
class Drill:
    casualties: Casualties
    percentile: float
    districts: list[truth.District]
    hospitals: list[truth.HospitalState]
    buildings: list[truth.BuildingState]
    aftershocks: list[truth.Aftershock]
    injects: list[timeline.Inject]

    @property
    def totals(self) -> dict[str, int]:
        return {name: sum(each.counts[name] for each in self.districts) for name in self.districts[0].counts}

    def known_by(self, hour: float) -> Counter[str]:
        """The sums of all that has been reported."""
        known = Counter[str]()
        for inject in self.injects:
            known.update(inject.counts if inject.hour <= hour else {})
        return known


def make_drill(casualties: Casualties, percentile: float = 50, measures: Measures | None = None) -> Drill:
    """The simulated earthquake whose expected deaths lie at this percentile, played out over 72 hours.

    >>> from quakebrief import load_study, simulate_casualties
    >>> drill = make_drill(simulate_casualties(load_study("riverton"), fields=100), 84)
    >>> drill.known_by(72)["fatality"] == drill.totals["fatality"]
    True
    """
    if not 0 < percentile < 100:
        raise InputError(
            "is not a percentile", "Give a number between 0 and 100, such as 84.", value=f"{percentile:g}"
        )
    study, event = casualties.study, draw_event(casualties, field_at_percentile(casualties, percentile))
    patients, damage, shocks, clock = (
        random_stream(casualties.provenance.seed, f"drill {part}", event.field)
        for part in ("patients", "damage", "shocks", "clock")
    )
    districts = truth.districts(casualties, event)
    hospitals = (
        truth.hospital_states(simulate_hospitals(casualties, measures), event, patients)
        if study.hospitals
        else []
    )
    buildings, aftershocks = (
        truth.building_states(casualties, event.field, damage),
        truth.aftershocks(study, shocks),
    )
    injects = [
        *timeline.district_injects(districts, clock),
        *timeline.hospital_injects(hospitals, clock),
        *timeline.building_injects(buildings, clock),
        *(timeline.Inject(each.hour, "aftershock", each) for each in aftershocks),
    ]
    return Drill(
        casualties,
        percentile,
        districts,
        hospitals,
        buildings,
        aftershocks,
        sorted(injects, key=lambda each: each.hour),
    )
