from pages import open_page, press, rerun
from quakebrief.structures import ida
from quakebrief.structures.records import synthetic_records


def test_derived_curves_change_a_buildings_dates(lima, monkeypatch):
    monkeypatch.setattr(ida, "synthetic_records", lambda: synthetic_records(3))
    building = next(each for each in lima.tagging.buildings.buildings if each.typology == "URML-pre")

    def card(app):
        return next(each.proto.body for each in app.get("html") if 'data-testid="tag"' in each.proto.body)

    app = open_page("tagging", building=building.id)
    before = card(app)
    app = press(
        press(rerun(app.toggle("derive").set_value(True)), "Run the analysis (up to a minute)"),
        "Use for this building",
    )
    assert before.rpartition("tolerated risk")[2] != card(app).rpartition("tolerated risk")[2]
    assert card(press(app, "Undo the last change")) == before
