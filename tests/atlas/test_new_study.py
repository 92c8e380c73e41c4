import numpy as np
import pytest
import shapely

from helpers import command
from quakebrief import InputError, Scenario, load_study, median_shaking, new_study, save_study
from quakebrief.atlas.nations import nation, nation_names
from quakebrief.atlas.places import find_place, towns
from quakebrief.casualties.pager import class_shares, pager_country
from quakebrief.core.extent import Extent
from quakebrief.formats.shapes import land_within
from quakebrief.scenario.retrofit import stronger_typologies


def test_a_city_holds_its_people_on_land_in_its_real_towns():
    study = new_study("valparaiso", "CL")
    exposure = study.exposure
    # Greater Valparaíso at the 2017 census, from memory: about 950,000.
    assert 750_000 < exposure.residents.sum() < 1_300_000
    assert {"Valparaíso", "Viña del Mar", "Quilpué"} <= set(exposure.areas) & set(study.outlines)
    ashore = land_within(Extent(-72, -34, -71, -32)).buffer(0.005)
    assert shapely.contains_xy(ashore, exposure.sites.lon, exposure.sites.lat).all()
    assert any("rough first model" in notice.text for notice in study.warnings)


@pytest.mark.parametrize(
    ("city", "preset", "setting", "strikes"),
    [
        # The faults' strikes are from memory of the published solutions.
        ("Kathmandu", "Gorkha 2015", "crustal", (280, 300)),
        ("Istanbul", "Izmit 1999", "crustal", (85, 95)),
        ("Bucharest", "Vrancea 1977", "intraslab", (215, 245)),
    ],
)
def test_a_city_opens_on_its_real_earthquake(city, preset, setting, strikes):
    study = new_study(city)
    earthquake = study.settings.earthquake
    assert (study.earthquake_name.partition(",")[0], earthquake.setting) == (preset, setting)
    assert strikes[0] <= earthquake.strike <= strikes[1]
    assert Scenario(preset="imagined").apply(study).earthquake_name.startswith("Imagined")
    assert stronger_typologies(study, "URML-pre")[0].name.startswith("RM")


def test_depth_matters_at_bucharest_or_is_questioned():
    study = new_study("Bucharest")
    shallow, deep = (median_shaking(Scenario(depth_km=km).apply(study)) for km in (10, 140))
    assert not np.allclose(shallow.median, deep.median, rtol=0.1)
    assert ["too shallow" in str(each.warnings) for each in (shallow, deep)] == [True, False]
    assert "too deep for a shallow fault" in str(
        median_shaking(Scenario(preset="imagined", depth_km=140).apply(study)).warnings
    )


@pytest.mark.parametrize("city", ["Juba", "Pristina", "Funafuti", "Vatican City", "Longyearbyen"])
def test_the_newest_and_the_smallest_countries_work(city):
    assert new_study(city).exposure.residents.sum() > 500


def test_every_country_with_a_town_has_a_capital_buildings_and_beds():
    assert len(towns().codes) > 240
    for code in towns().codes:
        assert find_place(nation_names()[code], code)[0].country == code
        assert [sum(class_shares(code, each).values()) for each in ("urban", "rural")] == pytest.approx(
            [1, 1]
        )
        assert nation(code).beds_per_1000 * pager_country(code).theta > 0


@pytest.mark.parametrize(
    ("text", "country", "name", "code"),
    [
        ("wellington", None, "Wellington", "NZ"),
        ("Wellington, Florida", None, "Wellington", "US"),
        ("Wien", None, "Vienna", "AT"),
        ("New York", None, "New York City", "US"),
        ("Windhoek", "na", "Windhoek", "NA"),
        ("Nuku'alofa", None, "Nuku‘alofa", "TO"),  # noqa: RUF001
    ],
)
def test_names(text, country, name, code):
    place = find_place(text, country)[0]
    assert (place.name, place.country) == (name, code)


@pytest.mark.parametrize(
    ("text", "country", "cure"), [("Kathmandhoo", None, '"Kathmandu"'), ("Lima", "Peru", 'Use "PE"')]
)
def test_an_unknown_name_gets_a_suggestion(text, country, cure):
    with pytest.raises(InputError, match=cure):
        new_study(text, country)


def test_the_new_command_writes_a_study_and_overwrites_none(tmp_path):
    assert command("new", "Arequipa", "--output", tmp_path / "town")[0] == 0
    assert load_study(tmp_path / "town").settings.rough
    assert command("new", "Cusco", "--output", tmp_path / "town")[0] == 2


def test_its_outlines_do_not_stand_in_the_way_of_a_better_exposure(tmp_path):
    save_study(new_study("Suva"), tmp_path)
    (tmp_path / "exposure.csv").write_text(
        "area,lon,lat,typology,buildings,occupants_night\nA,178.4,-18.1,W1-low,1,5\n"
    )
    assert load_study(tmp_path).outlines == {}


def test_a_city_on_a_border_keeps_its_own_country():
    assert new_study("Brazzaville").settings.country == "CG"
