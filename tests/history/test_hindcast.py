"""Scores against closed forms, and the command on a few earthquakes."""

import csv
import re

import numpy as np
import pytest
from scipy.stats import norm

from helpers import ROOT, command, command_json, history_file
from quakebrief.history.scores import score, summarised, track_record

HEADINGS = "name,time,lon,lat,depth_km,magnitude,deaths,injured\n"
# Invented: a great earthquake under a city, and a small one in an empty sea.
EVENTS = HEADINGS + "Town,2020-03-01T14:00Z,178.4,-18.1,10,7,40,\nSea,2020-03-01T14:00Z,-140,-50,10,5,0,0\n"


def written(folder, text):
    (folder / "events.csv").write_text(text)
    return folder / "events.csv"


@pytest.mark.parametrize("z", [0, 1, -2.5])
def test_the_error_of_a_normal_forecast_has_its_closed_form(z):
    """Gneiting and Raftery (2007), section 4.2."""
    samples = np.exp(8 + 1.5 * norm.ppf((np.arange(20_000) + 0.5) / 20_000)) - 0.5
    found = score(samples, np.exp(8 + 1.5 * z) - 0.5)
    assert found.error == pytest.approx(
        1.5 * (z * (2 * norm.cdf(z) - 1) + 2 * norm.pdf(z) - np.pi**-0.5), rel=1e-3
    )
    assert found.held == (abs(z) < 1.645)


def test_a_range_holds_its_ends():
    scores = [score(np.arange(1, 101), toll) for toll in (4, 5, 95, 96)]
    assert ([each.held for each in scores], summarised(scores).held) == ([False, True, True, False], 0.5)


def test_the_command_scores_both_estimates_alike_on_any_number_of_cores(tmp_path):
    arguments = "hindcast", written(tmp_path, EVENTS), "--fields", 100
    found = command_json(*arguments, "--workers", 2, "--output", tmp_path / "rows.csv")
    assert found == command_json(*arguments, "--workers", 1)
    town, sea = found["events"]
    assert (town["strong"], town["deadly"], sea["strong"], sea["history_deaths_error"]) == (
        True,
        True,
        False,
        pytest.approx(0),
    )
    for calibration in ("none", "history"):
        scores = found["scores"][calibration]
        assert scores["deaths"]["all"]["error"] == pytest.approx(town[f"{calibration}_deaths_error"] / 2)
        assert scores["injured"]["all"]["earthquakes"] == 1  # A blank is not 0.
    with (tmp_path / "rows.csv").open(encoding="utf-8-sig") as file:
        assert [row["name"] for row in csv.DictReader(file)] == ["Town", "Sea"]


def test_a_year_and_a_period_stand_for_the_time(tmp_path):
    file = written(
        tmp_path,
        "year,period,lon,lat,magnitude,deaths\n2020,night,178.4,-18.1,7,40\n2020,day,178.4,-18.1,7,40\n",
    )
    night, day = command_json("hindcast", file, "--fields", 100, "--workers", 1, "--calibration", "none")[
        "events"
    ]
    assert day["none_deaths_p50"] < night["none_deaths_p50"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (HEADINGS + "A,,1,2,10,7,0,\n", "row 2.*no time"),
        (HEADINGS + "A,2020-01-01,1,200,10,7,0,\n", "row 2, column lat"),
        (HEADINGS + "A,2020-01-01T03:00Z,1,2,10,7,,\n", "no toll to score"),
    ],
)
def test_a_wrong_table_is_refused_before_any_work(tmp_path, text, words):

    status, _, error = command("hindcast", written(tmp_path, text))
    assert (status, bool(re.search(words, error))) == (2, True)


def test_the_documentation_quotes_the_track_record_that_the_pages_do():
    text = (ROOT / "docs" / "validation.md").read_text("utf-8")
    for calibration in ("none", "history"):
        for kind in ("strong", "deadly"):
            found = track_record(calibration, kind)
            assert f"{found.error:.2f}, {found.held:.0%}" in text


def test_later_deadly_earthquakes_score_as_the_track_record_says(tmp_path):
    with history_file("test_events.csv").open() as file:
        headings, *rows = file
    deadly = written(tmp_path, headings + "".join(row for row in rows if int(row.split(",")[6]) >= 10))
    found = command_json("hindcast", deadly, "--calibration", "history")["scores"]["history"]["deaths"][
        "deadly"
    ]
    assert found["error"] <= 1.55
    assert found["held"] >= 0.81
    assert list(found.values()) == pytest.approx(track_record("history", "deadly"), abs=0.01)
