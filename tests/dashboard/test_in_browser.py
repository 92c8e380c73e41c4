import pytest

from browsing import headline, offline_page, served, settle


@pytest.fixture(scope="module")
def address():
    with served() as running:
        yield running


def wait_for_change(page, before):
    page.locator(".st-key-headline h2").filter(has_not_text=before).wait_for()
    settle(page)


def test_moving_the_magnitude_changes_the_numbers_offline(address):
    with offline_page() as page:
        page.goto(address)
        before = headline(page)
        page.locator('[data-testid="stDeckGlJsonChart"] canvas').first.wait_for()
        page.get_by_role("slider", name="Magnitude").press("PageDown")
        wait_for_change(page, before)
        moved = headline(page)
        assert "magnitude=" in page.url
        page.reload()
        assert headline(page) == moved != before
        assert page.outside == []


def test_the_position_can_be_picked_on_the_map(address):
    with offline_page() as page:
        page.goto(address + "/?fields=250")
        before = headline(page)
        settle(page)
        page.get_by_test_id("stSidebar").get_by_role("button", name="Map").click()
        picker = page.get_by_role("dialog").get_by_test_id("stDeckGlJsonChart")
        for offset in range(30):  # The map takes no clicks until it has drawn.
            box = picker.bounding_box()
            page.mouse.move(box["x"] + box["width"] / 2 - 50 - offset, box["y"] + 180)
            page.wait_for_timeout(300)
            if "°W" in picker.inner_text():
                break
        page.mouse.down()
        page.mouse.up()
        wait_for_change(page, before)
        assert "lon=" in page.url
        assert page.outside == []


def test_nothing_overflows_a_phone(address):
    with offline_page(390, 800) as page:
        page.goto(address)
        headline(page)
        settle(page)
        assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth") <= 390
