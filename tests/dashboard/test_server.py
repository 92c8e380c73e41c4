import socket

import pytest
from streamlit.web import cli
from typer.testing import CliRunner

from quakebrief import InputError
from quakebrief_dashboard import launch


def test_by_default_it_listens_on_loopback_and_reports_nothing(monkeypatch):
    started = []
    monkeypatch.setattr(cli, "main", lambda arguments, **_: started.extend(arguments))
    monkeypatch.setenv(launch.STUDY_VARIABLE, "lima")
    assert CliRunner().invoke(launch.app, []).exit_code == 0
    assert {"--server.address=127.0.0.1", "--browser.gatherUsageStats=False"} <= set(started)


def test_a_busy_port_is_named():
    with socket.create_server(("127.0.0.1", 0)) as busy, pytest.raises(InputError, match="--port"):
        launch.dashboard(port=busy.getsockname()[1])
