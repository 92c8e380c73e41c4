"""Reports as an event's records, and the situation reports that follow from them."""

import sqlite3
from contextlib import closing
from datetime import UTC, datetime

import pytest
from pypdf import PdfReader

from events import practice, reopened, started
from helpers import command, command_json
from pages import figure, open_page, press, rerun, widget, words
from quakebrief import InputError, load_study, simulate_casualties, simulate_hospitals
from quakebrief.study.reports import Report
from quakebrief.workspace.database import Workspace
from quakebrief.workspace.field_reports import withdraw_report
from quakebrief.workspace.reporting import import_reports, reports_csv, save_reports
from quakebrief.workspace.schema import _to_schema_2

RIVERTON = load_study("riverton")
AREA, HOSPITAL = RIVERTON.exposure.areas[0], RIVERTON.hospitals.names[0]


def told(event, *reports, sending="once"):
    save_reports(Workspace(), event, reports, "Duty officer", sending)
    return reopened(event)


def test_the_latest_stands_until_it_is_withdrawn_and_a_double_tap_saves_once():
    first, second = Report(AREA, "fatality", 4), Report(AREA, "fatality", 40)
    event = told(told(told(started("riverton"), first), first), second)
    assert (len(event.field_reports), event.reports) == (2, (second,))
    withdraw_report(Workspace(), event.field_reports[1].key)
    assert (len(reopened(event).field_reports), reopened(event).reports) == (2, (first,))


@pytest.mark.parametrize(
    ("reports", "sender", "error"),
    [
        ([], "A", "no figure"),
        ([Report(AREA, "fatality", 4)], " ", "Give your name"),
        ([Report(AREA, "fatality", 4), Report(AREA, "collapse", 9e6)], "A", "far more than the .* buildings"),
        ([Report(AREA, "theatres", 4)], "A", "cannot report that"),
    ],
)
def test_a_slip_saves_nothing(reports, sender, error):
    event = started("riverton")
    with pytest.raises(InputError, match=error):
        save_reports(Workspace(), event, reports, sender, "once")
    assert reopened(event).field_reports == ()


def test_practice_takes_none():
    with pytest.raises(InputError, match="belong to an event"):
        told(practice("riverton"), Report(AREA, "fatality", 4))


def test_an_export_gives_another_event_the_same_reports():
    event = told(started("riverton"), Report(AREA, "fatality", 4, False), Report(HOSPITAL, "theatres", 1))
    other = started("riverton", "Other")
    assert [import_reports(Workspace(), reopened(other), reports_csv(event), "r.csv") for _ in range(2)] == [
        2,
        0,
    ]
    assert reopened(other).reports == event.reports


def test_a_growing_log_neither_overwrites_later_reports_nor_revives_withdrawn_ones():
    other = RIVERTON.exposure.areas[1]
    log = f"area,what,count,time\n{AREA},deaths,4,\n{other},deaths,9,\n"
    event = started("riverton")
    import_reports(Workspace(), event, log.encode(), "log.csv")
    withdraw_report(Workspace(), reopened(event).field_reports[1].key)
    event = told(event, Report(AREA, "fatality", 40))
    grown = f"{log}{AREA},deaths,7,2020-01-01T00:00Z\n"
    assert import_reports(Workspace(), event, grown.encode(), "log.csv") == 1
    assert reopened(event).reports == (Report(AREA, "fatality", 40),)


@pytest.mark.parametrize("theatres", [0, 2, 40])
def test_a_hospitals_report_replaces_the_model(theatres):
    event = told(started("riverton"), Report(HOSPITAL, "theatres", theatres))
    result = simulate_hospitals(simulate_casualties(event.reported_study, fields=50))
    own = result.hospitals[HOSPITAL]
    assert (set(own.usable_theatres), own.survival) == ({theatres}, theatres > 0)
    assert own.htc == pytest.approx(theatres * result.rate(0))
    assert result.course.usable_theatres[0] == pytest.approx(result.total.usable_theatres)
    record = command_json("hospitals", "--event", event.id, "--fields", 50)["hospitals"]
    assert [each["basis"] == "reported" for each in record.values()] == [name == HOSPITAL for name in record]


