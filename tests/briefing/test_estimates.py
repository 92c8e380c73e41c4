"""Both estimates, on the page and on page 1, and the one switch."""

import io
import re

import numpy as np
import pytest
from pypdf import PdfReader

from pages import count, open_page, rerun, words
from quakebrief import briefing_pdf, load_study, simulate_casualties, simulate_hospitals
from quakebrief.briefing.estimates import estimate_part
from quakebrief.presenting.numbers import number


def cards(app):
    return " ".join(each.proto.body for each in app.get("html") if 'class="estimate' in each.proto.body)


@pytest.fixture(scope="module")
def calibrated(lima):
    return simulate_casualties(lima, fields=250, calibration="history")


@pytest.mark.parametrize("page", ["casualties", "briefing"])
def test_both_are_shown_whichever_is_followed(page, calibrated):
    app = open_page(page, fields=250)
    plan = number(sorted(calibrated.total.counts("fatality"))[224])
    for chosen, title in (("none", "The engineering model"), ("history", "As past earthquakes suggest")):
        rerun(app.radio(key="calibration").set_value(chosen))
        assert f"{title} (used here)" in words(app)
        assert cards(app).count("Track record") == 2
        assert f"Plan for {plan} (90th percentile)" in cards(app)
    shown = (
        count(app, "Deaths") if page == "casualties" else re.search(r"Deaths ([\d,]+) range", words(app))[1]
    )
    assert float(str(shown).replace(",", "")) == float(
        format(calibrated.total.percentile(50)["fatality"], ".2g")
    )
    assert app.query_params["calibration"] in ("history", ["history"])


def test_the_hospitals_follow_the_switch(calibrated):
    app = open_page("hospitals", fields=250, calibration="history")
    assert count(app, "Need surgery") == float(
        format(sorted(simulate_hospitals(calibrated).total.htd)[124], ".2g")
    )
    assert "as past earthquakes suggest" in words(app)


def test_only_a_tenfold_difference_is_explained():
    assert "far fewer did" in words(open_page("casualties", fields=250, magnitude=7.5))
    assert "differ tenfold" not in words(open_page("casualties", study="riverton", magnitude=4))


@pytest.mark.parametrize(
    ("language", "titles"),
    [
        ("en", ("The engineering model", "As past earthquakes suggest")),
        ("es", ("modelo de ingeniería", "sismos pasados")),
    ],
)
def test_page_one_has_both(language, titles):
    pdf = briefing_pdf(
        simulate_casualties(load_study("riverton"), fields=50, calibration="history"), language=language
    )
    text = " ".join(PdfReader(io.BytesIO(pdf)).pages[0].extract_text().split())
    assert all(each in text for each in (*titles, "2008–12", "90"))


def test_fewer_injured_than_dead_is_doubted(calibrated, lima_casualties):
    in_hospital = sum(calibrated.total.counts(name) for name in ("severity_2", "severity_3"))
    assert np.median(in_hospital) < np.median(calibrated.total.counts("fatality"))
    assert "may be too few" in estimate_part(calibrated, True)["plan"]
    assert "may be too few" not in estimate_part(lima_casualties, True)["plan"]
