"""What a catalogue lacks is unknown, and what it repeats counts once. The catalogues are drawn with a known a."""

import json
from datetime import UTC, datetime, timedelta

import numpy as np
import pytest
from scipy.stats import poisson

from helpers import make_study
from quakebrief import Scenario, forecast_aftershocks
from quakebrief.aftershocks.rates import ExpectedCount
from quakebrief.aftershocks.updating import sequences_on

STRUCK = datetime(2030, 3, 1, tzinfo=UTC)
EARTHQUAKE = (
    '[earthquake]\nmagnitude = 6.8\nlon = 10\nlat = 45\ndepth_km = 10\nsetting = "crustal"\n'
    "time = 2030-03-01T00:00:00Z\n[aftershocks]\n"
)
PRIOR = "a = -2.4\na_sigma = 0.5\nb = 1\np = 1\nc_days = 0.05\ncomplete_above = 3\n"
MAINSHOCK = (0.0, 6.8, 10.0)


def drawn(a=-2.0, magnitude=6.8, start=0.0, lon=10.0, seed=0):
    """Day, magnitude and longitude, to day 20: Omori's times, and Gutenberg and Richter's magnitudes from 3."""
    random = np.random.default_rng(seed)
    span = np.log((20 - start + 0.05) / 0.05)
    count = random.poisson(10 ** (a + magnitude - 3) * span)
    days = start + 0.05 * np.expm1(span * np.sort(random.random(count)))
    sizes = np.minimum(3 - np.log10(random.random(count)), 5.5)
    return [(day, size, lon + random.normal(0, 0.03)) for day, size in zip(days, sizes, strict=True)]


def lines(events, kind="earthquake", ids="e"):
    return [
        f"{(STRUCK + timedelta(days=day)).isoformat()},45,{lon:.3f},{size:.3f},{kind},{ids and ids + str(day)}"
        for day, size, lon in events
    ]


def study_with(folder, rows, headings="time,lat,lon,mag,type,id"):
    (folder / "seen.csv").write_text("\n".join([headings, *rows]))
    return make_study(folder, settings=f'{EARTHQUAKE}{PRIOR}catalogue = "seen.csv"')


def cautions(result):
    return " ".join(each.text for each in result.warnings if each.kind == "caution")


@pytest.mark.parametrize(
    ("keeps", "words"),
    [
        (lambda day, _: day > 13, "nothing from day 0 to day 13"),
        (lambda day, _: day > 13 or day == 0, "nothing from day 0 to day 13"),
        (lambda day, _: day > 0.5, "nothing from day 0 to day 0.5"),
        (lambda day, _: not 0.5 < day < 10, "to day 10"),
        (lambda day, _: day < 0.3, "ends on day 0.2"),
        (lambda _, size: size >= 4, "nothing below magnitude 4"),
        (lambda _, size: size >= 3.3, "nothing below magnitude 3.3"),
        (lambda day, size: day > 6 or size >= 4.5, "nothing below magnitude 4.5 from day 0"),
    ],
)
def test_what_a_download_leaves_out_does_not_lower_the_rate(tmp_path, keeps, words):
    kept = [event for event in (MAINSHOCK, *drawn()) if keeps(*event[:2])]
    forecast = forecast_aftershocks(study_with(tmp_path, lines(kept)), 20)
    assert forecast.a["mean"] == pytest.approx(-2, abs=2.5 * forecast.a["sd"])
    assert forecast.a["sd"] < 0.5 / 2  # What is left still counts.
    assert words in cautions(forecast)


def test_a_whole_catalogue_is_seldom_doubted(tmp_path):
    results = [forecast_aftershocks(study_with(tmp_path, lines(drawn(seed=seed))), 19) for seed in range(20)]
    assert sum(bool(cautions(each)) for each in results) <= 2
    assert np.mean([each.a["mean"] for each in results]) == pytest.approx(-2, abs=0.02)


@pytest.mark.parametrize(
    "events",
    [
        [MAINSHOCK],
        [(day, 4.0, 100.0) for day in np.arange(0.01, 20, 0.1)],
        [(day, 1.5, 10.3) for day in np.arange(0.01, 20, 0.1)],
    ],
)
def test_the_mainshock_alone_or_another_regions_file_tells_nothing(tmp_path, events):
    forecast = forecast_aftershocks(study_with(tmp_path, lines(events)), 10)
    assert forecast.a == pytest.approx({"mean": -2.4, "sd": 0.5}, abs=0.005)
    assert cautions(forecast)


EVENTS = drawn(a=-2.8)
OTHERS = [(day + 0.01, size, lon) for day, size, lon in EVENTS]


@pytest.mark.parametrize(
    "more",
    [
        lines(EVENTS),
        lines(EVENTS, ids=""),
        lines([(day + 1e-5, size - 0.2, lon) for day, size, lon in EVENTS], ids="agency"),
        *(
            lines(OTHERS, kind)
            for kind in ("not existing", "Quarry_Blast", "mining explosion", "fluid injection")
        ),
        lines(OTHERS) + lines(OTHERS, "deleted"),
    ],
)
def test_repeated_withdrawn_and_man_made_events_do_not_count(tmp_path, more):
    plain = forecast_aftershocks(study_with(tmp_path, lines(EVENTS)), 10)
    found = forecast_aftershocks(study_with(tmp_path, lines(EVENTS) + more), 10)
    assert found.a == pytest.approx(plain.a, abs=1e-3)
    assert any("not counted" in each.text for each in found.warnings)


