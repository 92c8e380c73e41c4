"""The two generic trees, and a hospital that follows the study's curves."""

import numpy as np
import pytest

from helpers import EARTHQUAKE, EXPOSURE, FRAGILITY, SHAKING, make_study, observed_case
from quakebrief import load_facility, load_study, simulate_casualties, simulate_hospitals
from quakebrief.hospitals.capacity import _through_gates, shake

STRICT = EARTHQUAKE + '[hospitals]\ngeneric = "syner_g"\n'


def survival(folder, pga_g, attributes=",", shaking="", **parts):
    study = make_study(
        folder,
        exposure=EXPOSURE + "A,10,45,W1-high,10,30\n",
        shaking=SHAKING + f"10,45,PGA,{pga_g},0.3,0.5\n{shaking}",
        hospitals=f"name,lon,lat,theatres,design_level,anchored\nH,10,45,4,{attributes}\n",
        **parts,
    )
    return simulate_hospitals(simulate_casualties(study, fields=4000)).total.survival


def facility(folder, text):
    (folder / "f.toml").write_text(f"format = 1\ntheatres = 4\n{text}")
    return load_facility(folder / "f.toml")


def test_most_hospitals_keep_working_at_the_shaking_of_nepal_and_chile(tmp_path):
    """81% did in both (WHO 2015; Chile's health ministry 2010). Nepal's are taken as weak, and Chile's as strong."""
    assert survival(tmp_path, 0.17) == pytest.approx(0.81, abs=0.05)
    assert survival(tmp_path, 0.33, "high,yes") == pytest.approx(0.81, abs=0.05)
    assert survival(tmp_path, 0.33, "high,yes", settings=STRICT) < 0.3


def test_northridge_leaves_about_as_many_working_as_it_did():
    """83 of 91 were not evacuated (Schultz et al. 2003)."""
    casualties = simulate_casualties(load_study(observed_case("observed-hospitals-northridge")))
    assert simulate_hospitals(casualties).total.survival == pytest.approx(83 / 91, abs=0.04)


@pytest.mark.parametrize(
    ("failed", "works", "usable"),
    [
        (["water"], True, 2),
        (["lift_1", "lift_2"], True, 3),
        (["theatre_1_ceiling"], True, 3),
        (["batteries"], True, 4),
        (["batteries", "diesel_conduits"], False, 0),
        (["storey_3"], False, 0),
    ],
)
def test_services_slow_a_hospital_and_structure_and_power_stop_it(tmp_path, failed, works, usable):
    tree = facility(tmp_path, "").tree
    outcome = _through_gates(tree, {name: np.array([name not in failed]) for name in tree.elements})
    assert (outcome.survives[0], outcome.usable_theatres[0]) == (works, usable)


def test_a_files_own_element_still_amends_the_strict_tree(tmp_path):
    amended = facility(tmp_path, "[elements]\nwalls = { demand = 'pga_g', median = 0.001, beta = 0 }")
    assert not shake(amended, np.full(10, 0.01), 1).survives.any()


@pytest.mark.parametrize("states", ["slight moderate extensive complete", "ds1 ds2 ds3 ds4", "a b c"])
@pytest.mark.parametrize(("im", "ratio"), [("PGA", 1), ("SA(0.3)", 2)])
def test_a_hospital_follows_the_studys_curves_for_its_class(tmp_path, states, im, ratio):
    def curves(factor):
        medians = factor * ratio * np.geomspace(0.12, 0.45, len(states.split()))  # Hazus's first and last.
        rows = (
            f"C1L-low,{im},{state},{median},0.4\n"
            for state, median in zip(states.split(), medians, strict=True)
        )
        return {"fragility": FRAGILITY + "".join(rows), "shaking": "10,45,SA(0.3),0.4,0.3,0.5\n"}

    library = survival(tmp_path / "library", 0.2)
    assert survival(tmp_path, 0.2, **curves(1)) == pytest.approx(library, abs=0.04)
    assert survival(tmp_path, 0.2, **curves(0.05)) < 0.01


@pytest.mark.parametrize("rows", [{"slight": 0.12}, {"extensive": 0.27, "complete": 0.45}])
def test_some_of_hazuss_own_medians_change_nothing(tmp_path, rows):
    curves = FRAGILITY + "".join(f"C1L-low,PGA,{state},{median},0.4\n" for state, median in rows.items())
    assert survival(tmp_path, 0.25, fragility=curves) == pytest.approx(
        survival(tmp_path / "library", 0.25), abs=0.005
    )
