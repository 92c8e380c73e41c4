from datetime import UTC, datetime, timedelta

import pytest

from helpers import CASES, EARTHQUAKE, write_study
from pages import count, open_page, press, rerun, words
from quakebrief import Inspection
from quakebrief.study.tagging.buildings import ListedBuilding
from quakebrief.study.tagging.inspections import RAPID_ITEMS
from quakebrief.workspace.database import Event, InspectionStore, Record
from quakebrief_dashboard import results
from quakebrief_dashboard.launch import STUDY_VARIABLE

PRACTICE = Event("Lima and Callao", "Practice")


def cards(app):
    return " ".join(each.proto.body for each in app.get("html") if 'class="tag' in each.proto.body)


def inspect(app, name, state, placard, event="Practice"):
    rerun(app.radio(key=f"seen {event}|{name}").set_value(state))
    rerun(app.radio(key=f"placard {event}|{name}").set_value(placard))
    return press(app, "Save the inspection")


def real_event(hours_ago=3):
    event = Event(PRACTICE.study, "Real", True, datetime.now(UTC) - timedelta(hours=hours_ago))
    InspectionStore().save(event)
    return event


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


def test_the_first_visit_opens_with_a_tap():
    app = open_page("tagging")
    first = app.dataframe[0].value["Id"][0]
    assert rerun(app.button(key=f"visits {first}").click()).selectbox(key="building").value == first


@pytest.mark.parametrize(
    "tab", ["Inspect these first", "When the risk passes", "Aftershock forecast", "Records and events"]
)
def test_every_tab_draws(tab, monkeypatch):
    monkeypatch.setenv(STUDY_VARIABLE, str(CASES / "tags-five-buildings"))
    app = open_page("tagging", {"tagging_tab": tab})
    assert not app.error
    assert next(each for each in app.tabs if each.label == tab).children


def test_the_list_can_be_searched():
    app = open_page("tagging", {"building_search": "x017"})
    assert app.dataframe[0].value["Id"].tolist() == ["X017"]


def test_a_record_is_saved_once_and_survives_what_ifs():
    app = open_page("tagging", building="X001")
    assert "Not yet inspected" in cards(app)
    press(inspect(app, "X001", "none", "red"), "Save the inspection")
    assert len(InspectionStore().records(PRACTICE)) == 1
    inspect(inspect(app, "X001", "slight", "red"), "X001", "none", "red")
    assert len(InspectionStore().records(PRACTICE)) == 3
    assert "DUE FOR REVIEW" in cards(open_page("tagging", building="X001", magnitude=7, day=365))


def test_a_severe_finding_leaves_no_green_placard_to_post():
    app = open_page("tagging", building="X001", preset="moderate")
    rerun(app.segmented_control(key="falling_hazard Practice|X001").set_value("severe"))
    assert "Yellow: restricted use" in cards(app)
    assert not any("Green" in option for option in app.radio(key="placard Practice|X001").options)


@pytest.mark.parametrize(("lat", "added"), [(-12.05, True), (12.05, False)])
def test_a_new_building_is_kept_with_its_inspection(lat, added):
    app = open_page("tagging", {"tagging_view": "One building"})
    next(each for each in app.text_input if each.label == "Id").set_value("N 1")
    for label, value in (("Latitude (south", lat), ("Longitude (west", -77.0)):
        next(each for each in app.number_input if each.label.startswith(label)).set_value(value)
    app.selectbox(key="new_typology").set_value("W1-pre")
    press(app, "Add it")
    if not added:
        assert "Check the signs" in words(app)
        return
    inspect(app, "N 1", "complete", "red")
    assert "Red: do not enter" in cards(open_page("tagging", building="N 1"))


def test_a_new_event_starts_empty_and_a_real_one_warns_of_what_ifs():
    inspect(open_page("tagging", building="X001"), "X001", "none", "red")
    app = open_page("tagging", {"tagging_tab": "Records and events"})
    app.text_input(key="event_name").set_value("March")
    app.radio(key="event_real").set_value(True)
    app.session_state["tagging_tab"] = "Records and events"
    assert "300 buildings still to inspect" in words(press(app, "Start the event"))
    assert "not the study's own" in words(open_page("tagging", event="March", magnitude=7))


def test_a_study_with_no_buildings_and_a_dead_link(monkeypatch):
    assert "which is not here" in words(open_page("tagging", building="nowhere"))
    monkeypatch.setenv(STUDY_VARIABLE, str(CASES / "casualties-three-towns"))
    assert "lists no buildings" in words(open_page("tagging"))


def test_a_placard_that_says_saved_is_in_force():
    one, other = open_page("tagging", building="X004"), open_page("tagging", building="X004")
    inspect(one, "X004", "extensive", "red")
    inspect(other, "X004", "slight", "green")
    assert "Saved." in words(press(one, "Save the inspection"))
    assert len(InspectionStore().records(PRACTICE)) == 3
    assert "Red: do not enter" in cards(open_page("tagging", building="X004"))


