"""One bad building never stops the tagging of the rest."""

from datetime import UTC, datetime

import pytest

from events import reopened, started
from helpers import SHAKING, make_study
from quakebrief import InputError, Inspection, assess_buildings, tag_buildings
from quakebrief.study.tagging.buildings import ListedBuilding
from quakebrief.workspace.database import Workspace
from quakebrief.workspace.exchange import import_records

NOW = datetime(2020, 1, 1, tzinfo=UTC)
BUILDINGS = "id,lon,lat,typology,occupants\n"
TABLE = SHAKING + "10.1,45,PGA,0.3,0.3,0.5\n"


@pytest.fixture
def study(tmp_path):
    return make_study(tmp_path, buildings=BUILDINGS + "a,10.1,45,C1L-low,9\n", shaking=TABLE)


@pytest.mark.parametrize(
    ("lon", "typology", "why"),
    [
        (10.1, "brick", 'its structure, "brick"'),
        (12, "C1L-low", "outside shaking.csv"),
        (float("nan"), "W1-low", "numbers"),
    ],
)
def test_it_is_set_aside_with_its_placard(study, lon, typology, why):
    risk = assess_buildings(study, added=[ListedBuilding("B", lon, 45, 400, typology, 3)])
    tags = tag_buildings(risk, 1, [Inspection("b", NOW, placard="red")])
    assert tags.ids == ["a"]
    assert tags["a"] == tag_buildings(assess_buildings(study), 1)["a"]
    cautions = " ".join(each.text for each in tags.warnings if each.kind == "caution")
    assert why in cautions
    assert "red placard stands" in cautions
    with pytest.raises(InputError, match="set aside"):
        tags["B"]


def test_so_is_one_of_the_studys_own_unless_all_are(tmp_path):
    off = "b,12,45,C1L-low,9\n"
    some = make_study(tmp_path, buildings=BUILDINGS + "a,10.1,45,C1L-low,9\n" + off, shaking=TABLE)
    assert list(assess_buildings(some).set_aside) == ["b"]
    with pytest.raises(InputError, match="none of the buildings"):
        assess_buildings(make_study(tmp_path, buildings=BUILDINGS + off, shaking=TABLE))


def test_importing_the_corrected_row_mends_it(study, tmp_path):
    event = started(tmp_path, origin=NOW)

    def imported(lon):
        text = f"id,time,complete,typology,lon,lat,occupants\nb,2020-01-01,1,W1-low,{lon},45,3\n"
        return import_records(Workspace(), event, text.encode(), "a.csv").added

    assert [imported(lon) for lon in (12, 12, 10.1, 10.1)] == [1, 0, 1, 0]
    tags = reopened(event).tags(1)
    assert (tags["b"].tag, len(tags.findings_of(1).visits)) == ("red", 1)


def test_a_danger_with_no_placard_is_still_told(study):
    risk = assess_buildings(study, added=[ListedBuilding("B", 12, 45, 400, "W1-low", 3)])
    tags = tag_buildings(risk, 1, [Inspection("B", NOW, {"complete": 1})])
    assert any("records show a danger" in each.text for each in tags.warnings)
