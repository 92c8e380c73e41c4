import numpy as np
import pytest

from helpers import EXPOSURE, FRAGILITY, RATES, SHAKING, command_json, make_study
from pages import open_page, press, words
from quakebrief import InputError, estimate_needs, load_study, simulate_casualties
from quakebrief.study.editing import edited


@pytest.fixture
def town(tmp_path):
    """Half of its huts reach extensive damage, and a fifth of those collapse and kill a tenth of their people."""
    return make_study(
        tmp_path,
        exposure=EXPOSURE + "A,10,45,hut,10000,40000\n",
        fragility=FRAGILITY.replace("\n", ",share\n")
        + "hut,PGA,slight,0.01,0.5,1\nhut,PGA,extensive,0.3,0.5,1\nhut,PGA,collapse,0.3,0.5,0.2\n",
        casualty_rates=RATES + "hut,slight,0,0,0,0\nhut,extensive,0,0,0,0\nhut,collapse,0.4,0.2,0.05,0.1\n",
        shaking=SHAKING + "10,45,PGA,0.3,0,0\n",
    )


def means(study):
    return {name: each.mean() for name, each in estimate_needs(simulate_casualties(study)).total.items()}


def test_a_town_worked_by_hand(town):
    wanted = {"usable": 5000, "unsafe": 4000, "collapsed": 1000, "dead": 400, "displaced": 19_600}
    wanted |= {"at_home": 20_000, "need_shelter": 9800, "hosted": 9800, "hospital_beds": 1000, "trapped": 400}
    wanted |= {"litres_a_day": 147_000, "square_metres": 34_300, "toilets": 490, "rescue_teams": 20.5}
    assert means(town) == pytest.approx(wanted, rel=0.01)


def test_the_factors_are_the_studys(town):
    changed = means(edited(town, {}, needs={"unsafe_from": "collapse", "shelter_share": 1}))
    assert (changed["unsafe"], changed["need_shelter"]) == pytest.approx((0, 3600), rel=0.01)
    with pytest.raises(InputError, match='Did you mean "extensive"'):
        means(edited(town, {}, needs={"unsafe_from": "extensiv"}))


@pytest.mark.parametrize("calibration", ["none", "history"])
def test_the_categories_add_up_in_every_simulation(calibration):
    study = load_study("lima")
    total = estimate_needs(simulate_casualties(study, fields=50, calibration=calibration)).total
    assert np.allclose(total["usable"] + total["unsafe"] + total["collapsed"], study.exposure.buildings.sum())
    assert np.allclose(total["at_home"] + total["displaced"] + total["dead"], 9_569_468)
    assert np.allclose(total["hosted"] + total["need_shelter"], total["displaced"])


def test_the_json(town, tmp_path):
    assert command_json("casualties", tmp_path)["needs"]["displaced"]["percentiles"]["50"] == pytest.approx(
        19_600, rel=0.01
    )


def test_a_factor_can_be_changed_on_the_page():
    app = open_page("casualties", {"casualty_tab": "What is needed"}, fields=250)
    assert "Litres of water a person a day: 15 (the Sphere minimum)" in words(app)
    next(each for each in app.number_input if each.label.startswith("Litres")).set_value(20.0)
    assert "Litres of water a person a day: 20 (set by the study)" in words(press(app, "Use these factors"))
