"""From a file or an example to a result."""

import codecs
import csv
from zipfile import is_zipfile

import pytest
from playwright.sync_api import expect

from tests.browser.steps import (
    DRUM_ISLAND_DECK,
    button,
    downloaded,
    drawn_figures,
    drop,
    open_example,
    open_plot,
    open_section,
    upload,
)


def downloaded_heights(page):
    saved = downloaded(page, "Series (CSV)").path().read_bytes()
    address = page.get_by_text("Series (CSV)").get_attribute("href")
    assert saved == codecs.BOM_UTF8 + page.request.get(address).body()
    rows = csv.DictReader(saved.decode("utf-8-sig").splitlines())
    return {float(row["time"]): float(row["fill_height"]) for row in rows}


def test_a_deck_becomes_a_drawn_plot_and_a_series_in_either_units(page, axe):
    upload(page, "drum-island.dat", DRUM_ISLAND_DECK)

    figures = drawn_figures(page)
    for figure in figures.all():
        assert figure.locator(".trace .js-line").count() > 0
    expect(figures.first.locator(".ytitle")).to_contain_text("(ft)")
    feet = downloaded_heights(page)
    axe(page)

    # The deck's floor is at elevation 100, and its foundation does not settle.
    *_, day, elevation = downloaded(page, "PSDDF plot file").path().read_text().split()
    assert (float(day), float(elevation)) == pytest.approx((450, 100 + feet[450]), abs=1e-3)
    workbook = downloaded(page, "Download workbook")
    assert workbook.suggested_filename.endswith(".xlsx") and is_zipfile(workbook.path())

    page.get_by_role("radio", name="SI").check()
    expect(figures.first.locator(".ytitle")).to_contain_text("(m)")
    metres = downloaded_heights(page)
    assert metres[450] == pytest.approx(0.3048 * feet[450], abs=1e-3)

    page.reload()
    expect(drawn_figures(page).first.locator(".ytitle")).to_contain_text("(m)")

    page.get_by_role("button", name="More files").click()
    page.get_by_role("link", name="PCDDF listing").click()
    button(page, "Run study").click()
    expect(page.get_by_role("region", name="Listing")).to_contain_text("PROBLEM NUMBER")
    assert "PROBLEM NUMBER" in downloaded(page, "Download listing").path().read_text()


def test_an_example_has_a_time_slider_and_keeps_its_runs(page):
    open_example(page, "Drum Island")
    open_section(page, "Results")
    drawn_figures(page)

    profiles = open_plot(page, "Profiles")
    curve = profiles.locator(".js-line").first
    at_the_end = curve.get_attribute("d")
    profiles.get_by_role("slider").press("Home")
    expect(curve).not_to_have_attribute("d", at_the_end)

    open_section(page, "Runs")
    page.get_by_role("button", name="Run forecast").click()
    page.wait_for_url("**/results")
    open_section(page, "Runs")
    expect(page.get_by_text("Finished")).to_have_count(2)
    runs = page.get_by_role("region", name="Runs")
    runs.get_by_role("link").last.click()
    expect(runs.get_by_role("link").last).to_have_attribute("aria-current", "true")
    expect(drawn_figures(page).first).to_be_visible()


@pytest.mark.refusals(422)
def test_a_dropped_deck_with_a_fault_names_its_line(page):
    lines = DRUM_ISLAND_DECK.splitlines()
    lines[4] = lines[4].replace(b"4.8", b"four")

    drop(page, "typo.dat", b"\n".join(lines))

    expect(page.get_by_role("alert")).to_contain_text("Could not open typo.dat")
    expect(page.get_by_role("alert")).to_contain_text("line 5")


def test_a_run_shows_its_progress_and_can_be_cancelled(page):
    """Real runs end too soon to be caught, so the run's state is played to the page."""
    state = {"status": "running", "progress": 0.42, "phase": "Year 10 of 24"}

    def play(route):
        route.fulfill(json=route.fetch().json() | state)

    def cancel(route):
        state["status"] = "cancelled"
        route.fulfill(json=state)

    page.route("**/api/v1/runs/*", play)
    page.route("**/api/v1/runs/*/cancel", cancel)
    open_example(page, "Drum Island")
    open_section(page, "Results")

    expect(page.get_by_text("42% · Year 10 of 24")).to_be_visible()
    stop = page.get_by_role("button", name="Stop and keep the best plan")
    expect(stop).to_have_count(0)
    state["best_so_far"] = "It lasts."
    expect(stop).to_be_visible()
    expect(page.get_by_role("region", name="Best plan so far")).to_be_visible()
    page.get_by_role("button", name="Cancel").click()
    expect(page.get_by_text("This run was cancelled")).to_be_visible()
    page.unroute_all(behavior="ignoreErrors")