def test_not_looked_at_is_not_recorded_and_clears_nothing():
    app = open_page("tagging", building="X004")
    rerun(app.segmented_control(key="lean Practice|X004").set_value("moderate"))
    inspect(app, "X004", "none", "yellow")
    app = press(open_page("tagging", building="X004"), "I looked for the rest, and saw none")
    assert "Green" not in " ".join(
        inspect(app, "X004", "none", "").radio(key="placard Practice|X004").options
    )
    first, second = (each.inspection.rapid for each in InspectionStore().records(PRACTICE))
    assert first == {"lean": "moderate"}
    assert second == dict.fromkeys(set(RAPID_ITEMS) - {"lean"}, "none")


def test_green_cannot_be_posted_without_judging_the_damage():
    app = press(open_page("tagging", building="X004"), "I looked for the rest, and saw none")
    assert "Green" not in " ".join(app.radio(key="placard Practice|X004").options)


def test_a_real_event_needs_a_name_and_a_reason_for_a_milder_placard():
    event = real_event()
    app = inspect(open_page("tagging", event="Real", building="X180"), "X180", "moderate", "green", "Real")
    assert all(each in words(app) for each in ("NOT saved", "needs a name", "Say why"))
    app.text_input(key="inspector").set_value("Team 4")
    assert "Say why" in words(press(app, "Save the inspection"))
    assert InspectionStore().records(event) == []
    app.text_input(key="reason Real|X180").set_value("The cracks are old")
    assert "Saved." in words(press(app, "Save the inspection"))
    (saved,) = (each.inspection for each in InspectionStore().records(event))
    assert (saved.inspector, saved.reason, saved.placard) == ("Team 4", "The cracks are old", "green")


def test_a_bad_building_is_set_aside_and_can_be_corrected():
    brick = ListedBuilding("N 2", -77.0, -12.05, 400, "brick", 5)
    seen = Inspection("N 2", datetime.now(UTC), {"complete": 1}, placard="red")
    InspectionStore().save(PRACTICE, [Record("a", seen, brick)])
    app = open_page("tagging")
    assert (list(app.error), count(app, "Still to inspect")) == ([], 300)
    assert "N 2 is set aside" in words(app)
    assert "Its placard stands. Red" in cards(press(app, "Correct N 2"))
    app.selectbox(key="new_typology_N 2").set_value("URML-pre")
    press(app, "Save the correction")
    assert count(open_page("tagging"), "Red: do not enter") == 1


def test_an_aftershock_of_the_first_hours_counts(tmp_path, monkeypatch):
    event = real_event(hours_ago=3)
    rows = [
        f"{(event.origin + timedelta(hours=hours)).isoformat()},45,10,{size}"
        for hours, size in ((0, 7), (2.99, 7.3))
    ]
    (tmp_path / "seen.csv").write_text("\n".join(["time,lat,lon,mag", *rows]))
    settings = (
        f'name = "{event.study}"\n{EARTHQUAKE}time = {event.origin.isoformat()}\n'
        '[aftershocks]\ncatalogue = "seen.csv"'
    )
    write_study(tmp_path, settings=settings, buildings="id,lon,lat,typology,occupants\na,10.1,45,W1-high,9\n")
    monkeypatch.setenv(STUDY_VARIABLE, str(tmp_path))
    seen = Inspection("a", event.origin + timedelta(hours=1), {"none": 1}, placard="green")
    InspectionStore().save(event, [Record("a", seen)])
    text = words(open_page("tagging", event="Real"))
    assert all(each in text for each in ("Hour 3", "aftershocks of their own: magnitude 7.3", "another look"))
    assert "Needs another look" in cards(open_page("tagging", event="Real", building="a"))


def test_the_rule_is_changed_only_when_asked(monkeypatch):
    monkeypatch.setenv(STUDY_VARIABLE, str(CASES / "tags-five-buildings"))
    app = open_page("study", {"study_tab": "Rule for tags"})
    (rule,) = (each for each in app.radio if each.label == "How a tag is decided")
    assert rule.value == "risk"
    app.session_state["study_tab"] = "Rule for tags"
    rerun(rule.set_value("damage_and_risk"))
    app.session_state["study_tab"] = "Rule for tags"
    policy = press(app, "Use these").session_state["study"].settings.tagging
    assert (policy.rule, policy.target_rate) == ("damage_and_risk", 0.000201)


def test_a_green_that_was_typed_before_somebodys_red_is_not_saved_unseen():
    slow = open_page("tagging", building="X004")
    rerun(
        rerun(slow.radio(key="seen Practice|X004").set_value("none"))
        .radio(key="placard Practice|X004")
        .set_value("green")
    )
    inspect(open_page("tagging", building="X004"), "X004", "complete", "red")
    refusal = words(press(slow, "Save the inspection"))
    assert all(each in refusal for each in ("NOT saved", "from red to green"))
    assert len(InspectionStore().records(PRACTICE)) == 1
    assert "Saved." in words(press(slow, "Save the inspection"))


@pytest.mark.parametrize(
    ("link", "printable"), [({}, True), ({"magnitude": 7}, False), ({"day": 365}, False)]
)
def test_a_real_placard_is_not_printed_from_an_experiment(link, printable):
    event = real_event()
    InspectionStore().save(
        event, [Record("a", Inspection("X004", datetime.now(UTC), {"none": 1}, placard="green"))]
    )
    app = open_page("tagging", event="Real", building="X004", **link)
    assert any("placard" in each.proto.label for each in app.get("download_button")) == printable
