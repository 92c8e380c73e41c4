"""The pages behind a briefing's first: every district, need, hospital, report and caution."""

from collections.abc import Iterator, Sequence

from quakebrief.briefing.figures import health_name, quantity_name, ranged, with_basis
from quakebrief.briefing.findings import Findings
from quakebrief.briefing.sections import Part
from quakebrief.casualties import Casualties, Needs, percentile
from quakebrief.core import english, say, say_count, translated
from quakebrief.hospitals import Hospitals
from quakebrief.presenting.casualties import HEALTH, deaths_by_area
from quakebrief.presenting.hospitals import hospital_basis, ranked_hospitals
from quakebrief.presenting.intensity import Felt, degree, listed_numeral
from quakebrief.presenting.needs import QUANTITIES, factors_sentence
from quakebrief.presenting.numbers import PLANNING_PERCENTILE, chance, number
from quakebrief.presenting.reports import count_words, thing_words, unexplained_places
from quakebrief.presenting.study import in_plain_words, place_name
from quakebrief.study import Study

_NEEDS_BY_AREA = ("displaced", "need_shelter", "trapped", "rescue_teams")
_AT_ASSUMED_RATES = set(QUANTITIES) - {"collapsed", "unsafe", "displaced"}
_SOURCE_BASES = {
    "census": english("census"),
    "published": english("published"),
    "supplied": english("supplied"),
    "estimated": english("estimated"),
    "assumed": english("assumed"),
}


def annex_parts(found: Findings) -> Iterator[Part]:
    result, study = found.losses.casualties, found.study
    if study.has_reports:
        yield {"title": say("Reports that stand"), "rows": _report_rows(result)}
    yield {"title": say("What is needed"), "rows": _need_rows(found.losses.needs)}
    yield {"title": say("All districts"), "rows": area_rows(result, list(HEALTH))}
    yield {"title": say("What is needed, by district"), "rows": _area_need_rows(found.losses.needs)}
    if found.losses.hospitals:
        yield {"title": say("Hospitals"), "rows": _hospital_rows(found.losses.hospitals)}
    notices = [in_plain_words(each.text) for each in (*found.warnings, *found.losses.needs.notices)]
    sources = [
        f"{in_plain_words(each.part)} ({translated(_SOURCE_BASES[each.basis])}). {in_plain_words(each.note)}"
        for each in study.settings.sources
    ]
    made = say("To reproduce: {provenance}.", provenance=result.provenance)
    lines = [*notices, factors_sentence(found.losses.needs), *sources, made]
    yield {"title": say("Cautions, sources and assumptions"), "lines": lines}


def felt_tables(study: Study) -> Part:
    felt = Felt(study)
    intensity, people = say("Intensity"), say("People")
    degrees = [[listed_numeral(level), count] for level, count in felt.listed_people()]
    towns = [
        [each.name, degree(each.intensity).numeral, number(each.people)] for each in felt.largest_towns()
    ]
    return {
        "title": say("How strongly it shakes"),
        "degrees": [[intensity, people], *degrees],
        "towns": [[say("Place"), intensity, say("People nearby")], *towns],
    }


def peopled_areas(result: Casualties) -> list[str]:
    """The worst first."""
    return [name for name in deaths_by_area(result) if result.areas[name].people]


def area_rows(result: Casualties, healths: Sequence[str], most: int | None = None) -> list[list[str]]:
    headings = [say("District"), *map(health_name, healths)]
    rows = (
        [place_name(name), *(ranged(result.areas[name].counts(health)) for health in healths)]
        for name in peopled_areas(result)[:most]
    )
    return [headings, *rows]


def _need_label(name: str) -> str:
    return with_basis(quantity_name(name), "rates" * (name in _AT_ASSUMED_RATES))


def _need_rows(needs: Needs) -> list[list[str]]:
    headings = [
        "",
        say("Estimated"),
        say("Plan for ({percentile}th percentile)", percentile=PLANNING_PERCENTILE),
    ]
    rows = (
        [
            _need_label(name),
            ranged(needs.total[name]),
            number(percentile(needs.total[name], PLANNING_PERCENTILE)),
        ]
        for name in QUANTITIES
    )
    return [headings, *rows]


def _area_need_rows(needs: Needs) -> list[list[str]]:
    headings = [say("District"), *map(quantity_name, _NEEDS_BY_AREA)]
    rows = (
        [place_name(area), *(ranged(needs.areas[area][name]) for name in _NEEDS_BY_AREA)]
        for area in peopled_areas(needs.casualties)
    )
    return [headings, *rows]


def _hospital_rows(result: Hospitals) -> list[list[str]]:
    def works(name: str) -> str:
        if name in result.reported:
            return say_count(
                "reports {count} working theatre", "reports {count} working theatres", result.reported[name]
            )
        return with_basis(chance(result.hospitals[name].survival), hospital_basis(result, name))

    headings = [say("Hospital"), say("Chance it works"), say("Need surgery"), say("Left untreated")]
    rows = (
        [place_name(name), works(name), ranged(each.htd), ranged(each.untreated)]
        for name, each in ranked_hospitals(result).items()
    )
    return [headings, *rows]


def _report_rows(result: Casualties) -> list[list[str]]:
    doubted = unexplained_places(result)
    rows = (
        [
            with_basis(place_name(each.area), "doubted" * (each.area in doubted)),
            thing_words(each.what),
            count_words(each),
        ]
        for each in (*result.study.reports, *result.study.theatre_reports)
    )
    return [[say("Place"), "", say("Reported")], *rows]
