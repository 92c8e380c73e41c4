import pytest

from helpers import CASES
from pages import count, open_page, press, rerun, words
from quakebrief.workspace.database import Event, InspectionStore
from quakebrief_dashboard import results
from quakebrief_dashboard.launch import STUDY_VARIABLE

PRACTICE = Event("Lima and Callao", "Practice")


def cards(app):
    return " ".join(each.proto.body for each in app.get("html") if 'class="tag' in each.proto.body)


def inspect(app, name, state, placard):
    rerun(app.radio(key=f"seen Practice|{name}").set_value(state))
    rerun(app.radio(key=f"placard Practice|{name}").set_value(placard))
    return press(app, "Save the inspection")


def test_moving_the_day_recomputes_no_hazard(monkeypatch):
    app = open_page("tagging")
    green = count(app, "Green: may be entered")
    monkeypatch.setattr(
        results, "assess_buildings", lambda *_, **__: pytest.fail("the hazard was recomputed")
    )
    assert count(rerun(app.select_slider(key="day").set_value(365)), "Green: may be entered") > green
    assert all(word in words(app) for word in ("provisional", "fictional", "policy"))


@pytest.mark.parametrize("tab", ["Inspect these first", "Aftershock forecast", "Records and events"])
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
    assert "provisional" in cards(app)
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
    assert "300 of these tags are provisional" in words(press(app, "Start the event"))
    assert "not the study's own" in words(open_page("tagging", event="March", magnitude=7))


def test_a_study_with_no_buildings_and_a_dead_link(monkeypatch):
    assert "which is not here" in words(open_page("tagging", building="nowhere"))
    monkeypatch.setenv(STUDY_VARIABLE, str(CASES / "casualties-three-towns"))
    assert "lists no buildings" in words(open_page("tagging"))
