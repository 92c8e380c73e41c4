"""Seconds from using a control in Chromium to new numbers on the page, with Lima. Each page gets a new server, so that
its first change finds nothing but the opening scenario in the cache.

python benchmarks/controls.py [PAGE ...]
"""

import runpy
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

from playwright.sync_api import Page

BROWSING = runpy.run_path(str(Path(__file__).parents[1] / "tests" / "browsing.py"))
NUMBERS = (
    "[...document.querySelectorAll('.st-key-headline, .st-key-figures_main, .slide :is(.alert, .lead)')]"
)
SHOWN = f"{NUMBERS}.map(each => each.textContent).join()"
READING_MS = 3000  # From when the page has finished drawing, to the next change.
# With no graphics card, a page's first map keeps the browser busy for seconds.
WATCH = """
  window.busyUntil = 0;
  new PerformanceObserver(() => { window.busyUntil = performance.now() }).observe({entryTypes: ["longtask"]})
"""

Step = tuple[str, Callable[[], None]]


def steps(page: Page, name: str) -> Iterator[Step]:
    """What each step needs opened is opened before it is timed."""
    panel = page.get_by_test_id("stSidebar")
    magnitude = page.get_by_role("slider", name="Magnitude")
    yield "magnitude, the first change", lambda: magnitude.press("PageDown")
    yield from own_controls(page, name)
    yield "magnitude", lambda: magnitude.press("PageDown")
    panel.get_by_role("combobox", name="Earthquake", exact=True).click()
    yield "the moderate earthquake", page.get_by_role("option", name="Moderate").click
    panel.get_by_text("Position and depth").click()
    page.get_by_label("Longitude").fill("-77.2")
    yield "longitude", lambda: page.keyboard.press("Enter")
    if name != "tagging":
        yield "time of day", panel.get_by_text("Day", exact=True).click
        panel.get_by_text("Try a retrofit").click()
        yield "retrofit", lambda: page.get_by_role("slider", name="Share strengthened").press("End")
        panel.get_by_text("Models and sampling").click()
        yield from specialist_controls(page) if name == "casualties" else ()
        yield "the other estimate", panel.get_by_text("As past earthquakes suggest").click


def specialist_controls(page: Page) -> Iterator[Step]:
    page.get_by_role("spinbutton", name="Random seed").fill("77")
    yield "the seed", lambda: page.keyboard.press("Enter")
    for label, place in (("How alike", 0), ("Shaking model", -1), ("Algorithm", 0), ("Simulated", -1)):
        box = page.get_by_role("combobox", name=label)
        box.scroll_into_view_if_needed()
        page.wait_for_timeout(500)  # Scrolling shuts an open list.
        box.click()
        option = page.get_by_role("option").filter(has_not_text=box.input_value()).nth(place)
        yield f"{label}: {option.inner_text()}", option.click


def own_controls(page: Page, name: str) -> Iterator[Step]:
    if name == "hospitals":
        yield "anchoring", page.get_by_text("Anchor the equipment").click
        yield "transfers", page.get_by_text("Allow transfers").click
        page.get_by_role("spinbutton", name="Field theatres").fill("10")
        yield "field theatres", lambda: page.keyboard.press("Enter")
    if name == "tagging":
        yield "the day", lambda: page.get_by_role("slider", name="Days after").press("End")


def timed(page: Page, act: Callable[[], None]) -> float:
    page.wait_for_timeout(READING_MS)
    page.wait_for_function(f"performance.now() > busyUntil + {READING_MS}", polling=250)
    before, start = page.evaluate(SHOWN), time.perf_counter()
    act()
    page.wait_for_function(f"before => {NUMBERS}.length && {SHOWN} != before", arg=before, polling=25)
    seconds = time.perf_counter() - start
    BROWSING["settle"](page)
    return seconds


def main(names: list[str]) -> None:
    for name in names or ["casualties", "hospitals", "tagging", "briefing"]:
        with (
            tempfile.TemporaryDirectory() as folder,
            BROWSING["served"]("--data-folder", folder) as address,
            BROWSING["offline_page"]() as page,
        ):
            page.add_init_script(WATCH)
            page.goto(f"{address}/{name.replace('casualties', '')}")
            page.wait_for_function(f"{NUMBERS}.length")
            BROWSING["settle"](page)
            for label, act in steps(page, name):
                print(f"{name}, {label}: {timed(page, act):.2f}", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
