"""The scenario list, and the pages' empty and error states."""

from uuid import uuid4

import pytest
from playwright.sync_api import expect

from mudline.examples import load_example
from tests.browser.steps import go_to, open_section


def test_a_name_stays_text_and_deleting_asks_first(page, live_server):
    name = "<b>North</b> & <i>south</i>"
    with live_server.client() as client:
        document = load_example("drum-island").but(name=name).model_dump(mode="json")
        client.post("/scenarios", json=document).raise_for_status()

    go_to(page, "Scenarios")
    page.get_by_role("link", name=name).click()
    expect(page.get_by_role("heading", level=1)).to_have_text(name)
    open_section(page, "Results")
    expect(page.get_by_text("No forecast yet")).to_be_visible()

    go_to(page, "Scenarios")
    delete = page.get_by_role("button", name=f"Delete {name}")
    delete.click()
    page.keyboard.press("Escape")
    expect(page.get_by_role("dialog")).to_have_count(0)
    expect(delete).to_be_focused()
    delete.click()
    page.get_by_role("dialog").get_by_role("button", name="Delete").click()
    expect(page.get_by_role("dialog")).to_have_count(0)
    expect(page.get_by_role("link", name=name)).to_have_count(0)


@pytest.mark.refusals(401)
def test_without_the_token_the_page_says_how_to_get_in(new_page):
    page = new_page()
    page.goto("/")
    expect(page.get_by_role("alert")).to_contain_text("mudline serve")


@pytest.mark.refusals(404)
def test_dead_links_are_explained(page):
    page.goto(f"/scenarios/{uuid4()}")
    expect(page.get_by_role("alert")).to_contain_text("not in your projects")
    page.goto("/nowhere")
    expect(page.get_by_role("heading", name="Page not found")).to_be_visible()
