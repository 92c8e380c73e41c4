"""Studies keep their ids, every revision reopens, and a change on disk is noticed."""

from datetime import UTC, datetime, timedelta

import pytest

from events import record, reopened, started
from helpers import CASES, EARTHQUAKE, EXPOSURE, command, command_json, shakemap_grid, write_study
from quakebrief import InputError, Inspection, Retrofit, Scenario, load_study, open_event, simulate_casualties
from quakebrief.scenario.adopting import screen_zip
from quakebrief.study.editing import edited
from quakebrief.workspace import drafts, snapshots
from quakebrief.workspace.database import Workspace
from quakebrief.workspace.drafts import discard_draft, drafts_of, start_draft
from quakebrief.workspace.register import start_event
from quakebrief.workspace.snapshots import study_of
from quakebrief.workspace.sources import revision_from
from quakebrief.workspace.studies import (
    current_revision,
    free_name,
    revisions_of,
    save_for_an_event,
    save_new_study,
    save_revision,
    saved_studies,
    use_revision,
)

TOWN = EXPOSURE + "A,10.1,45,URML-pre,50,200\n"


@pytest.fixture
def workspace():
    return Workspace()


@pytest.fixture
def mine(workspace):
    return save_new_study(workspace, edited(load_study("riverton"), {}, name="Mine"))


def changed(workspace, revision, **keys):
    return edited(study_of(workspace, revision.snapshot), {}, **keys)


@pytest.mark.parametrize(
    "source",
    ["lima", CASES / "imports-openquake-job", CASES / "hospitals-two-towns", CASES / "casualties-as-saved"],
)
def test_a_study_comes_back_as_it_went_in(workspace, source):
    snapshot = revision_from(workspace, str(source)).snapshot
    snapshots._loaded.clear()
    assert study_of(workspace, snapshot).fingerprint == load_study(source).fingerprint


def test_a_renamed_study_keeps_its_placards_and_its_earlier_revision(workspace, mine):
    event = open_event(start_event(workspace, mine, "Quake", True, datetime(2020, 1, 1)).id)
    record(event, Inspection("R1", datetime(2020, 1, 2), placard="red"))
    renamed = save_revision(workspace, changed(workspace, mine, name="Ours"), mine).revision
    use_revision(workspace, renamed, event.id)
    assert (reopened(event).study.name, reopened(event).tags()["R1"].posted) == ("Ours", "red")
    assert saved_studies(workspace) == [renamed]
    assert [study_of(workspace, each.snapshot).name for each in revisions_of(workspace, mine.study_id)] == [
        "Ours",
        "Mine",
    ]


def test_the_second_to_save_is_told_and_both_are_kept(workspace, mine):
    first, second = (
        save_revision(workspace, changed(workspace, mine, time_of_day=time), mine)
        for time in ("day", "commute")
    )
    assert (first.rival, second.rival) == (None, first.revision)
    assert current_revision(workspace, mine.study_id) == first.revision
    assert revisions_of(workspace, mine.study_id) == [second.revision, first.revision, mine]


def test_a_planners_revision_does_not_move_an_event(workspace, mine):
    entry = start_event(workspace, mine, "Quake", True, datetime(2020, 1, 1))
    save_revision(workspace, changed(workspace, mine, time_of_day="day"), mine)
    assert open_event(entry.id).revision == mine


def test_an_events_revisions_do_not_move_the_study(workspace, mine):
    drill = save_for_an_event(workspace, changed(workspace, mine, time_of_day="day"), mine)
    entry = start_event(workspace, drill, "Drill", False, datetime(2020, 1, 1))
    later = save_revision(
        workspace, changed(workspace, mine, time_of_day="commute"), drill, entry.id
    ).revision
    assert (open_event(entry.id).revision, current_revision(workspace, mine.study_id)) == (later, mine)


def test_a_copied_folder_is_another_study_and_a_moved_one_is_the_same(workspace, tmp_path):
    settings = f'name = "Town"\n{EARTHQUAKE}'
    first, copy = (
        revision_from(workspace, str(write_study(tmp_path / each, settings=settings, exposure=TOWN)))
        for each in "ab"
    )
    moved = revision_from(workspace, str((tmp_path / "a").rename(tmp_path / "c")))
    assert moved.study_id == first.study_id != copy.study_id


