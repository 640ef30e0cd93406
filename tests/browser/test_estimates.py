"""A mud known only by its limits, and temperatures typed in the other system."""

import pytest
from playwright.sync_api import expect

from tests.browser.editing import cell, press, save, stored, type_across
from tests.browser.steps import answer_dialog, drawn_figures, open_example, open_section

pytestmark = pytest.mark.refusals(422, 503)


def test_limits_replace_a_library_soil_and_only_they_are_stored(page, axe):
    open_example(page, "Canaveral Harbor")
    open_section(page, "Materials")
    page.get_by_label("Liquid limit, LL").fill("120")
    page.get_by_label("Plastic limit, PL").fill("45")
    expect(page.get_by_text("These limits do not replace")).to_be_visible()
    press(page, "Estimate from Atterberg limits")
    answer_dialog(page, "Use these estimates")
    expect(page.get_by_text("Estimated from the Atterberg limits")).to_have_count(2)
    drawn_figures(page)
    axe(page)
    open_section(page, "Climate")
    type_across(page, "climate.normals[0].temperature_max", "30 °C", "")
    expect(cell(page, "climate.normals[0].temperature_max")).to_have_text("86")
    save(page)
    material = stored(page)["document"]["materials"][0]
    assert material["liquid_limit"] == 120
    assert not any(material[part] for part in ("compressibility", "void_ratio", "drying", "source"))
