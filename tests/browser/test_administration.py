"""The administrator's pages."""

from playwright.sync_api import expect

from tests.browser.office import ADMINISTRATOR, signed_in
from tests.browser.steps import answer_dialog, button, choose_from_menu


def test_an_administrator_revokes_a_token_and_finds_it_in_the_trail(office, new_page, axe):
    name = office.add_user("engineer")
    with office.client(name) as client:
        client.post("/tokens", json={"name": f"Script of {name}"}).raise_for_status()
    page = signed_in(new_page(office), ADMINISTRATOR, "/admin/status")
    expect(page.get_by_role("region", name="Figures")).to_contain_text("MB")
    expect(page.get_by_text("Purging is off")).to_be_visible()
    axe(page)

    choose_from_menu(page, "Account", "Everybody's tokens")
    button(page, f"Revoke Script of {name}").click()
    answer_dialog(page, "Revoke", {})
    expect(page.get_by_role("row", name=name)).to_have_count(0)

    choose_from_menu(page, "Account", "Audit trail")
    page.get_by_label("Show").select_option("token")
    page.get_by_label("With the text").fill(name)
    button(page, "Filter").click()
    expect(page.get_by_role("row")).to_contain_text(["When", "Revoked the token", "Made the token"])
    expect(page.get_by_role("row")).to_have_count(3)
    axe(page)
    with page.expect_download() as download:
        page.get_by_role("link", name="Export CSV").click()
    assert len(download.value.path().read_text("utf-8").splitlines()) == 3
