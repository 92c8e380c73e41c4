import pytest

from pages import link_of, open_page, press, rerun, words


def made(**state):
    return press(open_page("earthquake", state), "How bad is it?")


def test_a_search_and_a_magnitude_give_the_toll_town_by_town():
    app = made(origin_search="Port-au-Prince", origin_magnitude=6.6, origin_when="now")
    assert all(each in words(app) for each in ("M6.6 near Port-au-Prince, Haiti", "Plan for", "no depth"))
    tables = [each.value for each in app.dataframe]
    assert (tables[0]["Intensity"][0], "Carrefour" in set(tables[1]["Town or area"])) == ("IX+", True)


@pytest.mark.parametrize("page", ["casualties", "hospitals", "tagging", "compare", "briefing", "study"])
def test_every_page_copes_with_an_earthquake_that_shakes_nobody(page):
    app = rerun(made(origin_lon=-140.0, origin_lat=-50.0).switch_page(f"{page}/page.py"))
    assert (list(app.error), "km from" in words(app)) == ([], True)


def test_the_side_panel_turns_the_fault_and_questions_a_depth():
    app = open_page(study="riverton", fields=250)
    before = app.header[0].value
    rerun(app.number_input(key="strike").set_value(140.0))
    assert (app.header[0].value != before, link_of(app)["strike"]) == (True, "140.0")
    assert "too deep for a shallow fault" in words(rerun(app.number_input(key="depth_km").set_value(140.0)))
    assert link_of(press(app, "Yes: take it as inside a sinking plate"))["setting"] == "intraslab"
