"""A revised ShakeMap keeps what belongs to its earthquake, and another earthquake's drops it."""

import json

import pytest

from helpers import make_study, shakemap_grid
from quakebrief import InputError, assess_buildings
from quakebrief.study.editing import edited
from quakebrief.study.importing.uploads import with_file

STRUCK = "2030-03-01T02:00:00Z"
CATALOGUE = f"time,lat,lon,mag\n{STRUCK},45,10,6.5\n".encode()


def with_map(study, magnitude=6.5, time=STRUCK):
    return with_file(
        study, "shakemap", "grid.xml", shakemap_grid(magnitude=magnitude, time=time), setting="crustal"
    )


def with_rupture(study, time=STRUCK):
    ring = [[9.9, 45, 1], [10.1, 45, 1], [10.1, 44.99, 12], [9.9, 44.99, 12], [9.9, 45, 1]]
    rupture = {
        "metadata": {"mag": 6.5, "lon": 10, "lat": 45, "depth": 10, "time": time},
        "features": [{"geometry": {"type": "MultiPolygon", "coordinates": [[ring]]}}],
    }
    return with_file(study, "rupture", "rupture.json", json.dumps(rupture).encode(), setting="crustal")


def asks_for_the_rupture(study):
    return any(
        "rupture.json" in each.text and each.kind == "caution" for each in assess_buildings(study).warnings
    )


@pytest.fixture
def scenario(tmp_path):
    return make_study(
        tmp_path, buildings="id,lon,lat,typology,occupants\na,10.1,45,C1L-low,9\nb,12,45,C1L-low,9\n"
    )


@pytest.fixture
def whole(scenario):
    study = edited(with_rupture(with_map(scenario)), {}, aftershocks={"regime": "SZ-GENERIC"})
    return edited(study, {"catalogue": ("seen.csv", CATALOGUE)})


def test_a_map_with_no_rupture_asks_for_it(scenario):
    studies = scenario, with_map(scenario), with_rupture(with_map(scenario)), with_map(with_rupture(scenario))
    assert [asks_for_the_rupture(each) for each in studies] == [False, True, False, False]


def test_a_building_off_the_map_is_set_aside(scenario):
    assert list(assess_buildings(with_map(scenario)).set_aside) == ["b"]


def test_a_revision_keeps_the_rupture_and_the_aftershocks(whole):
    revised = with_map(whole, magnitude=7.4, time="2030-03-01T02:00:04Z")
    assert revised.settings.earthquake.magnitude == 7.4
    assert revised.settings.earthquake.segments == whole.settings.earthquake.segments is not None
    assert (revised.settings.aftershocks.catalogue, revised.settings.aftershocks.regime) == (
        "seen.csv",
        "SZ-GENERIC",
    )


def test_the_next_days_earthquake_keeps_neither(whole):
    another = with_map(whole, time="2030-03-02T02:00:00Z")
    assert asks_for_the_rupture(another)
    assert (another.tagging.catalogue, another.settings.aftershocks.regime) == (None, None)
    assert any("seen.csv belonged" in each.note for each in another.settings.sources)


def test_a_scenarios_fault_is_not_the_real_ones(scenario):
    planned = edited(scenario, {}, earthquake={**scenario.settings.earthquake.model_dump(), "strike": 30})
    assert with_map(planned, magnitude=7).settings.earthquake.strike is None


def test_a_foreshocks_rupture_is_refused(scenario):
    with pytest.raises(InputError, match="not the earthquake of the study's ShakeMap"):
        with_rupture(with_map(scenario), time="2030-02-28T02:00:00Z")
