import socket

import pytest
import trustme
from streamlit.web import cli
from typer.testing import CliRunner

from events import started
from pages import open_page, press, rerun, words
from quakebrief import InputError
from quakebrief.workspace.database import Workspace
from quakebrief.workspace.passcodes import event_passcode
from quakebrief_dashboard import launch
from quakebrief_dashboard.access.passcode import COORDINATOR, PASSCODE_VARIABLE, Gatekeeper


def test_by_default_it_listens_on_loopback_and_reports_nothing(monkeypatch):
    flags = []
    monkeypatch.setattr(cli, "main", lambda arguments, **_: flags.extend(arguments))
    monkeypatch.setenv(launch.STUDY_VARIABLE, "lima")
    assert CliRunner().invoke(launch.program, []).exit_code == 0
    assert {"--server.address=127.0.0.1", "--browser.gatherUsageStats=False"} <= set(flags)


@pytest.mark.parametrize("host", ["0.0.0.0", "192.0.2.1"])
def test_beyond_loopback_there_is_always_a_passcode(host, capsys):
    passcode = launch.passcode_for(host, None)
    assert len(passcode) >= 12
    assert passcode in capsys.readouterr().out
    assert launch.passcode_for(host, None) != passcode
    assert (launch.passcode_for(host, "our secret"), launch.passcode_for("127.0.0.1", None)) == (
        "our secret",
        "",
    )


PASSCODES = {COORDINATOR: "right one", "quake": "abcd-efgh"}


def test_repeated_failures_are_slowed():
    now = [0.0]
    keeper = Gatekeeper(b"key", clock=lambda: now[0])
    assert not any(keeper.ticket_for(guess, "phone", PASSCODES) for guess in ("", "ñ", "right"))
    assert not keeper.ticket_for("right one", "phone", PASSCODES)
    assert keeper.ticket_for("right one", "another phone", PASSCODES)
    waits = []
    for _ in range(3):
        waits.append(keeper.wait_seconds("phone"))
        now[0] += waits[-1]
        assert keeper.ticket_for("ABCD-efgh ", "phone", PASSCODES)  # Which buys no further guesses.
        keeper.ticket_for("wrong", "phone", PASSCODES)
    assert waits == [2, 4, 8]
    now[0] += 16
    assert keeper.ticket_for("right one", "phone", PASSCODES)


def test_a_ticket_opens_its_own_door_for_a_week_while_its_passcode_stands():
    now = [0.0]
    ticket = Gatekeeper(b"key", lambda: now[0]).ticket_for("abcd-efgh", "phone", PASSCODES)
    restarted = Gatekeeper(b"key", lambda: now[0])
    assert restarted.door_of(ticket, PASSCODES) == "quake"
    others = ticket.replace("quake", COORDINATOR), ticket.replace(".6", ".7", 1), "None", "quake..", ""
    assert [restarted.door_of(each, PASSCODES) for each in others] == [None] * 5
    assert restarted.door_of(ticket, PASSCODES | {"quake": "renewed"}) is None
    now[0] += 7 * 86_400
    assert restarted.door_of(ticket, PASSCODES) is None


@pytest.fixture
def inspector(monkeypatch):
    """Opens a page with an inspector's passcode, for an event in Riverton."""
    monkeypatch.setenv(PASSCODE_VARIABLE, "our secret")
    event = started("riverton", "Quake")

    def signed_in(page, **link):
        app = open_page(page, **link)
        app.text_input[0].set_value(event_passcode(Workspace(), event.id))
        return press(app, "Open")

    return signed_in


@pytest.mark.parametrize("page", ["hospitals", "fragility", "compare", "briefing", "study"])
def test_an_inspectors_passcode_opens_no_other_page(inspector, page):
    app = inspector(page)
    assert (
        "opens only the inspections of Quake" in words(app),
        len(app.metric),
        len(app.sidebar.children),
    ) == (True, 0, 0)


def test_nor_another_event_study_earthquake_or_day(inspector):
    assert "opens only" in words(inspector("tagging", event=started(name="Other").id))
    app = inspector("tagging", study="lima", magnitude=4, day=3000, building="R1")
    assert (app.session_state["choices"].study.name, set(app.query_params)) == (
        "Riverton (fictional)",
        {"event", "building"},
    )
    assert "HOUR 3" in " ".join(each.proto.body for each in app.get("html"))
    assert (len(app.sidebar.children), len(app.select_slider), len(app.tabs)) == (0, 0, 0)
    assert [each.label for each in app.toggle] == ["Show ten years"]


def test_a_new_passcode_shuts_out_a_phone_that_is_already_in(inspector):
    app = inspector(None)
    assert "Find your building" in words(app)
    event_passcode(Workspace(), app.session_state["desk"].event.id, renew=True)
    assert "Quake" not in words(rerun(app))


def test_https_needs_a_certificate_and_its_own_key(tmp_path):
    for name in "ab":
        trustme.CA().issue_cert("127.0.0.1").private_key_and_cert_chain_pem.write_to_path(tmp_path / name)
    assert len(launch.https_flags(tmp_path / "a", tmp_path / "a")) == 2
    for key in (None, tmp_path / "b", tmp_path / "absent"):
        with pytest.raises(InputError, match="key"):
            launch.https_flags(tmp_path / "a", key)


@pytest.mark.parametrize("page", [None, "tagging"])
def test_nothing_is_shown_before_the_passcode(page, monkeypatch):
    monkeypatch.setenv(PASSCODE_VARIABLE, "our secret")
    app = open_page(page)
    app.text_input[0].set_value("a guess")
    assert "not the passcode" in words(press(app, "Open"))
    assert (len(app.metric), len(app.sidebar.children), "Lima" in words(app)) == (0, 0, False)
    app.text_input[0].set_value("our secret")
    assert "Lima" in words(press(app, "Open"))


def test_a_busy_port_is_named():
    with socket.create_server(("127.0.0.1", 0)) as busy, pytest.raises(InputError, match="--port"):
        launch.dashboard(port=busy.getsockname()[1])
