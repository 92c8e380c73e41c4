"""A guess at what a survey's columns are. Whatever is in doubt is left empty, and so becomes a question."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from quakebrief.formats import roman_degree
from quakebrief.study.surveys import headings
from quakebrief.study.surveys.headings import says_any
from quakebrief.study.surveys.states import is_state, state_number
from quakebrief.study.surveys.survey_file import Layout, SurveyFile

# All are assumed.
_MOST_STRIPES = 40
_FEWEST_IDS = 15
_WORST_GRADE = 6
_MOST_STATES = 12
_RISING_SHARE = 0.7


def guess_layout(
    file: SurveyFile, im: tuple[str, ...] = (), state: str | None = None, taken: Sequence[str] = ()
) -> Layout:
    """Around whatever is already known. ``taken`` are columns that are something other than the intensity."""
    im = im or _measure(file, (state or "", *taken))
    numeric = [name for name in file.numbers if name not in (*im, state)]
    total = next((name for name in numeric if not is_state(name) and _counts_buildings(file, name)), None)
    if state is None and (binned := _binned(file, im, [name for name in numeric if name != total], total)):
        return replace(binned, columns=()) if _may_miss_a_state(file, binned) else binned
    state = state or _state(file, (*im, total or ""))
    return Layout("buildings", im, state, total=total or _tally(file, im, state))


def _measure(file: SurveyFile, taken: Sequence[str]) -> tuple[str, ...]:
    named = file.measure_candidates()
    low, high = (next(filter(edge.search, named or file.numbers), "") for edge in headings.EDGES)
    if low and high and low != high:
        return low, high
    # One in words is still the measure: a refusal is better than fitting some other column.
    named = named or [
        name for name in file.places if name.casefold() in ("mmi", "ems", "im", "intensity", "pga")
    ]
    if named or file.position_places():
        return tuple(named[:1])
    possible = [name for name in file.numbers if name not in taken and _could_be_measure(file, name)]
    fractional = [name for name in possible if not _is_whole(file, name)]
    if not file.has_headings and len(file.places) == 2:
        return tuple((fractional or possible)[:1])
    return tuple(fractional) if len(fractional) == 1 else ()


def _could_be_measure(file: SurveyFile, name: str) -> bool:
    others = headings.DESCRIPTION, headings.ABOUT_A_MEASURE, headings.STATE, headings.TOTAL, headings.CLASS
    is_a_state = is_state(name) and not roman_degree(name)
    return not (says_any(name, *others) or is_a_state or _numbers_the_rows(file, name))


def _counts_buildings(file: SurveyFile, name: str) -> bool:
    values = file.numbers[name]
    is_running = len(values) > _FEWEST_IDS and (np.diff(values) > 0).all()
    is_unique = len(np.unique(values)) == len(values) > _MOST_STRIPES
    is_an_id = _numbers_the_rows(file, name) or (
        says_any(name, headings.MAYBE_AN_ID) and (is_running or is_unique)
    )
    return says_any(name, headings.TOTAL) and not (is_an_id or says_any(name, headings.OF_OTHER_THINGS))


def _binned(file: SurveyFile, im: tuple[str, ...], names: list[str], total: str | None) -> Layout | None:
    """The layout, if some of these columns count the buildings in a state."""
    states = list(filter(is_state, names))
    if len(states) > 1 and (total is None or state_number(states[0]) == 0):
        if total and np.allclose(file.numbers[states[0]], file.numbers[total], equal_nan=True):
            return Layout("exceedance", im, None, tuple(states[1:]), total)
        return Layout("counts", im, None, tuple(states), total)
    outcomes = [name for name in names if name in states or says_any(name, headings.OUTCOME)]
    if total and outcomes and not says_any(outcomes[0].casefold().replace("share", ""), headings.GRADED):
        falling = (np.diff([file.numbers[name] for name in outcomes], axis=0) <= 0).all()
        return Layout("exceedance" if falling else "counts", im, None, tuple(outcomes), total)
    if stripes := _stripes(file, im, names):
        return Layout("exceedance", im, None, stripes if len(stripes) == 1 else (), total)
    return None


def _stripes(file: SurveyFile, im: tuple[str, ...], names: list[str]) -> tuple[str, ...]:
    """Columns that rise with a short list of intensities count failures. They are not damage states."""
    levels = file.numbers.get(im[0]) if im else None
    if levels is None or not 2 < len(np.unique(levels)) == len(levels) <= _MOST_STRIPES:
        return ()
    if any(says_any(name, headings.GRADED) for name in file.places if name not in im):
        return ()
    rising = {
        name: file.numbers[name][np.argsort(levels)]
        for name in names
        if not says_any(name, headings.DESCRIPTION)
    }
    return tuple(
        name
        for name, values in rising.items()
        if values.max() > _WORST_GRADE and (np.diff(values) >= 0).mean() > _RISING_SHARE
    )


def _may_miss_a_state(file: SurveyFile, layout: Layout) -> bool:
    """Whether some other column could count buildings too: the demolished, say, or those that nobody saw."""
    total = file.numbers.get(str(layout.total), np.inf)
    counted = np.sum([file.numbers[name] for name in layout.columns], axis=0)
    if layout.form == "counts" and np.allclose(counted, total, equal_nan=True):
        return False
    explained = headings.DESCRIPTION, headings.MEASURE, headings.CLASS, headings.OF_OTHER_THINGS
    return any(
        _is_whole(file, name) and (values <= total).all() and (values < total).any()
        for name, values in file.numbers.items()
        if name not in (*layout.im, *layout.columns, layout.total) and not _numbers_the_rows(file, name)
        if says_any(name, headings.NEGATED) or not says_any(name, *explained)
    )


def _state(file: SurveyFile, taken: tuple[str, ...]) -> str | None:
    few = [name for name in file.places if name not in taken and len(file.labels(name)) <= _MOST_STATES]
    named = list(filter(headings.STATE.search, few))
    unnamed = [name for name in few if not says_any(name, headings.DESCRIPTION, headings.CLASS)]
    graded = [name for name in unnamed if all(map(is_state, file.labels(name)))]
    likely = named[:1] or graded or unnamed
    return likely[0] if len(likely) == 1 else None


def _tally(file: SurveyFile, im: tuple[str, ...], state: str | None) -> str | None:
    """Where each intensity has each state once, a row is no building: the one other column counts them."""
    if not (im and state):
        return None
    keys = [*im, state, *filter(None, [file.class_candidate()])]
    rows = list(zip(*map(file.sampled, keys), strict=True))
    others = [
        name
        for name in file.numbers
        if name not in keys and _is_whole(file, name)
        if not (_numbers_the_rows(file, name) or says_any(name, headings.OF_OTHER_THINGS))
    ]
    is_a_grid = len(set(rows)) == len(rows) >= 2 * len(file.labels(im[0]))
    return others[0] if is_a_grid and len(others) == 1 else None


def _is_whole(file: SurveyFile, name: str) -> bool:
    return not np.nansum(file.numbers[name] % 1)


def _numbers_the_rows(file: SurveyFile, name: str) -> bool:
    starts_at_one = file.labels(name)[:10] == [str(number) for number in range(1, 11)]
    return starts_at_one and bool((np.diff(file.numbers[name]) > 0).all())
