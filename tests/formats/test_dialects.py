import json

import numpy as np
import pytest

from helpers import CASES, EARTHQUAKE, EXPOSURE, FRAGILITY, RATES, command, make_study, write_study
from quakebrief import InputError, load_facility, load_study, run_sweep
from quakebrief.formats.accelerograms import read_accelerogram
from quakebrief.formats.columns import Column, NumberColumn
from quakebrief.formats.tables import read_table
from quakebrief.formats.text import decode
from quakebrief.formats.usgs.shakemap import read_grid
from quakebrief.study.loading import read_rupture

G = 9.80665
COLUMNS = [
    Column("name"),
    NumberColumn("median", low=0, high=100, units=("g",)),
    NumberColumn("share", optional=True, low=0, high=1, share=True),
]


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Алматы", "cp1251"),
        ("Бишкек Ош", "koi8-r"),
        ("汶川县", "gbk"),
        ("臺北市", "big5"),
        ("神戸市灘区", "cp932"),
        ("포항시", "cp949"),
        ("Ñuñoa São Tomé", "cp1252"),
    ],
)
def test_legacy_encodings_are_detected_and_shown(name, encoding):
    table = read_table(f"name,median\n{name},1\n".encode(encoding), "t.csv", COLUMNS)
    assert table.texts["name"] == [name]
    assert name.split()[0] in table.notices[0].text


def test_an_encoding_can_be_named():
    assert decode("# encoding: cp1250\nŁódź".encode("cp1250"), "t.csv") == ("# encoding: cp1250\nŁódź", ())
    with pytest.raises(InputError, match="is not an encoding"):
        decode(b"# encoding: polish\n\xa3", "t.csv")


def test_a_sweep_keeps_the_warning_about_its_encoding(tmp_path):
    (tmp_path / "s.csv").write_bytes("name,magnitude\n Алматы,6\n".encode("cp1251"))
    (row,) = run_sweep(load_study("riverton"), tmp_path / "s.csv", tmp_path / "o.csv", fields=10, workers=1)
    assert row["name"] == "Алматы"
    assert "Cyrillic" in row["cautions"]


@pytest.mark.parametrize(
    "text",
    [
        f"name,median (m/s²),share (%)\na,{G / 2},25\nb,{G * 2},50%",
        f"name,median,share\n-,gal,%\na,{G * 50},25\nb,{G * 200},50",
        f"name,median_gal,share\na,{G * 50},0.25\nb,{G * 200},0.5",
        "name;median [%g];share\na;50;0,25\nb;200;0,5",
        f"name,median,unit,share\na,0.5,g,0.25\nb,{G * 2},m/s2,0.5",
    ],
)
def test_units_are_honoured(text):
    table = read_table(text.encode(), "t.csv", COLUMNS)
    assert table.numbers["median"] == pytest.approx([0.5, 2])
    assert table.numbers["share"] == pytest.approx([0.25, 0.5])


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("name,median (cm/s)\na,1", "cm/s"),
        ("name,median\n-,cm/s\na,1", "cm/s"),
        ("name,median,unit\na,1,cm/s", "cm/s"),
        ("name,median,weight\na,1,3", "weight"),
    ],
)
def test_what_could_change_the_answer_is_refused(text, named):
    with pytest.raises(InputError, match=named):
        read_table(text.encode(), "t.csv", COLUMNS)


def test_a_stored_study_opens_with_cautions(tmp_path):
    study = make_study(
        tmp_path,
        exposure=EXPOSURE.replace("\n", ",weight\n") + "A,10,45,hut,10,40,2\n",
        fragility=FRAGILITY + "hut,PGA,collapse,35,0.5\n",
        casualty_rates=RATES + "hut,collapse,0,0,0,0.1\n",
    )
    said = " ".join(each.text for each in study.warnings if each.kind == "caution")
    assert '"weight"' in said
    assert "typically 35 g" in said


