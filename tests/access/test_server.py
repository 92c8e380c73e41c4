import socket

import pytest
from streamlit.web import cli
from typer.testing import CliRunner

from pages import open_page, press, words
from quakebrief import InputError
from quakebrief_dashboard import launch
from quakebrief_dashboard.access.passcode import PASSCODE_VARIABLE, Gatekeeper


def test_by_default_it_listens_on_loopback_and_reports_nothing(monkeypatch):
    started = []
    monkeypatch.setattr(cli, "main", lambda arguments, **_: started.extend(arguments))
    monkeypatch.setenv(launch.STUDY_VARIABLE, "lima")
    assert CliRunner().invoke(launch.program, []).exit_code == 0
    assert {"--server.address=127.0.0.1", "--browser.gatherUsageStats=False"} <= set(started)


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


def test_repeated_failures_are_slowed():
    now = [0.0]
    keeper = Gatekeeper("right one", clock=lambda: now[0])
    assert not any(keeper.admits(guess, "phone") for guess in ("", "ñ", "right"))
    assert not keeper.admits("right one", "phone")
    assert keeper.admits("right one", "another phone")
    waits = []
    for _ in range(3):
        waits.append(keeper.wait_seconds("phone"))
        now[0] += waits[-1]
        keeper.admits("wrong", "phone")
    assert waits == [2, 4, 8]
    now[0] += 16
    assert keeper.admits("right one", "phone")
    assert not keeper.honours("None")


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