@pytest.mark.parametrize("repeats_after", [1, 10])
def test_placeholders_and_row_numbers_are_not_ids(tmp_path, repeats_after):
    events = [(0.002 * place, 4.0, 10.0) for place in range(1, 40)]
    numbered = [row + str(place % repeats_after) for place, row in enumerate(lines(events, ids=""))]
    assert len(study_with(tmp_path, numbered).tagging.catalogue.seconds) == len(events)


DISTANT = [(day, 2.5, 14.0) for day in np.arange(-1, 20, 0.05)]


@pytest.mark.parametrize(
    ("keeps", "stray"),
    [
        (lambda day, _: day > 3, DISTANT),
        (lambda _, size: size >= 4, DISTANT),
        (lambda _, size: size >= 4, [(5, 3.1, 10.0)]),
    ],
)
def test_rows_from_elsewhere_or_a_stray_one_hide_no_gap(tmp_path, keeps, stray):
    kept = [event for event in drawn() if keeps(*event[:2])]
    forecast = forecast_aftershocks(study_with(tmp_path, lines(kept + stray)), 19)
    assert forecast.a["mean"] == pytest.approx(-2, abs=2.5 * forecast.a["sd"])
    assert "nothing" in cautions(forecast)


def test_headings_like_the_optional_ones_are_no_slips(tmp_path):
    assert study_with(tmp_path, lines(EVENTS), "time,lat,lon,mag,states,event").tagging.catalogue
    assert study_with(tmp_path, lines(EVENTS), "time,lat,lon,mag,depth,depth_km").tagging.catalogue


@pytest.mark.parametrize(
    ("event", "sequences"),
    [
        ((2, 5.8, 10.1), 2),
        ((2, 5.7, 10.1), 1),
        ((2, 7.5, 11.5), 2),
        ((-1, 6.0, 10.1), 2),
        ((2, 7.5, 100.0), 1),  # In another part of the world.
        ((1e-4, 6.9, 10.1), 1),  # The mainshock, by another agency.
        ((11, 7.5, 10.1), 1),  # Yet to come.
    ],
)
def test_which_events_start_a_sequence(tmp_path, event, sequences):
    assert len(sequences_on(study_with(tmp_path, lines([MAINSHOCK, event])), 10).each) == sequences


@pytest.mark.parametrize("lon", [10.0, 11.0])
def test_each_sequence_learns_its_own_productivity(tmp_path, lon):
    events = [MAINSHOCK, *drawn(a=-2.4), (3, 7.0, lon), *drawn(a=-1.9, magnitude=7, start=3, lon=lon, seed=1)]
    first, second = sequences_on(study_with(tmp_path, lines(events)), 20).each
    assert (first.a_mean, second.a_mean) == pytest.approx((-2.4, -1.9), abs=0.1)


def test_the_counts_of_two_sequences_add_as_poisson_counts_do():
    one = ExpectedCount(np.array([2.0, 30.0]), np.array([0.7, 0.3]))
    other = ExpectedCount(np.array([0.5, 9.0]), np.array([0.4, 0.6]))
    each = [part.weights @ poisson.pmf(np.arange(200), part.values[:, None]) for part in (one, other)]
    at_most = np.cumsum(np.convolve(*each))
    assert (one + other).chance == pytest.approx(1 - at_most[0])
    assert [(one + other).count(at) for at in (0.025, 0.5, 0.975)] == list(
        np.searchsorted(at_most, (0.025, 0.5, 0.975))
    )


def test_a_wrong_time_zone_is_questioned(tmp_path):
    assert "5 hours away" in cautions(
        forecast_aftershocks(study_with(tmp_path, lines([(5 / 24, 6.8, 10)])), 1)
    )


def test_a_file_that_should_hold_the_mainshock_and_does_not_is_questioned(tmp_path):
    assert "yet lacks it" in cautions(
        forecast_aftershocks(study_with(tmp_path, lines([(-1, 3, 10), *EVENTS])), 1)
    )


@pytest.mark.parametrize("change", [{"lon": 10.6}, {"magnitude": 7.2}])
def test_a_what_if_that_changes_the_earthquake_drops_the_catalogue(tmp_path, change):
    study = study_with(tmp_path, lines(drawn()))
    moved = forecast_aftershocks(Scenario(**change).apply(study), 10)
    assert moved.a == pytest.approx({"mean": -2.4, "sd": 0.5}, abs=0.005)
    assert "seen.csv is not used" in cautions(moved)
    assert Scenario(time_of_day="day").apply(study).tagging.catalogue is study.tagging.catalogue


@pytest.mark.parametrize(
    ("issued", "lon", "day", "a", "words"),
    [
        (1, 10, 1.5, -3, ""),
        (1, 10, 3, -3, "newer one was due"),
        (-9, 10, 1, None, "not used"),
        (1, 20, 1, -3, "km away"),
    ],
)
def test_a_stale_forecast(tmp_path, issued, lon, day, a, words):
    parameters = {"a": -3, "b": 1, "magMain": 6.8, "p": 1, "c": 0.05}
    region = {"regionCenterLon": lon, "regionCenterLat": 45, "regionRadius": 30}
    milliseconds = 1000 * (STRUCK + timedelta(days=issued)).timestamp()
    document = {
        "creationTime": milliseconds,
        "nextForecastTime": milliseconds + 86_400_000,
        "model": {"name": "Reasenberg-Jones", "parameters": parameters | region},
    }
    (tmp_path / "forecast.json").write_text(json.dumps(document))
    generic = forecast_aftershocks(make_study(tmp_path, settings=EARTHQUAKE), day)
    found = forecast_aftershocks(
        make_study(tmp_path, settings=EARTHQUAKE + 'forecast = "forecast.json"'), day
    )
    assert found.a["mean"] == (a or generic.a["mean"])
    assert words in cautions(found) if words else not cautions(found)
