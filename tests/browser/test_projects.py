"""Moving a project, and getting back what was deleted or overwritten."""

from playwright.sync_api import expect

from tests.browser.office import signed_in
from tests.browser.steps import answer_dialog, button, choose_from_menu, downloaded, open_section
from tests.support import put


def test_a_project_moves_with_its_deleted_scenario_and_its_history(office, new_page, axe):
    owner = office.add_user("owner")
    with office.client(owner) as client:
        url = f"/scenarios/{client.post('/examples/drum-island').json()['scenario_id']}"
        put(client, url, json={**client.get(url).json()["document"], "name": "Renamed"})
        client.delete(url).raise_for_status()
    page = signed_in(new_page(office), owner, "/projects")

    choose_from_menu(page, "Project:", "Settings and export")
    exported = downloaded(page, "Export project").path()
    axe(page)
    button(page, "Delete project").click()
    answer_dialog(page, "Delete")
    expect(page.get_by_role("heading", name="Deleted projects")).to_be_visible()

    button(page, "Import project").click()
    page.get_by_label("Project file").set_input_files(exported)
    answer_dialog(page, "Import")
    choose_from_menu(page, "Project:", "Deleted items")
    button(page, "Restore Renamed").click()
    page.get_by_role("link", name="Open it").click()

    open_section(page, "History")
    axe(page)
    button(page, "Restore version 1").click()
    button(page, "Save").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Drum Island")