def test_the_form_saves_and_every_page_follows():
    event = started("riverton")
    link = {"event": event.id, "fields": 250}
    before = figure(open_page(**link), "Deaths")
    app = rerun(open_page("reports", **link).selectbox("reporting District").set_value(AREA))
    widget(app, "text_input", "count fatality").set_value("60")
    app = press(app, "Send the report")
    assert "NOT saved" in words(app)
    app.text_input("inspector").set_value("Duty officer")
    app = press(app, "Send the report")
    assert "Saved." in words(app)
    assert reopened(event).reports == (Report(AREA, "fatality", 60, True, 0.05),)
    assert float(figure(open_page(**link), "Deaths")) > max(60, float(before))
    assert "at least 60 (1 of" in words(open_page("briefing", **link))
    app = press(open_page(**link, retrofit_percent=100), "Pin as baseline")
    assert "cannot be compared" in words(rerun(app.slider("retrofit_percent").set_value(0)))
    # A retrofit sets the reports aside, so it must not be credited with what they added.
    assert f"takes the deaths from {before} to" in words(open_page(**link, retrofit_percent=100))


def test_a_typed_count_is_never_cut_at_its_thousands():
    event = started("lima")
    app = rerun(
        open_page("reports", event=event.id, fields=250).selectbox("reporting District").set_value("Comas")
    )
    assert "Rímac (Rimac)" in app.selectbox("reporting District").options
    app.text_input("inspector").set_value("Duty officer")

    def sent(typed):
        widget(app, "text_input", "count fatality").set_value(typed)
        return words(press(app, "Send the report")), [each.number for each in reopened(event).reports]

    for slip in ("1.3", "-3", "0.300", "12,34", "1.300,5", "many"):
        said, saved = sent(slip)
        assert ("is not a count" in said, saved) == (True, [])
    said, saved = sent("2.000")
    assert ("FEWER" in said, saved) == (False, [2000])
    said, saved = sent("1,300")
    assert ("FEWER than the 2,000" in said, saved) == (True, [1300])


@pytest.mark.parametrize(("study", "is_warned"), [("lima", True), ("riverton", False)])
def test_a_great_earthquake_offshore_puts_the_coast_first(study, is_warned):
    said = words(open_page("briefing", event=started(study).id, fields=250))
    assert ("tsunami warning centre" in said) == is_warned


def test_situation_reports_are_numbered_and_say_what_changed(tmp_path):
    event = started("riverton", origin=datetime(2026, 3, 1, 2, tzinfo=UTC))

    def issued(name, *more):
        options = "--event", event.id, "--fields", 100, "--issue", "--output", tmp_path / name
        code = command("brief", *options, *more)[0]
        return code or " ".join(PdfReader(tmp_path / name).pages[0].extract_text().split())

    told(event, Report(AREA, "fatality", 4))
    first = issued("1.pdf")
    assert all(part in first for part in ("Situation report 1: Real", "first report", "In the next 24 hours"))
    assert "Retrofit" not in first
    assert issued("again.pdf") == 2  # Nothing has changed.
    assert issued("otra.pdf", "--language", "es") == 2
    told(event, Report(AREA, "fatality", 45))
    second = issued("2.pdf")
    assert all(
        part in second for part in ("Situation report 2: Real", "Since report 1", "Reported deaths 4 45 +41")
    )


def test_a_what_if_in_an_event_is_no_situation_report():
    said = words(open_page("briefing", event=started("riverton").id, fields=250, magnitude=6))
    assert ("Earthquake briefing" in said, "Situation report" in said) == (True, False)


def test_schema_2_gains_the_new_tables_and_keeps_its_rows(data_folder):
    data_folder.mkdir()
    with closing(sqlite3.connect(Workspace().path, isolation_level=None)) as database:
        _to_schema_2(database, 0)
        database.execute("INSERT INTO secrets VALUES ('event old', 'kept')")
        database.execute("PRAGMA user_version = 2")
    assert len(told(started("riverton"), Report(AREA, "fatality", 4)).reports) == 1
    assert Workspace().rows("SELECT value FROM secrets WHERE name = 'event old'") == [("kept",)]
    assert len(list(data_folder.glob("inspections-schema-2-*.sqlite"))) == 1
