from datetime import UTC, datetime, timedelta

import pytest

from events import inspections, practice, record, started
from helpers import CASES, EARTHQUAKE, photo, write_study
from pages import count, in_tab, link_of, open_page, press, reloaded, rerun, widget, words
from quakebrief import Inspection
from quakebrief.study.tagging.buildings import ListedBuilding
from quakebrief.study.tagging.inspections import RAPID_ITEMS
from quakebrief_dashboard import results
from quakebrief_dashboard.common.tap_map import Position
from quakebrief_dashboard.launch import STUDY_VARIABLE

SAVE = "Save the inspection"


def cards(app):
    return " ".join(each.proto.body for each in app.get("html") if 'class="tag' in each.proto.body)


def enter(app, state, placard):
    rerun(widget(app, "radio", "seen").set_value(state))
    return rerun(widget(app, "radio", "placard").set_value(placard))


def inspect(app, state, placard):
    return press(enter(app, state, placard), SAVE)


def offers_green(app):
    return "Green" in " ".join(widget(app, "radio", "placard").options)


def test_moving_the_day_recomputes_no_hazard(monkeypatch):
    app = open_page("tagging")
    risk = app.dataframe[0].value["Times the tolerated risk"].sum()
    monkeypatch.setattr(
        results, "assess_buildings", lambda *_, **__: pytest.fail("the hazard was recomputed")
    )
    rerun(app.select_slider(key="day").set_value(365))
    assert app.dataframe[0].value["Times the tolerated risk"].sum() < risk
    assert all(word in words(app) for word in ("not cleared", "fictional", "policy"))
    assert "may be entered" not in words(app) + " ".join(each.label for each in app.metric)


def test_one_building_does_not_wait_for_the_city(monkeypatch):
    monkeypatch.setattr(results, "building_risk", lambda *_: pytest.fail("the city was assessed"))
    assert "Not yet inspected" in cards(open_page("tagging", building="X001"))


def test_the_first_visit_opens_with_a_tap():
    app = open_page("tagging")
    first = app.dataframe[0].value["Id"][0]
    assert link_of(rerun(app.button(key=f"visits {first}").click()))["building"] == first


@pytest.mark.parametrize(
    "tab", ["Inspect these first", "When the risk passes", "Aftershock forecast", "Records and offline form"]
)
def test_every_tab_draws(tab, monkeypatch):
    monkeypatch.setenv(STUDY_VARIABLE, str(CASES / "tags-five-buildings"))
    app = open_page("tagging", {"tagging_tab": tab})
    assert not app.error
    assert next(each for each in app.tabs if each.label == tab).children


def test_the_list_can_be_searched():
    app = open_page("tagging", {"building_search": "x017"})
    assert app.dataframe[0].value["Id"].tolist() == ["X017"]


def found(app):
    return [each.key.removeprefix("found ") for each in app.button if (each.key or "").startswith("found ")]


def test_a_building_is_found_by_its_address_its_name_or_where_one_stands(lima):
    listed = lima.tagging.buildings
    app = open_page("tagging", building="")
    assert found(rerun(app.text_input(key="find").set_value("comas"))) == [
        each.id for each in listed.buildings if each.address == "Comas"
    ]
    assert "X180" in found(rerun(app.text_input(key="find").set_value("MARTIN market")))
    here = listed.building("X042")
    assert found(open_page("tagging", {"me": Position(here.lon, here.lat + 1e-4)}, building=""))[0] == "X042"


def test_a_record_is_saved_once_and_survives_what_ifs():
    app = open_page("tagging", building="X001")
    press(inspect(app, "none", "red"), SAVE)
    assert len(practice().records) == 1
    inspect(inspect(app, "slight", "red"), "none", "red")
    assert len(practice().records) == 3
    assert "DUE FOR REVIEW" in cards(open_page("tagging", building="X001", magnitude=7, day=365))


def test_a_severe_finding_leaves_no_green_placard_to_post():
    app = enter(open_page("tagging", building="X001", preset="moderate"), "none", "green")
    rerun(widget(app, "segmented_control", "falling_hazard").set_value("severe"))
    assert "Yellow: restricted use" in cards(app)
    assert not offers_green(app)
    assert "NOT saved" in words(press(app, SAVE))


