"""Bayes' rule on the productivity, from the aftershocks seen so far. b, p and c stay as they were."""

import math
from dataclasses import dataclass, replace

import numpy as np

from quakebrief.aftershocks.rates import Sequence, normalised
from quakebrief.aftershocks.regimes import prior_sequence
from quakebrief.core import Flags, Floats, InputError, Notice, distance_km, wrap_longitude
from quakebrief.formats import in_utc
from quakebrief.study import Catalogue, Earthquake, Study

LAST_DAY = 36_525
_SECONDS_A_DAY = 86_400
_STALE_DAYS = 1.0


@dataclass(frozen=True)
class Completeness:
    """The smallest magnitude reliably recorded: max(Mcat, F Mm − G − H log10 t)."""

    floor: float
    f: float
    g: float
    h: float

    def at(self, day: Floats, mainshock: float) -> Floats:
        return np.maximum(self.floor, self.f * mainshock - self.g - self.h * np.log10(day))


CALIFORNIA = Completeness(floor=3.0, f=1.0, g=4.5, h=0.75)
WORLD = Completeness(floor=4.6, f=0.5, g=0.25, h=1.0)


def sequence_on(study: Study, day: float) -> Sequence:
    """The sequence as it is known on a day: the catalogue counts up to then and no further."""
    if not 0 <= day <= LAST_DAY:
        raise InputError(
            "is not a day after the mainshock", f"Give a number from 0 to {LAST_DAY:,}.", value=str(day)
        )
    prior = prior_sequence(study)
    catalogue = study.tagging.catalogue
    earthquake = study.require_earthquake()
    if catalogue is None or day == 0:
        return prior
    if earthquake.time is None:
        raise InputError(
            "has a catalogue but no origin time",
            "Add time = 2030-03-01T02:00:00Z under [earthquake].",
            file=study.file,
        )
    completeness = CALIFORNIA if "CAL-" in prior.source else WORLD
    floor = study.settings.aftershocks.complete_above
    completeness = completeness if floor is None else replace(completeness, floor=floor)
    days = (catalogue.seconds - in_utc(earthquake.time).timestamp()) / _SECONDS_A_DAY
    # Days that the file does not reach are unknown, not quiet.
    last = float(days.max(initial=0))
    until = day if day <= last + _STALE_DAYS else last
    seen = int(_aftershocks(catalogue, earthquake, days, until, completeness).sum())
    notices = [
        *prior.notices,
        Notice(
            "assumption", f"The rate is updated from {seen:,} aftershocks recorded up to day {until:.3g}."
        ),
    ]
    if until < day:
        notices.append(
            Notice(
                "caution",
                f"The catalogue ends on day {last:.3g}, so nothing later is counted. Check that it is up to date.",
            )
        )
    if len(prior.a) == 1:
        notices.append(Notice("caution", "a_sigma is 0, so the catalogue cannot change the rate."))
    sequence = updated(prior, seen, until, completeness) if until else prior
    return replace(sequence, notices=tuple(notices), catalogue=catalogue)


def updated(prior: Sequence, seen: int, until: float, completeness: Completeness) -> Sequence:
    """ln L = n a ln 10 − 10^a J, where J is the count that a = 0 would put above the completeness."""
    ln_day = np.linspace(math.log(until) - 30, math.log(until), 20_001)
    day = np.exp(ln_day)
    rate = (
        10 ** (prior.b * (prior.magnitude - completeness.at(day, prior.magnitude)))
        * (day + prior.c_days) ** -prior.p
    )
    ln_likelihood = seen * prior.a * math.log(10) - 10**prior.a * np.trapezoid(rate * day, ln_day)
    return replace(prior, weights=normalised(np.log(np.maximum(prior.weights, 1e-300)) + ln_likelihood))


def _aftershocks(
    catalogue: Catalogue, earthquake: Earthquake, days: Floats, until: float, completeness: Completeness
) -> Flags:
    """Complete events within one rupture length of the aftershocks' own centre."""
    radius = min(max(10 ** (-3.22 + 0.69 * earthquake.magnitude), 10), 2000)
    # Two agencies' origin times differ by seconds, so the mainshock may seem to follow itself.
    mainshock = (np.abs(days) < 30 / _SECONDS_A_DAY) & (catalogue.magnitude > earthquake.magnitude - 0.7)
    during = (days > 0) & (days <= until) & ~mainshock
    near = during & (distance_km(earthquake.lon, earthquake.lat, catalogue.lon, catalogue.lat) <= radius)
    lon = np.append(wrap_longitude(catalogue.lon[near], earthquake.lon), earthquake.lon).mean()
    lat = np.append(catalogue.lat[near], earthquake.lat).mean()
    complete = catalogue.magnitude >= completeness.at(np.maximum(days, 1e-12), earthquake.magnitude) - 1e-9
    return np.asarray(during & complete & (distance_km(lon, lat, catalogue.lon, catalogue.lat) <= radius))
