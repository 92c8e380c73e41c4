"""The page, the JSON, the command and the PDF rank and count alike."""

import io
import re
from datetime import UTC, datetime

from pypdf import PdfReader

from events import record, started
from helpers import command, command_json
from pages import count, open_page
from quakebrief import Inspection


def in_order_of_appearance(names, text):
    """Each name starts a row, and a number follows it."""
    return sorted(
        names,
        key=lambda name: re.search(rf"^ *{re.escape(name)} +(\d|over|under)", text, re.MULTILINE).start(),
    )


def pdf_text(tmp_path, *options, start):
    assert command("brief", *options, "--output", tmp_path / "b.pdf")[0] == 0
    pages = PdfReader(io.BytesIO((tmp_path / "b.pdf").read_bytes())).pages[start:]
    return "\n".join(page.extract_text() for page in pages)


def test_areas_and_hospitals_have_one_ranking(tmp_path):
    """Most medians of this earthquake are 0, so the order rests on how ties are broken."""
    options = ("lima", "--preset", "moderate", "--fields", 250)
    link = {"preset": "moderate", "fields": 250}
    annex = pdf_text(tmp_path, *options, start=1).partition("All districts")[2]

    output = command_json("casualties", *options)
    areas = output["worst_first"]
    medians = [output["areas"][name]["percentiles"]["50"]["fatality"] for name in areas]
    tops = [output["areas"][name]["percentiles"]["95"]["fatality"] for name in areas]
    assert sorted(zip(medians, tops, strict=True), reverse=True) == list(zip(medians, tops, strict=True))
    assert open_page(**link).dataframe[-1].value["Area"].tolist() == areas
    assert (
        in_order_of_appearance(areas, command("casualties", *options)[1].partition("Deaths by area")[2])
        == areas
    )
    assert in_order_of_appearance(areas[:10], annex) == areas[:10]

    output = command_json("hospitals", *options)
    hospitals = output["worst_first"]
    untreated = [output["hospitals"][name]["mean_untreated"] for name in hospitals]
    assert untreated == sorted(untreated, reverse=True)
    assert open_page("hospitals", **link).dataframe[0].value["Hospital"].tolist() == hospitals
    assert in_order_of_appearance(hospitals[:3], annex) == hospitals[:3]


def test_a_building_near_collapse_is_not_due_for_review():
    """Both are posted red at a low risk, but only the unharmed one's placard could be relaxed."""
    time = datetime(2030, 1, 1, tzinfo=UTC)
    seen = [
        Inspection("R6", time, {"complete": 1}, placard="red"),
        Inspection("R5", time, {"none": 1}, placard="red"),
    ]
    record(started("riverton", "Test", is_real=False, origin=datetime(2000, 1, 1)), *seen)
    output = command_json("tags", "riverton", "--day", 365, "--event", "Test")
    assert [name for name, tag in output["buildings"].items() if tag["due_for_review"]] == ["R5"]
    app = open_page("tagging", study="riverton", event="Test", day=365)
    assert count(app, "Due for review") == 1
    assert count(app, "Red: do not enter") == output["counts_so_far"]["red"]
    assert count(app, "Still to inspect") == output["waiting"]
