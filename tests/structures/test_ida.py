from datetime import UTC, datetime

import numpy as np
import pytest

from helpers import command
from quakebrief import Inspection, assess_buildings, load_study, save_study, tag_buildings
from quakebrief.structures.ida import DamagedCapacities, DamagedCapacity, back_to_back
from quakebrief.structures.model import simple_structure
from quakebrief.structures.records import synthetic_records
from quakebrief.structures.using import use_capacities
from quakebrief.study.derived import with_own_typology
from quakebrief.study.structure import Structure
from quakebrief.tagging.evidence import drift_likelihood

STATES = ("slight", "moderate", "extensive", "complete")


def test_a_structure_that_collapses_at_yield_has_its_yield_strength_as_capacity():
    brittle = Structure(
        format=1, period=1, yield_g=0.3, backbone=[(1, 1), (2, 1)], states={"slight": 0.5, "collapse": 1}
    )
    states = back_to_back(brittle, synthetic_records(3)).states
    assert [states["none"].median, states["slight"].median] == pytest.approx([0.3, 0.3], rel=0.01)
    assert states["none"].beta < 0.005
    assert max(states["slight"].residual_ductilities) < 1e-3


def test_halving_the_time_step_changes_little():
    structure, records = simple_structure(["hurt"], 0.4, 0.2, 6), synthetic_records(3)
    coarse, fine = (
        [each.median for each in back_to_back(structure, records, fineness=times).states.values()]
        for times in (1, 2)
    )
    assert coarse == pytest.approx(fine, rel=0.02)


def test_derived_capacities_change_one_buildings_dates_and_are_saved(tmp_path, lima):
    def derived(ratio):
        states = {state: DamagedCapacity(ratio, 0.4, ratio, 0.2, 0.5) for state in STATES}
        return DamagedCapacities(
            simple_structure(STATES, 1, 0.2, 6), {"none": DamagedCapacity(1, 0.4, 1), **states}, ()
        )

    first = lima.tagging.buildings.buildings[0]
    twin = next(each for each in lima.tagging.buildings.buildings[1:] if each.typology == first.typology)
    seen = [Inspection(each.id, datetime.now(UTC), {"moderate": 1}) for each in (first, twin)]
    save_study(use_capacities(*with_own_typology(lima, first.id), derived(0.05)), tmp_path / "s.zip")
    before, after = (
        tag_buildings(assess_buildings(each), 1, seen) for each in (lima, load_study(tmp_path / "s.zip"))
    )
    assert after[first.id].daily_rate > 2 * before[first.id].daily_rate
    assert after[twin.id].daily_rate == pytest.approx(before[twin.id].daily_rate)


def test_a_structure_that_recentres_is_more_damaged_for_the_same_lean():
    onsets = (0.004, 0.008, 0.02, 0.05)
    recentring, ratcheting = (
        drift_likelihood(onsets, None, 0.006, ((share, 0.4),) * 4) for share in (0.08, 0.5)
    )
    assert (np.argmax(recentring), np.argmax(ratcheting)) == (4, 2)  # Peaks of 7.5% and 1.2%.


@pytest.mark.parametrize(
    ("backbone", "states", "message"),
    [
        ("[[1, 1], [0.5, 1]]", "collapse = 6", "backbone"),
        ("[[1, 1], [6, 1]]", "collapse = 6\nslight = 1", "out of order"),
    ],
)
def test_a_bad_model_is_refused(tmp_path, backbone, states, message):
    (tmp_path / "m.toml").write_text(
        f"format = 1\nperiod = 1\nyield_g = 0.2\nbackbone = {backbone}\n[states]\n{states}"
    )
    status, _, error = command("ida", tmp_path / "m.toml")
    assert (status, message in error) == (2, True)