@pytest.mark.parametrize(("lat", "added"), [(-12.05, True), (12.05, False)])
def test_a_new_building_is_kept_with_its_inspection(lat, added):
    app = open_page("tagging", {"spot": Position(-77.0, lat)}, building="")
    assert widget(app, "radio", "plain").options[0].startswith("Adobe")
    widget(app, "number_input", "storeys").set_value(4)
    rerun(widget(app, "radio", "plain").set_value("confined"))
    next(each for each in app.text_input if each.label == "Id").set_value("N 1")
    press(app, "Add it")
    if not added:
        assert "Check the signs" in words(app)
        return
    assert "which is not here" in words(open_page("tagging", building="N 1"))
    inspect(reloaded(app, "tagging"), "complete", "red")
    assert "Red: do not enter" in cards(open_page("tagging", building="N 1"))
    assert practice().added_buildings == (ListedBuilding("N 1", -77, lat, 400, "RM2M-low", 5),)


def test_a_form_outlives_a_reload_in_its_own_browser_until_it_is_saved():
    app = enter(open_page("tagging", building="X004"), "extensive", "red")
    rerun(widget(app, "segmented_control", "lean").set_value("severe"))
    rerun(app.text_input(key="inspector").set_value("Team 4"))
    rerun(app.file_uploader[0].set_value(("wall.jpg", photo(), "image/jpeg")))
    assert widget(open_page("tagging", building="X004"), "radio", "seen").value == "not looked at"
    again = press(reloaded(app, "tagging"), SAVE)
    (saved,) = practice().records
    assert (saved.inspection.weights, saved.inspection.rapid) == ({"extensive": 1}, {"lean": "severe"})
    assert (saved.inspection.placard, saved.inspection.inspector, bool(saved.photo)) == (
        "red",
        "Team 4",
        True,
    )
    assert widget(reloaded(again, "tagging"), "radio", "seen").value == "not looked at"


def test_a_file_that_is_no_photo_loses_no_entry():
    app = enter(open_page("tagging", building="X004"), "extensive", "red")
    assert "not a photo" in words(rerun(app.file_uploader[0].set_value(("wall.jpg", b"text", "image/jpeg"))))
    assert "Saved." in words(press(app, SAVE))


def test_a_new_event_starts_empty_with_the_earthquake_that_was_on_the_screen():
    inspect(open_page("tagging", building="X001"), "none", "red")
    app = press(open_page("tagging", magnitude=7.4), "Start an event")
    app.text_input(key="event_name").set_value("March")
    assert "Choose one" in words(press(app, "Start the event"))
    app.radio(key="event_real").set_value(True)
    assert "300 buildings still to inspect" in words(press(app, "Start the event"))
    assert list(link_of(app)) == ["event"]
    assert "REAL EARTHQUAKE: March" in words(other := open_page("tagging", **link_of(app)))
    assert other.slider(key="magnitude").value == 7.4
    assert "not the study's own" in words(open_page("tagging", event="March", magnitude=7))
    assert open_page("tagging").slider(key="magnitude").value == 8.8


def test_a_study_with_no_buildings_and_a_dead_link(monkeypatch):
    assert "which is not here" in words(open_page("tagging", building="nowhere"))
    monkeypatch.setenv(STUDY_VARIABLE, str(CASES / "casualties-three-towns"))
    assert "lists no buildings" in words(open_page("tagging"))


def test_a_placard_that_says_saved_is_in_force():
    one, other = open_page("tagging", building="X004"), open_page("tagging", building="X004")
    inspect(one, "extensive", "red")
    inspect(other, "slight", "green")
    assert "Saved." in words(press(one, SAVE))
    assert len(practice().records) == 3
    assert "Red: do not enter" in cards(open_page("tagging", building="X004"))


def test_not_looked_at_is_not_recorded_and_clears_nothing():
    app = open_page("tagging", building="X004")
    rerun(widget(app, "segmented_control", "lean").set_value("moderate"))
    inspect(app, "none", "yellow")
    app = press(open_page("tagging", building="X004"), "I looked for the rest, and saw none")
    assert not offers_green(inspect(app, "none", ""))
    first, second = (each.rapid for each in inspections(practice()))
    assert first == {"lean": "moderate"}
    assert second == dict.fromkeys(set(RAPID_ITEMS) - {"lean"}, "none")


