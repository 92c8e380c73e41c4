import runpy

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse import csr_array
from scipy.sparse.csgraph import maximum_flow

from helpers import EXPOSURE, ROOT, command, command_json, make_study, write_study
from quakebrief import InputError, Measures, Scenario, simulate_casualties, simulate_hospitals
from quakebrief.hospitals.coordination import plan_transfers

TOWN = "area,lon,lat,typology,buildings,occupants_night,occupants_day\n"
TOWN += "A,10.1,45,URML-pre,9000,45000,45000\nA,10.2,45,URML-pre,10,50,50\n"
HOSPITALS = "name,lon,lat,theatres\nWest,10.1,45,3\nEast,10.2,45,0\n"


def test_the_two_pages_agree(lima_casualties):
    result, total = simulate_hospitals(lima_casualties), lima_casualties.total
    assert result.total.htd == pytest.approx(0.4 * (total.counts("severity_2") + total.counts("severity_3")))
    assert result.total.mean_htd == pytest.approx(0.4 * (total.mean["severity_2"] + total.mean["severity_3"]))
    assert sum(each.untreated for each in result.hospitals.values()) == pytest.approx(result.total.untreated)
    pieces = lima_casualties.workings.pieces
    assert np.bincount(pieces.area).max() > 1 < np.bincount(pieces.catchment).max()


def test_a_small_piece_of_a_large_area_is_unbiased(tmp_path):
    far = "[earthquake]\nmagnitude = 6\nlon = 9.8\nlat = 45\ndepth_km = 9\nsetting = 'crustal'"
    study = make_study(tmp_path, settings=far, exposure=TOWN, hospitals=HOSPITALS.replace(",0\n", ",1\n"))
    direct, normal = (
        simulate_hospitals(simulate_casualties(study, algorithm=n, fields=40_000)).hospitals["East"].htd
        for n in (1, 2)
    )
    assert 0 < direct.mean() < 0.2
    assert normal.mean() == pytest.approx(direct.mean(), abs=4 * (direct - normal).std() / 200)


def test_staffing_follows_the_time_of_day(tmp_path):
    study = make_study(tmp_path, exposure=TOWN, hospitals=HOSPITALS)
    night, day = (
        simulate_hospitals(simulate_casualties(Scenario(time_of_day=time).apply(study))).total
        for time in ("night", "day")
    )
    assert night.htc.max() == pytest.approx(0.7 * 0.6 * 3 / 2)
    assert day.htc == pytest.approx(night.htc * 0.8 / 0.6)


@pytest.mark.parametrize(
    "lever", [{"anchor": True}, {"improve_plans": True}, {"field_theatres": 5}, {"transfers": True}]
)
def test_no_lever_ever_makes_a_field_worse(lima_casualties, lever):
    before, after = (simulate_hospitals(lima_casualties, each).total for each in (None, Measures(**lever)))
    assert (after.untreated <= before.untreated + 1e-5).all()
    assert after.untreated.mean() < before.untreated.mean()
    assert after.treated + after.untreated == pytest.approx(after.htd, abs=1e-4)
    assert (np.diff(after.backlog(range(0, 100, 10)), axis=0) <= 0).all()


@given(st.lists(st.tuples(st.integers(-40, 40), st.integers(0, 50)), min_size=2, max_size=7))
def test_transfers_move_as_many_as_a_maximum_flow(hospitals):
    excess, place = np.array(hospitals).T
    km, count = np.abs(place[:, None] - place).astype(float), len(excess)
    graph = np.zeros((count + 2, count + 2), dtype=np.int32)
    graph[:count, :count] = 999 * ((km <= 20) & (excess[:, None] > 0) & (excess < 0))
    graph[count, :count], graph[:count, count + 1] = excess.clip(0), (-excess).clip(0)
    plan = plan_transfers(excess[:, None].astype(float), km, 20)
    assert plan.moved.sum() == pytest.approx(maximum_flow(csr_array(graph), count, count + 1).flow_value)
    assert not plan.moved[km > 20].any()


def test_transfers_prefer_the_nearer_hospital():
    km = np.array([[0, 9, 3], [9, 0, 6], [3, 6, 0.0]])
    assert plan_transfers(np.array([[10.0], [-8], [-8]]), km, 20).moved[0] == pytest.approx([0, 2, 8])


def test_a_hospital_with_no_theatres_never_clears(tmp_path):
    folder = write_study(tmp_path, exposure=TOWN, hospitals=HOSPITALS.replace(",3\n", ",0\n"))
    output = command_json("hospitals", folder, "--field-theatres", 1)
    east = output["hospitals"]["East"]
    assert (east["mean_htc"], east["percentiles"]["95"]["hours_to_clear"]) == (0, None)
    assert output["field_theatres"] == {"West": 1}
    assert "cannot be treated in 72 hours" in command("hospitals", folder)[1]


def test_a_clinic_with_no_theatres_has_no_catchment(tmp_path):
    study = make_study(
        tmp_path, exposure=TOWN, hospitals="name,lon,lat,theatres\nPost,10.1,45,0\nFar,10.5,45,2\n"
    )
    result = simulate_hospitals(simulate_casualties(study, fields=100))
    assert not result.hospitals["Post"].htd.any()
    assert result.hospitals["Far"].mean_htd == result.total.mean_htd > 0


def test_the_theatres_that_are_short_close_the_gap(tmp_path):
    casualties = simulate_casualties(make_study(tmp_path, exposure=TOWN, hospitals=HOSPITALS), fields=100)
    needed = int(simulate_hospitals(casualties).total.theatres_short.max())
    left = [
        simulate_hospitals(casualties, Measures(field_theatres=needed - less)).total.untreated
        for less in (0, 1)
    ]
    assert [each.any() for each in left] == [False, True]


def test_no_hospitals_is_a_clear_message(tmp_path):
    status, _, message = command("hospitals", write_study(tmp_path, exposure=TOWN))
    assert status == 2
    assert "hospitals.csv" in message


@pytest.mark.parametrize(
    ("table", "words"),
    [
        (HOSPITALS.replace("East", "WEST"), ["row 3", "also in row 2"]),
        (HOSPITALS.replace(",0\n", ",\n"), ["row 3", "neither theatres"]),
        (HOSPITALS.replace(",3\n", ",2.5\n"), ["column theatres", "whole"]),
        ("name,lon,lat,theatres,typology\nA,10,45,1,C2X\n", ["row 2", "column typology", "Did you mean"]),
        ("name,lon,lat,theatres,staffing\nA,10,45,1,god\n", ["column staffing", 'mean "good"']),
        ("name,lon,lat,facility\nA,10,45,a.toml\n", ["a.toml", "not found"]),
    ],
)
def test_a_wrong_hospital_is_named(tmp_path, table, words):
    with pytest.raises(InputError) as error:
        make_study(tmp_path, exposure=EXPOSURE + "A,10,45,W1-high,1,1", hospitals=table)
    assert all(word in str(error.value) for word in words), str(error.value)


def test_limas_hospitals_are_what_their_recipe_makes():
    recipe = runpy.run_path(str(ROOT / "data" / "recipes" / "lima_hospitals.py"))
    table = pd.read_csv(recipe["OUTPUT"])
    pd.testing.assert_frame_equal(table, recipe["build_hospitals"](), check_dtype=False)
    assert table.theatres.sum() == 182 + 6 * 2
