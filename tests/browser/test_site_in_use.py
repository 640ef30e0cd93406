"""A history, cells in turn and overflow, as they are entered on the pages."""

import pytest
from playwright.sync_api import expect

from tests.browser.editing import bar, expect_verdict, save, stored
from tests.browser.steps import open_example, open_section

pytestmark = pytest.mark.refusals(422, 503)


def test_an_old_cell_takes_its_turn_and_overflows(page):
    open_example(page, "Three cells in turn")
    expect_verdict(page, "first cell, South, is full")
    bar(page, "Dredging 1").click()
    page.get_by_label("Cell", exact=True).select_option("")
    page.get_by_label("Cells in turn").fill("North, Middle")
    page.get_by_label("Each turn lasts").fill("6 yr")
    lane = page.get_by_role("group", name="Timeline of Middle")
    expect(lane.get_by_title("A repeat of dredging 1")).to_have_count(4)

    open_section(page, "Site")
    page.get_by_role("checkbox", name="History").check()
    page.get_by_label("In use since").fill("2015-01-01")
    page.get_by_label("Surveyed surface").fill("12")
    expect(page.get_by_role("img", name="Old fill 12")).to_be_visible()

    open_section(page, "Schedule")
    page.get_by_label("Overflow to cells with room").check()
    expect_verdict(page, "when no cell has room")
    expect(page.get_by_role("list", name="When each cell is full")).to_contain_text("North full on")
    save(page)
    assert stored(page)["document"]["schedule"]["dredging"][0]["cells"] == ["North", "Middle"]
