"""On a telephone's screen nothing lies off the page, and no word is cut in two."""

import pytest
from playwright.sync_api import expect

from mudline.examples import load_example
from tests.support.servers import finished_run

SECTIONS = "site materials climate schedule surveys monitoring details results studies runs history"
PAGES = "/ /new/site /new/materials /new/climate /new/schedule /scenarios /sites /compare /analyses"

# Only a table, a listing or a plot may scroll or clip sideways, inside its own frame.
FAULTS = """() => {
    const edge = document.documentElement.clientWidth;
    const framed = '.table *, .grid-frame *, pre *, .plot *, .visually-hidden, .timeline *';
    const faults = [...document.querySelectorAll('body *')]
        .filter((part) => part.getBoundingClientRect().right > edge + 1 && !part.matches(framed))
        .map((part) => `off screen: ${part.outerHTML.slice(0, 80)}`);
    const texts = document.createTreeWalker(document.querySelector('main'), NodeFilter.SHOW_TEXT);
    for (const range = new Range(); texts.nextNode(); ) {
        for (const { 0: word, index } of texts.currentNode.data.matchAll(/[A-Za-z]{3,20}/g)) {
            range.setStart(texts.currentNode, index);
            range.setEnd(texts.currentNode, index + word.length);
            const lines = new Set([...range.getClientRects()].map(({ top }) => top));
            if (lines.size > 1) faults.push(`broken: ${word}`);
        }
    }
    return faults.slice(0, 3);
}"""
GO = "to => { history.pushState({}, '', to); dispatchEvent(new PopStateEvent('popstate')); }"


@pytest.fixture(scope="module")
def scenario(live_server):
    """The address of three cells, with a short forecast."""
    document = load_example("three-cells").but(horizon=1200).model_dump(mode="json")
    with live_server.client() as client:
        address = f"/scenarios/{client.post('/scenarios', json=document).json()['id']}"
        finished_run(client, client.post(f"{address}/runs").json()["id"])
    return address


def test_every_page_fits_390_pixels(page, scenario):
    addresses = [
        *PAGES.split(),
        *("/analyses/foundation", "/projects", scenario, f"{scenario}/studies/best_plan"),
        *(f"{scenario}/{section}" for section in SECTIONS.split()),
    ]
    page.set_viewport_size({"width": 390, "height": 800})
    expect(page.get_by_role("navigation", name="Main")).to_be_visible()
    faults = {}
    for address in addresses:
        page.evaluate(GO, address)  # Loading the application each time would take far longer.
        page.evaluate("new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn)))")
        expect(page.locator(".state-loading")).to_have_count(0)
        faults[address] = page.evaluate(FAULTS)
    page.goto("/manual/glossary")
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    assert {address: found for address, found in faults.items() if found} == {}


def test_no_number_is_cut_by_the_edge_of_its_table(page, scenario):
    page.goto(f"{scenario}/schedule")
    grid = page.get_by_role("grid", name="Dredging")
    sand = grid.locator("[data-place='schedule.dredging[0].sand_fraction']")
    expect(sand).to_be_in_viewport(ratio=1)

    page.set_viewport_size({"width": 390, "height": 800})
    sand.evaluate("cell => cell.closest('.grid-frame').scrollTo(1e4, 0)")
    sand.evaluate("cell => cell.closest('.grid-frame').scrollBy(-20, 0)")
    expect(sand).to_have_css("-webkit-text-fill-color", "rgba(0, 0, 0, 0)")
    sand.evaluate("cell => cell.closest('.grid-frame').scrollBy(20, 0)")
    expect(sand).not_to_have_css("-webkit-text-fill-color", "rgba(0, 0, 0, 0)")
