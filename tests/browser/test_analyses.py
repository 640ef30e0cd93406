"""The calculations that stand beside the forecast."""

from playwright.sync_api import expect

from tests.browser.steps import answer_dialog, button, downloaded, drawn_figures, go_to, verdict

# Illustrative: the void ratio falls by 0.5 for each tenfold stress, which makes Cc 0.5.
OEDOMETER = """Specimen\tStress (kPa)\tVoid ratio\tPermeability (m/s)
A\t1\t3.0\t1e-8
A\t10\t2.5\t3e-9
A\t100\t2.0\t1e-9
"""


def test_an_analysis_runs_its_example_and_is_filled_from_a_scenario(page, live_server, axe):
    go_to(page, "Analyses")
    page.get_by_role("link", name="Hand check").click()
    expect(button(page, "Run analysis")).to_be_visible()
    axe(page)
    button(page, "Run analysis").click()
    drawn_figures(page)
    expect(verdict(page)).to_contain_text(" ft")
    page.get_by_role("radio", name="SI").check()
    expect(verdict(page)).not_to_contain_text(" ft")
    report = downloaded(page, "Download report").path().read_text("utf-8")
    assert verdict(page).inner_text() in report

    tabs = page.get_by_role("tablist", name="Tables").get_by_role("tab")
    tabs.first.press("End")
    expect(tabs.last).to_have_attribute("aria-selected", "true")
    assert "table=" in page.url
    axe(page)

    with live_server.client() as client:
        scenario = client.post("/examples/drum-island").json()["scenario_id"]
    page.goto(f"/scenarios/{scenario}/studies")
    page.get_by_role("link", name="Trench spacing").click()
    button(page, "Run analysis").click()
    drawn_figures(page)
    assert "Drum Island" in downloaded(page, "Input of this run").path().read_text("utf-8")


def test_stability_takes_a_section_of_its_own_or_the_dike_of_a_scenario(page, live_server):
    page.goto("/analyses/stability")
    expect(page.get_by_label("Required factor of safety")).to_be_visible()
    expect(page.get_by_text("Strength ratio, S")).to_have_count(0)
    button(page, "Run analysis").click()
    drawn_figures(page)
    expect(verdict(page)).to_contain_text("critical circle")

    with live_server.client() as client:
        scenario = client.post("/examples/three-cells").json()["scenario_id"]
    page.goto(f"/scenarios/{scenario}/studies")
    page.get_by_role("link", name="Dike stability").click()
    expect(button(page, "Run study")).to_be_visible()
    expect(page.get_by_text("Phreatic line")).to_have_count(0)
    button(page, "Run study").click()
    drawn_figures(page)
    expect(verdict(page)).to_contain_text("least factor of safety")
    downloaded(page, "Download report")


def test_pasted_oedometer_tests_become_a_material_of_a_scenario(page, live_server):
    with live_server.client() as client:
        scenario = client.post("/examples/marsh-fill").json()["scenario_id"]
    page.goto("/analyses/lab_reduction")
    button(page, "Clear the form").click()
    page.get_by_role("textbox", name="Specific gravity").fill("2.7")
    button(page, "Import oedometer tests").click()
    page.get_by_role("dialog").get_by_label("Paste cells").fill(OEDOMETER)
    answer_dialog(page, "Use this table")
    button(page, "Run analysis").click()

    drawn_figures(page)
    index = page.locator(".sheet-facts > div", has_text="Compression index")
    expect(index.locator(".sheet-fact")).to_have_text("0.5")
    button(page, "Add to a scenario").click()
    answer_dialog(page, "Add", {"Scenario": scenario, "Name of the material": "Tested"})
    with live_server.client() as client:
        added = client.get(f"/scenarios/{scenario}").json()["document"]["materials"][-1]
    assert (added["name"], added["specific_gravity"]) == ("Tested", 2.7)
