"""How many people feel each intensity, as PAGER tells it; and the largest towns."""

from typing import NamedTuple

import numpy as np

from quakebrief.core import Floats, Integers, say, say_as, translated
from quakebrief.formats import bundled_table
from quakebrief.presenting.numbers import number
from quakebrief.presenting.records import Record
from quakebrief.shaking import intensity_at
from quakebrief.study import REST_OF, Study

_HIGHEST = 9  # As in PAGER's models, it holds all that are higher.
_LOWEST_LISTED = 4
_HIGHEST_CUT = 5
_MOST_TOWNS = 12


class Degree(NamedTuple):
    numeral: str
    shaking: str
    damage: str
    colour: tuple[int, int, int]


class AreaIntensity(NamedTuple):
    """``intensity`` is the mean among its people."""

    name: str
    people: float
    intensity: float


def degree(intensity: float) -> Degree:
    """
    >>> degree(7.5)[:2]
    ('VIII', 'Severe')
    """
    table = bundled_table("ground_motion/intensity_scale.csv", "numeral", "shaking", "damage")
    row = int(whole_degrees(np.array(intensity))) - 1
    red, green, blue = (int(table.numbers[name][row]) for name in ("red", "green", "blue"))
    return Degree(
        table.texts["numeral"][row],
        table.texts["shaking"][row],
        table.texts["damage"][row],
        (red, green, blue),
    )


def whole_degrees(intensity: Floats) -> Integers:
    return np.asarray(np.clip(np.floor(intensity + 0.5), 1, 10), int)


class Felt:
    """The residents of a study, under its median shaking."""

    def __init__(self, study: Study) -> None:
        self.exposure = study.require_exposure()
        self.is_cut = study.settings.whole_region
        self.by_site = intensity_at(study, self.exposure.sites)

    @property
    def people(self) -> dict[int, int]:
        degrees = np.minimum(whole_degrees(self.by_site), _HIGHEST)[self.exposure.site]
        counts = np.bincount(degrees, self.exposure.residents, _HIGHEST + 1)
        return {level: round(counts[level]) for level in range(1, _HIGHEST + 1)}

    def largest_towns(self) -> list[AreaIntensity]:
        """The areas with the most people, the most shaken first. The rest of a province is no town."""
        exposure = self.exposure
        people = np.bincount(exposure.area, exposure.residents)
        means = np.bincount(exposure.area, exposure.residents * self.by_site[exposure.site]) / np.maximum(
            people, 1e-9
        )
        every = map(AreaIntensity, exposure.areas, people.tolist(), means.tolist())
        towns = [each for each in every if each.people and not each.name.startswith(REST_OF)]
        # As in PAGER's list, half are the most shaken, so that a far city does not hide a ruined town.
        most_shaken = sorted(towns, key=lambda each: (-round(each.intensity), -each.people))[
            : _MOST_TOWNS // 2
        ]
        listed = list(dict.fromkeys([*most_shaken, *sorted(towns, key=lambda each: -each.people)]))[
            :_MOST_TOWNS
        ]
        return sorted(listed, key=lambda each: (-whole_degrees(np.array(each.intensity)), -each.people))

    def listed_people(self) -> list[tuple[int, str]]:
        """The strongest first. The last holds all that are lower. A first model ends where the shaking is weak."""
        people = self.people
        people[_LOWEST_LISTED] = sum(people[level] for level in range(1, _LOWEST_LISTED + 1))
        rows = []
        for level in range(_HIGHEST, _LOWEST_LISTED - 1, -1):
            text = number(people[level])
            if self.is_cut and level <= _HIGHEST_CUT:
                text = (
                    say_as("count", "at least {number}", number=text) if people[level] else say("not counted")
                )
            rows.append((level, text))
        return rows


def listed_numeral(level: int) -> str:
    return {_HIGHEST: "{}+", _LOWEST_LISTED: "I–{}"}.get(level, "{}").format(degree(level).numeral)


def intensity_rows(felt: Felt) -> list[dict[str, str]]:
    return [
        {
            say("Intensity"): listed_numeral(level),
            say("Shaking"): translated(degree(level).shaking),
            say("People"): people,
        }
        for level, people in felt.listed_people()
    ]


def town_rows(felt: Felt) -> list[dict[str, str]]:
    return [
        {
            say("Town or area"): each.name,
            say("Intensity"): degree(each.intensity).numeral,
            say("People nearby"): number(each.people),
        }
        for each in felt.largest_towns()
    ]


def intensity_record(felt: Felt) -> Record:
    return {
        "intensity": {str(level): {"people": people} for level, people in felt.people.items()},
        "largest_towns": [each._asdict() for each in felt.largest_towns()],
    }
