"""From a magnitude and a place to casualties, beside ``casualties lima``: ``python benchmarks/any_earthquake.py``."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

import quakebrief as qb

QUAKEBRIEF = Path(sys.executable).with_name("quakebrief")
RUNS = 3
EARTHQUAKES = {
    "M7 in central Turkey": {"magnitude": 7, "lon": 35.0, "lat": 39.0, "depth_km": 10},
    "M7 in Sichuan": {"magnitude": 7, "lon": 103.4, "lat": 31.0, "depth_km": 10},
    "M7 in the Alps": {"magnitude": 7, "lon": 11.3, "lat": 46.0, "depth_km": 10},
    "M7 in California": {"magnitude": 7, "lon": -117.3, "lat": 34.2, "depth_km": 10},
    "M9 off Japan": {"magnitude": 9, "lon": 142.4, "lat": 38.3, "depth_km": 29},
    "M9 off Oregon": {"magnitude": 9, "lon": -125.0, "lat": 45.0, "depth_km": 20},
}


def commands(*each_command: list[str]) -> tuple[float, float]:
    """The median seconds of the commands one after another, and the most megabytes that any took."""
    seconds, peak = [], 0
    for _ in range(RUNS):
        with tempfile.TemporaryDirectory() as folder:
            start = time.perf_counter()
            for arguments in each_command:
                process = subprocess.Popen([QUAKEBRIEF, *arguments], cwd=folder, stdout=subprocess.DEVNULL)
                _, status, usage = os.wait4(process.pid, 0)
                if status:
                    sys.exit(f"{arguments} failed")
                peak = max(peak, usage.ru_maxrss)
            seconds.append(time.perf_counter() - start)
    return median(seconds), peak / 1000


def in_process(keys: dict[str, float] | None) -> float:
    """Each run has a place and a seed of its own, so that it finds only the world's data in the caches."""
    seconds = []
    for run in range(RUNS + 1):
        start = time.perf_counter()
        study = (
            qb.earthquake_study(**keys | {"lon": keys["lon"] + run / 100}) if keys else qb.load_study("lima")
        )
        qb.simulate_casualties(study, seed=run).total.percentile(50)
        seconds.append(time.perf_counter() - start)
    return median(seconds[1:])


def main() -> None:
    lima, _ = commands(["casualties", "lima"])
    timed = {}
    for name, keys in EARTHQUAKES.items():
        options = [f"--{key.replace('_', '-')}={value}" for key, value in keys.items()]
        timed[name] = commands(["earthquake", *options, "--output", "study"], ["casualties", "study"])
    lima_warm = in_process(None)  # Only now, since a child's memory is counted from its parent's.
    print(f"Lima: {lima:.2f} s as a command, {lima_warm:.2f} s in a running process")
    for name, (seconds, megabytes) in timed.items():
        warm = in_process(EARTHQUAKES[name])
        print(
            f"{name}: {seconds:.2f} s ({seconds / lima:.1f} times), {megabytes:.0f} MB; {warm:.2f} s "
            f"({warm / lima_warm:.1f} times)"
        )


if __name__ == "__main__":
    main()
