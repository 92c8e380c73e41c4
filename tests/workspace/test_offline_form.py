"""The form compiles, and its exports are read. The exports are made here, from the compiled form, in the layouts
that KoboToolbox's and ODK Central's documentation describes: none is from a real server."""

import csv
import io
from datetime import UTC, datetime
from xml.etree import ElementTree

import openpyxl
import pytest
from pyxform.xls2xform import convert

from events import inspections, practice, reopened, started
from helpers import CASES, command, photo, write_study
from quakebrief import InputError, Inspection
from quakebrief.core.languages import language_codes, speaking
from quakebrief.formats.export import zip_bytes
from quakebrief.study.tagging.inspections import RAPID_ITEMS
from quakebrief.workspace import xlsform
from quakebrief.workspace.database import Workspace
from quakebrief.workspace.exchange import import_records
from quakebrief.workspace.xlsform import offline_form

STRUCK = datetime(2020, 3, 1, tzinfo=UTC)
UNSEEN = dict.fromkeys(RAPID_ITEMS, "not.seen")
LISTED = {
    **UNSEEN,
    "start": "2020-03-02T09:30:00.000+13:00",
    "visit_id": "2f1c",
    "building": "R2",
    "position": "-43.908 171.771 20 5",
    "damage": "extensive",
    "falling_hazard": "severe",
    "lean": "none",
    "lean_percent": "1.2",
    "placard": "red",
    "inspector": "Equipo Ñ",
    "remarks": 'Parapet; "north" side',
    "photo": "1583.jpg",
}
ADDED = {
    **UNSEEN,
    "start": "2020-03-02T10:00:00.000+13:00",
    "visit_id": "9ab0",
    "building": "not.listed",
    "position": "-43.9 171.75 0 0",
    "new_name": "Corner shop",
    "structure": "confined",
    "storeys": "2",
    "occupants": "4",
    "damage": "slight",
    "placard": "no.placard",
    "inspector": "Team 2",
}


@pytest.fixture
def event():
    return started("riverton", origin=STRUCK)


def compiled(data):
    result = convert(io.BytesIO(data), validate=False)
    return result, ElementTree.fromstring(result.xform)


def questions(event):
    """Each with its path, its labels and its choices, as pyxform read them."""
    form = compiled(offline_form(event))[0]._pyxform

    def within(group, path):
        for each in group["children"]:
            if each["type"] == "group":
                yield from within(each, [*path, each])
            elif each["name"] != "instanceID":
                choices = form["choices"].get(each.get("itemset"), [])
                yield [*path, each], {choice["name"]: choice["label"] for choice in choices}

    return list(within(form, []))


def answered(question, submission):
    fixed = question.get("bind", {}).get("calculate", "")
    return fixed.strip("'") if fixed.startswith("'") else submission.get(question["name"], "")


def from_kobo(event, submissions, labels=False, groups=False, separator="/", workbook=False):
    rows = []
    for number, submission in enumerate(submissions):
        row = {}
        for path, choices in questions(event):
            *above, own = (each.get("label", each["name"]) if labels else each["name"] for each in path)
            prefix = "".join(each + separator for each in above) if groups else ""
            value = answered(path[-1], submission)
            row[prefix + own] = choices.get(value, value) if labels else value
            if path[-1]["type"] == "geopoint":
                parts = zip(("latitude", "longitude", "altitude", "precision"), value.split(), strict=False)
                row |= {f"{prefix}_{own}_{part}": each for part, each in parts}
        rows.append(
            row
            | {
                "_uuid": f"u{number}",
                "_validation_status": submission.get("review", ""),
                "_notes": "",
                "_index": number + 1,
            }
        )
    return as_workbook(rows) if workbook else as_csv(rows, ";")