def test_demands_with_their_unit_are_read_in_g(tmp_path):
    case = CASES / "input-demands-not-in-g"
    (tmp_path / "facility.toml").write_bytes((case / "facility.toml").read_bytes())
    rows = (case / "demands.csv").read_text().splitlines()
    (tmp_path / "demands.csv").write_text("\n".join([rows[0], "g,-,m/s2,m/s2", *rows[1:]]))
    demands = load_facility(tmp_path / "facility.toml").demands.demands
    assert demands["accel_0"] == pytest.approx(demands["pga_g"], rel=1e-3)


@pytest.mark.parametrize(
    "text",
    [
        '"t","a"\n"0","0.1"\n"0.01","-0.2"\n"0.02","0.3"',
        '"0","0,1"\n"0,01","-0,2"\n"0,02","0,3"',
        "t;a\n0;0,1\n0,01;-0,2\n0,02;0,3",
        "1940 El Centro, north\n0\t0,1\n0,01\t-0,2\n0,02\t0,3",
        "time (s),acceleration (%g)\n0,10\n0.01,-20\n0.02,30",
    ],
)
def test_records_as_spreadsheets_save_them(text):
    record = read_accelerogram(text.encode(), "r.csv")
    assert (record.step, *record.g) == pytest.approx([0.01, 0.1, -0.2, 0.3])


@pytest.mark.parametrize("first", ["0,O.1", "0,", "0 n/a", "#REF!,0.1", "about 0,0.1"])
def test_a_records_bad_first_row_is_not_dropped(first):
    with pytest.raises(InputError, match="row 2"):
        read_accelerogram(f"t,a\n{first}\n0.01,0.2\n0.02,0.3\n0.03,0.1".encode(), "r.csv")


def test_a_shakemaps_rows_may_come_in_any_order():
    text = (CASES / "input-shakemap-row-order" / "grid.xml").read_text()
    head, rows = text.partition("</grid_data>")[0].split("<grid_data>")
    rows = np.random.default_rng(1).permutation(rows.strip().splitlines()).tolist()

    def grid(rows):
        return read_grid(
            (head + "<grid_data>{}</grid_data></shakemap_grid>".format("\n".join(rows))).encode(), "g"
        )

    (pga,) = grid(rows).medians.values()
    assert pga[0] == pytest.approx([0.6, 0.45, 0.3, 0.15])
    with pytest.raises(InputError, match="not the nodes"):
        grid([*rows[1:], rows[1]])


@pytest.mark.parametrize("start", range(6))
def test_a_ruptures_ring_may_start_anywhere(start):
    ring = [[0, 0, 2], [0, 1, 2], [0, 2, 2], [1, 2, 9], [1, 1, 9], [1, 0, 9]]
    ring = ring[start:] + ring[: start + 1]
    document = {"metadata": {}, "features": [{"geometry": {"type": "Polygon", "coordinates": [ring]}}]}
    segments = np.array(read_rupture(json.dumps(document).encode(), "r.json")["segments"])
    assert segments[..., 2].tolist() == [[2, 2, 9, 9]] * 2


def test_a_fault_in_a_rupture_is_laid_at_its_own_file(tmp_path):
    write_study(tmp_path, '[earthquake]\nrupture = "fault.json"\nsetting = "crustal"')
    metadata = {"mag": 68, "lon": 10, "lat": 45, "depth": 9}
    (tmp_path / "fault.json").write_text(json.dumps({"metadata": metadata, "features": []}))
    with pytest.raises(InputError, match=r"^fault.json: magnitude = 68.* 9.6 or less"):
        load_study(tmp_path)


@pytest.mark.parametrize(
    "line",
    ['strike = "north"', "dip = 0", "corners = [[1, 2, 3]]", "corners = 4", "time = true", "segments = []"],
)
def test_errors_never_use_the_validators_words(tmp_path, line):
    status, _, said = command("shaking", write_study(tmp_path, EARTHQUAKE + line))
    assert status == 2
    assert line.split()[0] in said
    assert not any(word in said.lower() for word in ("input", "tuple", "valid", "instance", "parse", "item"))


def test_a_record_of_velocity_is_refused():
    with pytest.raises(InputError, match="not a record of acceleration"):
        read_accelerogram(b"time (s),velocity (m/s)\n0,0.1\n0.01,0.2\n0.02,0.1", "r.csv")
