"""The API reference, which is Swagger UI."""

from playwright.sync_api import expect


def test_the_reference_loads_on_demand_and_shows_a_route(page, axe):
    viewer_is_loaded = "performance.getEntries().some(({name}) => name.includes('/viewer-'))"
    expect(page.get_by_role("heading", level=1)).to_be_visible()
    assert not page.evaluate(viewer_is_loaded)

    page.goto("/reference/library")
    route = page.locator(".opblock", has_text="/api/v1/library/estimates")
    route.get_by_role("button").first.click()
    expect(route).to_contain_text("liquid_limit")
    assert page.evaluate(viewer_is_loaded)
    axe(page)
