"""From a page to the manual, and from a message to its field."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.steps import go_to
from tests.support import inputs
from tests.support.messages import SPELLED, naming_fields
from tests.support.servers import finished_run


@pytest.fixture
def address(live_server):
    with live_server.client() as client:
        return f"/scenarios/{client.post('/scenarios', json=inputs.scenario()).json()['id']}"


def opened_by(page, act):
    with page.context.expect_page() as opened:
        act()
    return opened.value


def test_help_leads_from_a_page_and_a_term_to_the_manual_and_its_search(page, address, axe):
    page.goto(f"{address}/site")
    field = page.locator(".form-field", has=page.get_by_label("Outside water level"))
    manual = opened_by(page, field.get_by_role("link", name="Glossary").click)
    expect(manual.locator(":target")).to_contain_text("The river, sea or groundwater")

    page.goto(f"{address}/studies/ensemble")
    expect(page.get_by_role("link", name="Help")).to_have_attribute("href", re.compile("ensembles"))
    manual = opened_by(page, lambda: go_to(page, "Help"))
    expect(manual.locator(":target")).to_have_text("Ensembles")
    axe(manual)
    manual.get_by_label("Search the manual").fill("tidal band")
    manual.keyboard.press("Enter")
    manual.get_by_role("main").get_by_role("link", name="Target elevation").first.click()
    expect(manual.locator(":target")).to_have_text("Target elevation")


def test_an_assumption_leads_to_its_field(page, live_server, address):
    with live_server.client() as client:
        finished_run(client, client.post(f"{address}/runs").json()["id"])
    page.goto(f"{address}/results?table=What+was+assumed")
    rows = page.get_by_role("region", name="What was assumed").locator("tbody tr")
    weight = rows.filter(has_text="Weight of water")
    expect(weight).to_be_visible()
    expect(rows.filter(has_not=page.get_by_role("link", name="Edit"))).to_have_count(0)
    weight.get_by_role("link", name="Edit").click()
    expect(page.get_by_label("Unit weight of water")).to_be_focused()


@pytest.mark.refusals(422)
def test_a_page_with_no_scenario_open_uses_labels_too(page, address):
    page.goto(f"/analyses/foundation?scenario={address.rpartition('/')[2]}")
    expect(page.get_by_role("alert")).to_contain_text("Site › Cells › row 1 › Foundation layers")


def test_every_message_names_fields_by_their_labels_and_links_to_them(page, address):
    """Each sentence of the source that spells out a field is shown as a warning of the plan."""
    folders = ("scenario", "forecasting", "pcddf", "studies/common/uncertainty")
    swept = [text for folder in folders for text in naming_fields(folder)]
    assert len(swept) > 8
    own = [
        "site.cells[0].existing_fill: too deep",
        "The curves of soft_clay were extrapolated; see Site › Outside water level, and notes.txt.",
    ]

    def with_warnings(route):
        reply = route.fetch()
        if reply.status != 200:
            return route.fulfill(response=reply)
        preview = reply.json()
        preview["sheet"]["warnings"] = swept + own
        return route.fulfill(json=preview)

    page.route("**/api/v1/preview?*", with_warnings)
    page.goto(address)
    warnings = page.get_by_role("note").filter(has_text="too deep")
    expect(warnings).to_contain_text("curves of soft_clay")  # a user's name is left alone
    assert set(SPELLED.findall(warnings.inner_text())) == {"soft_clay", "notes.txt"}
    extrapolated = warnings.get_by_role("listitem").last
    expect(extrapolated.get_by_role("link")).to_have_text(
        ["Site › Outside water level", "Learn more"]
    )
    more = extrapolated.get_by_role("link").last
    expect(more).to_have_attribute("href", "/manual/theory#soil-curves")
    expect(warnings.get_by_role("link", name="Details › Uncertainty › Ranges")).to_be_visible()

    warnings.get_by_role("link", name="Site › Cells › Main › Existing fill").click()
    expect(page.get_by_role("group", name="Existing fill")).to_be_in_viewport()  # it was folded
