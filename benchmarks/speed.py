"""Whole commands, side by side with OpenQuake.

Usage: python benchmarks/speed.py CITY LARGE_CITY [OQ]. Each city is a folder that make_city.py wrote.
OQ is OpenQuake's oq program.
"""

import csv
import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from pathlib import Path

import numpy as np
import psutil

from quakebrief import Inspection, Scenario, load_study, simulate_casualties
from quakebrief.scenario import with_reports
from quakebrief.study import Report
from quakebrief.workspace import Record, Workspace, revision_from, save_records, start_event

QUAKEBRIEF = Path(sys.executable).with_name("quakebrief")
# Each program chooses its own threads, whatever this script was given for the work that it times in itself.
ENVIRONMENT = {name: value for name, value in os.environ.items() if name != "OPENBLAS_NUM_THREADS"}


def measure(*command: object, folder: Path | None = None) -> tuple[float, float]:
    """Seconds, and the peak megabytes of the whole process tree."""
    start = time.perf_counter()
    peak = 0
    process = psutil.Popen(
        list(map(str, command)),
        cwd=folder,
        env=ENVIRONMENT,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    while process.poll() is None:
        with suppress(psutil.Error):
            peak = max(
                peak,
                sum(each.memory_full_info().pss for each in (process, *process.children(recursive=True))),
            )
        with suppress(psutil.TimeoutExpired):
            process.wait(0.2)
    if process.returncode:
        sys.exit(f"{command} failed")
    return time.perf_counter() - start, peak / 1e6


def new_magnitudes(city: Path) -> dict[float, float]:
    """Seconds for each, once the study's own has filled the caches: the median of three just beside it."""
    study = load_study(city / "study")
    simulate_casualties(study)

    def timed(magnitude: float) -> float:
        start = time.perf_counter()
        simulate_casualties(Scenario(magnitude=magnitude).apply(study)).total.percentile(50)
        return time.perf_counter() - start

    sizes = np.arange(65, 89) / 10
    return {
        size: float(np.median([timed(size - step / 1000) for step in (1, 2, 3)])) for size in sizes.tolist()
    }


def reporting(city: Path, count: int) -> float:
    """Seconds with so many areas' reports of their deaths, each near what one simulation gave."""
    study = load_study(city / "study")
    truth = simulate_casualties(study, seed=99, fields=2).areas
    reports = [
        Report(name, "fatality", int(toll.counts("fatality")[0]), False) for name, toll in truth.items()
    ]
    start = time.perf_counter()
    simulate_casualties(with_reports(study, reports[:: len(reports) // count][:count]))
    return time.perf_counter() - start


def write_buildings(folder: Path, count: int) -> None:
    random = np.random.default_rng(0)
    kinds = ("URML-pre", "RM2L-low", "C1M-low", "W1-high")
    rows = [
        (row, *random.uniform((10, 45, 200), (10.4, 45.4, 800)).round(4), kinds[row % 4], 9)
        for row in range(count)
    ]
    with (folder / "b.csv").open("w", newline="") as file:
        csv.writer(file).writerows([("id", "lon", "lat", "vs30", "typology", "occupants"), *rows])
    earthquake = '{ magnitude = 7, lon = 10, lat = 45, depth_km = 10, setting = "crustal" }'
    (folder / "study.toml").write_text(f'format = 1\nearthquake = {earthquake}\ntables.buildings = "b.csv"')


def tagging(count: int) -> float:
    with tempfile.TemporaryDirectory() as folder:
        write_buildings(Path(folder), count)
        return measure(QUAKEBRIEF, "tags", folder, "--data-folder", folder)[0]


def recorded(count: int) -> float:
    """Seconds to open an event with so many inspections of as many buildings, and tag them."""
    struck = datetime.now(UTC) - timedelta(days=3)
    with tempfile.TemporaryDirectory() as folder:
        write_buildings(Path(folder), count)
        workspace = Workspace(Path(folder))
        event = start_event(workspace, revision_from(workspace, folder), "Benchmark", True, struck)
        seen = (
            Inspection(str(row), struck + timedelta(seconds=row + 1), {"moderate": 1}, placard="yellow")
            for row in range(count)
        )
        save_records(workspace, event, [Record(each.id, each) for each in seen])
        return measure(QUAKEBRIEF, "tags", "--event", event.id, "--data-folder", folder)[0]


def main(city: Path, large: Path, oq: Path | None = None) -> None:
    peer, peer_memory = measure(oq, "engine", "--run", "job.ini", folder=city) if oq else (np.nan, np.nan)
    print(f"OpenQuake: {peer:.1f} s, {peer_memory:.0f} MB", flush=True)
    seconds, memory = sorted(measure(QUAKEBRIEF, "casualties", city / "study") for _ in range(3))[1]
    print(f"casualties: {seconds:.2f} s, {memory:.0f} MB, {peer / seconds:.0f} times faster", flush=True)
    exact = measure(QUAKEBRIEF, "casualties", city / "study", "--algorithm", 1)[0]

    print(f"--algorithm 1: {exact:.1f} s, {peer / exact:.1f} times faster")
    changes = new_magnitudes(city)
    for size in (max(changes, key=changes.get), max(changes)):
        print(
            f"a new magnitude of {size}: {changes[size]:.2f} s, {peer / changes[size]:.0f} times faster",
            flush=True,
        )
    few, many = reporting(city, 5), reporting(city, 50)
    print(f"5 reports: {few:.1f} s; 50: {many:.1f} s, {many / few:.1f} times as long")
    longer, memory = measure(QUAKEBRIEF, "casualties", large / "study")
    print(f"the large city: {longer:.1f} s, {memory:.0f} MB, {longer / seconds:.1f} times the city's")
    few = tagging(10_000)
    many = tagging(100_000)
    print(f"tagging 10,000: {few:.1f} s; 100,000: {many:.1f} s, {many / few:.1f} times as long")
    few, many = recorded(5000), recorded(50_000)
    print(f"5,000 records: {few:.1f} s; 50,000: {many:.1f} s, {many / few:.1f} times as long")
    print(f"--help: {measure(QUAKEBRIEF, '--help')[0]:.2f} s")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
