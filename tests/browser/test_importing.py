"""The preview of a pasted table: its questions, its columns and rows, and its memory."""

from playwright.sync_api import expect

from tests.browser.editing import press, save, stored
from tests.browser.steps import open_example, open_section

PLATES = "Day\tPlate\tProbe\n0\tSP-1\t{}\n0\tSP-2\t9\n90\tSP-1\t{}\n90\tSP-2\t8\n95\tSP-1\t777\n"


def start_import(page, text):
    page.get_by_role("button", name="Import a table").first.click()
    page.get_by_label("Paste cells with their headings").fill(text)


def test_choices_settle_a_table_and_serve_for_the_next_with_its_headings(page, axe):
    open_example(page, "Drum Island")
    open_section(page, "Monitoring")
    start_import(page, PLATES.format(48, 42))
    press(page, "'Probe' is the fill height")
    press(page, "SP-1")
    expect(page.get_by_role("alert")).to_contain_text("has no unit")
    page.get_by_text("Columns: set a meaning").click()
    page.get_by_label("Unit of Probe").fill("in")
    page.get_by_text("Rows: 2 left out").click()
    page.get_by_label("Line 6").uncheck()
    expect(page.get_by_text("Rows: 3 left out")).to_be_visible()
    axe(page)
    press(page, "Use this table")

    start_import(page, "Second visit\n" + PLATES.format(36, 30))
    expect(page.get_by_text("your choices for the last table")).to_be_visible()
    press(page, "Use this table")
    save(page)
    readings = stored(page)["document"]["site"]["readings"]
    assert [(row["time"], row["fill_height"]) for row in readings] == [(0, 3), (90, 2.5)]


def test_limits_are_imported_into_a_material(page):
    open_example(page, "Drum Island")
    open_section(page, "Materials")
    press(page, "Import limits")
    page.get_by_label("Paste cells with their headings").fill("LL\tPL\n120\t40\n130\t44")
    press(page, "Use this table")
    save(page)
    material = stored(page)["document"]["materials"][0]
    assert (material["liquid_limit"], material["plastic_limit"]) == (125, 42)