def from_central(event, submissions, groups=True, zipped=False):
    rows = []
    for number, submission in enumerate(submissions):
        row = {"SubmissionDate": "2020-03-09T00:00:00.000Z"}
        for path, _ in questions(event):
            name = "-".join(each["name"] for each in (path if groups else path[-1:]))
            value = answered(path[-1], submission)
            parts = zip(("Latitude", "Longitude", "Altitude", "Accuracy"), value.split(), strict=False)
            row |= (
                {f"{name}-{part}": each for part, each in parts}
                if path[-1]["type"] == "geopoint"
                else {name: value}
            )
        rows.append(
            row
            | {"KEY": f"uuid:{number}", "Status": "", "ReviewState": submission.get("review", ""), "Edits": 0}
        )
    return (
        zip_bytes({"form.csv": as_csv(rows, ","), "media/1583.jpg": photo()}) if zipped else as_csv(rows, ",")
    )


def as_csv(rows, delimiter):
    text = io.StringIO()
    writer = csv.DictWriter(text, list(rows[0]), delimiter=delimiter, quoting=csv.QUOTE_ALL)
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue().encode()


def as_workbook(rows):
    """Kobo's workbooks hold times without their zone."""
    book = openpyxl.Workbook()
    book.active.append(list(rows[0]))
    for row in rows:
        book.active.append(
            list((row | {"start": datetime.fromisoformat(row["start"]).replace(tzinfo=None)}).values())
        )
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


def imported(event, data):
    return import_records(Workspace(), reopened(event), data, "export")


def test_the_form_compiles_with_every_building_and_keeps_odd_names_as_text(tmp_path):
    buildings = (
        "id,name,lon,lat,typology,occupants\nN 1,${damage} <b>,10.1,45,W1-low,3\n0017,=1+1,10.1,45,W1-low,3\n"
    )
    assert (
        command(
            "inspections", write_study(tmp_path / "s", buildings=buildings), "--form", tmp_path / "f.xlsx"
        )[0]
        == 0
    )
    result, form = compiled((tmp_path / "f.xlsx").read_bytes())
    labels = [each.text for each in form.findall(".//{*}instance[@id='building']//{*}label")]
    assert labels == ["NOT LISTED: add it", "N 1 · $ {damage} <b>", "0017 · =1+1"]
    assert result.warnings == []


def test_in_a_large_city_the_id_is_typed(event, monkeypatch):
    monkeypatch.setattr(xlsform, "MOST_CHOICES", 3)
    assert next(path[-1]["type"] for path, _ in questions(event) if path[-1]["name"] == "building") == "text"
    assert imported(event, from_central(event, [LISTED, ADDED | {"building": ""}])).added == 2


@pytest.mark.parametrize(
    ("said", "allowed"),
    [
        ({"damage": "slight"}, "green yellow red"),
        ({"damage": "not.seen"}, "yellow red"),
        ({"damage": "extensive"}, "yellow red"),
        ({"damage": "complete"}, "red"),
        ({"damage": "none", "racking": "moderate"}, "yellow red"),
        ({"damage": "none", "other_hazard": "severe"}, "yellow red"),
        ({"damage": "none", "racking": "severe"}, "red"),
        ({"damage": "none", "lean_percent": 2}, "red"),
    ],
)
def test_the_form_refuses_a_placard_below_the_floor(event, said, allowed):
    """Its rule uses only comparisons, and, or and not, which read the same in Python."""
    rule = next(
        path[-1]["bind"]["constraint"] for path, _ in questions(event) if path[-1]["name"] == "placard"
    )
    python = rule.replace(" = ", " == ").replace("(. ", "(placard ").replace("${", "").replace("}", "")
    answers = {**UNSEEN, "lean_percent": float("nan"), **said}
    assert [
        each for each in ("green", "yellow", "red") if eval(python, {}, answers | {"placard": each})
    ] == allowed.split()


