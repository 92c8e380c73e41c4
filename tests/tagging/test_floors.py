"""The floors, the two rules and the advisory, each against the table that defines it."""

from datetime import UTC, datetime, timedelta

import pytest

from helpers import EARTHQUAKE, FRAGILITY, make_study
from quakebrief import InputError, Inspection, assess_buildings, load_study, new_study, tag_buildings
from quakebrief.study.editing import edited
from quakebrief.study.tagging.inspections import RAPID_ITEMS

STRUCK = datetime(2030, 3, 1, tzinfo=UTC)
LATER = STRUCK + timedelta(hours=9)
STATES = ("none", "slight", "moderate", "extensive", "complete")
BUILDINGS = "id,lon,lat,typology,occupants\nnear,10.02,45,URML-pre,9\nfar,12,45,C1L-high,9\nown,12,45,own,9\n"
OWN = FRAGILITY + "".join(f"own,PGA,ds{place},{0.2 * 2**place},0.6\n" for place in range(1, 6))


def assessed(folder, policy='rule = "damage_and_risk"'):
    settings = f"{EARTHQUAKE}time = {STRUCK.isoformat()}\n[tagging]\n{policy}"
    return assess_buildings(make_study(folder, settings=settings, buildings=BUILDINGS, fragility=OWN))


@pytest.fixture(scope="module")
def risk(tmp_path_factory):
    return assessed(tmp_path_factory.mktemp("study"))


def tag_of(risk, name, *records, day=1):
    seen = [Inspection(name, LATER + timedelta(hours=hour), **said) for hour, said in enumerate(records)]
    return tag_buildings(risk, day, seen)[name]


@pytest.mark.parametrize(
    ("policy", "tags"),
    [
        ('rule = "damage_and_risk"', "green green yellow red red"),
        ('rule = "damage_and_risk"\nred_above = 1e9', "green green green yellow red"),
        ('rule = "damage_and_risk"\nred_above = 1e9\nyellow_above = 1e9', "green green green yellow red"),
        ("", "red red red red red"),
        ("red_above = 1e9", "yellow yellow yellow yellow red"),
        ("red_above = 1e9\nyellow_above = 1e9", "green green green yellow red"),
        ('red_above = 1e9\nyellow_above = 1e9\nyellow_from = "Moderate"', "green green yellow yellow red"),
        ('red_above = 1e9\nyellow_above = 1e9\nred_from = ["ds2", "moderate"]', "green green red red red"),
    ],
)
def test_the_tag_of_each_known_state(tmp_path, policy, tags):
    """The building's risk is far above the usual limits in every state."""
    risk = assessed(tmp_path, policy)
    assert [tag_of(risk, "near", {"weights": {state: 1}}).tag for state in STATES] == tags.split()


def test_a_named_state_must_exist(tmp_path):
    with pytest.raises(InputError, match='mean "extensive"'):
        assessed(tmp_path, 'red_from = "extensiv"')


def test_new_and_built_in_studies_go_by_the_damage_and_a_stored_one_does_not(tmp_path):
    studies = load_study("lima"), load_study("riverton"), new_study("Arequipa", "PE"), make_study(tmp_path)
    assert [each.settings.tagging.rule for each in studies] == [*["damage_and_risk"] * 3, "risk"]


@pytest.mark.parametrize(
    ("said", "tag"),
    [
        ({"weights": {"none": 0.51, "extensive": 0.49}}, "green"),
        ({"weights": {"none": 0.5, "extensive": 0.25, "complete": 0.25}}, "yellow"),
        ({"weights": {"none": 0.51, "complete": 0.5}}, "red"),
        ({"weights": {"collapse": 1}}, "red"),
        ({"weights": {" Extensive": 1}}, "yellow"),
        ({"weights": {"heavy": 1}}, "yellow"),
        ({"weights": {"none": 1}, "residual_drift": 0.009}, "green"),
        ({"weights": {"none": 1}, "residual_drift": 0.01}, "yellow"),
        ({"weights": {"none": 1}, "residual_drift": 0.02}, "red"),
        ({"weights": {"none": 1}, "peak_drift": 0.002}, "green"),
        ({"weights": {"none": 1}, "peak_drift": 0.08}, "red"),
        ({"peak_drift": 0.08}, "red"),
        ({"weights": {"slight": 1}, "peak_drift": 0.0}, "green"),
        *(({"weights": {"none": 1}, "rapid": {item: "moderate"}}, "yellow") for item in RAPID_ITEMS),
    ],
)
def test_a_floor_holds_where_there_is_no_risk_and_for_ever(risk, said, tag):
    found = tag_of(risk, "far", said, day=3000)
    assert (found.risk.tag, found.tag, found.least_tag) == ("green", tag, tag)
    assert found.green_day == (0 if tag == "green" else None)


def test_a_sway_restricts_a_typology_that_has_no_drifts(risk):
    """Hazus has brick without seismic design extensively damaged from 1.2%, and completely from 2.8%."""
    tags = [
        tag_of(risk, "own", {"weights": {"ds1": 1}, "peak_drift": peak}).tag for peak in (0.01, 0.02, 0.03)
    ]
    assert tags == ["green", "yellow", "red"]


