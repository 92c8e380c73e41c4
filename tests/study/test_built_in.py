import runpy

import numpy as np
import pandas as pd
import pytest

from helpers import ROOT, make_study
from quakebrief import Scenario, simulate_casualties
from quakebrief.casualties.method_check import check_methods
from quakebrief.damage.states import crossing_notices
from quakebrief.study.hazus import library

RECIPE = runpy.run_path(str(ROOT / "data" / "recipes" / "lima_exposure.py"))


def test_the_library_has_every_hazus_class():
    assert len(library()) == 128
    assert not [
        name for name, each in library().items() if each.states_without_rates or crossing_notices(each)
    ]


def test_a_class_has_the_manuals_figures():
    masonry = library()["urml-low"]
    assert masonry.fragility.medians == (0.14, 0.20, 0.32, 0.46, 0.46)
    assert masonry.fragility.shares[-1] == 0.15
    assert masonry.rate_matrix()[-2:].tolist() == [[0.1, 0.02, 0.0002, 0.0002], [0.4, 0.2, 0.05, 0.1]]


def test_lima_holds_the_census(lima):
    exposure, census = lima.exposure, RECIPE["read"]("districts")
    people = dict(zip(exposure.areas, np.bincount(exposure.area, exposure.occupants[:, 0]), strict=True))
    assert people == dict(zip(census.district, census.population_2017, strict=True))
    assert (len(people), sum(people.values()), len(exposure.sites)) == (50, 9_569_468, 481)


def test_limas_exposure_is_what_its_recipe_makes():
    pd.testing.assert_frame_equal(
        pd.read_csv(RECIPE["OUTPUT"]), RECIPE["build_exposure"](), check_dtype=False
    )


@pytest.mark.parametrize(
    ("district", "expected"), [("San Juan de Lurigancho", 644), ("Magdalena del Mar", 42), ("Surquillo", 66)]
)
def test_lima_against_a_separate_calculation_with_one_point_a_district(lima, tmp_path, district, expected):
    source = lima.settings.earthquake.model_dump(exclude_none=True, mode="json")
    earthquake = "[earthquake]\n" + "\n".join(f"{key} = {value!r}" for key, value in source.items())
    study = make_study(
        tmp_path, settings=earthquake, exposure=RECIPE["build_exposure"](True).to_csv(index=False)
    )
    assert check_methods(study, district, samples=10).mean[2] == pytest.approx(expected, rel=0.02)


def test_the_presets_exercise_both_algorithms(lima, lima_casualties):
    moderate = simulate_casualties(Scenario(preset="moderate").apply(lima), fields=250)
    assert sum(area.algorithm == 1 for area in moderate.areas.values()) > 25
    assert sum(area.algorithm == 2 for area in lima_casualties.areas.values()) > 25
