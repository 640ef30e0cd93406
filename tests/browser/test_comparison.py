"""The manager's side: every site at a glance, and plans side by side."""

import re
from datetime import date

from playwright.sync_api import expect

from tests.browser.office import signed_in
from tests.browser.steps import (
    answer_dialog,
    button,
    downloaded,
    drawn_figures,
    go_to,
    open_section,
    verdict,
)
from tests.sites import cell, muddy
from tests.support import put
from tests.support.servers import finished_run

PLANS = {
    "three-cells": "Three cells in turn",
    "three-cells-raised": "Three cells, dikes raised",
    "three-cells-harvested": "Three cells, crust harvested",
}


def share_plans(client, viewers):
    ids = [client.post(f"/examples/{key}").json()["scenario_id"] for key in PLANS]
    run = finished_run(client, client.post(f"/scenarios/{ids[0]}/runs").json()["id"])
    for name in viewers:
        member = f"/projects/{run['project_id']}/members/{name}"
        client.put(member, json={"role": "viewer"}).raise_for_status()
    return ids


def test_a_viewer_compares_three_plans_shares_them_and_cannot_edit(office, new_page, axe):
    engineer, viewer, colleague = map(office.add_user, ("engineer", "viewer", "colleague"))
    with office.client(engineer) as client:
        ids = share_plans(client, [viewer, colleague])
    page = signed_in(new_page(office), viewer, "/sites")
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])

    # The raised dikes are a site record of their own, but the same place.
    expect(page.get_by_role("rowheader")).to_have_count(1)
    expect(page.get_by_role("button", name="Update")).to_have_count(0)
    axe(page)

    go_to(page, "Compare")
    expect(button(page, "Compare")).to_be_disabled()
    for name in PLANS.values():
        page.get_by_role("checkbox", name=name).check()
    button(page, "Compare").click()

    legend = drawn_figures(page).first.locator(".legend")
    expect(verdict(page)).to_contain_text("tie for the longest life")
    expect(button(page, "Adopt a plan…")).to_have_count(0)
    table = page.get_by_role("region", name="The plans")
    for name in PLANS.values():
        expect(legend).to_contain_text(name)
        expect(table.get_by_role("row", name=re.compile(f"^{name}"))).to_contain_text("years")
    expect(page.get_by_role("region", name="differ")).to_contain_text(re.compile("raises", re.I))
    axe(page)

    button(page, "Copy link").click()
    link = page.wait_for_function("navigator.clipboard.readText()").json_value()
    with office.client(engineer) as client:
        url = f"/scenarios/{ids[0]}"
        put(client, url, json={**client.get(url).json()["document"], "horizon": "25 yr"})
    other = signed_in(new_page(office), colleague, link)
    expect(verdict(other)).to_have_text(verdict(page).inner_text())
    expect(other.get_by_text("This result is out of date")).to_be_visible()

    page.emulate_media(media="print")
    expect(page.get_by_role("button")).to_have_count(0)
    expect(table).to_be_visible()
    page.emulate_media(media="null")
    assert len(re.findall(rb"/Type /Page\b", page.pdf(format="Letter"))) == 1

    page.goto(f"{url}/site")
    expect(page.get_by_text("View only")).to_be_visible()
    expect(page.get_by_role("textbox").first).not_to_be_editable()
    expect(page.locator("main input[type=text]:read-write")).to_have_count(0)
    open_section(page, "Studies")
    page.get_by_role("link", name="Dike raises").click()
    expect(page.get_by_text("As a viewer you can read results")).to_be_visible()
    expect(page.get_by_role("button", name=re.compile("Run|Save|Duplicate"))).to_have_count(0)


def test_a_manager_goes_from_the_sites_to_an_approved_plan_and_its_report(office, new_page, axe):
    manager, checker = map(office.add_user, ("manager", "checker"))
    yearly = [{"time": 0, "every": "1 yr", "volume": 2.5e5}]
    raised = {"crest_elevation": 12, "raises": [{"time": "2 yr", "height": 4}]}
    with office.client(manager) as client:
        client.post("/examples/craney-island")
        for name, main in (("As built", cell()), ("Raised", cell(dike=raised))):
            plan = muddy([main], yearly, "12 yr", name=name, site={"name": "Eagle Island"})
            document = plan.model_dump(mode="json") | {"start_date": str(date.today())}
            project = client.post("/scenarios", json=document).json()["project_id"]
        client.put(f"/projects/{project}/members/{checker}", json={"role": "engineer"})

    page = signed_in(new_page(office), manager, "/sites")
    expect(verdict(page)).to_contain_text("Eagle Island has 20 years is not known: no plan is")
    expect(page.get_by_role("region", name="Examples")).to_contain_text("Craney Island")
    page.get_by_role("link", name="Compare its 2 plans").click()
    button(page, "Compare").click()
    drawn_figures(page)
    expect(verdict(page)).to_contain_text("“Raised” lasts longest")
    life = page.get_by_role("region", name="The plans").get_by_role("row", name="Raised")
    life = life.get_by_role("cell").nth(1).inner_text()
    button(page, "Adopt a plan…").click()
    answer_dialog(page, "Adopt", {"Plan": "Raised"})
    expect(page.get_by_role("region", name="Check and approval")).to_be_visible()

    second = signed_in(new_page(office), checker, "/sites")
    second.get_by_role("link", name="Not checked").click()
    button(second, "Check…").click()
    answer_dialog(second, "Mark as checked")

    go_to(page, "Sites")
    page.get_by_role("link", name="Checked", exact=True).click()
    button(page, "Approve…").click()
    answer_dialog(page, "Approve")
    report = downloaded(page, "Download report").path().read_text("utf-8")
    words = " ".join(re.sub(r"<[^>]*>", " ", report).split())
    assert f"Checked by {checker}" in words and f"Approved by {manager}" in words

    go_to(page, "Sites")
    row = page.get_by_role("region", name="Sites", exact=True).get_by_role("row", name="Eagle")
    expect(row.get_by_role("link", name="Approved")).to_be_visible()
    expect(row).to_contain_text(f"service life {life}")
    expect(row).to_contain_text("4 ft, $")
    expect(verdict(page)).to_contain_text("does not have 20 years")
    expect(drawn_figures(page)).to_contain_text("Demand against capacity")
    axe(page)
    with page.expect_download() as workbook:
        button(page, "Download workbook").click()
    assert workbook.value.suggested_filename.startswith("the-district-on")
