from dataclasses import replace
from datetime import UTC, datetime, timedelta

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import norm

from helpers import CASES, EARTHQUAKE, FRAGILITY, make_study
from quakebrief import (
    InputError,
    Inspection,
    assess_buildings,
    load_study,
    simulate_casualties,
    tag_buildings,
)
from quakebrief.aftershocks.hazard import aftershock_sources
from quakebrief.aftershocks.shocks import Shock
from quakebrief.core.hazard import HazardCurve
from quakebrief.core.intensity import PGA
from quakebrief.drill.truth import building_fields, building_states
from quakebrief.formats.toml_files import changed
from quakebrief.shaking.models.base import Context
from quakebrief.study.hazus import library
from quakebrief.study.tagging.inspections import RAPID_ITEMS, TAGS
from quakebrief.tagging.evidence import chances_from_shaking, drift_likelihood
from quakebrief.tagging.floors import SEVERE_TAGS
from quakebrief.tagging.postings import expected_postings
from quakebrief.tagging.risk import assess_building

NOW = datetime(2030, 3, 2, tzinfo=UTC)
STATES = ("none", "slight", "moderate", "extensive", "complete")
BUILDINGS = "id,lon,lat,vs30,typology,occupants\n"
ONE = BUILDINGS + "a,10.1,45,400,C1M-low,10\n"


@pytest.fixture(scope="module")
def five():
    return assess_buildings(load_study(CASES / "tags-five-buildings"))


@pytest.fixture(scope="module")
def city(lima):
    return assess_buildings(lima)


@pytest.mark.parametrize(("median", "risk"), [(1.88282, 0.899371), (1.69335, 1.154465), (1.79988, 1.000774)])
def test_the_risk_integral_against_the_usgs_calculator(median, risk):
    levels = [0.0025, 0.00375, 0.00563, 0.00844, 0.0127, 0.019, 0.0285, 0.0427, 0.0641, 0.0961]
    levels += [0.144, 0.216, 0.324, 0.487, 0.73, 1.09, 1.64, 2.46, 3.69, 5.54]
    rates = [0.4782, 0.3901, 0.3055, 0.2322, 0.1716, 0.1241, 0.08621, 0.05687, 0.03492, 0.01985]
    rates += [
        0.01045,
        0.005095,
        0.002302,
        0.0009371,
        0.0003308,
        9.488e-5,
        1.952e-5,
        2.174e-6,
        8.553e-8,
        1.315e-10,
    ]
    ln_im, rate = HazardCurve(np.array(levels), np.array(rates)).occurrence()
    assert norm.cdf((ln_im - np.log(median)) / 0.8) @ rate / (-np.log(0.99) / 50) == pytest.approx(
        risk, rel=1e-3
    )


def test_damage_from_shaking_is_the_closed_form():
    curves = library()["urml-pre"].fragility
    worse = np.array(curves.shares) * norm.cdf(np.log(0.3 / np.array(curves.medians)) / np.hypot(0.7, 0.4))
    found = chances_from_shaking(curves, np.log([0.3]), np.array([0.7]))[0]
    assert found == pytest.approx(-np.diff(worse, prepend=1, append=0), abs=1e-7)


@pytest.mark.parametrize("model", ["BSSA14", "Zhao06"])
def test_the_tabulated_hazard_is_the_direct_sum(tmp_path, model):
    random = np.random.default_rng(3)
    rows = "".join(
        f"{n},{10 + random.exponential(0.2):.4f},45.1,{random.uniform(180, 900):.0f},C1M-low,1\n"
        for n in range(60)
    )
    study = make_study(
        tmp_path, settings=f'{EARTHQUAKE}[aftershocks]\nmodel = "{model}"', buildings=BUILDINGS + rows
    )
    risk, sources = assess_buildings(study), aftershock_sources(study, Shock(study.settings.earthquake), b=1)
    sites, collapse, direct = risk.listed.sites, study.typology("C1M-low").fragility, 0
    for points, depth in zip(sources.points, sources.depths_km, strict=True):
        lon, lat = np.degrees([np.arctan2(points[:, 1], points[:, 0]), np.arcsin(points[:, 2] / 6371)])
        km = 111.195 * np.hypot(
            (sites.lon[:, None] - lon) * np.cos(np.radians(45.05)), sites.lat[:, None] - lat
        )
        vs30, slant = sites.vs30[:, None] + 0 * km, np.hypot(km, depth)
        for magnitude in np.arange(5.025, 7.5, 0.05):
            context = Context(
                "crustal",
                magnitude,
                0,
                90,
                depth,
                0,
                depth,
                slant,
                km,
                -slant,
                slant,
                vs30,
                0,
                np.nan,
                np.nan,
            )
            ln_median, tau, phi = sources.model.motion(context, PGA)
            count = 10 ** (7 - magnitude + 0.025) - 10 ** (7 - magnitude - 0.025)
            chance = collapse.shares[-1] * norm.cdf(
                (ln_median - np.log(collapse.medians[-1])) / np.sqrt(tau**2 + phi**2 + 0.16)
            )
            direct += count * chance.mean(axis=1) / len(sources.depths_km)
    assert risk.groups[0].aftershock[0, :, 0] == pytest.approx(direct, rel=0.02)


