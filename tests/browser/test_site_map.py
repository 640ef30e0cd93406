"""The forecast as a map."""

from playwright.sync_api import expect

from tests.browser.steps import button, drawn_figures, verdict
from tests.studies.test_site_map import request


def test_a_bowl_is_mapped_without_a_survey(page, live_server):
    with live_server.client() as client:
        stored = client.post("/scenarios", json=request().scenario.model_dump(mode="json")).json()
    page.goto(f"/scenarios/{stored['id']}/studies")
    page.get_by_role("link", name="Where is the room?").click()
    button(page, "Run study").click()
    drawn_figures(page)
    expect(verdict(page)).to_contain_text("of room left at the horizon")
    page.get_by_role("slider").first.fill("6")
    expect(page.locator(".plot-slider").first).to_contain_text("6")
