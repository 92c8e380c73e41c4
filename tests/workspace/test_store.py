import multiprocessing
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from datetime import UTC, datetime, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from helpers import TESTS, command, command_json
from quakebrief import InputError, Inspection, load_study
from quakebrief.formats.export import csv_bytes
from quakebrief.study.editing import edited
from quakebrief.study.tagging.buildings import ListedBuilding
from quakebrief.workspace.database import Event, InspectionStore, Record
from quakebrief.workspace.events import origin_of, save_inspection
from quakebrief.workspace.exchange import import_records, records_table

NOW = datetime(2020, 3, 2, 4, 5, 6, 789, tzinfo=UTC)
DRILL, REAL = Event("Lima and Callao", "Drill"), Event("Lima and Callao", "=March", True, NOW)


def record(key, **fields):
    return Record(key, Inspection("X001", NOW, **{"weights": {"slight": 1}, **fields}))


def save_five(folder, inspector, barrier):
    barrier.wait()
    for number in range(5):
        InspectionStore(folder).save(DRILL, [record(f"{inspector}-{number}")])


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_twenty_inspectors_at_once_lose_nothing(tmp_path):
    context = multiprocessing.get_context("fork")
    barrier = context.Barrier(20)
    inspectors = [context.Process(target=save_five, args=(tmp_path, number, barrier)) for number in range(20)]
    for inspector in inspectors:
        inspector.start()
    for inspector in inspectors:
        inspector.join(120)
    assert len({each.key for each in InspectionStore(tmp_path).records(DRILL)}) == 100


KILLED_WRITER = """
import os, signal, sqlite3, sys
from datetime import datetime
from quakebrief import Inspection
from quakebrief.workspace.database import Event, InspectionStore, Record

def connect(*arguments, real=sqlite3.connect, **options):
    database = real(*arguments, **options)
    database.execute("PRAGMA cache_size = 1")  # Forces half-written pages onto the disk.
    database.set_trace_callback(lambda sql: sql == "COMMIT" and os.kill(os.getpid(), signal.SIGKILL))
    return database

sqlite3.connect = connect
records = [Record(str(key), Inspection("X001", datetime.now(), placard="red")) for key in range(2000)]
InspectionStore(sys.argv[1]).save(Event("Lima and Callao", "Drill"), records)
"""


def test_a_process_killed_in_mid_write_loses_nothing_saved(tmp_path):
    store = InspectionStore(tmp_path)
    store.save(DRILL, [record("before")])
    size = store.path.stat().st_size
    assert subprocess.run([sys.executable, "-c", KILLED_WRITER, tmp_path], check=False).returncode == -9
    assert store.path.stat().st_size > size
    store.save(DRILL, [record("after")])
    assert [each.key for each in store.records(DRILL)] == ["before", "after"]


def test_a_double_tap_saves_once_and_history_cannot_change(tmp_path):
    store = InspectionStore(tmp_path)
    assert [store.save(DRILL, [record("tap")]) for _ in range(2)] == [1, 0]
    with pytest.raises(InputError, match="cannot be changed"):
        store.save(DRILL, [record("new"), record("tap", placard="red")])
    with (
        closing(sqlite3.connect(store.path)) as database,
        pytest.raises(sqlite3.IntegrityError, match="append only"),
    ):
        database.execute("DELETE FROM inspections")
    assert store.records(DRILL) == [record("tap")]


def test_a_drill_never_mixes_with_a_real_earthquake(tmp_path):
    store = InspectionStore(tmp_path)
    store.save(DRILL, [record("one")])
    store.save(REAL, [record("two")])
    assert [[each.key for each in store.records(event)] for event in (DRILL, REAL)] == [["one"], ["two"]]
    with pytest.raises(InputError, match="another kind"):
        store.save(Event(DRILL.study, "drill", is_real=True), [record("three")])


