"""Casualties as words, tables and JSON."""

import json
from collections.abc import Mapping
from dataclasses import asdict
from typing import NamedTuple

import numpy as np

from quakebrief.casualties import (
    HEALTH_STATES,
    Agreement,
    AreaToll,
    Casualties,
    MethodCheck,
    Toll,
    casualty_change,
    percentile,
)
from quakebrief.core import Floats, InputError, Integers
from quakebrief.presenting.intensity import Felt, intensity_record
from quakebrief.presenting.numbers import (
    PLANNING_PERCENTILE,
    RANGE_PERCENTILES,
    Estimate,
    Figure,
    chance,
    gain_words,
    middle_half,
    number,
)
from quakebrief.presenting.records import PERCENTILES, Record, rows_of, texts
from quakebrief.study import NOBODY_SHAKEN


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
LEFT_OUT = "tsunami, landslides, liquefaction, fire, aftershocks, and people outdoors"
ESTIMATES = {"none": "The engineering model", "history": "As past earthquakes suggest"}
_LEADING_TOLLS = (10, 100, 1000, 10_000)
_THRESHOLDS = (0, 10, 100, 1000, 10_000, 100_000)
_MOST_CORRELATED_AREAS = 300
_ALGORITHM_WORDS = {1: "1: each building", 2: "2: bell curve"}
_PAGER_MODELS = {"empirical": "PAGER, from past tolls", "collapse": "PAGER, from collapses"}


class TypologyShare(NamedTuple):
    """A kind of building's shares of the region's toll and of its people."""

    label: str
    toll: float
    people: float


class Outlook(NamedTuple):
    """Deaths: the chance of at least each of some tolls, the middle half, and the figure to plan for."""

    chances: dict[int, float]
    half: Estimate
    to_plan_for: float


def outlook_of(result: Casualties) -> Outlook:
    deaths = result.total.counts("fatality")
    chances = {toll: float((deaths >= toll).mean()) for toll in _LEADING_TOLLS}
    return Outlook(chances, middle_half(deaths), percentile(deaths, PLANNING_PERCENTILE))


def outlook_sentence(result: Casualties) -> str:
    chances = "; ".join(f"{toll:,}, {chance(each)}" for toll, each in outlook_of(result).chances.items())
    return f"{ESTIMATES[result.provenance.calibration]}. The chance of at least so many deaths: {chances}."


def chance_figures(result: Casualties) -> list[Figure]:
    return [
        Figure(f"{toll:,} or more deaths", chance(each), "chance")
        for toll, each in outlook_of(result).chances.items()
    ]


def is_calibrated(result: Casualties) -> bool:
    return result.provenance.calibration == "history"


def severity_estimates(toll: Toll) -> dict[str, Estimate]:
    """By health state, the worst first."""
    return {health: Estimate.of(toll.counts(health)) for health in HEALTH}


def needing_hospital(toll: Toll) -> Estimate:
    return Estimate.of(toll.counts("severity_2") + toll.counts("severity_3"))


def casualty_headline(result: Casualties) -> str:
    total = result.total
    if result.study.shakes_nobody:
        return NOBODY_SHAKEN
    outlook = outlook_of(result)
    if is_calibrated(result) and outlook.to_plan_for:
        likely = f"deaths are likely to be {outlook.half.span} (the middle half)"
        return (
            f"{ESTIMATES['history']}, {likely if outlook.half.high else 'most likely nobody is killed'}. "
            f"Plan for {number(outlook.to_plan_for)}, the {PLANNING_PERCENTILE}th percentile."
        )
    deaths = Estimate.of(total.counts("fatality"))
    hospital = needing_hospital(total)
    if deaths.middle == 0:
        risk = chance(float(total.exceedance("fatality", 0)))
        opening = f"Most likely nobody is killed (the chance of any death is {risk})"
    else:
        people = "person" if deaths.figure == "1" else "people"
        opening = f"{deaths.about.capitalize()} {people} would be killed (range {deaths.span})"
    needing = "most likely nobody" if hospital.middle == 0 else hospital.about
    return f"{opening}, and {needing} would need a hospital (range {hospital.span})."


def casualty_figures(result: Casualties, baseline: Casualties | None = None) -> list[Figure]:
    changes = casualty_change(baseline, result) if baseline else {}
    return [
        Figure(
            label=HEALTH[health].name,
            value=estimate.figure,
            note=f"range {estimate.span}",
            meaning=HEALTH[health].meaning,
            change=Estimate.of(changes[health]).signed if changes else None,
        )
        for health, estimate in severity_estimates(result.total).items()
    ]


def deaths_by_area(result: Casualties) -> dict[str, Estimate]:
    """The one ranking of areas, the worst first: by median deaths, then the top of their range, then their mean."""
    deaths = {name: Estimate.of(area.counts("fatality")) for name, area in result.areas.items()}

    def severity(name: str) -> tuple[float, float, float]:
        return deaths[name].middle, deaths[name].high, result.areas[name].mean["fatality"]

    return {name: deaths[name] for name in sorted(deaths, key=severity, reverse=True)}


