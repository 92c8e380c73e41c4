"""What a building's card and its placard say."""

from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from helpers import EARTHQUAKE, make_study
from quakebrief import InputError, Inspection, assess_buildings, tag_buildings
from quakebrief.briefing.placard import placard_html
from quakebrief.presenting.tagging.building import building_card
from quakebrief.presenting.tagging.dates import Clock, local_zone
from quakebrief.presenting.tagging.portfolio import inspection_list, tag_counts, tag_rows
from quakebrief.workspace.database import Event

STRUCK = datetime(2030, 3, 1, 2, tzinfo=UTC)
LIMA = Clock(STRUCK, ZoneInfo("America/Lima"))
DRILL, REAL = Event("Lima", "Drill"), Event("Lima", "March", True, STRUCK)


@pytest.fixture(scope="module")
def risk(lima):
    return assess_buildings(lima)


@pytest.mark.parametrize("said", [None, {"placard": "green"}, {"rapid": {"lean": "none"}}])
def test_a_building_whose_damage_is_not_judged_is_never_said_to_be_fit_to_enter(risk, said):
    seen = [Inspection(each.id, STRUCK, **said) for each in risk.listed.buildings] if said else []
    tags = tag_buildings(risk, 3000, seen)
    assert "green" in {tags[name].tag for name in tags.ids}
    for name in tags.ids:
        card = building_card(tags, name, LIMA)
        assert (card.colour, "priority" in card.title, "may be entered" in str(card)) == (
            "waiting",
            True,
            False,
        )
        assert placard_html(tags, name, REAL, LIMA) is None
    assert {
        (row["Tag"], row["Advice green from"]) for row in tag_rows(tags, inspection_list(tags), LIMA)
    } == {("", "")}
    assert tag_counts(tags) == {"green": 0, "yellow": 0, "red": 0}


def test_the_advisory_and_its_local_date_are_on_the_card_and_the_placard(risk):
    seen = [Inspection(each.id, STRUCK, {"slight": 1}, placard="green") for each in risk.listed.buildings]
    tags = tag_buildings(risk, 1, seen)
    name = next(name for name in tags.ids if tags[name].advisory_end_day)
    # 02:00 UTC is 21:00 on the day before in Lima.
    end = datetime(2030, 2, 28) + timedelta(days=tags[name].advisory_end_day)
    words = f"({end.day} {end:%b %Y}, 21:00 UTC-5)"
    assert words in building_card(tags, name, LIMA).advisory
    assert words in placard_html(tags, name, REAL, LIMA)


def test_a_placard_has_every_finding_that_holds_and_marks_a_drill(risk):
    seen = [
        Inspection("X001", STRUCK, rapid={"falling_hazard": "severe", "lean": "none"}),
        Inspection("X001", STRUCK + timedelta(hours=1), {"slight": 1}, placard="red", note="<script>"),
    ]
    drill, real = (placard_html(tag_buildings(risk, 1, seen), "X001", event, LIMA) for event in (DRILL, REAL))
    assert all(
        words in real for words in ("UNSAFE", "falling hazard (severe)", "collapse, walls out of square")
    )
    assert ("EXERCISE" in real, "EXERCISE" in drill, "<script>" in drill) == (False, True, False)


@pytest.mark.parametrize(
    ("keys", "time", "readers", "shown"),
    [
        ('time_zone = "Asia/Kathmandu"\n', "Z", "America/Lima", "1 Mar 2030, 07:45 UTC+5:45"),
        ("", "-03:30", "America/Lima", "28 Feb 2030, 22:30 UTC-3:30"),
        ("", "Z", "America/Lima", "28 Feb 2030, 21:00 UTC-5"),
        ("", "Z", "../nowhere", "1 Mar 2030, 02:00 UTC"),
    ],
)
def test_whose_clock_is_used(tmp_path, keys, time, readers, shown):
    study = make_study(tmp_path, settings=f"{keys}{EARTHQUAKE}time = 2030-03-01T02:00:00{time}")
    assert Clock(zone=local_zone(study, readers)).moment(STRUCK) == shown


def test_an_unknown_zone_is_refused(tmp_path):
    with pytest.raises(InputError, match='mean "America/Lima"'):
        make_study(tmp_path, settings=f'time_zone = "America/Lma"\n{EARTHQUAKE}')