@pytest.mark.parametrize(
    ("export", "options"),
    [
        (from_kobo, {}),
        (from_kobo, {"labels": True}),
        (from_kobo, {"groups": True}),
        (from_kobo, {"labels": True, "groups": True, "separator": "."}),
        (from_kobo, {"labels": True, "workbook": True}),
        (from_central, {}),
        (from_central, {"groups": False}),
        (from_central, {"zipped": True}),
    ],
)
def test_every_layout_gives_the_same_records_and_a_submission_twice_is_one(event, export, options):
    data = export(event, [LISTED, ADDED, LISTED], **options)
    assert [imported(event, data).added for _ in range(2)] == [2, 0]
    listed, added = reopened(event).records
    rapid = {"falling_hazard": "severe", "lean": "none"}
    time = datetime(2020, 3, 1, 20, 30, tzinfo=UTC)
    assert listed.inspection == Inspection(
        "R2", time, {"extensive": 1}, None, 0.012, rapid, "red", "Equipo Ñ", LISTED["remarks"]
    )
    assert bool(listed.photo) == ("zipped" in options)
    new = added.building
    assert (new.lon, new.lat, new.typology, new.occupants, new.name) == (
        171.75,
        -43.9,
        "RM2L-low",
        4,
        "Corner shop",
    )
    assert (added.inspection.placard, added.inspection.rapid) == ("", {})
    assert imported(event, from_central(event, [LISTED, ADDED])).added == 0


def test_a_spanish_form_differs_only_in_its_words(event):
    def fixed_and_labels():
        asked = questions(event)
        fixed = [
            ([each["name"] for each in path], path[-1].get("bind", {}).get("constraint"), list(choices))
            for path, choices in asked
        ]
        labels = {each["label"] for path, _ in asked for each in path if "label" in each}
        return fixed, labels | {
            label for path, choices in asked if path[-1]["name"] != "building" for label in choices.values()
        }

    fixed, labels = fixed_and_labels()
    with speaking("es"):
        spanish_fixed, spanish_labels = fixed_and_labels()
    assert spanish_fixed == fixed
    assert not spanish_labels & labels


@pytest.mark.parametrize("language", language_codes())
def test_no_two_questions_or_choices_share_a_label(language):
    """An export with labels could not tell them apart."""
    with speaking(language):
        asked = [(path[-1], choices) for path, choices in questions(practice("riverton"))]
    lists = [[each["label"] for each, _ in asked if "label" in each], *(each.values() for _, each in asked)]
    assert all(len({label.casefold() for label in labels}) == len(labels) for labels in lists)


@pytest.mark.parametrize("importer", ["en", "es"])
@pytest.mark.parametrize(
    "options", [{}, {"labels": True}, {"labels": True, "groups": True}, {"labels": True, "workbook": True}]
)
def test_an_export_of_a_spanish_form_imports_as_an_english_one(event, options, importer):
    visits = [each | {"event_kind": "real"} for each in (LISTED, ADDED | {"new_address": "Jr. Ica 12"})]
    with speaking("es"):
        data = from_kobo(practice("riverton"), visits, **options)
    with speaking(importer):
        assert imported(event, data).added == 2
    twin = started("riverton", "Twin", origin=STRUCK)
    imported(twin, from_kobo(practice("riverton"), visits))
    spanish, english = (
        [(each.inspection, each.building) for each in reopened(one).records] for one in (event, twin)
    )
    assert spanish == english


def test_an_import_is_told_in_spanish_and_practice_keeps_its_name():
    event = practice("riverton")
    visits = [LISTED | {"event_kind": "drill"}, ADDED | {"event_kind": "real"}]
    told = imported(event, from_kobo(event, visits, workbook=True))
    with speaking("es"):
        words = str(told)
    assert all(
        each in words for each in ("1 registro nuevo a Práctica", "un sismo real: 1", "Horas sin zona")
    )
    assert told.event.name == "Practice"


def test_an_edited_submission_corrects_the_first(event):
    imported(event, from_kobo(event, [ADDED]))
    imported(event, from_kobo(event, [ADDED | {"damage": "complete", "storeys": "5"}]))
    (building,) = reopened(event).added_buildings
    assert (building.typology, reopened(event).tags()[building.id].tag) == ("RM2M-low", "red")


def test_a_submission_that_is_moved_to_another_building_leaves_the_first(event):
    for building in ("R2", "R3"):
        imported(event, from_kobo(event, [LISTED | {"building": building}]))
    assert reopened(event).placards() == {"r3": "red"}


