import pytest

from helpers import command
from quakebrief import InputError, load_study, new_study
from quakebrief.casualties.simulation import simulate_casualties


def test_a_city_holds_its_people_on_land():
    study = new_study("valparaiso", "CL")
    exposure = study.exposure
    assert 250_000 < exposure.occupants[:, 0].sum() < 320_000  # The 2017 census, from memory: about 296,000.
    assert not ((exposure.sites.lat > -33.0) & (exposure.sites.lon < -71.6)).any()  # The bay.
    assert any(
        "rough first model" in notice.text for notice in simulate_casualties(study, fields=50).warnings
    )


def test_an_unknown_city_gets_a_suggestion():
    with pytest.raises(InputError, match='Did you mean "Kathmandu"'):
        new_study("Katmandou")


def test_the_new_command_writes_a_study_and_overwrites_none(tmp_path):
    assert command("new", "Arequipa", "--output", tmp_path / "town")[0] == 0
    assert load_study(tmp_path / "town").settings.rough
    assert command("new", "Cusco", "--output", tmp_path / "town")[0] == 2
