import io

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from quakebrief import InputError
from quakebrief.formats.columns import Column, NumberColumn
from quakebrief.formats.tables import read_table

COLUMNS = [
    Column("name"),
    NumberColumn("lat", low=-90, high=90),
    NumberColumn("people", low=0, high=1e8),
    NumberColumn("share", optional=True, blanks=True, low=0, high=1, share=True),
]
CLEAN = "name,lat,people,share\nBreña,-12.05,1806,0.25\n0017,-12.5,7,0.0007\nNA,3,12000,1\n"
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")


def read(data):
    return read_table(data if isinstance(data, bytes) else data.encode(), "t.csv", COLUMNS)


def workbook(**sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


ROWS = [
    ["name", "lat", "people", "share"],
    ["Breña", -12.05, 1806, 0.25],
    ["0017", "-12,5", 7, "0.07%"],
    ["NA", 3, 12000, 1],
]
AS_SAVED = {
    "clean": CLEAN,
    **{
        encoding: CLEAN.encode(encoding)
        for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")
    },
    "decomposed accents": CLEAN.replace("ñ", "n\u0303"),
    "windows lines": CLEAN.replace("\n", "\r\n"),
    "old mac lines": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "decimal commas": EUROPEAN,
    "declared separator": "sep=;\n" + EUROPEAN,
    "title": "Census, 2017\n\n" + EUROPEAN,
    "empty rows": CLEAN.replace("\n", "\n,,,\n\n"),
    "trailing separators": CLEAN.replace("\n", ",,\n"),
    "letter case": CLEAN.replace("name,lat,people", "NAME,Lat,People"),
    "spaces": CLEAN.replace(",", " , "),
    "quoted": CLEAN.replace("Breña,", '"Breña" ,').replace("0017", '="0017"'),
    "percent": CLEAN.replace("0.25", "25%").replace("0.0007", "0.07 %"),
    "thousands": CLEAN.replace("1806", '"1,806"').replace("12000", "12 000"),
    "european thousands": EUROPEAN.replace("1806", "1.806"),
    "full-width digits": CLEAN.replace("1806", "\uff11\uff18\uff10\uff16"),
    "typeset minus": CLEAN.replace("-", "−"),
    "workbook": workbook(notes=[["About this file"]], data=[["Census"], [], *ROWS]),
}


@pytest.mark.parametrize("form", AS_SAVED)
def test_an_ordinary_file_reads_as_the_clean_one(form):
    table = read(AS_SAVED[form])
    assert table.texts == {"name": ["Breña", "0017", "NA"]}
    assert {name: values.tolist() for name, values in table.numbers.items()} == {
        "lat": [-12.05, -12.5, 3],
        "people": [1806, 7, 12000],
        "share": [0.25, 0.0007, 1],
    }


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (CLEAN.replace("1806", "-4"), ["row 2", "column people", '"-4"', "from 0"]),
        (CLEAN.replace("1806", "nan"), ["row 2", "not a number"]),
        (CLEAN.replace("1806", "1_806"), ["not a number"]),
        (CLEAN.replace("1806", "1e999"), ["out of range"]),
        (CLEAN.replace("1806", "18%"), ["percentage"]),
        (CLEAN.replace("0.25", "25"), ["column share", "% sign"]),
        (CLEAN.replace(",7,", ",,"), ["row 3", "column people", "empty"]),
        (CLEAN.replace("1806", "1,806"), ["row 2", "beyond the last column"]),
        ("name;lat;people\nA;3;1,806\n", ["row 2", "1.806 or 1806"]),
        ("name\tlat\tpeople\nA\t3\t1.806\n", ["1.806 or 1806"]),
        (CLEAN + "Total,,13813,\n", ["row 5", "column lat"]),
        (CLEAN.replace("share", "shrae"), ['"shrae"', 'mean "share"']),
        (CLEAN.replace("people", "people (thousands)"), ['head it "people"']),
        (CLEAN.replace("people", "x"), ['"people" is missing']),
        (CLEAN.replace("share", "LAT"), ["second heading"]),
        (CLEAN.replace("Breña", '"Breña'), ["row 2", "quotation"]),
        (CLEAN.replace("Breña", '"Breña').replace("NA", 'NA"'), ["row 2", "runs on"]),
        ("Ate,1,2,0.5\n" + CLEAN, ["row 1", "above the headings"]),
        ("name,lat,people\n", ["no rows"]),
        ("", ["is empty"]),
        (CLEAN.encode().replace(b"NA", b"N\xe9"), ["row 4", "mixes UTF-8"]),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\x81", ["not text"]),
        (workbook(data=ROWS)[:500], ["workbook that can be opened"]),
        (workbook(one=ROWS, two=ROWS), ["several sheets", "one, two"]),
        (workbook(data=[["Title"], [], ROWS[0], ["A", 95, 1]]), ["row 4", '"95"']),
    ],
    ids=lambda value: value[-1] if isinstance(value, list) else "",
)
def test_a_wrong_file_names_the_place(data, words):
    with pytest.raises(InputError) as error:
        read(data)
    assert all(word in str(error.value) for word in ["t.csv", *words]), str(error.value)


def test_all_problems_come_at_once():
    with pytest.raises(InputError) as error:
        read("name,lat,people\nA,95,1\n,1,x\n")
    assert [(problem.row, problem.column) for problem in error.value.problems] == [
        (2, "lat"),
        (3, "name"),
        (3, "people"),
    ]


def test_the_valid_range_settles_the_decimal_mark():
    assert read("name\tlat\tpeople\nA\t-12.050\t1.500\n").numbers["people"].tolist() == [1.5]


def test_whatever_is_passed_over_is_reported():
    table = read(
        "name,lat,people,remark\n# checked\nBreña,1,2,x\nname,lat,people,remark\n#2,3,4,\n".encode("cp1252")
    )
    notices = " ".join(map(str, table.notices))
    assert table.texts["name"] == ["Breña", "#2"]
    assert all(word in notices for word in ("Windows-1252", "remark", "row 2, 4"))


def test_an_empty_optional_cell_takes_the_default():
    assert np.array_equal(read("name,lat,people,share\nA,1,2,\nB,1,2,0.5\n").filled("share", 1), [1, 0.5])


@given(st.text(alphabet='ab1.,;"\n %-e', max_size=40))
def test_no_text_causes_a_traceback(tail):
    try:
        assert len(read(CLEAN + tail)) >= 3
    except InputError as error:
        assert "t.csv" in str(error)  # noqa: PT017
