"""How long a phone waits for one building, in a real event with 100,000 buildings and 10,000 records.

    python benchmarks/one_building.py

It needs Chromium and the test extras. Each time runs from the tap on a building that has not been opened before,
until its card and its form are on the screen.
"""

import os
import runpy
import tempfile
import time
from datetime import UTC, datetime, timedelta
from pathlib import Path

import numpy as np
from playwright.sync_api import Page

from quakebrief import Inspection
from quakebrief.formats import rows_csv
from quakebrief.workspace import Record, Workspace, event_passcode, revision_from, save_records, start_event

BROWSING = runpy.run_path(str(Path(__file__).parents[1] / "tests" / "browsing.py"))
BUILDINGS = 100_000
RECORDS = 10_000
OPENED = 12
KINDS = ("URML-pre", "RM2L-low", "C1M-low", "W1-high")
STATES = ("none", "slight", "moderate", "extensive")


def write_city(folder: Path) -> None:
    places = (
        np.random.default_rng(0).uniform((10, 45, 200), (10.4, 45.4, 800), (BUILDINGS, 3)).round(5).tolist()
    )
    rows = [
        (f"B{row:06}", *place, KINDS[row % 4], 9, f"{row % 97} Street {row // 97}")
        for row, place in enumerate(places)
    ]
    (folder / "b.csv").write_bytes(
        rows_csv(("id", "lon", "lat", "vs30", "typology", "occupants", "address"), rows)
    )
    earthquake = '{ magnitude = 7, lon = 10, lat = 45, depth_km = 10, setting = "crustal" }'
    (folder / "study.toml").write_text(f'format = 1\nearthquake = {earthquake}\ntables.buildings = "b.csv"')


def start(study: Path) -> tuple[str, str]:
    """Gives the event's id and its passcode."""
    workspace = Workspace()
    struck = datetime.now(UTC) - timedelta(days=3)
    event = start_event(workspace, revision_from(workspace, str(study)), "Benchmark", True, struck)
    seen = (
        Inspection(
            f"B{10 * each:06}",
            struck + timedelta(seconds=20 * each + 1),
            {STATES[each % 4]: 1},
            placard="red",
        )
        for each in range(RECORDS)
    )
    save_records(workspace, event, [Record(each.id, each) for each in seen])
    return event.id, event_passcode(workspace, event.id)


def seconds_to_open(page: Page, name: str) -> tuple[float, float]:
    """To find it, and then to show it."""
    page.get_by_label("Id, name or address").fill(name)
    began = time.perf_counter()
    page.keyboard.press("Enter")
    page.wait_for_function(f"document.querySelector('.st-key-found')?.innerText.includes('{name}')")
    finding = time.perf_counter() - began
    BROWSING["settle"](page)
    began = time.perf_counter()
    page.get_by_role("button", name=name).click()
    page.wait_for_function(
        "document.querySelector('[data-testid=tag]') && document.querySelector('.st-key-rapid')"
    )
    showing = time.perf_counter() - began
    BROWSING["settle"](page)
    BROWSING["click"](page, "Another")
    return finding, showing


def main(folder: Path) -> None:
    os.environ["QUAKEBRIEF_DATA"] = str(folder / "data")
    write_city(folder)
    event, passcode = start(folder)
    with (
        BROWSING["served"](folder, "--passcode", "benchmark") as address,
        BROWSING["offline_page"](390, 800) as page,
    ):
        BROWSING["sign_in"](page, f"{address}/tagging?event={event}", passcode)
        times = np.array([seconds_to_open(page, f"B{7_005 * each:06}") for each in range(1, OPENED + 1)])
    for label, seconds in zip(("finding", "showing"), times.T, strict=True):
        print(
            f"{label}: median {np.median(seconds):.2f} s, slowest {seconds.max():.2f} s, first {seconds[0]:.2f} s"
        )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
