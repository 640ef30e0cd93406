"""Both sites of docs/tutorial.md, from an empty set-up to their answers, as it tells them."""

import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

import mudline
from mudline.examples import load_example
from tests.browser.editing import bar, cell, expect_verdict, paste, press, stored
from tests.browser.steps import downloaded, drawn_figures, open_section, verdict

TUTORIAL = (Path(__file__).parents[2] / "docs" / "tutorial.md").read_text("utf-8")
WEATHER, CURVES, SCHEDULE = re.findall(r"```tsv\n(.*?)```", TUTORIAL, re.DOTALL)
FEET_A_DAY_IN_CM_A_SECOND = 86_400 / 30.48
LIMITS = {"Liquid limit": "142", "Plastic limit": "48"}
COUNT_ENTRIES = """() => {
    window.entered = { fields: new Set(), pastes: 0 };
    addEventListener("input", ({ target }) => entered.fields.add(target), true);
    addEventListener("paste", () => entered.pastes++, true);
}"""

pytestmark = pytest.mark.refusals(422, 503)


def enter(within, fields):
    for label, text in fields.items():
        within.get_by_role("textbox", name=re.compile(f"^{label}")).fill(text)


def begin(page, kind):
    page.get_by_role("link", name="Start the set-up").click()
    page.get_by_role("radio", name=kind).check()


def next_step(page, name):
    page.get_by_role("link", name=f"Next: {name}").click()


def paste_table(page, place, text):
    cell(page, place).click()
    paste(page, text)
    expect(page.get_by_role("region", name="What was understood")).to_be_visible()
    press(page, "Use this table")


def give_weather(page):
    next_step(page, "climate")
    paste_table(page, "climate.normals[0].month", WEATHER)
    enter(page, {"Latitude": "32"})


def ask(page, question):
    open_section(page, "Plan")
    page.get_by_role("navigation", name="Next questions").get_by_text(question).click()
    expect(page.get_by_role("region", name="Live forecast")).to_have_count(0)


def set_up_savannah(page, look):
    begin(page, "In use")
    page.get_by_label("Date of the survey").fill("2027-01-01")
    enter(page, {"Vertical datum": "NAVD88", "Area": "420", "In use since": "1995"})
    enter(page, {"Surveyed surface": "31.5", "Crest elevation": "38"})
    enter(page, {"Thickness of fill": "22", "Soft ground": "35"})
    expect(page.get_by_role("img", name="Allowable 34.00 ft")).to_be_visible()
    press(page, "Add a cell")
    second = page.get_by_role("group", name="Cell B")
    enter(second, {"Area": "610", "Surveyed surface": "27", "Crest elevation": "36"})
    enter(page, {"Raise step": "6", "Highest crest": "50"})
    expect(second.get_by_role("img", name="Floor 9.50 ft")).to_be_visible()
    look(page)

    next_step(page, "soil")
    enter(page, LIMITS | {"Specific gravity": "2.62"})
    expect(page.get_by_text("typical figures")).to_be_visible()
    look(page)
    give_weather(page)
    look(page)

    next_step(page, "dredging")
    enter(page, {"Channel volume": "2,100,000", "Water content": "310", "Sand fraction": "15"})
    enter(page, {"Each turn lasts": "3"})
    expect_verdict(page, "first filling")
    page.get_by_label("Overflow").check()
    expect_verdict(page, re.compile(r"site is full on \d+ \w+ 2032"))
    look(page)


def test_a_site_in_use_from_what_its_engineer_has(page, axe):
    page.evaluate(COUNT_ENTRIES)
    set_up_savannah(page, axe)
    fields, pastes = page.evaluate("[entered.fields.size, entered.pastes]")
    assert 15 < fields < 25 and pastes == 1
    press(page, "Create the scenario")

    dates = page.get_by_role("list", name="When each cell is full")
    expect(page.get_by_role("navigation", name="Sections")).to_be_visible()
    expect(dates).to_contain_text(re.compile(r"A full on .* 2027.*B full on .* 2032"))
    entered, example = mudline.Scenario.parse(stored(page)["document"]), load_example("savannah")
    assert (entered.site.cells, entered.site.datum) == (example.site.cells, "NAVD88")
    assert entered.schedule == example.schedule
    assert mudline.forecast(entered).cell("B").series.surface_elevation == pytest.approx(
        mudline.forecast(example).cell("B").series.surface_elevation
    )
    axe(page)

    ask(page, "What was assumed?")
    drawn_figures(page)
    expect(page.get_by_text("Most critical assumption")).to_be_visible()
    assumed = page.get_by_role("region", name="What was assumed")
    expect(assumed).to_be_in_viewport()
    for text in ("Change in life", "Age of the dike", "Ground under B", "marsh or bay clay"):
        expect(assumed).to_contain_text(text)
    axe(page)

    ask(page, "How sure is the service life?")
    enter(page, {"Samples": "8"})
    press(page, "Run study")
    drawn_figures(page)
    expect(page.get_by_role("region", name="The answer")).to_contain_text(
        re.compile(r"P10.*P90", re.DOTALL)
    )
    axe(page)

    ask(page, "When must the dikes be raised?")
    drawn_figures(page)
    expect(verdict(page)).to_contain_text("To last 20 years")
    expect(page.get_by_role("region", name="Raises", exact=True)).to_contain_text("6.00")
    axe(page)
    press(page, "Keep as a new scenario")
    press(page, "Keep")
    expect_verdict(page, "outlasts the forecast")
    axe(page)
    open_section(page, "Results")
    drawn_figures(page)
    report = downloaded(page, "Download report").path().read_text("utf-8")
    for text in ("NAVD88", "outlasts the forecast", "Ground under B"):
        assert text in report


