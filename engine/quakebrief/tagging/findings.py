"""What a building's records add up to. A later record replaces only what it speaks of, so silence clears nothing."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import NamedTuple

from quakebrief.formats import in_utc
from quakebrief.study import Inspection


class Visit(NamedTuple):
    """A record, and its day after the mainshock: 0 where the earthquake's time is not known."""

    inspection: Inspection
    day: float

    @classmethod
    def of(cls, inspection: Inspection, origin: datetime | None) -> "Visit":
        return cls(inspection, (in_utc(inspection.time) - origin) / timedelta(days=1) if origin else 0.0)


@dataclass
class Findings:
    """The last word on each thing. ``days`` says when the weights and each drift were recorded."""

    visits: list[Visit] = field(default_factory=list)  # Oldest first.
    weights: Mapping[str, float] = field(default_factory=dict)
    drifts: dict[str, float] = field(default_factory=dict)
    days: dict[str, float] = field(default_factory=dict)
    lean: float = 0.0
    earlier_peak: float = 0.0  # In an earlier earthquake, which a reading from a later one cannot correct.
    rapid: dict[str, str] = field(default_factory=dict)
    posting: Inspection | None = None
    green_lapsed: bool = False
    unread: Inspection | None = None  # Its weights are for states that the building's type lacks.

    def take(self, visit: Visit, states: Sequence[str]) -> None:
        inspection = visit.inspection
        self.visits.append(visit)
        self.rapid |= inspection.rapid
        if inspection.residual_drift is not None:
            self.lean = inspection.residual_drift
        if inspection.placard:
            self.posting, self.green_lapsed = inspection, False
        if visit.day >= 0:
            self._take_damage(visit, states)

    def shake(self, strongly: bool) -> None:
        """What was sound before a strong earthquake may not be now, but no earthquake mends a danger."""
        self.earlier_peak = self.drifts.get("peak", 0.0)
        if strongly:
            self.rapid = {item: rating for item, rating in self.rapid.items() if rating != "none"}
        if strongly and self.posting and self.posting.placard == "green":
            self.posting, self.green_lapsed = None, True

    def _take_damage(self, visit: Visit, states: Sequence[str]) -> None:
        inspection = visit.inspection
        weights: dict[str, float] = {}
        for state, weight in inspection.weights.items():
            name = state.strip().casefold()
            weights[name] = weights.get(name, 0) + weight
        if any(weight and state not in states for state, weight in weights.items()):
            self.unread = inspection
        elif weights:
            self.weights, self.unread = weights, None
            self.days["weights"] = visit.day
        peak = max(inspection.peak_drift, self.earlier_peak) if inspection.peak_drift else None
        for kind, drift in (("peak", peak), ("residual", inspection.residual_drift)):
            if drift is not None:
                self.drifts[kind] = drift
                self.days[kind] = visit.day


def findings_from(visits: Iterable[Visit], states: Sequence[str], shocks: Mapping[float, bool]) -> Findings:
    """``shocks`` says, by its day, whether each earthquake shook the building strongly.

    Of two records with the same time, the one given later counts.
    """
    findings = Findings()
    to_come = sorted(shocks)
    for visit in sorted(visits, key=lambda each: in_utc(each.inspection.time)):
        while to_come and to_come[0] <= visit.day:
            findings.shake(shocks[to_come.pop(0)])
        # Correcting a building saves its last record again.
        if not findings.visits or visit != findings.visits[-1]:
            findings.take(visit, states)
    for day in to_come:
        findings.shake(shocks[day])
    return findings
