"""Work survives a reload, and a link opens what it names or nothing."""

from datetime import UTC, datetime

import pytest

from events import practice, record, started
from helpers import EXPOSURE, write_study
from pages import count, figure, in_tab, link_of, open_page, press, reloaded, rerun, words
from quakebrief import Inspection
from quakebrief_dashboard.launch import STUDY_VARIABLE

CITY = "Another city or study"


def with_a_change(app, zone="Europe/Rome"):
    """Any change to the study will do."""
    rerun(in_tab(app, "study_tab", "Rule for tags"))
    next(each for each in app.selectbox if each.label.startswith("Time zone")).set_value(zone)
    rerun(in_tab(app, "study_tab", "Rule for tags"))
    return press(in_tab(app, "study_tab", "Rule for tags"), "Use these")


def zone_of(app):
    return app.session_state["desk"].study.settings.time_zone


def saved_as(name):
    app = with_a_change(open_page("study", study="riverton"))
    next(each for each in app.text_input if each.label == "The study's name").set_value(name)
    return press(app, "Save and share")


def test_a_draft_outlives_a_reload_and_is_shared_only_when_it_is_saved():
    app = open_page("study", {"study_tab": CITY, "city_search": "kathmandu"})
    rerun(press(in_tab(app, "study_tab", CITY), "Make a first model").slider(key="magnitude").set_value(7.5))
    again = reloaded(app, "study")
    assert (again.header[0].value, again.slider(key="magnitude").value) == ("Kathmandu", 7.5)
    stranger = open_page("study", **link_of(app))
    assert ("private draft" in words(stranger), "Lima" in words(stranger), len(stranger.metric)) == (
        True,
        False,
        0,
    )
    colleague = open_page("study", **link_of(press(again, "Save and share")))
    assert (colleague.header[0].value, colleague.slider(key="magnitude").value) == ("Kathmandu", 7.5)


def test_undo_goes_back_step_by_step_and_through_a_reload():
    app = with_a_change(with_a_change(open_page("study", study="riverton")), "Asia/Tokyo")
    app = press(reloaded(app, "study"), "Undo the last change")
    assert zone_of(app) == "Europe/Rome"
    assert (zone_of(press(app, "Undo the last change")), link_of(app)) == (
        "Pacific/Auckland",
        {"study": "riverton"},
    )


def test_two_people_save_one_study():
    link = link_of(saved_as("Ours"))
    first, second = (
        with_a_change(open_page("study", **link), zone) for zone in ("Asia/Tokyo", "Africa/Cairo")
    )
    assert "revision 2" in words(press(first, "Save and share"))
    assert "Somebody else saved revision 2" in words(press(second, "Save and share"))
    assert [zone_of(each) for each in (open_page("study", **link), reloaded(second, "study"))] == [
        "Asia/Tokyo",
        "Africa/Cairo",
    ]
    press(second, "Use mine for everybody")
    assert [zone_of(open_page("study", **link, **more)) for more in ({}, {"revision": 1})] == [
        "Africa/Cairo",
        "Europe/Rome",
    ]


def test_a_colleagues_save_does_not_take_my_what_if_away():
    link = link_of(saved_as("Ours"))
    mine = rerun(open_page("study", **link).slider(key="magnitude").set_value(6.0))
    press(with_a_change(open_page("study", **link), "Asia/Tokyo"), "Save and share")
    assert (rerun(mine).slider(key="magnitude").value, zone_of(mine)) == (6.0, "Europe/Rome")
    assert "Its current one is revision 2" in words(mine)


@pytest.mark.parametrize(
    "link",
    [
        {"study": "own"},
        {"study": "tests/cases/imports-openquake-job"},
        {"study": "lima", "revision": "9"},
        {"event": "nowhere"},
        {"scenario": "nowhere"},
        {"baseline": "of=nowhere"},
    ],
)
def test_a_link_never_falls_back(link):
    app = open_page("study", **link)
    assert ("cannot be opened" in words(app), len(app.metric)) == (True, 0)
    assert "Lima and Callao" in words(press(app, "Start afresh, with the usual study"))


