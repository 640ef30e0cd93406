"""Signing in, users, members and tokens."""

from uuid import uuid4

import pytest
from playwright.sync_api import expect

from tests.browser.office import ADMINISTRATOR, PASSWORD, sign_in, signed_in
from tests.browser.steps import answer_dialog, button, choose_from_menu


@pytest.mark.refusals(401)
def test_a_new_user_signs_in_joins_a_project_and_makes_a_token(office, new_page, axe):
    name, project = f"new-{uuid4().hex[:6]}", f"Harbour {uuid4().hex[:6]}"
    admin = signed_in(new_page(office), ADMINISTRATOR, "/users")
    button(admin, "Add user").click()
    axe(admin)
    answer_dialog(admin, "Add", {"User name": name, "First password": PASSWORD})
    expect(admin.get_by_role("row", name=name)).to_contain_text("Active")

    choose_from_menu(admin, "Project", "All projects")
    button(admin, "New project").click()
    answer_dialog(admin, "Create", {"Name": project})
    choose_from_menu(admin, f"Project: {project}", "Members")
    button(admin, "Add member").click()
    answer_dialog(admin, "Add", {"User name": name, "Role": "engineer"})
    expect(admin.get_by_role("row", name=name)).to_contain_text("Engineer")
    axe(admin)

    page = new_page(office)
    page.goto("/account/tokens")
    sign_in(page, name, "not the password")
    expect(page.get_by_role("alert")).to_contain_text("password")
    axe(page)
    sign_in(page, name)
    expect(page.get_by_role("button", name=f"Project: {project}")).to_be_visible()

    button(page, "New token").click()
    answer_dialog(page, "Make token", {"Name": "Nightly"})
    with office.server.client() as script:
        script.headers["Authorization"] = f"Bearer {page.locator('.secret').inner_text()}"
        assert [each["name"] for each in script.get("/projects").json()["items"]] == [project]
        axe(page)
        button(page, "Revoke Nightly").click()
        answer_dialog(page, "Revoke")
        assert script.get("/projects").status_code == 401

    button(admin, f"Remove {name}").click()
    answer_dialog(admin, "Remove")
    page.goto(admin.url)
    expect(page.get_by_text("You have no such project")).to_be_visible()
    choose_from_menu(page, "Account", "Sign out")
    expect(button(page, "Sign in")).to_be_visible()


@pytest.mark.refusals(401)
def test_an_ended_session_asks_again_and_then_finishes_the_work(office, new_page):
    page = signed_in(new_page(office), office.add_user("engineer"), "/account/tokens")
    button(page, "New token").click()
    page.get_by_label("Name", exact=True).fill("Nightly")
    page.context.clear_cookies()
    button(page, "Make token").click()

    again = page.get_by_role("dialog", name="Your session has ended")
    again.get_by_label("Password").fill(PASSWORD)
    button(again, "Sign in").click()
    expect(page.get_by_role("rowheader", name="Nightly")).to_be_visible()
