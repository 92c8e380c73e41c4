"""The two estimates of deaths, side by side: what each says, how each has done, and why they differ."""

from typing import Any

from quakebrief.casualties import Casualties
from quakebrief.core import say, translated
from quakebrief.history import track_record
from quakebrief.presenting.casualties import ESTIMATES, is_calibrated, needing_hospital, outlook_of
from quakebrief.presenting.numbers import PLANNING_PERCENTILE, chance, exact, number

_TENFOLD = 10


def estimate_part(result: Casualties, is_shown: bool) -> dict[str, Any]:
    """``is_shown`` marks the one that all other figures follow."""
    calibration = result.provenance.calibration
    outlook = outlook_of(result)
    return {
        "title": translated(ESTIMATES[calibration]),
        "mark": say("(used here)") if is_shown else "",
        "chances_title": say("Chance of deaths reaching"),
        "chances": [(exact(toll), chance(each)) for toll, each in outlook.chances.items()],
        "plan": say(
            "Middle half: {half}. Plan for {plan} ({percentile}th percentile). Needing a hospital: about "
            "{hospital}.",
            half=outlook.half.span,
            plan=number(outlook.to_plan_for),
            percentile=PLANNING_PERCENTILE,
            hospital=needing_hospital(result.total).figure,
        )
        + _too_few_injured(result),
        "record": _record(calibration),
    }


def why_they_differ(one: Casualties, other: Casualties) -> str:
    """Nothing, unless their medians differ tenfold."""
    history, engineering = (one, other) if is_calibrated(one) else (other, one)
    medians = [outlook_of(each).half.middle for each in (history, engineering)]
    if max(medians) < _TENFOLD * max(min(medians), 1):
        return ""
    past, model = (number(each) for each in medians)
    reason = (
        say(
            "The model lets a fixed share of all ruined buildings fall on their people. In most past "
            "earthquakes, far fewer did."
        )
        if medians[0] < medians[1]
        else say(
            "The model lets only a small share of ruined buildings fall on their people. In past earthquakes "
            "like this, far more did."
        )
    )
    return " ".join(
        [
            say(
                "They differ tenfold or more: the middle figure is {engineering} by the model, and {history} by "
                "past earthquakes.",
                history=past,
                engineering=model,
            ),
            reason,
        ]
    )


def _record(calibration: str) -> str:
    strong, deadly = (track_record(calibration, kind) for kind in ("strong", "deadly"))

    return say(
        "Track record, on rough models of 2008–12: typically {strong_lean} in {strong} strong "
        "earthquakes, and {deadly_lean} in {deadly} deadly ones. The true toll was inside its 9-in-10 "
        "range for {strong_held:.0%} and {deadly_held:.0%} of them.",
        strong=strong.earthquakes,
        strong_held=strong.held,
        strong_lean=_lean(strong.median_ratio),
        deadly=deadly.earthquakes,
        deadly_held=deadly.held,
        deadly_lean=_lean(deadly.median_ratio),
    )


def _lean(ratio: float) -> str:
    times = number(max(ratio, 1 / ratio))
    if times == "1":
        return say("about right")
    return (
        say("{times} times too high", times=times) if ratio > 1 else say("{times} times too low", times=times)
    )


def _too_few_injured(result: Casualties) -> str:
    """The fitted injuries grow more slowly than deaths, so in a disaster they fall behind them."""
    deaths = result.total.percentile(50)["fatality"]
    is_behind = is_calibrated(result) and needing_hospital(result.total).middle < deaths
    return " " + say("That may be too few.") if is_behind else ""
