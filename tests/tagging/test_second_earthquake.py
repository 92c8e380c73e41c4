"""A second large earthquake has aftershocks and damage of its own, where it struck."""

from datetime import UTC, datetime, timedelta

import pytest

from helpers import make_study
from quakebrief import Inspection, assess_buildings, tag_buildings

STRUCK = datetime(2030, 3, 1, tzinfo=UTC)
BUILDINGS = "id,lon,lat,typology,occupants\nwest,9.7,45,C1L-moderate,9\neast,11.05,45,C1L-moderate,9\n"
FIRST = "magnitude = 6.4\nlon = 10\ntime = 2030-03-01T00:00:00Z"
SECOND = "magnitude = 6.6\nlon = 11\ntime = 2030-03-03T00:00:00Z"
CATALOGUE = "time,lat,lon,mag\n2030-03-01T00:00:00Z,45,10,6.4\n2030-03-03T00:00:00Z,45,11,6.6\n"


def assessed(folder, earthquake, catalogue=None, measure="equivalent_constant"):
    settings = (
        f'[earthquake]\n{earthquake}\nlat = 45\ndepth_km = 10\nsetting = "crustal"\nrake = 0\n'
        f'[tagging]\nrule = "damage_and_risk"\nmeasure = "{measure}"\n'
        "[aftershocks]\na = -2\nb = 1\np = 1.1\nc_days = 0.05\n"
    )
    if catalogue:
        (folder / "seen.csv").write_text(catalogue)
        settings += 'catalogue = "seen.csv"'
    return assess_buildings(make_study(folder, settings=settings, buildings=BUILDINGS))


def seen(day, state="slight", **more):
    return [Inspection(name, STRUCK + timedelta(days=day), {state: 1}, **more) for name in ("west", "east")]


@pytest.mark.parametrize("name", ["west", "east"])
def test_the_risk_is_the_sum_of_two_studies_with_one_earthquake_each(tmp_path, name):
    both = tag_buildings(assessed(tmp_path, FIRST, CATALOGUE), 3, seen(2.5))[name]
    first = tag_buildings(assessed(tmp_path, FIRST), 3, seen(2.5))[name]
    second = tag_buildings(assessed(tmp_path, SECOND), 1, seen(2.5))[name]
    assert both.daily_rate == pytest.approx(first.daily_rate + second.daily_rate, rel=1e-3)
    assert both.equivalent_rate == pytest.approx(first.equivalent_rate + second.equivalent_rate, rel=1e-3)


def test_an_uninspected_building_is_undamaged_only_if_neither_harmed_it(tmp_path):
    both, first, second = (
        tag_buildings(assessed(tmp_path, *given), 3)["east"].damage["none"]
        for given in ((FIRST, CATALOGUE), (FIRST,), (SECOND,))
    )
    assert both == pytest.approx(first * second, rel=1e-3)


def test_earlier_inspections_need_another_look_where_it_shook_strongly(tmp_path):
    risk = assessed(tmp_path, FIRST, CATALOGUE)
    green = seen(1, placard="green")
    before, after = (tag_buildings(risk, day, green) for day in (1.9, 2.1))
    assert [before[name].another_look for name in before.ids] == [False, False]
    assert any("leaves out" in each.text and "6.6 on day 2" in each.text for each in before.warnings)
    assert [(after[name].another_look, after[name].provisional) for name in after.ids] == [
        (False, False),
        (True, True),
    ]
    assert (after.inspection_order[0], after.standing_placard(1)) == ("east", None)
    assert after["east"].damage["none"] == 0

    hazard_only = Inspection("east", STRUCK + timedelta(days=2.05), rapid={"lean": "none"})
    assert tag_buildings(risk, 2.1, [*green, hazard_only])["east"].another_look
    assert not tag_buildings(risk, 2.1, [*green, *seen(2.05)])["east"].another_look


def test_what_was_found_before_it_still_holds(tmp_path):
    east = tag_buildings(assessed(tmp_path, FIRST, CATALOGUE), 3000, seen(1, "complete"))["east"]
    assert (east.another_look, east.tag) == (True, "red")


@pytest.mark.parametrize("measure", ["equivalent_constant", "daily"])
def test_no_date_is_from_the_lull_before_it(tmp_path, measure):
    risk = assessed(tmp_path, FIRST, CATALOGUE, measure)
    assert tag_buildings(risk, 1, seen(2.5))["east"].risk.green_day == 0
    day = tag_buildings(risk, 2.1, seen(2.5, "complete"))["east"].risk.green_day
    assert day > 2
    tags = [tag_buildings(risk, each, seen(2.5, "complete"))["east"].risk.tag for each in (day - 1, day)]
    assert tags == ["yellow", "green"]


def test_a_green_placard_and_a_clear_rating_lapse_for_good(tmp_path):
    before = seen(1, placard="green", rapid={"lean": "none"})
    tags = tag_buildings(assessed(tmp_path, FIRST, CATALOGUE), 3, [*before, *seen(2.5)])
    assert [tags[name].posted for name in tags.ids] == ["green", None]
    assert [tags.findings_of(row).rapid for row in (0, 1)] == [{"lean": "none"}, {}]


def test_its_small_sway_does_not_erase_the_mainshocks(tmp_path):
    readings = [*seen(1, peak_drift=0.08), *seen(2.5, peak_drift=0.002)]
    tags = tag_buildings(assessed(tmp_path, FIRST, CATALOGUE), 3, readings)
    assert [tags[name].tag for name in tags.ids] == ["red", "red"]
