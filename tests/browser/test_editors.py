"""Tables as spreadsheets, the parts of a site, and old decks that need an answer."""

import pytest
from playwright.sync_api import expect

from tests.browser.editing import cell, paste, press, save, stored, type_across
from tests.browser.steps import drawn_figures, go_to, open_example, open_section, upload
from tests.decks import CONTINUATION, FIRST_PART, drum_in_other_units
from tests.support.tables import CLEAN

pytestmark = pytest.mark.refusals(422, 503)


def test_a_table_is_typed_pasted_and_filled_like_a_spreadsheet(page, axe):
    open_example(page, "Three cells in turn")
    open_section(page, "Schedule")
    type_across(page, "schedule.surcharges[0].time", "2 yr", "S", "150", "5", "3 yr", "")
    paste(page, "North\t1,250\n")
    cell(page, "schedule.surcharges[1].duration").click()
    page.keyboard.press("Control+d")
    type_across(page, "schedule.surcharges[0].load", "heavy")
    expect(page.get_by_role("alert").filter(has_text="Row 1, Load")).to_be_visible()
    page.keyboard.press("Escape")

    cell(page, "schedule.dredging[3].time").click()
    paste(page, "Date\tCell\tVolume (m3)\tVoid ratio\n3/4/2040\tNorth\t76455.5\t5\n")
    page.get_by_label("Order of dates").select_option(label="Day first")
    press(page, "Use this table")

    open_section(page, "Climate")
    cell(page, "climate.normals[0].month").click()
    paste(page, "January\t6\nFebruary\t3\n")

    open_section(page, "Site")
    press(page, "Middle")
    expect(page.get_by_label("Name").first).to_have_value("Middle")
    press(page, "Remove this cell and its events")
    press(page, "North")
    expect(page.get_by_label("Name").first).to_have_value("North")
    page.get_by_label("Name").first.fill("Upper")
    axe(page)
    open_section(page, "Details")
    page.get_by_label("Discount rate").fill("3.5%")
    axe(page)
    save(page)

    document = stored(page)["document"]
    schedule = document["schedule"]
    assert schedule["surcharges"] == [
        {"time": 730.5, "cell": "South", "load": 150, "duration": 5},
        {"time": 1095.75, "cell": "Upper", "load": 1250, "duration": 5},
    ]
    assert [event["cell"] for event in schedule["dredging"]] == ["Upper", "South", "Upper"]
    assert schedule["dredging"][2]["time"] == "2040-04-03"
    assert schedule["dredging"][2]["volume"] == pytest.approx(76455.5 / 0.9144**3)
    assert [row["rainfall"] for row in document["climate"]["normals"][:2]] == [0.5, 0.25]
    assert document["costs"]["discount_rate"] == 0.035


def test_a_deck_is_asked_for_its_first_part_or_its_units(page):
    upload(page, "later.dat", CONTINUATION.encode())
    expect(page.get_by_role("alert")).to_contain_text("choose or drop it now")
    upload(page, "first.dat", FIRST_PART.encode())
    expect(page.get_by_role("heading", level=1)).to_have_text("first")
    assert [lift["time"] for lift in stored(page)["document"]["schedule"]["lifts"]] == [0, 420]

    go_to(page, "Start")
    upload(page, "tonnes.dat", drum_in_other_units(0.3048, 0.0048824, 1).encode())
    page.get_by_role("textbox", name="units").fill("m, t/m2")
    press(page, "Open it in these units")
    drawn_figures(page)
    first_lift = stored(page)["document"]["schedule"]["lifts"][0]
    assert first_lift["thickness"] == pytest.approx(4.8 * 0.3048)


def test_curves_climates_and_readings_are_imported_into_their_places(page):
    open_example(page, "Drum Island")
    for section, opener, text in (
        ("Materials", "Import a table", "e,stress (psf)\n13,0\n5,100\n1,9000"),
        ("Climate", "Import NOAA normals or a table", CLEAN["climate"]),
        ("Monitoring", "Import a table", "day,surface elevation (ft)\n90,103.5"),
    ):
        open_section(page, section)
        page.get_by_role("button", name=opener).first.click()
        page.get_by_label("Paste cells with their headings").fill(text)
        press(page, "Use this table")
    save(page)

    document = stored(page)["document"]
    points = document["materials"][0]["compressibility"]["points"]
    assert [point["stress"] for point in points] == [0, 100, 9000]
    assert document["climate"]["normals"][3]["rainfall"] == 0.25
    assert [row["surface_elevation"] for row in document["site"]["readings"]] == [103.5]
