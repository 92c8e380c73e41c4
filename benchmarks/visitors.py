"""The dashboard in Chromium: a control moved under each Lima preset, then five visitors for two minutes.

Usage: python benchmarks/visitors.py
"""

import runpy
import time
from itertools import cycle
from pathlib import Path

import psutil
from playwright.sync_api import Page

from quakebrief import load_study

BROWSING = runpy.run_path(str(Path(__file__).parents[1] / "tests" / "browsing.py"))
VISITS = ("?seed=1", "?seed=2", "hospitals", "tagging", "?preset=moderate")


def nudge(page: Page, key: str) -> None:
    page.get_by_role("slider", name="Magnitude").press(key)


def seconds_to_new_numbers(page: Page) -> float:
    before = BROWSING["headline"](page)
    start = time.perf_counter()
    nudge(page, "ArrowRight")
    while BROWSING["headline"](page) == before and time.perf_counter() < start + 30:
        page.wait_for_timeout(20)
    return time.perf_counter() - start


def visit(page: Page, address: str) -> Page:
    page.goto(address)
    BROWSING["headline"](page)
    BROWSING["settle"](page)
    page.wait_for_timeout(2000)  # The map is drawn after the script ends.
    return page


def main() -> None:
    with BROWSING["served"]() as address, BROWSING["offline_page"]() as first:
        server = next(each for each in psutil.Process().children() if "dashboard" in each.cmdline())
        for preset in load_study("lima").settings.presets:
            print(
                f"{preset}: {seconds_to_new_numbers(visit(first, f'{address}/?preset={preset}')):.1f} s",
                flush=True,
            )
        browser = first.context.browser
        first.close()
        pages = [
            visit(browser.new_page(viewport={"width": 1280, "height": 500}), f"{address}/{each}")
            for each in VISITS
        ]
        start = time.monotonic()
        errors = 0
        for key in cycle(["ArrowLeft"] * 12 + ["ArrowRight"] * 12):
            for page in pages:
                errors += page.get_by_test_id("stException").count()
                nudge(page, key)
            time.sleep(3)
            print(
                f"{time.monotonic() - start:.0f} s: {server.memory_info().rss / 1e6:.0f} MB, {errors} errors",
                flush=True,
            )
            if time.monotonic() > start + 120:
                return


if __name__ == "__main__":
    main()