def test_a_link_carries_the_baseline():
    app = press(open_page(study="riverton", time_of_day="day", fields=250), "Pin as baseline")
    rerun(app.slider(key="magnitude").set_value(6.0))
    assert open_page(**link_of(app)).info[0].value == app.info[0].value
    assert "Against the baseline" in app.info[0].value


def test_scenarios_are_compared_on_the_same_simulations_and_reopen_from_a_link():
    app = open_page("compare", study="riverton", fields=250)
    for name, magnitude, seed in (("As it is", 6.7, 5), ("Another seed", 6.7, 6), ("Smaller", 5.5, 7)):
        app.slider(key="magnitude").set_value(magnitude)
        rerun(app.number_input(key="seed").set_value(seed))
        app.text_input[0].set_value(name)
        press(app, "Save the scenario")
    colleague = open_page("compare", **link_of(app))
    deaths = [each.value for each in colleague.metric if each.label == "Deaths"]
    assert (
        deaths[0]
        == deaths[1]
        == figure(open_page(study="riverton", fields=250, seed=5), "Deaths")
        != deaths[2]
    )
    assert "Fewer deaths than the first" in [each.label for each in colleague.metric]
    rerun([each for each in colleague.button if each.label == "Open it"][2].click())
    opened = open_page(scenario=link_of(colleague)["scenario"])
    assert ("**Smaller**" in words(opened), opened.slider(key="magnitude").value) == (True, 5.5)


def test_a_study_on_disk_is_read_again_and_a_broken_file_stops_nobody(tmp_path, monkeypatch):
    monkeypatch.setenv(
        STUDY_VARIABLE, str(write_study(tmp_path / "s", exposure=EXPOSURE + "A,10.1,45,URML-pre,50,200\n"))
    )
    app = open_page("study")
    (tmp_path / "s" / "exposure.csv").write_text(EXPOSURE + "A,10.1,45,URML-pre,50,3000\n")
    assert count(rerun(app), "People") == 3000
    (tmp_path / "s" / "exposure.csv").write_text(EXPOSURE + "A,10.1,45,URML-pre,50,many\n")
    assert (count(rerun(app), "People"), "exposure.csv, row 2" in words(app)) == (3000, True)


def test_a_change_in_an_event_reaches_others_only_when_it_is_sent():
    event = started("riverton")
    coordinator, other = (
        with_a_change(open_page("study", event=event.id)),
        open_page("tagging", event=event.id),
    )
    assert (zone_of(other), "WHAT-IF" in words(coordinator)) == ("Pacific/Auckland", True)
    press(coordinator, "Send them to everybody in the event")
    assert (zone_of(rerun(other)), link_of(coordinator)) == ("Europe/Rome", {"event": event.id})
    assert zone_of(open_page("study", study="riverton")) == "Pacific/Auckland"


@pytest.mark.parametrize(
    "page", ["casualties", "hospitals", "tagging", "fragility", "compare", "briefing", "study"]
)
def test_every_page_takes_the_event_from_the_link_and_names_it(page):
    text = words(open_page(page, event=started("riverton", "Quake").id, fields=250))
    assert all(each in text for each in ("REAL EARTHQUAKE", "Quake", "Riverton"))


def test_the_briefing_counts_its_own_events_records_on_the_linked_day():
    now = datetime.now(UTC)
    record(practice("riverton"), Inspection("R1", now, {"none": 1}, placard="green"))
    event = record(
        started("riverton"), *(Inspection(f"R{number}", now, placard="red") for number in range(1, 7))
    )
    app = open_page("briefing", event=event.id, day=5, fields=250)
    assert "on day 5: 6 red" in " ".join(each.proto.body for each in app.get("html"))
    assert link_of(app)["day"] == "5"
