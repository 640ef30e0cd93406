"""Nobody's typing is lost: not to a colleague, a reload or a failed save."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.editing import press, save, save_bar, stored, type_across
from tests.browser.office import signed_in
from tests.browser.steps import open_example, open_section


def thicknesses(page):
    return [lift["thickness"] for lift in stored(page)["document"]["schedule"]["lifts"]]


@pytest.mark.refusals(412, 422, 503)
def test_two_people_edit_one_schedule_at_once(office, new_page, axe):
    names = [office.add_user("engineer") for _ in range(2)]
    with office.client(names[0]) as client:
        address = f"/scenarios/{client.post('/examples/drum-island').json()['scenario_id']}"
        project = client.get(address).json()["project_id"]
        member = f"/projects/{project}/members/{names[1]}"
        client.put(member, json={"role": "engineer"}).raise_for_status()
    first, second = (signed_in(new_page(office), name, f"{address}/schedule") for name in names)

    # One changes a row while the other adds one.
    type_across(second, "schedule.lifts[2].time", "440", "1.5")
    type_across(first, "schedule.lifts[0].thickness", "5")
    save(first)
    second.keyboard.press("Control+s")
    expect(save_bar(second)).to_contain_text(f"{names[0]} saved this scenario")
    expect(save_bar(second)).to_contain_text(re.compile("Lifts . row 1 . Thickness"))
    expect(save_bar(second)).not_to_contain_text("Changed in both")
    axe(second)
    second.reload()
    press(second, "Combine both")
    save(second)
    assert thicknesses(second) == [5, 3.6, 1.5]

    # Both change one value, and both versions are kept.
    first.reload()
    type_across(first, "schedule.lifts[1].thickness", "2")
    type_across(second, "schedule.lifts[1].thickness", "4")
    save(second)
    first.keyboard.press("Control+s")
    expect(save_bar(first)).to_contain_text("Changed in both")
    press(first, "Save mine as new")
    press(first, "Create")
    expect(first.get_by_role("heading", level=1)).to_have_text("Drum Island (copy)")
    assert thicknesses(first) == [5, 2, 1.5]
    assert thicknesses(second) == [5, 4, 1.5]


@pytest.mark.refusals(502, 503)
def test_a_failed_save_keeps_the_typing_and_a_copy_asks_before_changing_its_original(page):
    open_example(page, "Drum Island")
    original = page.url
    press(page, "Duplicate")
    press(page, "Create")
    expect(page.get_by_role("heading", level=1)).to_have_text("Drum Island (copy)")
    open_section(page, "Materials")
    page.get_by_label("Specific gravity").fill("2.71")

    page.route("**/scenarios/*?detach=*", lambda route: route.fulfill(status=502), times=1)
    press(page, "Save")
    press(page, "Only this one")
    expect(save_bar(page)).to_contain_text("Not saved")
    page.reload()
    expect(page.get_by_label("Specific gravity")).to_have_value("2.71")
    press(page, "Save")
    press(page, "Only this one")
    expect(save_bar(page)).to_have_count(0)

    assert stored(page)["document"]["materials"][0]["specific_gravity"] == 2.71
    page.goto(f"{original}/materials")
    expect(page.get_by_label("Specific gravity")).to_have_value("2.6")