@pytest.mark.parametrize(
    ("finding", "clearing"),
    [
        ({"residual_drift": 0.03}, {"residual_drift": 0}),
        ({"peak_drift": 0.2}, {"peak_drift": 0.001}),
        ({"weights": {"complete": 1}}, {"weights": {"slight": 1}}),
        ({"rapid": {"racking": "severe"}}, {"rapid": {"racking": "none"}}),
    ],
)
def test_only_a_record_of_the_same_thing_clears_a_finding(risk, finding, clearing):
    sound = {"weights": {"none": 1}, "peak_drift": 0.001, "residual_drift": 0, "rapid": {"racking": "none"}}
    silent = {thing: value for thing, value in sound.items() if thing not in finding}
    assert tag_of(risk, "far", finding, silent).tag == "red"
    assert tag_of(risk, "far", finding, silent, clearing).tag == "green"


def test_findings_count_the_same_in_one_record_or_in_two(risk):
    weights, lean = {"weights": {"moderate": 0.6, "extensive": 0.4}}, {"residual_drift": 0.008}
    assert tag_of(risk, "near", weights | lean) == tag_of(risk, "near", weights, lean)
    assert tag_of(risk, "near", weights | lean) == tag_of(risk, "near", lean, weights)


def test_a_record_from_before_the_earthquake_keeps_only_its_dangers(risk):
    before = STRUCK - timedelta(minutes=1)
    sound = Inspection("near", before, {"none": 1}, 0.001, 0, {"lean": "none"}, "green")
    unsafe = Inspection("far", before, {"none": 1}, rapid={"falling_hazard": "severe"}, placard="red")
    tags = tag_buildings(risk, 1, [sound, unsafe])
    assert tags["near"] == tag_buildings(risk, 1)["near"]
    assert (tags["far"].provisional, tags["far"].tag, tags["far"].in_force) == (True, "yellow", "red")
    assert any("before the earthquake" in each.text and "near, far" in each.text for each in tags.warnings)
    assert not tag_buildings(risk, 1, [sound], origin=before - timedelta(hours=1))["near"].provisional


@pytest.mark.parametrize("rule", ["risk", "damage_and_risk"])
def test_no_building_is_green_with_a_quarter_chance_of_heavy_damage(lima, rule):
    study = edited(lima, {}, tagging={"rule": rule})
    tags = tag_buildings(assess_buildings(study), 3000)
    likely = [tags[name] for name in tags.ids if sum(list(tags[name].damage.values())[3:]) >= 0.25]
    assert len(likely) > 83
    assert all(tag.tag != "green" and tag.green_day is None for tag in likely)
    assert all(tag.chance_visit_changes_tag > 0 for tag in likely)


def test_an_advisory_ends_on_the_day_that_the_risk_comes_down_to_the_tag(lima):
    risk = assess_buildings(lima)
    seen = [Inspection(each.id, LATER, {"slight": 1}) for each in risk.listed.buildings]
    tags = tag_buildings(risk, 1, seen)
    assert {tags[name].tag for name in tags.ids} == {"green"}
    assert all(tags[name].advisory == (tags[name].risk.tag != "green") for name in tags.ids)
    name = next(name for name in tags.ids if tags[name].advisory_end_day)
    end = tags[name].advisory_end_day
    assert [tag_buildings(risk, day, seen)[name].advisory for day in (end - 1, end)] == [True, False]


def test_green_can_be_posted_only_by_one_who_has_seen_the_damage(risk):
    said = {"weights": {"none": 1}}, {"peak_drift": 0.001}, {"residual_drift": 0}
    allowed = [
        tag_buildings(risk, 1, [Inspection("far", LATER, **each)]).allowed_placards(1) for each in said
    ]
    assert ["green" in each for each in allowed] == [True, False, False]


def test_a_placard_that_a_later_finding_rules_out_is_the_first_visit(risk):
    seen = [
        Inspection("far", LATER, {"none": 1}, placard="green"),
        Inspection("far", LATER + timedelta(hours=1), rapid={"other_hazard": "severe"}),
    ]
    tags = tag_buildings(risk, 1, seen)
    assert (tags.findings, tags.restriction.tolist()) == ({1: {"other_hazard": "severe"}}, [0, 1, 0])
    assert (tags.inspection_order[0], tags["far"].priority, tags.standing_placard(1)) == ("far", "high", None)


def test_states_whose_names_outrank_their_places_are_questioned(tmp_path):
    names = "slight", "extensive", "complete", "partial_collapse", "collapse"
    curves = FRAGILITY + "".join(f"own,PGA,{name},{0.2 * 2**place},0.6\n" for place, name in enumerate(names))
    risk = assess_buildings(make_study(tmp_path, buildings=BUILDINGS, fragility=curves))
    assert sum("Set yellow_from" in each.text for each in risk.warnings) == 1