def test_a_users_own_curve_stands_in_for_any_state(tmp_path):
    study = make_study(
        tmp_path,
        settings=(
            f"{EARTHQUAKE}[aftershocks]\na = -2\nb = 1\np = 1\nc_days = 1\ndaily_hazard_day = "
            "2\n[tagging]\nstate = 'bad'\nmeasure = 'daily'"
        ),
        buildings=ONE.replace("C1M-low", "hut"),
        fragility=FRAGILITY + "hut,PGA,bad,0.5,0.5\nhut,PGA,down,1,0.5\n",
        daily_hazard="im,level,daily_rate\nPGA,0.01,1\nPGA,10,1e-6\n",
    )
    risk, seen = assess_buildings(study), [Inspection("a", NOW, {"none": 1})]
    today, later = (tag_buildings(risk, day, seen) for day in (2, 9))
    assert today["a"].daily_rate == pytest.approx(1e-4 * 0.5**-2 * np.exp(0.5), rel=1e-3)
    assert later["a"].daily_rate / today["a"].daily_rate == pytest.approx(np.log(11 / 10) / np.log(4 / 3))
    assert today["a"].times_tolerated == pytest.approx(365.25 * today["a"].daily_rate / 2.01e-4)
    assert today["a"].pre_earthquake_rate is None
    assert any("steady rate of collapse is missing" in notice.text for notice in today.warnings)


@given(st.integers(0, 299), st.floats(0, 3000), st.floats(0, 600), st.integers(0, 3), st.floats(0, 1))
def test_risk_never_rises_with_time_nor_falls_with_damage(city, row, day, wait, state, share):
    name = city.listed.buildings[row].id

    def tag(when, worse):
        return tag_buildings(
            city, when, [Inspection(name, NOW, {STATES[state]: 1 - worse, STATES[state + 1]: worse})]
        )[name]

    now, later, damaged = tag(day, 0), tag(day + wait, 0), tag(day, share)
    for rate in ("daily_rate", "equivalent_rate"):
        assert getattr(later, rate) * (1 - 1e-9) <= getattr(now, rate) <= getattr(damaged, rate) * (1 + 1e-9)
    assert TAGS.index(later.tag) <= TAGS.index(now.tag) <= TAGS.index(damaged.tag)


def test_the_dates_are_the_days_on_which_the_tag_changes(five):
    clinic = tag_buildings(five, 2)["clinic"]
    days = clinic.yellow_day - 1, clinic.yellow_day, clinic.green_day - 1, clinic.green_day
    assert [tag_buildings(five, day)["clinic"].tag for day in days] == ["red", "yellow", "yellow", "green"]
    for day in days:
        tags = tag_buildings(five, day)
        assert [int(count[0]) for count in tags.counts([day]).values()] == np.bincount(
            tags.in_force, minlength=3
        ).tolist()


@pytest.mark.parametrize("item", RAPID_ITEMS)
def test_a_severe_finding_restricts_a_safe_building_for_good(five, item):
    seen = [Inspection("depot", NOW, {"none": 1}, rapid={item: "severe"})]
    depot = tag_buildings(five, 3000, seen)["depot"]
    assert (depot.tag, depot.green_day) == (SEVERE_TAGS[item], None)
    cleared = Inspection("depot", NOW + timedelta(1), {"none": 1}, rapid={item: "none"})
    assert tag_buildings(five, 3000, [cleared, *seen])["depot"].tag == "green"


def test_time_never_relaxes_a_placard(five):
    seen = [Inspection("clinic", NOW, placard="red"), Inspection("clinic", NOW + timedelta(1), {"slight": 1})]
    tags = tag_buildings(five, 1000, seen)
    assert (tags["clinic"].tag, tags["clinic"].in_force, tags["clinic"].due_for_review) == (
        "green",
        "red",
        True,
    )
    assert tags.counts([3652])["red"] == 1 + tag_buildings(five, 1000).counts([3652])["red"]


@pytest.mark.parametrize("name", ["X001", "X004", "X180"])
def test_the_chance_of_each_tag_is_what_visits_would_post(city, name):
    unseen = tag_buildings(city, 2)[name]
    posted = dict.fromkeys(TAGS, 0.0)
    for state, chance in unseen.damage.items():
        posted[tag_buildings(city, 2, [Inspection(name, NOW, {state: 1})])[name].in_force] += chance
    assert unseen.tag_chances == pytest.approx(posted)
    assert unseen.chance_visit_changes_tag == pytest.approx(1 - posted[unseen.tag])
    assert unseen.tag == next(
        tag for tag in TAGS[::-1] if sum(map(posted.get, TAGS[TAGS.index(tag) :])) >= 0.25
    )


