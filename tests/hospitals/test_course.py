"""The first two weeks, against sums by hand."""

import numpy as np
import pytest

from quakebrief import Measures, load_facility, simulate_hospitals
from quakebrief.hospitals.capacity import _through_gates
from quakebrief.hospitals.course import run_course
from quakebrief.hospitals.recovery import return_hours

NEVER = np.inf


def course(patients, opens, apart_km, transfer_km=None):
    """Two hospitals with one theatre each, at a patient an hour, in one field."""
    returns = [(np.array([hour]), np.array([[hour]])) for hour in opens]
    km = np.array([[0, apart_km], [apart_km, 0.0]])
    return run_course(np.array(patients, float)[:, None], returns, np.ones(2), np.zeros(2), km, transfer_km)


def at(found, name, hour):
    return float(getattr(found, name)[found.hours.tolist().index(hour), 0])


def test_patients_pass_a_closed_hospital_only_within_reach():
    near, far = (course([1000, 0], [NEVER, 0], km) for km in (30, 300))
    assert [at(near, name, 72) for name in ("arrived", "diverted", "treated", "waiting")] == pytest.approx(
        [750, 750, 72, 678]
    )
    assert [at(far, name, 336) for name in ("diverted", "treated", "waiting")] == pytest.approx([0, 0, 1000])


def test_a_hospital_that_reopens_takes_up_its_queue():
    found = course([1000, 0], [48, NEVER], 300)
    assert [at(found, "working_hospitals", hour) for hour in (42, 48)] == [0, 1]
    assert at(found, "treated", 336) == pytest.approx(336 - 48)


def test_transfers_use_a_neighbours_room():
    treated = [at(course([1000, 0], [0, 0], 10, limit), "treated", 72) for limit in (None, 5, 20)]
    assert treated == pytest.approx([72, 72, 144])


def test_power_is_back_with_the_first_of_its_two_sources_and_structure_never(tmp_path):
    (tmp_path / "f.toml").write_text("format = 1\ntheatres = 1")
    tree = load_facility(tmp_path / "f.toml").tree

    def hours(*failed):
        works = {name: np.full(20_000, name not in failed) for name in tree.elements}
        return return_hours(_through_gates(tree, works), "H", 1)[0]

    assert np.median(hours("switchboard")) == pytest.approx(48, rel=0.04)
    assert np.median(hours("batteries", "diesel_conduits")) == pytest.approx(24, rel=0.04)
    assert (hours().max(), hours("storey_1").min()) == (0, NEVER)


@pytest.mark.parametrize("measures", [Measures(), Measures(transfers=True, field_theatres=5)])
def test_the_course_starts_from_the_reports_figures_and_loses_nobody(lima_casualties, measures):
    result = simulate_hospitals(lima_casualties, measures)
    found = result.course
    assert found.usable_theatres[0] == pytest.approx(result.total.usable_theatres)
    assert found.working_hospitals[0] == pytest.approx(result.total.working_hospitals)
    assert found.treated[-1] + found.waiting[-1] == pytest.approx(result.total.htd, abs=1e-3)
    assert (np.diff(found.usable_theatres, axis=0) >= 0).all()
