"""Results and inputs in plain words."""

from decimal import ROUND_CEILING
from typing import NamedTuple

import numpy as np

from quakebrief.casualties.comparison import casualty_change
from quakebrief.casualties.results import Casualties
from quakebrief.core.arrays import Floats
from quakebrief.presenting.numbers import Estimate, chance, number
from quakebrief.scenario.retrofit import Retrofit
from quakebrief.study.settings import Setting, TimeOfDay
from quakebrief.study.study import Study
from quakebrief.study.typologies import Typology


class Words(NamedTuple):
    name: str
    meaning: str


HEALTH = {
    "fatality": Words("Deaths", "Killed at once, or mortally injured."),
    "severity_3": Words("Critically injured", "Life is at risk without hospital care at once (severity 3)."),
    "severity_2": Words(
        "Seriously injured", "Needs a hospital, but life is not at risk for now (severity 2)."
    ),
    "severity_1": Words("Lightly injured", "Needs first aid, but no hospital (severity 1)."),
}
TIMES: dict[TimeOfDay, str] = {"night": "at night", "day": "by day", "commute": "at commuting time"}
SETTINGS: dict[Setting, str] = {
    "crustal": "on a shallow fault",
    "interface": "between two plates",
    "intraslab": "inside a sinking plate",
}
LEFT_OUT = "tsunami, landslides, liquefaction, fire, aftershocks, and people outdoors"


def position(lon: float, lat: float) -> str:
    """
    >>> position(-77.93, -12.19)
    '12.19°S 77.93°W'
    """
    east = (lon + 180) % 360 - 180
    return f"{abs(lat):.2f}°{'S' if lat < 0 else 'N'} {abs(east):.2f}°{'W' if east < 0 else 'E'}"


def status_mark(study: Study) -> str:
    """Only the ShakeMap of a real earthquake takes the word away."""
    return study.real_shakemap.title if study.real_shakemap else "SCENARIO"


def earthquake_line(study: Study) -> str:
    earthquake, time = study.settings.earthquake, TIMES[study.settings.time_of_day]
    if earthquake is None:
        return f"Shaking from a table, {time}"
    where = f"{earthquake.depth_km:g} km under {position(earthquake.lon, earthquake.lat)}"
    return f"Magnitude {earthquake.magnitude:g} {time}, {SETTINGS[earthquake.setting]}, {where}"


def casualty_headline(result: Casualties) -> str:
    total = result.total
    deaths = Estimate.of(total.counts("fatality"))
    hospital = Estimate.of(total.counts("severity_2") + total.counts("severity_3"))
    if deaths.middle == 0:
        risk = chance(float(total.exceedance("fatality", 0)))
        opening = f"Most likely nobody is killed (the chance of any death is {risk})"
    else:
        opening = f"{deaths.about.capitalize()} {_people(deaths)} would be killed (range {deaths.span})"
    needing = "most likely nobody" if hospital.middle == 0 else hospital.about
    return f"{opening}, and {needing} would need a hospital (range {hospital.span})."


def deaths_by_area(result: Casualties) -> dict[str, Estimate]:
    """The worst first: by the median, and then by the top of the range."""
    deaths = {name: Estimate.of(area.counts("fatality")) for name, area in result.areas.items()}
    return dict(sorted(deaths.items(), key=lambda item: (-item[1].middle, -item[1].high)))


def retrofit_words(study: Study, retrofit: Retrofit) -> str:
    share = {0.5: "half", 1.0: "all"}.get(retrofit.share, f"{retrofit.share:.0%} of")
    typology = study.typology(retrofit.typology)
    kinds = [_kind(study.typology(name)) for name in study.require_exposure().typologies]
    which = f" ({typology.name})" if kinds.count(_kind(typology)) > 1 else ""
    return f"Retrofitting {share} the {_kind(typology)} buildings{which}"


def _kind(typology: Typology) -> str:
    return (
        typology.description.split(",")[0].split(" with ")[0].lower().removesuffix(" bearing walls")
        or typology.name
    )


def change_sentence(baseline: Casualties, what_if: Casualties, cause: str = "This scenario") -> str:
    """What a change does to the deaths, with the range of the paired differences."""
    change = casualty_change(baseline, what_if)["fatality"]
    if np.abs(change).max() < 0.5:
        return f"{cause} makes no difference to the deaths."
    saves, amount, span = gain_words(change)
    unit = "life" if amount in ("about 1", "under 1") else "lives"
    return (
        f"{cause} saves {amount} {unit} ({span})."
        if saves
        else f"{cause} costs {amount} more {unit} ({span})."
    )


def gain_words(change: Floats) -> tuple[bool, str, str]:
    """Whether paired differences mostly fall, by how much, and their range.

    >>> gain_words(np.array([-30.0, -20.0, 4.0]))
    (True, 'about 20', 'range from 4 the other way to 30')
    """
    falls = bool((np.median(change) or change.mean()) < 0)
    size = Estimate.of(-change if falls else change)
    span = size.span
    if size.low < 0:
        span = f"from {number(-size.low, ROUND_CEILING)} the other way to {number(max(size.high, 0), ROUND_CEILING)}"
    if size.middle == 0:
        return falls, f"on average {number(abs(float(change.mean())))}", f"most often none; range {span}"
    return falls, size.about, f"range {span}"


def algorithm_summary(result: Casualties) -> str:
    areas = result.areas.values()
    direct, crowded = (
        sum(area.algorithm == 1 for area in areas),
        sum(area.crowded_buildings for area in areas),
    )
    return (
        f"Areas drawn building by building (Algorithm 1): {direct:,}. Areas drawn from a bell curve "
        f"(Algorithm 2): {len(areas) - direct:,}. Crowded buildings drawn one by one: {crowded:,}."
    )


def _people(estimate: Estimate) -> str:
    return "person" if estimate.figure == "1" else "people"