def test_visits_go_by_priority_and_the_inspected_come_last(city):
    tags = tag_buildings(city, 2)
    priorities = [tags[name].priority for name in tags.inspection_order]
    assert priorities == sorted(priorities, key=["high", "medium", "low"].index)
    first = tags.inspection_order[0]
    after = tag_buildings(city, 2, [Inspection(first, NOW, {"slight": 1})])
    assert (after.inspection_order[-1], after[first].priority) == (first, None)


def test_the_range_of_the_postings_agrees_with_simulated_earthquakes(city):
    """The closed form assumes how much shaking is shared. The fields have the published spatial correlation."""
    fields = building_fields(simulate_casualties(city.study, fields=300))
    random = np.random.default_rng(0)
    heavy = [
        sum(
            each.state in ("complete", "collapse")
            for each in building_states(city.study, fields, field, random)
        )
        for field in range(300)
    ]
    lenient = changed(city.study.settings.tagging, yellow_above=1e9, red_above=1e9)
    study = replace(city.study, settings=changed(city.study.settings, tagging=lenient))
    red = expected_postings(tag_buildings(assess_buildings(study), 1))["red"]
    assert red.mean == pytest.approx(np.mean(heavy), rel=0.15)
    assert 0.85 <= np.mean([red.low <= count <= red.high for count in heavy]) <= 0.97


def test_a_peak_drift_updates_by_bayes_rule():
    """Against sampling: a drift even in its logarithm, uncertain thresholds, and a noisy reading."""
    onsets, random = np.array([0.003, 0.006, 0.015, 0.035]), np.random.default_rng(1)
    drift = np.exp(random.uniform(np.log(0.0003), np.log(0.105), 2_000_000))
    state = np.searchsorted(onsets, drift * random.lognormal(0, 0.4, drift.size))
    reads_so = np.abs(np.log(drift * random.lognormal(0, 0.15, drift.size) / 0.012)) < 0.03
    sampled, found = (
        np.bincount(state, reads_so) / np.bincount(state),
        drift_likelihood(tuple(onsets), 0.012, None),
    )
    assert found / found.sum() == pytest.approx(sampled / sampled.sum(), abs=0.01)


@pytest.mark.parametrize("kind", ["peak_drift", "residual_drift"])
def test_more_drift_is_more_risk_but_a_lean_alone_clears_nothing(city, kind):
    tags = [
        tag_buildings(city, 2, [Inspection("X001", NOW, **{kind: drift})])["X001"]
        for drift in (0.0002, 0.003, 0.01, 0.04)
    ]
    assert (np.diff([tag.daily_rate for tag in tags]) > 0).all()
    assert max(tags[-1].damage, key=tags[-1].damage.get) == "complete"
    assert tags[0].provisional == (kind == "residual_drift")


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        (
            {"inspections": "id,time,none,slight\na,2030-01-01,0.5,0.2"},
            "row 2: the chances of the damage states add up to 0.7",
        ),
        ({"inspections": "id,time,none\na,01/02/2030,1"}, "column time"),
        ({"inspections": "id,time,none\nb,2030-01-01,1"}, "not a listed building"),
        ({"buildings": ONE + "A,10,45,400,C1M-low,1"}, "also in row 2"),
        ({"residual_capacity": "typology,damage_state,ratio\nC1M-low,slight,0.9"}, "no ratio for moderate"),
        ({"hazard": "im,level,annual_rate\nPGA,0.1,0.01\nPGA,0.2,0.02"}, "above the rate of a lower level"),
    ],
)
def test_wrong_tables_are_named(tmp_path, tables, words):
    with pytest.raises(InputError, match=words):
        make_study(tmp_path, **{"buildings": ONE, **tables})


def test_a_building_assessed_alone_has_the_tag_that_it_has_among_the_rest(tmp_path):
    random = np.random.default_rng(4)
    rows = "".join(
        f"{n},{10 + random.exponential(0.3):.4f},45.1,{random.uniform(150, 1300):.0f},C1M-low,1\n"
        for n in range(200)
    )
    study = make_study(tmp_path, buildings=BUILDINGS + rows)
    together = tag_buildings(assess_buildings(study), 2)
    for building in study.tagging.buildings.buildings[:8]:
        alone = tag_buildings(assess_building(study, building), 2)[building.id]
        assert alone.equivalent_rate == pytest.approx(together[building.id].equivalent_rate, rel=1e-4)
        assert alone.tag_chances == pytest.approx(together[building.id].tag_chances)