def test_green_cannot_be_posted_without_judging_the_damage():
    assert not offers_green(
        press(open_page("tagging", building="X004"), "I looked for the rest, and saw none")
    )


def test_a_real_event_needs_a_name_and_a_reason_for_a_milder_placard():
    event = started()
    app = inspect(open_page("tagging", event="Real", building="X180"), "moderate", "green")
    assert all(each in words(app) for each in ("NOT saved", "needs a name", "Say why"))
    app.text_input(key="inspector").set_value("Team 4")
    assert "Say why" in words(press(app, SAVE))
    assert inspections(event) == []
    widget(app, "text_input", "reason").set_value("The cracks are old")
    assert "Saved." in words(press(app, SAVE))
    (saved,) = inspections(event)
    assert (saved.inspector, saved.reason, saved.placard) == ("Team 4", "The cracks are old", "green")


def test_a_bad_building_is_set_aside_and_can_be_corrected():
    brick = ListedBuilding("N 2", -77.0, -12.05, 400, "brick", 5)
    record(practice(), Inspection("N 2", datetime.now(UTC), {"complete": 1}, placard="red"), building=brick)
    app = open_page("tagging")
    assert (list(app.error), count(app, "Still to inspect")) == ([], 300)
    assert "N 2 is set aside" in words(app)
    assert "Its placard stands. Red" in cards(press(app, "Correct N 2"))
    rerun(widget(app, "radio", "plain").set_value("brick"))
    press(app, "Save the correction")
    assert count(open_page("tagging"), "Red: do not enter") == 1


def test_an_aftershock_of_the_first_hours_counts(tmp_path):
    origin = datetime.now(UTC) - timedelta(hours=3)
    rows = [
        f"{(origin + timedelta(hours=hours)).isoformat()},45,10,{size}"
        for hours, size in ((0, 7), (2.99, 7.3))
    ]
    (tmp_path / "seen.csv").write_text("\n".join(["time,lat,lon,mag", *rows]))
    settings = f'{EARTHQUAKE}time = {origin.isoformat()}\n[aftershocks]\ncatalogue = "seen.csv"'
    write_study(tmp_path, settings=settings, buildings="id,lon,lat,typology,occupants\na,10.1,45,W1-high,9\n")
    record(
        started(tmp_path, origin=origin),
        Inspection("a", origin + timedelta(hours=1), {"none": 1}, placard="green"),
    )
    text = words(open_page("tagging", event="Real"))
    assert all(each in text for each in ("Hour 3", "aftershocks of their own: magnitude 7.3", "another look"))
    assert "Needs another look" in cards(open_page("tagging", event="Real", building="a"))


def test_the_rule_is_changed_only_when_asked(monkeypatch):
    monkeypatch.setenv(STUDY_VARIABLE, str(CASES / "tags-five-buildings"))
    app = open_page("study", {"study_tab": "Rule for tags"})
    (rule,) = (each for each in app.radio if each.label == "How a tag is decided")
    assert rule.value == "risk"
    in_tab(app, "study_tab", "Rule for tags")
    rerun(rule.set_value("damage_and_risk"))
    policy = (
        press(in_tab(app, "study_tab", "Rule for tags"), "Use these")
        .session_state["desk"]
        .study.settings.tagging
    )
    assert (policy.rule, policy.target_rate) == ("damage_and_risk", 0.000201)


def test_a_green_that_was_typed_before_somebodys_red_is_not_saved_unseen():
    slow = enter(open_page("tagging", building="X004"), "none", "green")
    inspect(open_page("tagging", building="X004"), "complete", "red")
    refusal = words(press(slow, SAVE))
    assert all(each in refusal for each in ("NOT saved", "from red to green"))
    assert len(practice().records) == 1
    assert "Saved." in words(press(slow, SAVE))


@pytest.mark.parametrize(
    ("link", "printable"), [({}, True), ({"magnitude": 7}, False), ({"day": 365}, False)]
)
def test_a_real_placard_is_not_printed_from_an_experiment(link, printable):
    record(started(), Inspection("X004", datetime.now(UTC), {"none": 1}, placard="green"))
    app = open_page("tagging", event="Real", building="X004", **link)
    assert any("placard" in each.proto.label for each in app.get("download_button")) == printable
