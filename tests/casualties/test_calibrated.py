"""The "history" calibration, against its equations and against itself by another algorithm."""

import numpy as np
import pytest
from scipy.stats import binom, ks_2samp, norm

from helpers import (
    CASES,
    EARTHQUAKE,
    EXPOSURE,
    FRAGILITY,
    RATES,
    SHAKING,
    command,
    command_json,
    make_study,
    write_study,
)
from quakebrief import (
    Retrofit,
    Scenario,
    casualty_change,
    load_study,
    make_drill,
    simulate_casualties,
)
from quakebrief.casualties.calibrated import errors, model
from quakebrief.casualties.calibrated.draws import _people_caught
from quakebrief.casualties.calibrated.terms import chosen, country_terms, fitted, fitted_offset
from quakebrief.casualties.pager import class_shares, pager_country
from quakebrief.casualties.portfolio import build_portfolio
from quakebrief.study.typologies import SEVERITIES

ITALY = 'country = "IT"\n' + EARTHQUAKE + '[casualties]\ncalibration = "history"\n'
TOWN = EXPOSURE + "A,10,45,URML-pre,20000,100000\n"


def town(folder, pga_g=0.3, exposure=TOWN, settings=ITALY, scatter="0,0"):
    return make_study(
        folder, settings=settings, exposure=exposure, shaking=SHAKING + f"10,45,PGA,{pga_g},{scatter}\n"
    )


@pytest.fixture
def no_errors(monkeypatch):
    """Even fields take the fitted offset and odd ones PAGER's, each at its centre."""
    ones = np.ones(250)
    fixed = errors.Errors(np.arange(250) % 2 == 1, 0 * ones, ones, ones)
    monkeypatch.setattr("quakebrief.casualties.calibrated.model.block_errors", lambda *_: fixed)


def expected(study):
    return simulate_casualties(study, fields=2).workings.draws.expected


def test_deaths_and_injuries_follow_their_equations(tmp_path, no_errors):
    *injured, deaths = expected(town(tmp_path))[0]
    # Hazus's URML-pre: its medians and beta, and the rates of its standing states and of collapse.
    reached = norm.cdf(np.log(0.3 / np.array([0.13, 0.17, 0.26, 0.37])) / 0.4)
    rates = load_study("riverton").typology("URML-pre").rate_matrix()[1:5]
    standing = 100_000 * -np.diff(reached, append=0) @ rates
    beta = np.sqrt(chosen().beta ** 2 - 0.2**2)
    lethal = 100_000 * 0.1 * norm.cdf((np.log(0.3 / 0.37) - fitted_offset("IT", 7, 10)) / beta)
    assert deaths == pytest.approx(lethal + 0.004 * standing[-1], rel=0.01)
    a, b, c, d = fitted()[2:6]
    assert sum(injured) == pytest.approx(
        country_terms("IT").injury_factor * (a * lethal**b + c * standing[:3].sum() ** d), rel=0.01
    )


def test_pagers_half_gives_pagers_toll_for_the_nations_own_homes(tmp_path, no_errors):

    rows = [
        f"A,10,45,{name},1e5,{1e6 * share / 2:.0f},{1e6 * share / 2 * 0.75:.0f},{int(setting == 'rural')}\n"
        for setting in ("urban", "rural")
        for name, share in class_shares("IT", setting).items()
    ]
    exposure = EXPOSURE.replace("\n", ",occupants_day,rural_share\n") + "".join(rows)
    study = Scenario(time_of_day="day").apply(
        town(tmp_path, 0.36, exposure, scatter="0,0.6")
    )  # Intensity VIII.
    deaths = simulate_casualties(study, fields=4000).workings.draws.expected[1::2, -1]
    italy = pager_country("IT")
    assert deaths.mean() == pytest.approx(1e6 * norm.cdf(np.log(8 / italy.theta) / italy.beta), rel=0.08)


def test_no_more_collapse_lethally_than_are_completely_damaged(tmp_path, no_errors, monkeypatch):
    monkeypatch.setattr(model, "fitted_offset", lambda *_: -5.0)
    complete = norm.cdf(np.log(0.15 / 0.37) / 0.4)
    assert expected(town(tmp_path, 0.15))[0, -1] == pytest.approx(100_000 * complete * 0.1, rel=0.01)