def test_the_set_up_fits_a_phone(page):
    def fits(page):
        assert page.evaluate("document.documentElement.scrollWidth") <= 390

    page.set_viewport_size({"width": 390, "height": 800})
    set_up_savannah(page, fits)


def test_a_new_site_from_laboratory_curves(page, axe):
    begin(page, "New and empty")
    page.get_by_label("Start date").fill("2030-01-01")
    enter(page, {"Area": "150", "Floor elevation": "2", "Crest elevation": "1"})
    crest = page.get_by_label("Crest elevation")
    expect(crest).to_have_accessible_description(re.compile("not above the floor"))
    crest.fill("20")

    next_step(page, "soil")
    enter(page, {"Specific gravity": "2.7"})
    paste_table(page, "materials[0].compressibility.points[0].void_ratio", CURVES)
    expect(page.get_by_role("figure", name="Permeability curve").locator(".point")).to_have_count(6)
    expect(page.get_by_text("the mud will not dry")).to_be_visible()
    axe(page)
    enter(page, LIMITS)
    give_weather(page)
    page.reload()
    expect(cell(page, "climate.normals[6].rainfall")).to_have_text("5.5")

    next_step(page, "dredging")
    page.get_by_role("radio", name="A table of dates").check()
    paste_table(page, "schedule.lifts[0].time", SCHEDULE)
    expect(cell(page, "schedule.dredging[5].volume")).to_have_text("900,000")
    expect_verdict(page, "The site is full")
    axe(page)
    press(page, "Create the scenario")

    overfilling = page.get_by_role("button", name="overfills").first
    expect(overfilling).to_be_visible()
    first = stored(page)["document"]
    [mud] = first["materials"]
    lab = mud["permeability"]["points"][0]
    assert lab["permeability"] == pytest.approx(1e-4 * FEET_A_DAY_IN_CM_A_SECOND)
    assert first["schedule"]["lifts"] == [] and len(first["schedule"]["dredging"]) == 8

    name = overfilling.get_attribute("aria-label").split(":")[0]
    overfilling.click()
    press(page, "Largest lift that fits")
    expect(bar(page, name)).not_to_have_accessible_name(re.compile("overfills"))
    press(page, "Add dike raise")
    page.get_by_label("Height").fill("6")
    expect_verdict(page, "outlasts the forecast")
    press(page, "Save as new")
    page.get_by_role("dialog").get_by_label("Name").fill("Raise the dike")
    press(page, "Create")
    expect(page.get_by_role("heading", level=1)).to_have_text("Raise the dike")


def test_nothing_is_made_up_for_a_blank_and_no_date_is_guessed_in_silence(page):
    begin(page, "In use")
    since = page.get_by_label("In use since")
    since.fill("3/4/1995")
    expect(page.get_by_text("is read as 4 Mar 1995. If it is 3 Apr 1995")).to_be_visible()
    for typed in ("13/4/1995", "4/13/1995", "13 Apr 1995", "April 13, 1995"):
        since.fill(typed)
        since.blur()
        expect(since).to_have_value("1995-04-13")
    expect(page.get_by_text("is read as")).to_have_count(0)
    enter(page, {"Area": "420", "Surveyed surface": "31.5", "Crest elevation": "38"})
    expect(page.get_by_role("alert")).to_have_count(0)

    page.get_by_role("link", name="4 Dredging").click()
    enter(page, {"Sand fraction": "0.15"})
    expect(page.get_by_text("This is 0.15%. For 15%, type 15.")).to_be_visible()
    enter(page, {"Sand fraction": "150"})
    expect(page.get_by_role("alert")).to_contain_text("equal to 100%, not 150%")
    press(page, "Create the scenario")
    page.get_by_role("link", name="Thickness of fill today").click()
    expect(page.get_by_label("Thickness of fill today")).to_be_focused()