def severity_rows(result: Casualties) -> list[dict[str, str]]:
    total = result.total
    return [
        {
            "": HEALTH[health].name,
            **_estimate_cells(estimate),
            "Mean": number(total.mean[health]),
            "Sampling error": number(total.standard_error[health]),
        }
        for health, estimate in severity_estimates(total).items()
    ]


def area_death_rows(result: Casualties) -> list[dict[str, str]]:
    """The short table of areas."""
    return [
        {
            "Area": name,
            **_estimate_cells(deaths),
            "Mean": number(result.areas[name].mean["fatality"]),
            "Algorithm": str(result.areas[name].algorithm),
        }
        for name, deaths in deaths_by_area(result).items()
    ]


def area_severity_rows(result: Casualties) -> list[dict[str, object]]:
    """The full table of areas."""
    rows: list[dict[str, object]] = []
    for name in deaths_by_area(result):
        area = result.areas[name]
        rows.append(
            {
                "Area": name,
                **{HEALTH[health].name: each.with_span for health, each in severity_estimates(area).items()},
                "People indoors": area.people,
                "Algorithm": _ALGORITHM_WORDS[area.algorithm],
                "Why": area.reason.capitalize(),
            }
        )
    return rows


def exceedance_counts(toll: Toll) -> Floats:
    """Counts from 1 to beyond the largest that was simulated, in about equal ratios."""
    largest = max(toll.percentile(100)[health] for health in HEALTH)
    return np.unique(np.geomspace(1, max(largest, 10) + 1, 120).round())


def chances_of_at_least(toll: Toll, counts: Floats) -> dict[str, Floats]:
    return {health: toll.exceedance(health, counts - 1) for health in HEALTH}


def typologies_by_toll(result: Casualties, health: str) -> list[Record]:
    """Each typology's buildings, people and means, with the largest toll first."""
    return sorted(rows_of(result.workings.by_typology()), key=lambda row: -row[health])


def typology_shares(result: Casualties, health: str) -> list[TypologyShare]:
    rows = typologies_by_toll(result, health)
    toll = sum(row[health] for row in rows) or 1
    people = sum(row["people"] for row in rows) or 1
    return [
        TypologyShare(
            result.study.typology(row["typology"]).label, row[health] / toll, row["people"] / people
        )
        for row in rows
    ]


def worst_correlations(result: Casualties, health: str, most: int) -> tuple[list[str], Floats]:
    """The worst areas, and the correlation between each pair of them."""
    worst = list(deaths_by_area(result))[:most]
    names = list(result.areas)
    rows = [names.index(name) for name in worst]
    return worst, result.area_correlation(health)[np.ix_(rows, rows)]


def deaths_by_model(result: Casualties, pager: Mapping[str, Floats]) -> dict[str, Estimate]:
    return {name: Estimate.of(deaths) for name, deaths in _model_deaths(result, pager).items()}


def model_rows(result: Casualties, pager: Mapping[str, Floats]) -> list[dict[str, str]]:
    return [
        {"Model": name, **_estimate_cells(Estimate.of(deaths)), "Average": number(float(deaths.mean()))}
        for name, deaths in _model_deaths(result, pager).items()
    ]


def method_figures(check: MethodCheck, agreement: Agreement) -> list[Figure]:
    draws = f"{len(check.direct):,} draws"
    verdict = "a difference is detected" if agreement.ks_p_value < 0.1 else "no difference is detected"
    test = (
        f"Two-sample Kolmogorov-Smirnov test; its statistic is {agreement.ks_statistic:.3f}. With "
        "many draws it detects gaps too small to matter."
    )
    return [
        Figure("Largest gap", f"{agreement.largest_gap:.1%}", "between the two curves"),
        Figure("KS test, p-value", f"{agreement.ks_p_value:.2f}", f"{verdict} at the 10% level", test),
        Figure("Algorithm 1 took", f"{1000 * check.direct_seconds:,.0f} ms", draws),
        Figure("Algorithm 2 took", f"{1000 * check.normal_seconds:,.1f} ms", draws),
    ]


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


def algorithm_summary(result: Casualties) -> str:
    if is_calibrated(result) and result.provenance.algorithm == "auto":
        return (
            "The collapses that kill are drawn one by one (Algorithm 1), and the injuries in other buildings from a "
            "bell curve (Algorithm 2)."
        )
    areas = result.areas.values()
    direct = sum(area.algorithm == 1 for area in areas)
    crowded = sum(area.crowded_buildings for area in areas)
    return (
        f"Areas drawn building by building (Algorithm 1): {direct:,}. Areas drawn from a bell curve "
        f"(Algorithm 2): {len(areas) - direct:,}. Crowded buildings drawn one by one: {crowded:,}."
    )


def uses_library(result: Casualties) -> bool:
    """Whether any of its typologies is one of Hazus's classes."""
    return any(typology.hazus_class for typology in result.workings.portfolio.typologies)