def test_a_name_is_not_taken_twice(workspace, mine):
    with pytest.raises(InputError, match="another saved study"):
        save_new_study(workspace, changed(workspace, mine, name="MINE"))
    assert free_name(workspace, "Mine") == "Mine (2)"


def with_shakemap(folder, **grid):
    write_study(folder, settings='[earthquake]\nsetting = "crustal"', exposure=TOWN)
    file = folder / "study.toml"
    file.write_text(file.read_text().replace("[shaking]", '[shaking]\nshakemap = "grid.xml"'))
    (folder / "grid.xml").write_bytes(shakemap_grid(**{"time": "2020-03-01T02:00:00Z", **grid}))
    return str(folder)


def test_an_event_follows_a_revised_shakemap_on_disk_but_not_another_earthquake(workspace, tmp_path):
    source = with_shakemap(tmp_path / "study")
    event = started(source)
    assert revision_from(workspace, source) == event.revision
    with_shakemap(tmp_path / "study", version=2, magnitude=6.75)
    assert reopened(event).study.settings.earthquake.magnitude == 6.75
    with_shakemap(tmp_path / "study", magnitude=7.125, time="2021-01-01T00:00:00Z")
    assert revision_from(workspace, source).number == 3
    assert reopened(event).revision.number == 2


def test_every_command_takes_its_study_from_the_event_and_names_it(tmp_path):
    write_study(
        tmp_path / "s",
        settings=f'name = "Town"\n{EARTHQUAKE}',
        exposure=TOWN,
        hospitals="name,lon,lat,theatres\nH,10.1,45,2\n",
        buildings="id,lon,lat,typology,occupants\nB,10.2,45,C1L-low,9\n",
    )
    event = started(tmp_path / "s", "Quake", origin=datetime.now(UTC) - timedelta(days=2.5))
    for name in ("shaking", "casualties", "hospitals", "aftershocks", "tags"):
        output = command_json(name, "--event", "Quake")
        assert (output["event"]["id"], output.get("day", 2.5)) == (event.id, pytest.approx(2.5, abs=0.02))
        assert "Quake (REAL earthquake), on Town" in command(name, "--event", event.id)[1]
    assert command_json("casualties", "--event", "Quake")["total"]["people"] == 200
    for name in ("brief", "drill"):
        assert "on Town" in command(name, "--event", "Quake", "--fields", 50, "--output", tmp_path / name)[1]


def test_drafts_are_limited_and_take_their_files_with_them(workspace, mine, monkeypatch):
    monkeypatch.setattr(drafts, "MOST_DRAFTS", 2)
    files = workspace.rows("SELECT count(*) FROM files")
    made = [
        start_draft(workspace, "me", changed(workspace, mine, cautions=[str(each)]), mine)
        for each in range(3)
    ]
    assert drafts_of(workspace, "me") == made[:0:-1]
    assert drafts_of(workspace, "somebody else") == []
    for draft in made:
        discard_draft(workspace, draft)
    assert workspace.rows("SELECT count(*) FROM files") == files


@pytest.mark.parametrize(
    "scenario",
    [
        Scenario(magnitude=8.0, time_of_day="day", retrofit=Retrofit("URML-pre", "RM2L-low", 0.5)),
        Scenario(preset="moderate", model="Zhao06", spatial_correlation="JB09"),
        Scenario(setting="crustal", depth_km=10, magnitude=7),
    ],
)
def test_the_zip_gives_the_numbers_that_were_on_the_screen(lima, tmp_path, scenario):
    (tmp_path / "s.zip").write_bytes(screen_zip(lima, scenario, {"anchor": "True"}))
    zipped, shown = load_study(tmp_path / "s.zip"), scenario.apply(lima)
    assert simulate_casualties(zipped, fields=30).total.mean == pytest.approx(
        simulate_casualties(shown, fields=30).total.mean
    )
    assert zipped.settings.aftershocks == shown.settings.aftershocks


def test_a_zip_with_a_retrofit_is_still_known_to_be_imagined(lima, tmp_path):
    scenario = Scenario(retrofit=Retrofit("URML-pre", "RM2L-low", 0.5))
    (tmp_path / "s.zip").write_bytes(screen_zip(lima, scenario, {}))
    assert (load_study(tmp_path / "s.zip").is_retrofitted, lima.is_retrofitted) == (True, False)
