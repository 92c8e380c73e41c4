import multiprocessing
import os
import signal

import pandas as pd
import pytest

from helpers import command, command_json
from pages import open_page, press
from quakebrief import InputError, load_study, run_sweep
from quakebrief.scenario import sweep

SCENARIOS = "magnitude,time_of_day\n6.7,\n" + "".join(f"{5 + step / 4},day\n" for step in range(11))


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sweep")
    (folder / "scenarios.csv").write_text(SCENARIOS)
    return lambda name, **options: run_sweep(
        load_study("riverton"), folder / "scenarios.csv", folder / name, fields=200, **options
    )


@pytest.fixture(scope="module")
def whole(run):
    return run("whole.csv", workers=1)


def test_a_row_is_what_the_single_commands_give(tmp_path):
    (tmp_path / "s.csv").write_text("magnitude\n6.7\n7\n")
    assert (
        command("sweep", "riverton", tmp_path / "s.csv", "--output", tmp_path / "out.csv", "--workers", 1)[0]
        == 0
    )
    row = pd.read_csv(tmp_path / "out.csv").iloc[0]
    assert row.fatality_mean == pytest.approx(
        command_json("casualties", "riverton")["total"]["mean"]["fatality"]
    )
    assert row.shortfall == command_json("hospitals", "riverton")["total"]["shortfall"]


def test_an_interrupted_sweep_resumes(run, whole, monkeypatch):
    def interrupt(done):
        if done >= 0.25:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run("resumed.csv", workers=1, progress=interrupt)
    asked, locally = [], sweep.locally
    monkeypatch.setattr(
        sweep,
        "locally",
        lambda study, tasks, workers: asked.append(len(tasks)) or locally(study, tasks, workers),
    )
    assert (run("resumed.csv", workers=1), asked) == (whole, [9])


def test_a_local_worker_that_dies_costs_only_time(run, whole):
    others, killed = set(multiprocessing.active_children()), []

    def kill(_):
        if not killed:
            killed.extend(set(multiprocessing.active_children()) - others)
            killed[0].kill()

    assert run("killed.csv", workers=1, progress=kill) == whole


def test_a_cluster_gives_the_same_rows_though_a_worker_dies(run, whole):
    distributed = pytest.importorskip("distributed", reason="Dask is not installed")
    loopback = {
        "host": "127.0.0.1",
        "dashboard_address": "127.0.0.1:0",
        "worker_dashboard_address": "127.0.0.1:0",
    }
    with distributed.LocalCluster(
        n_workers=2, threads_per_worker=1, scheduler_kwargs={"dashboard": False}, **loopback
    ) as cluster:
        victims = [cluster.workers[0].pid]

        def kill(_):
            if victims:
                os.kill(victims.pop(), signal.SIGTERM)

        assert run("cluster.csv", scheduler=cluster.scheduler_address, progress=kill) == whole
        assert not victims


@pytest.mark.parametrize(
    ("text", "message"),
    [("magnitude,lat\n6,-43\n66,-43\n", "row 3.*magnitude"), ("magnitude,retrofit\n6,half\n", "retrofit")],
)
def test_bad_scenarios_are_refused_before_any_is_run(tmp_path, text, message):
    (tmp_path / "s.csv").write_text(text)
    with pytest.raises(InputError, match=message):
        run_sweep(load_study("riverton"), tmp_path / "s.csv", tmp_path / "out.csv")


def test_the_page_draws_deaths_and_shortfall_against_magnitude():
    app = open_page(state={"casualty_tab": "Other magnitudes"}, study="riverton")
    before = len(app.get("plotly_chart"))
    app.session_state["casualty_tab"] = "Other magnitudes"
    assert len(press(app, "Try smaller and larger earthquakes").get("plotly_chart")) == before + 2