def test_an_old_export_undoes_an_edit_only_towards_safety(event):
    mild = LISTED | UNSEEN | {"damage": "slight", "placard": "green", "lean_percent": ""}
    posted = []
    for version in (mild, LISTED, mild):
        imported(event, from_kobo(event, [version]))
        posted.append(reopened(event).placards()["r2"])
    assert posted == ["green", "red", "red"]


@pytest.mark.parametrize("ids", [("a", "b"), ("", "")])
def test_a_team_that_opens_two_forms_in_one_second_keeps_both(event, ids):
    visits = [
        LISTED | {"visit_id": each, "building": name} for each, name in zip(ids, ("R2", "R3"), strict=True)
    ]
    imported(event, from_kobo(event, visits))
    assert reopened(event).placards() == {"r2": "red", "r3": "red"}


def test_a_later_zip_brings_the_photos(event):
    imported(event, from_central(event, [LISTED]))
    imported(event, from_central(event, [LISTED], zipped=True))
    assert [bool(each.photo) for each in reopened(event).counted] == [True]


@pytest.mark.parametrize("labels", [False, True])
def test_a_form_made_beforehand_keeps_its_drills_out_of_a_real_event(event, labels):
    rows = [LISTED | {"event_kind": "drill"}, ADDED | {"event_kind": "real"}]
    told = imported(event, from_kobo(practice("riverton"), rows, labels=labels))
    assert (told.added, "not from a real earthquake: 1" in str(told)) == (1, True)
    assert "r2" not in reopened(event).placards()


def test_what_is_left_out_or_doubtful_is_told(event):
    empty = LISTED | UNSEEN | {"damage": "not.seen", "placard": "no.placard", "lean_percent": ""}
    data = from_central(event, [LISTED | {"review": "rejected"}, empty, LISTED | {"building": "R5"}])
    told = str(imported(event, data))
    assert all(
        each in told
        for each in ("1 new record", "reviewer: 1", "nothing of the building: 1", "300 m from: R5", "Photos")
    )
    assert imported(event, from_kobo(event, [ADDED | {"review": "Not Approved"}])).added == 0


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"racking": "bad"}, "row 3, column racking"),
        ({"lean_percent": "45"}, "0 to 30"),
        ({"start": "02/03/2020"}, "not a time"),
    ],
)
def test_a_wrong_answer_is_named_and_nothing_is_half_imported(event, change, words):
    with pytest.raises(InputError, match=words):
        imported(event, from_kobo(event, [ADDED, LISTED | change]))
    assert inspections(event) == []


def test_no_milder_damage_is_offered_for_an_unknown_one(event):
    with pytest.raises(InputError, match="not one of the form's choices") as raised:
        imported(event, from_kobo(event, [LISTED | {"damage": "severe"}]))
    assert "Did you mean" not in str(raised.value)


def test_the_blank_form_is_not_taken_for_an_export(event):
    with pytest.raises(InputError, match="is the blank form"):
        imported(event, offline_form(event))


def test_a_time_with_no_zone_is_not_guessed():
    event = started(CASES / "tags-five-buildings", origin=STRUCK)
    with pytest.raises(InputError, match="lost its time zone"):
        imported(event, from_kobo(event, [LISTED | {"building": "school"}], workbook=True))


def test_submissions_go_to_the_event_that_their_form_was_made_for(event, tmp_path):
    drill = started("riverton", "Drill", is_real=False)
    assert imported(event, from_kobo(drill, [LISTED])).event == drill.entry
    (tmp_path / "kobo.csv").write_bytes(from_kobo(event, [LISTED]))
    assert "to Real" in command("inspections", "riverton", "--import", tmp_path / "kobo.csv")[1]
    with pytest.raises(InputError, match="another study, or of another workspace"):
        imported(event, from_kobo(drill, [ADDED]).replace(drill.id.encode(), b"elsewhere"))
    assert practice("riverton").records == ()
