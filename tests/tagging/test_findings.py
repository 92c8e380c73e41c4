"""What an inspector saw is never outweighed by a low computed risk, nor cleared by silence."""

from datetime import UTC, datetime, timedelta

import pytest

from events import started
from quakebrief import InputError, Inspection, assess_buildings, tag_buildings
from quakebrief.workspace.database import Workspace
from quakebrief.workspace.exchange import import_records

NOW = datetime(2020, 1, 1, tzinfo=UTC)


@pytest.fixture(scope="module")
def risk(lima):
    return assess_buildings(lima)


@pytest.mark.parametrize(
    ("seen", "allowed"),
    [
        ({"weights": {"complete": 1}}, {"red"}),
        ({"weights": {"extensive": 1}}, {"yellow", "red"}),
        ({"weights": {"none": 1}, "residual_drift": 0.1}, {"red"}),
    ],
)
def test_heavy_damage_is_never_green(risk, seen, allowed):
    tags = tag_buildings(risk, 3000, [Inspection(each.id, NOW, **seen) for each in risk.listed.buildings])
    assert {tags[name].in_force for name in tags.ids} <= allowed
    assert tags.counts([3650])["green"][0] == 0


def test_only_rating_an_item_again_clears_it(risk):
    later = NOW + timedelta(hours=1)
    severe = Inspection("X008", NOW, rapid={"lean": "severe"})
    silent, cleared = (
        Inspection("X008", later, {"none": 1}, rapid=rapid) for rapid in ({}, {"lean": "none"})
    )
    assert [tag_buildings(risk, 1, [severe, each])["X008"].restricted for each in (silent, cleared)] == [
        True,
        False,
    ]


def test_an_import_refuses_a_future_year_and_a_far_building():
    text = (
        b"id,time,none,typology,lon,lat,occupants\nX008,2962-01-01,1,,,,\nnew,2020-01-01,1,W1-low,77,12,3\n"
    )
    with pytest.raises(InputError, match=r"(?s)row 2.*in the future.*row 3.*far from"):
        import_records(Workspace(), started(origin=NOW), text, "a.csv")


@pytest.mark.parametrize(
    "seen",
    [
        {"residual_drift": -0.03},
        {"peak_drift": float("nan")},
        {"rapid": {"partial_collapse": "yes"}},
        {"rapid": {"leaning": "severe"}},
        {"placard": "blue"},
    ],
)
def test_a_finding_that_is_not_understood_is_refused(seen):
    with pytest.raises(InputError):
        Inspection("X002", NOW, **seen)


def test_neither_letter_case_nor_a_missing_time_zone_hides_a_finding(risk):
    severe = Inspection("X002", NOW.replace(tzinfo=None), rapid={"Partial_collapse": "Severe"}, placard="Red")
    tag = tag_buildings(risk, 1, [severe, Inspection("X002", NOW - timedelta(days=1), {"none": 1})])["X002"]
    assert (tag.tag, tag.posted) == ("red", "red")
