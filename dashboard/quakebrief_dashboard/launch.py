"""The ``quakebrief`` command: the engine's commands, and the one that serves the dashboard."""

import os
import socket
import sys
from pathlib import Path
from typing import Annotated

import typer

from quakebrief.cli.app import app, run_app
from quakebrief.cli.options import StudyArgument
from quakebrief.core.defaults import DEFAULT_STUDY
from quakebrief.core.errors import InputError
from quakebrief.version import __version__

STUDY_VARIABLE = "QUAKEBRIEF_STUDY"
LOOPBACK = "127.0.0.1"
_USUAL_PORTS = range(8501, 8521)
_HERE = Path(__file__).parent


@app.callback(invoke_without_command=True)
def start(
    context: typer.Context,
    version: Annotated[bool, typer.Option("--version", help="Print the release and stop.")] = False,
) -> None:
    """Earthquake decision support. With no command, it serves the dashboard."""
    if version:
        print(f"quakebrief {__version__}")
        raise typer.Exit
    if context.invoked_subcommand is None:
        dashboard()


@app.command()
def dashboard(
    study: StudyArgument = DEFAULT_STUDY,
    port: Annotated[
        int | None, typer.Option(min=1, max=65535, help="By default the first free from 8501.")
    ] = None,
    host: Annotated[
        str, typer.Option(help="The address to listen on. By default, this computer only.")
    ] = LOOPBACK,
    browser: Annotated[bool, typer.Option(help="Open the page in a browser.")] = True,
) -> None:
    """Serve the dashboard."""
    from streamlit.web import cli

    from quakebrief.study.loading import load_study

    load_study(study)  # A bad study is reported here, where its author is looking.
    os.environ[STUDY_VARIABLE] = study
    flags = server_flags(host, _free_port(host, port), browser and _has_screen())
    cli.main(["run", str(_HERE / "app.py"), *flags], prog_name="quakebrief")


def server_flags(host: str, port: int, browser: bool) -> list[str]:
    """Given as flags because Streamlit finds a settings file only in some kinds of install."""
    packaged, checkout = (folder / ".streamlit" / "config.toml" for folder in (_HERE, _HERE.parents[1]))
    settings = {
        "server.address": host,
        "server.port": port,
        "server.headless": not browser,
        "server.showEmailPrompt": False,
        "server.fileWatcherType": "none",
        # With a name of its own, Streamlit does not ask the internet for this computer's address.
        "browser.serverAddress": socket.gethostname() if host in ("0.0.0.0", "::") else host,
        "browser.gatherUsageStats": False,
        "client.toolbarMode": "minimal",
        "client.showErrorDetails": "type",
        "client.showErrorLinks": "false",
        "runner.magicEnabled": False,
        "theme.base": packaged if packaged.is_file() else checkout,
    }
    return [f"--{name}={value}" for name, value in settings.items()]


def _free_port(host: str, wanted: int | None) -> int:
    reason = None
    for port in [wanted] if wanted else _USUAL_PORTS:
        try:
            with socket.create_server(
                (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET
            ):
                return port
        except OSError as error:
            reason = os.strerror(error.errno) if error.errno and error.errno > 0 else "unknown address"
    raise InputError(
        f"cannot listen on {host}, port {port} ({reason})", "Choose another with --port or --host."
    )


def _has_screen() -> bool:
    return sys.platform != "linux" or bool(os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"))


def main() -> None:
    run_app()
