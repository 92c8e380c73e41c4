"""Capacity against demand, for the region and each of its hospitals."""

import math

import numpy as np

from quakebrief.casualties import percentile
from quakebrief.core import Floats, english, say, say_count, translated
from quakebrief.hospitals import Balance, Hospitals
from quakebrief.presenting.numbers import (
    PLANNING_PERCENTILE,
    PLANNING_WORDS,
    Change,
    Estimate,
    Figure,
    chance,
    number,
    rounded,
)
from quakebrief.presenting.study import is_assumed
from quakebrief.study import PLACEHOLDER

LEFT_OUT = english(
    "blocked roads, supplies running out, staff who are hurt, everyday patients, help "
    "from elsewhere, and patients who die waiting"
)
HOURS_A_DAY = 24
_MARKS = {
    "placeholder": english("placeholder"),
    "assumed": english("assumed data"),
    "typical": english("typical parts assumed"),
    "reported": english("reported"),
}


def hospitals_basis(result: Hospitals) -> str:
    """What the region's figures must be marked with, if anything: a key of ``_MARKS``."""
    if result.listed.has_placeholders:
        return "placeholder"
    return "assumed" if is_assumed(result.casualties.study, "hospitals") else ""


def hospital_basis(result: Hospitals, name: str) -> str:
    """The same for one hospital. Without a facility file, its parts are those of a typical hospital."""
    if name in result.reported:
        return "reported"
    if name.endswith(PLACEHOLDER):
        return "placeholder"
    if is_assumed(result.casualties.study, "hospitals"):
        return "assumed"
    return "" if result.listed.has_own_file(name) else "typical"


def marked(figure: str, basis: str) -> str:
    """
    >>> marked("26%", "assumed")
    '26% (assumed data)'
    """
    return f"{figure} ({translated(_MARKS[basis])})" if basis else figure


def chance_it_works(result: Hospitals, name: str) -> str:
    survival, basis = result.hospitals[name].survival, hospital_basis(result, name)
    return marked((say("yes") if survival else say("no")) if basis == "reported" else chance(survival), basis)


def hospital_headline(result: Hospitals) -> str:
    total = result.total
    demand, late = Estimate.of(total.htd), Estimate.of(total.untreated)
    if late.middle >= 0.5:
        gap = say(
            "About {patients} need surgery, and about {untreated} cannot be treated in {hours:g} hours.",
            patients=demand.figure,
            untreated=late.figure,
            hours=total.window_hours,
        )
        return f"{gap} {_cure(total)}"
    likely = say("About {patients} need surgery, and most likely all can be treated.", patients=demand.figure)
    if demand.middle < 0.5:
        likely = say("Most likely nobody needs surgery (range {span}).", span=demand.span)
    risk = say(
        "The chance that some are not treated in {hours:g} hours is {chance}.",
        hours=total.window_hours,
        chance=chance(chance_of_untreated(total)),
    )
    return f"{likely} {risk}"


def _cure(total: Balance) -> str:
    if total.shortfall < 0.5:
        return say("Other hospitals in the region most likely have room: transfer them.")
    return say_count(
        "To close the gap, evacuate them, or add at least {count:,} field theatre.",
        "To close the gap, evacuate them, or add at least {count:,} field theatres.",
        int(rounded(percentile(total.theatres_short, 50))),
    )


def hospital_plan_sentence(result: Hospitals) -> str:
    total = result.total
    demand, late, theatres = (
        percentile(each, PLANNING_PERCENTILE) for each in (total.htd, total.untreated, total.theatres_short)
    )
    plan = say("Plan for {operations} operations, with no further theatres.", operations=number(demand))
    if late >= 0.5:
        plan = say_count(
            "Plan for {operations} operations, with {evacuations} evacuations or at least {count:,} field theatre.",
            "Plan for {operations} operations, with {evacuations} evacuations or at least {count:,} field theatres.",
            int(rounded(theatres)),
            operations=number(demand),
            evacuations=number(late),
        )
    return " ".join((plan, say("That is {planning_words}.", planning_words=PLANNING_WORDS)))


def chance_of_untreated(balance: Balance) -> float:
    """That anyone is left at any hospital. The report's ``shortfall`` pools them all, and so is lower."""
    return float((balance.untreated >= 0.5).mean())


def hospital_figures(result: Hospitals, baseline: Hospitals | None = None) -> list[Figure]:
    total = result.total

    def counted(
        label: str, quantity: str, meaning: str, more_is_better: bool | None, most: int | None = None
    ) -> Figure:
        samples = getattr(total, quantity)
        estimate = Estimate.of(samples, most=most)
        figure = Figure(
            label,
            estimate.figure,
            marked(say("range {span}", span=estimate.span), hospitals_basis(result)),
            meaning,
            None,
            more_is_better,
        )
        if baseline is None:
            return figure
        cap = max(result.theatre_count, baseline.theatre_count) if most else math.inf
        return figure.after(Change.of(getattr(baseline.total, quantity), samples, most=cap))

    theatres = result.theatre_count
    return [
        counted(
            say("Need surgery"),
            "htd",
            say("A share of the seriously and critically injured on the Casualties page."),
            more_is_better=False,
        ),
        counted(
            say("Treated in {hours:g} hours", hours=total.window_hours),
            "treated",
            say("Each hospital works through its own queue, so fewer patients can mean fewer treated."),
            more_is_better=True
            if baseline is None or np.array_equal(baseline.total.htd, total.htd)
            else None,
        ),
        counted(
            say("Not treated in time"),
            "untreated",
            say("They need evacuating, or more theatres where they are."),
            more_is_better=False,
        ),
        counted(
            say("Theatres usable, of {theatres:,}", theatres=theatres),
            "usable_theatres",
            say("Intact, in a hospital that still works. Field theatres are extra."),
            most=theatres,
            more_is_better=True,
        ),
    ]


def ranked_hospitals(result: Hospitals) -> dict[str, Balance]:
    """The one ranking of hospitals: by the mean number left untreated, the most first."""
    return dict(sorted(result.hospitals.items(), key=lambda item: -item[1].untreated.mean()))


def hospital_rows(result: Hospitals) -> list[dict[str, str]]:
    return [{say("Hospital"): name, **hospital_row(result, name)} for name in ranked_hospitals(result)]


def hospital_row(result: Hospitals, name: str) -> dict[str, str]:
    return balance_row(result.hospitals[name]) | {say("Chance it works"): chance_it_works(result, name)}


def demand_and_capacity(balance: Balance) -> dict[str, Estimate]:
    """In patients, under their labels."""
    return {
        say("Need surgery"): Estimate.of(balance.htd),
        say("Can treat in {hours:g} h", hours=balance.window_hours): Estimate.of(
            balance.htc * balance.window_hours
        ),
    }


def stopping_percentages(result: Hospitals) -> Floats:
    """Each hospital's chance of not working, in the order of ``result.hospitals``."""
    return np.array([100 * (1 - each.survival) for each in result.hospitals.values()])


def balance_row(balance: Balance) -> dict[str, str]:
    """Medians with their ranges, for a table."""
    return {
        say("Chance it works"): chance(balance.survival),
        say("Need surgery"): Estimate.of(balance.htd).with_span,
        say("Usable theatres"): Estimate.of(balance.usable_theatres).with_span,
        say("Operations a day"): Estimate.of(HOURS_A_DAY * balance.htc).with_span,
        say("Chance of shortfall"): chance(balance.shortfall),
        say("Left untreated"): Estimate.of(balance.untreated).with_span,
        say("Field theatres needed"): Estimate.of(balance.theatres_short).with_span,
    }