def test_the_wait_for_the_first_collapse_gives_the_binomial(tmp_path):
    rows = build_portfolio(
        town(tmp_path, exposure=EXPOSURE + "A,10,45,URML-pre,5,52\n")
    )  # Three of 10, two of 11.
    caught = _people_caught(rows, np.full((1, 200_000), 0.2), np.random.default_rng(1))[0]
    for tens in range(4):
        for elevens in range(3):
            chance = binom.pmf(tens, 3, 0.2) * binom.pmf(elevens, 2, 0.2)
            assert (caught == 10 * tens + 11 * elevens).mean() == pytest.approx(chance, abs=0.004)


@pytest.mark.parametrize("algorithm", ["auto", 2])
def test_the_algorithms_agree_on_every_severity(tmp_path, no_errors, algorithm):
    study = town(tmp_path, 0.6, TOWN + "A,10,45,C2M-low,3000,120000\n")
    exact, other = (simulate_casualties(study, algorithm=each, fields=4000).total for each in (1, algorithm))
    for severity in SEVERITIES:
        first, second = (each.counts(severity)[::2] for each in (exact, other))
        assert second.mean() == pytest.approx(first.mean(), abs=4 * first.std() / np.sqrt(1000))
        assert second.std() == pytest.approx(first.std(), rel=0.1)
    if algorithm == "auto":
        assert ks_2samp(exact.counts("fatality"), other.counts("fatality")).pvalue > 0.001


def test_a_crowded_hall_falls_whole(tmp_path, no_errors):
    deaths = simulate_casualties(town(tmp_path, 1.5, EXPOSURE + "A,10,45,URML-pre,1,2000\n")).total.counts(
        "fatality"
    )
    assert 0 < (deaths > 100).mean() < 1
    assert not ((deaths > 10) & (deaths < 140)).any()  # A tenth of 2,000, or next to nobody.


def test_the_errors_have_their_stated_spread():
    found = errors.block_errors(7, 0)
    assert (found.follows_pager.mean(), found.offset.std()) == pytest.approx(
        (chosen().pager_share, 1), abs=0.02
    )
    assert np.log(found.injuries).std() == pytest.approx(fitted().injury_sigma, rel=0.03)


def test_every_what_if_works_in_both_halves(lima):
    def run(**changes):
        return simulate_casualties(Scenario(**changes).apply(lima), fields=100, calibration="history")

    before = run()
    deaths = before.workings.draws.expected[:, -1]
    for changes in (
        {"retrofit": Retrofit("URML-pre", "RM2L-high", 1.0)},
        {"time_of_day": "day"},
        {"magnitude": 8},
    ):
        ratio = casualty_change(before, run(**changes))["fatality"] / deaths
        assert max(np.median(ratio[::2]), np.median(ratio[1::2])) < -0.1


def test_damage_is_the_engineering_models_and_the_means_add_up(lima, lima_casualties):
    result = simulate_casualties(lima, calibration="history")
    assert result.damage == pytest.approx(lima_casualties.damage)
    assert result.by_site().collapses.sum() == pytest.approx(lima_casualties.by_site().collapses.sum())
    for severity in SEVERITIES:
        assert result.by_typology()[severity].sum() == pytest.approx(result.total.mean[severity], rel=0.01)
    assert any("counted twice" in each.text for each in result.warnings)
    assert make_drill(result, 90).totals["fatality"] == pytest.approx(
        result.total.percentile(90)["fatality"], rel=0.15
    )


def test_each_row_follows_its_own_country_and_the_countryside_is_deadlier(tmp_path, no_errors):
    rows = (
        f"{name},10,45,URML-pre,2e5,1e6,{more}\n"
        for name, more in (("A", "IR,0"), ("B", "XF,0"), ("C", "XF,1"))
    )
    study = town(tmp_path, exposure=EXPOSURE.replace("\n", ",pager_country,rural_share\n") + "".join(rows))
    iran, towns, countryside = (each.mean["fatality"] for each in simulate_casualties(study).areas.values())
    assert iran > countryside > towns


