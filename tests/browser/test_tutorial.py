"""A new site from pasted tables to a report, step by step as docs/tutorial.md tells it."""

import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser.editing import bar, cell, expect_verdict, paste, press, stored
from tests.browser.steps import downloaded, drawn_figures

TUTORIAL = (Path(__file__).parents[2] / "docs" / "tutorial.md").read_text("utf-8")
CURVES, CLIMATE, SCHEDULE = re.findall(r"```tsv\n(.*?)```", TUTORIAL, re.DOTALL)
FEET_A_DAY_IN_CM_A_SECOND = 86_400 / 30.48


def paste_table(page, place, text):
    cell(page, place).click()
    paste(page, text)
    understood = page.get_by_role("region", name="What was understood")
    expect(understood).to_be_visible()
    return understood


@pytest.mark.refusals(422, 503)
def test_a_new_site_from_pasted_tables_to_a_report(page, axe):
    page.get_by_role("link", name="Start the set-up").click()
    page.get_by_label("Name").fill("Heron Point")
    page.get_by_label("Floor elevation").fill("2")
    page.get_by_label("Floor area").fill("150")
    crest = page.get_by_label("Crest elevation")
    crest.fill("1")
    expect(crest).to_have_accessible_description(re.compile("not above the floor"))
    crest.fill("20")
    expect(page.get_by_role("img", name="Allowable 16.00 ft")).to_be_visible()
    axe(page)

    page.get_by_role("link", name="Next: material").click()
    understood = paste_table(page, "materials[0].compressibility.points[0].void_ratio", CURVES)
    expect(understood).to_contain_text("is the permeability, in cm/s")
    axe(page)
    press(page, "Use this table")
    expect(page.get_by_role("figure", name="Permeability curve").locator(".point")).to_have_count(6)

    page.get_by_role("link", name="Next: climate").click()
    paste_table(page, "climate.normals[0].month", CLIMATE)
    press(page, "Use this table")
    page.reload()
    expect(cell(page, "climate.normals[6].rainfall")).to_have_text("6.1")

    page.get_by_role("link", name="Next: schedule").click()
    page.get_by_label("Start date").fill("2030-01-01")
    expect(cell(page, "schedule.lifts[1].time")).to_have_text("2031-01-01")
    paste_table(page, "schedule.lifts[0].time", SCHEDULE)
    press(page, "Use this table")
    expect(cell(page, "schedule.dredging[5].volume")).to_have_text("900,000")
    expect_verdict(page, re.compile(r"full on \d+ \w+ 2040"))
    axe(page)
    press(page, "Create the scenario")

    expect(bar(page, "Dredging 6")).to_have_accessible_name(re.compile("overtops"))
    first = stored(page)["document"]
    lab = first["materials"][0]["permeability"]["points"][0]
    assert lab["permeability"] == pytest.approx(1e-4 * FEET_A_DAY_IN_CM_A_SECOND)
    assert first["climate"]["normals"][6]["rainfall"] == pytest.approx(6.1 / 12)
    assert first["schedule"]["lifts"] == []

    bar(page, "Dredging 6").click()
    press(page, "Largest lift that fits")
    expect_verdict(page, re.compile(r"full on \d+ \w+ 2042"))
    press(page, "Add dike raise")
    page.get_by_label("Height").fill("4")
    expect_verdict(page, "outlasts the forecast")

    press(page, "Save as new")
    page.get_by_role("dialog").get_by_label("Name").fill("Raise the dike")
    press(page, "Create")
    expect(page.get_by_role("heading", level=1)).to_have_text("Raise the dike")
    press(page, "Run forecast")
    page.wait_for_url("**/results")
    drawn_figures(page)
    report = downloaded(page, "Download report").path().read_text("utf-8")
    for text in ("Raise the dike", "Heron Point", "outlasts the forecast"):
        assert text in report
