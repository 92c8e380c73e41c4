"""Needs as words, tables and JSON."""

from collections.abc import Mapping
from typing import NamedTuple

from quakebrief.casualties import Needs, percentile
from quakebrief.core import Floats
from quakebrief.presenting.numbers import PLANNING_PERCENTILE, Estimate, number
from quakebrief.presenting.records import PERCENTILES, Record


class Factor(NamedTuple):
    label: str
    basis: str


_SPHERE = "the Sphere minimum"
FACTORS = {
    "shelter_share": Factor("Share of the displaced who need shelter", "assumed"),
    "trapped_per_death": Factor("People trapped alive, for each death", "assumed"),
    "rescues_per_team": Factor("People whom one team frees in three days", "assumed"),
    "beds_per_patient": Factor("Beds for each seriously or critically injured", "assumed"),
    "litres_a_day": Factor("Litres of water a person a day", _SPHERE),
    "square_metres": Factor("Square metres of covered space a person", _SPHERE),
    "people_per_toilet": Factor("People for each toilet", _SPHERE),
}
# Each quantity's name and meaning.
QUANTITIES = {
    "collapsed": ("Buildings collapsed", "Fallen, in whole or in part"),
    "unsafe": ("Buildings unsafe", "Standing, but too damaged to live in"),
    "displaced": ("People displaced", "The living, from unsafe or collapsed homes"),
    "need_shelter": ("People who need shelter", "The displaced who have nobody to stay with"),
    "litres_a_day": ("Water, litres a day", "For those who need shelter"),
    "square_metres": ("Covered space, m²", "For those who need shelter"),
    "toilets": ("Toilets", "For those who need shelter"),
    "hospital_beds": ("Hospital beds", "For the seriously and critically injured"),
    "trapped": ("People trapped", "Alive at first; they are also among the injured or the displaced"),
    "rescue_teams": ("Rescue teams", "At least one for each area where anyone is trapped"),
}
_BY_AREA = ("displaced", "need_shelter", "unsafe", "collapsed", "trapped", "rescue_teams", "hospital_beds")


def needs_headline(needs: Needs) -> str:
    displaced, sheltered = (Estimate.of(needs.total[name]) for name in ("displaced", "need_shelter"))
    return f"People displaced: {displaced.about} (range {displaced.span}). Of those, {sheltered.about} need shelter."


def need_rows(needs: Needs) -> list[dict[str, str]]:
    return [
        {
            "What": label,
            "Middle": Estimate.of(needs.total[name]).figure,
            "Range (9 in 10)": Estimate.of(needs.total[name]).span,
            "Plan for": number(percentile(needs.total[name], PLANNING_PERCENTILE)),
            "Meaning": meaning,
        }
        for name, (label, meaning) in QUANTITIES.items()
    ]


def area_need_rows(needs: Needs) -> list[dict[str, str]]:
    """The most displaced first."""
    ranked = sorted(needs.areas.items(), key=lambda item: -percentile(item[1]["displaced"], 50))
    return [
        {"Area": area, **{QUANTITIES[name][0]: Estimate.of(own[name]).with_span for name in _BY_AREA}}
        for area, own in ranked
    ]


def factors_sentence(needs: Needs) -> str:
    settings = needs.casualties.study.settings.needs
    changed = settings.model_dump(exclude_defaults=True)
    return " ".join(
        f"{factor.label}: {getattr(settings, key):g} ({'set by the study' if key in changed else factor.basis})."
        for key, factor in FACTORS.items()
    )


def needs_record(needs: Needs) -> Record:
    return {
        **_record(needs.total),
        "areas": {name: _record(own, (5, 50, 95)) for name, own in needs.areas.items()},
    }


def _record(quantities: Mapping[str, Floats], percents: tuple[int, ...] = PERCENTILES) -> Record:
    return {
        name: {
            "mean": float(values.mean()),
            "percentiles": {str(at): percentile(values, at) for at in percents},
        }
        for name, values in quantities.items()
    }