def test_a_database_that_cannot_be_used_is_left_alone(tmp_path):
    store = InspectionStore(tmp_path)
    with closing(sqlite3.connect(store.path)) as database:
        database.execute("PRAGMA user_version = 2")
    with pytest.raises(InputError, match="newer quakebrief"):
        store.save(DRILL)
    store.path.write_bytes(b"not a database" * 100)
    with pytest.raises(InputError, match="Nothing was changed"):
        store.save(DRILL)
    assert store.path.read_bytes() == b"not a database" * 100


TEXT = st.text(alphabet="=+-@'\",;#\n\t añ中0", max_size=12)


@given(TEXT, TEXT, st.floats(0.01, 0.99), st.none() | st.floats(0, 0.3))
def test_export_and_import_give_the_same_records(lima, tmp_path_factory, note, name, share, drift):
    first, second = (InspectionStore(tmp_path_factory.mktemp("store")) for _ in range(2))
    seen = Inspection(
        "0017",
        NOW,
        {"none": share, "moderate": 1 - share},
        None,
        drift,
        {"lean": "severe"},
        "red",
        name,
        note,
    )
    first.save(
        REAL,
        [record("a"), Record("b", seen, ListedBuilding("0017", -77.01, -12.5, 400, "W1-pre", 5, name, note))],
    )
    data = csv_bytes(records_table(REAL, first.records(REAL)))
    assert [import_records(second, lima, data, "x.csv") for _ in range(2)] == [(REAL, 2), (REAL, 0)]
    assert second.records(REAL) == first.records(REAL)
    assert b",=" not in data.splitlines()[1]


def test_the_command_line_shares_the_records(tmp_path):
    (tmp_path / "in.csv").write_text(
        "id,time,complete,placard,event\nX002,2030-03-01T10:00Z,100%,Red,Drill\n"
    )
    assert "Added 1 new" in command("inspections", "--import", tmp_path / "in.csv")[1]
    assert command_json("tags", "--event", "drill")["buildings"]["X002"]["posted"] == "red"
    assert command("inspections", "--event", "Drill", "--export", tmp_path / "out.csv")[0] == 0
    assert "X002" in (tmp_path / "out.csv").read_text("utf-8-sig")
    assert 'mean "Drill"' in command("tags", "--event", "Dril")[2]


def test_a_record_is_saved_again_unless_it_is_still_the_newest(tmp_path):
    store = InspectionStore(tmp_path)
    for second, placard in enumerate(("red", "red", "green", "red")):
        save_inspection(store, DRILL, Inspection("X001", NOW + timedelta(seconds=second), placard=placard))
    assert [each.inspection.placard for each in store.records(DRILL)] == ["red", "green", "red"]


def test_a_reason_is_kept_and_exported(lima, tmp_path):
    first, second = InspectionStore(tmp_path / "a"), InspectionStore(tmp_path / "b")
    first.save(REAL, [record("a", placard="green", reason="Shored, and checked"), record("b")])
    import_records(second, lima, csv_bytes(records_table(REAL, first.records(REAL))), "x.csv")
    assert [each.inspection.reason for each in second.records(REAL)] == ["Shored, and checked", ""]


def test_the_releases_export_adds_nothing_to_its_own_store(tmp_path):
    released = TESTS / "released" / "7e6c263"
    shutil.copyfile(released / "data" / "inspections.sqlite", tmp_path / "inspections.sqlite")
    data = (released / "records.csv").read_bytes()
    assert (
        import_records(InspectionStore(tmp_path), load_study(released / "riverton.zip"), data, "x.csv")[1]
        == 0
    )


@pytest.mark.parametrize(
    ("studys", "used"),
    [(None, 0), (-3, -3), (-24 * 400, 0), (30, 30), (24 * 365 * 200, 0)],
)
def test_when_an_event_struck(lima, studys, used):
    """In hours from the time that was typed for the event."""
    time = None if studys is None else NOW + timedelta(hours=studys)
    study = edited(lima, {}, earthquake={**lima.settings.earthquake.model_dump(), "time": time})
    assert origin_of(REAL, study) == NOW + timedelta(hours=used)