def test_a_study_with_no_country_takes_that_of_its_place_and_a_wrong_one_is_named(tmp_path):
    result = simulate_casualties(town(tmp_path, settings=EARTHQUAKE), fields=2, calibration="history")
    assert any("taken from Italy" in each.text for each in result.warnings)
    wrong = EXPOSURE.replace("\n", ",pager_country\n") + "A,10,45,URML-pre,2,10,Italy\n"
    assert '"Italy" is no two-letter' in str(
        simulate_casualties(town(tmp_path, exposure=wrong), fields=2).warnings
    )


@pytest.mark.parametrize(
    "case", ["casualties-three-towns", "casualties-openquake", "casualties-crowded-halls"]
)
@pytest.mark.parametrize("algorithm", ["auto", "1", "2"])
def test_a_studys_own_curves_can_be_calibrated(case, algorithm):
    total = command_json(
        "casualties", CASES / case, "--calibration", "history", "--algorithm", algorithm, "--fields", 500
    )["total"]
    assert 0 < total["mean"]["fatality"] < total["people"] * chosen().most_lethal


def test_the_flag_overrides_the_study_and_a_study_that_names_none_keeps_the_papers(tmp_path):
    folder = write_study(tmp_path, ITALY, exposure=TOWN)
    found = [
        command_json("casualties", *each, "--fields", 10)
        for each in ([folder], [folder, "--calibration", "none"], ["lima"])
    ]
    assert [each["provenance"]["calibration"] for each in found] == ["history", "none", "none"]
    assert 'Did you mean "history"' in command("casualties", "--calibration", "histroy")[2]


@pytest.mark.parametrize(("error", "severity", "sigma"), [("lethality", -1, 0.3), ("injuries", 0, 0.3)])
def test_each_error_reaches_the_toll(tmp_path, monkeypatch, error, severity, sigma):
    ones = np.ones(250)
    drawn = np.exp(sigma * norm.ppf((np.arange(250) + 0.5) / 250))
    fixed = errors.Errors(ones == 0, 0 * ones, ones, ones)._replace(**{error: drawn})
    monkeypatch.setattr("quakebrief.casualties.calibrated.model.block_errors", lambda *_: fixed)
    means = simulate_casualties(town(tmp_path, 0.8), fields=250).workings.draws.expected[:, severity]
    assert np.log(means).std() == pytest.approx(sigma, rel=0.1)


def test_a_retrofit_changes_nothing_where_it_is_not_done(tmp_path):
    study = town(tmp_path, 0.4, TOWN + "B,10,45,C2M-low,3000,120000\n", scatter="0.3,0.5")
    before, after = (
        simulate_casualties(Scenario(retrofit=each).apply(study), fields=100)
        .by_typology()
        .set_index("typology")
        for each in (None, Retrofit("URML-pre", "RM2L-high", 1))
    )
    assert after.loc["C2M-low"].tolist() == pytest.approx(before.loc["C2M-low"].tolist(), rel=0.01)


@pytest.mark.parametrize("worst", ["collapse", "ds2"])
def test_a_studys_own_collapse_curve_and_rates_decide_its_toll(tmp_path, no_errors, worst):
    def deaths(median, rate):
        study = make_study(
            tmp_path,
            settings=ITALY,
            exposure=EXPOSURE + "A,10,45,hut,20000,100000\n",
            shaking=SHAKING + "10,45,PGA,0.4,0,0\n",
            fragility=FRAGILITY + f"hut,PGA,ds1,0.1,0.5\nhut,PGA,{worst},{median},0.5\n",
            casualty_rates=RATES + f"hut,ds1,0.01,0,0,0\nhut,{worst},0.3,0.1,0.05,{rate}\n",
        )
        return expected(study)[0, -1]

    assert deaths(0.8, 0.1) == pytest.approx(2 * deaths(0.8, 0.05))
    assert deaths(0.8, 0.1) > 5 * deaths(1.6, 0.1) > deaths(0.8, 0) == 0


def test_buildings_that_are_empty_at_night_are_not_taken_as_the_deadliest(tmp_path):
    def by_day(night):
        study = town(
            tmp_path,
            exposure=EXPOSURE.replace("\n", ",occupants_day\n") + f"A,10,45,URML-pre,100,{night},1e5\n",
        )
        return expected(Scenario(time_of_day="day").apply(study))

    assert by_day(0) == pytest.approx(by_day(100_000))
