import numpy as np
import pytest

from helpers import CASES, command_json
from pages import open_page, rerun, words
from quakebrief import InputError, load_study, load_survey

MAPPED = CASES / "input-shakemap-row-order"
STRIPES = CASES / "input-survey-stripes-as-states" / "survey.csv"
UNKNOWN = CASES / "input-survey-unknown-code" / "survey.csv"
POSITIONS = "id,Longitud,Latitud,Daño\n1,21.0,40.2,Colapso\n2,21.1,40.1,Leve\n3,21.3,40.0,Sin daños\n"


@pytest.fixture
def survey(tmp_path):
    def loaded(text, **options):
        (tmp_path / "s.csv").write_text(text, "utf-8")
        return load_survey(tmp_path / "s.csv", **options)

    return loaded


def test_spanish_with_roman_numerals_and_counts(survey):
    rows = "VI;Sin daño;90\nVI;Daños leves;10\nVII-VIII;Moderada;30\nIX;Destruidas;7\n"
    read = survey("Intensidad;Estado de daño;Cantidad de viviendas\n" + rows)
    assert list(read.labels.values()) == ["Sin daño", "Daños leves", "Moderada", "Destruidas"]
    counts = read.classes["all"]
    assert (counts.im.tolist(), counts.buildings.sum(axis=1).tolist()) == ([6, 7.5, 9], [100, 30, 7])


@pytest.mark.parametrize("heading", ["n_bldgs", "Building count", "freq", "number", "how many"])
def test_a_tally_is_counted_whatever_its_heading(survey, heading):
    rows = "0.1,0,80\n0.1,1,20\n0.3,0,50\n0.3,1,45\n0.7,0,10\n0.7,1,95\n"
    assert survey(f"pga,damage,{heading}\n{rows}").classes["all"].buildings.sum() == 300


@pytest.mark.parametrize("heading", ["number of storeys", "building_id", "Building number", "number"])
def test_other_numbers_do_not_weigh_the_rows(survey, heading):
    rows = "".join(f"{row / 50},{row % 3},{1000 + 7 * row}\n" for row in range(1, 21))
    assert survey(f"pga,damage,{heading}\n{rows}").classes["all"].buildings.sum() == 20


@pytest.mark.parametrize(
    "headings", ["id,lon,lat", "OBJECTID,easting,northing", "code,x,y", "ref,alpha,gamma"]
)
def test_with_no_intensity_it_asks(survey, headings):
    rows = "".join(f"{row},{21 + row / 77},{40 + row / 91},{row % 3}\n" for row in range(1, 30))
    with pytest.raises(InputError, match="--im"):
        survey(f"{headings},damage\n{rows}")


@pytest.mark.parametrize("code", ["-9", "99", "9", "unknown", "No inspeccionado"])
def test_a_code_is_named_and_can_be_left_out(survey, code):
    text = f"pga,damage\n0.1,0\n0.2,1\n0.3,{code}\n0.4,2\n0.5,3\n"
    with pytest.raises(InputError, match=f'row 4.*"{code}"'):
        survey(text)
    assert survey(text, leave_out=(code,)).classes["all"].im.tolist() == [0.1, 0.2, 0.4, 0.5]


def test_a_code_for_the_intensity_is_named(survey):
    with pytest.raises(InputError, match='"999"'):
        survey("pga,damage\n0.1,0\n999,1\n0.4,2\n")


def test_two_words_of_one_rank_go_by_their_shaking(survey):
    read = survey("pga,damage\n0.1,none\n0.3,severe\n0.4,severe\n0.6,heavy\n0.9,Heavy\n")
    assert list(read.labels.values()) == ["none", "severe", "heavy"]
    assert "severe, heavy" in read.warnings[0].text


def test_the_total_may_be_a_number():
    fit = command_json("fit", STRIPES, "--columns", "House A", "--total", 40)["classes"]["all"]
    assert fit["buildings"] == 7 * 40
    assert fit["links"]["probit"]["levels"]["1"]["median"] == pytest.approx(
        0.92, abs=0.05
    )  # 19 of 40 at 0.9.


def test_positions_take_the_shakemaps_nodes(survey):
    with pytest.raises(InputError, match="--study"):
        survey(POSITIONS)
    counts = survey(POSITIONS, study=load_study(MAPPED)).classes["all"]
    assert counts.im.tolist() == [0.07, 0.41, 0.6]
    assert np.array_equal(counts.buildings, np.eye(3))
    with pytest.raises(InputError, match=r"row 5.*is off"):
        survey(POSITIONS + "4,25,40,Leve\n", study=load_study(MAPPED))
    with pytest.raises(InputError, match="has no ShakeMap"):
        survey(POSITIONS, study=load_study("riverton"))


def test_on_the_page_a_question_is_a_control():
    app = open_page("fragility", fields=250)
    rerun(app.file_uploader[0].set_value(("seen.csv", UNKNOWN.read_bytes(), "text/csv")))
    assert "looks like no damage state" in words(app)
    assert "--" not in words(app)
    rerun(next(each for each in app.multiselect if each.label.startswith("Leave out")).set_value(["-1"]))
    assert not app.error
    assert "rows marked -1 are left out" in words(app)


@pytest.mark.parametrize(
    "headings",
    ["none,slight,demolished", "Sin daño,Afectadas,Destruidas", "D0,D1,D2+D3", "D1,D2,not inspected,total"],
)
def test_a_column_that_may_count_buildings_is_asked_about(survey, headings):
    more = ",51" * headings.endswith("total")
    with pytest.raises(InputError, match="--columns"):
        survey(f"pga,{headings}\n0.1,18,2,1{more}\n0.3,9,7,4{more}\n0.7,2,5,13{more}\n")


def test_a_column_of_units_goes_into_the_heading(survey):
    assert survey("pga,unit,ds\n0.98,m/s2,0\n2.9,m/s2,1\n", im="pga").measure_name == "pga (m/s2)"
    with pytest.raises(InputError, match="mixes g and gal"):
        survey("pga,unit,ds\n0.1,g,0\n290,gal,1\n")
    assert "hardly in g" in survey("pga,ds\n98,0\n290,1\n").warnings[0].text