def area_rows(result: Casualties) -> list[Record]:
    """Each area's statistics, unrounded, in the order of ``result.areas``."""
    rows = []
    for name, area in result.areas.items():
        statistics = {"mean": area.mean, "std": area.std}
        statistics |= {
            f"p{percent}": dict(area.percentile(percent)) for percent in sorted((50, *RANGE_PERCENTILES))
        }
        numbers = {
            f"{health}_{kind}": values[health] for health in HEALTH for kind, values in statistics.items()
        }
        rows.append(
            {
                "area": name,
                "people": area.people,
                **numbers,
                "algorithm": area.algorithm,
                "crowded_buildings": area.crowded_buildings,
            }
        )
    return rows


def areas_geojson(result: Casualties) -> bytes:
    """Each area as its outline, or as its sites where it has none."""
    exposure = result.study.require_exposure()
    outlines = result.study.outlines
    features = []
    for index, row in enumerate(area_rows(result)):
        sites = np.unique(exposure.site[exposure.area == index])
        geometry = {
            "type": "MultiPoint",
            "coordinates": np.column_stack([exposure.sites.lon[sites], exposure.sites.lat[sites]]).tolist(),
        }
        if row["area"] in outlines:
            geometry = {"type": "MultiPolygon", "coordinates": outlines[row["area"]]}
        features.append({"type": "Feature", "properties": row, "geometry": geometry})
    return json.dumps({"type": "FeatureCollection", "features": features}, ensure_ascii=False).encode()


def damage_headline(result: Casualties) -> str:
    """For a study that gives damage only."""
    *_, (state, buildings) = result.damage.items()
    total = sum(result.damage.values())
    return f'On average, {number(buildings)} of {number(total)} buildings reach the worst state, "{state}".'


def damage_rows(result: Casualties) -> list[dict[str, str]]:
    return [
        {"Damage state": state, "Buildings, on average": f"{count:,.{0 if count >= 10 else 2}f}"}
        for state, count in result.damage.items()
    ]


def why_damage_only(result: Casualties) -> str:
    try:
        result.study.require_casualties()
    except InputError as error:
        return f"This study {error.problems[0].what}. {error.problems[0].cure}"
    return ""


def damage_record(result: Casualties) -> Record:
    workings = result.workings
    return {
        "damage": result.damage,
        **intensity_record(Felt(result.study)),
        "typologies": {row.pop("typology"): row for row in rows_of(result.known(workings.by_typology()))},
        "sites": rows_of(result.known(workings.by_site())),
        "provenance": asdict(result.provenance),
    }


def casualty_record(result: Casualties) -> Record:
    warnings = texts(result.warnings)
    if result.study.gives_damage_only:
        total = {"people": int(result.workings.portfolio.people.sum())}
        return {"total": total, **damage_record(result), "warnings": [why_damage_only(result), *warnings]}
    correlations = None
    if len(result.areas) <= _MOST_CORRELATED_AREAS:
        correlations = {health: _area_correlation(result, health) for health in HEALTH_STATES}
    else:
        warnings.append(
            f"area_correlation is left out above {_MOST_CORRELATED_AREAS} areas; the Python API gives it."
        )
    return {
        "total": _toll(result.total),
        "outlook": _outlook_record(outlook_of(result)),
        "areas": {name: _area(area) for name, area in result.areas.items()},
        "worst_first": list(deaths_by_area(result)),
        "area_correlation": correlations,
        **damage_record(result),
        "warnings": warnings,
    }


def _outlook_record(outlook: Outlook) -> Record:
    return {
        "chance_of_at_least": {str(toll): each for toll, each in outlook.chances.items()},
        "middle_half": [outlook.half.low, outlook.half.high],
        "to_plan_for": outlook.to_plan_for,
        "planning_percentile": PLANNING_PERCENTILE,
    }


def _estimate_cells(estimate: Estimate) -> dict[str, str]:
    return {"Median": estimate.figure, "Range (9 in 10)": estimate.span}


def _model_deaths(result: Casualties, pager: Mapping[str, Floats]) -> dict[str, Floats | Integers]:
    theirs = {_PAGER_MODELS[model]: deaths for model, deaths in pager.items()}
    return {"quakebrief": result.total.counts("fatality"), **theirs}


def _toll(toll: Toll) -> Record:
    thresholds = list(map(str, _THRESHOLDS))
    return {
        "people": toll.people,
        "mean": toll.mean,
        "std": toll.std,
        "standard_error": toll.standard_error,
        "percentiles": {str(percent): toll.percentile(percent) for percent in PERCENTILES},
        "exceedance": {
            health: dict(zip(thresholds, toll.exceedance(health, _THRESHOLDS).tolist(), strict=True))
            for health in HEALTH_STATES[1:]
        },
        "correlation": toll.correlation,
    }


def _area(area: AreaToll) -> Record:
    return {
        **_toll(area),
        "algorithm": area.algorithm,
        "crowded_buildings": area.crowded_buildings,
        "reason": area.reason,
    }


def _area_correlation(result: Casualties, health: str) -> Record:
    rows = result.area_correlation(health).tolist()
    return {
        name: dict(zip(result.areas, row, strict=True)) for name, row in zip(result.areas, rows, strict=True)
    }
