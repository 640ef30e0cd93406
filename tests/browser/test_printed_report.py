"""The report in a browser: saved and printed, and as the server shows it."""

import re

import pytest
from playwright.sync_api import expect

import mudline
from mudline.presentation.report.page import report_html
from mudline.studies.comparison.documents import Comparison
from tests.browser.steps import answer_dialog, button
from tests.support.project_files import upload
from tests.support.reported import NASTY, calculate, site, text
from tests.support.servers import finished_run


@pytest.fixture
def opened(browser, tmp_path):
    page, faults = browser.new_page(), []
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("pageerror", faults.append)
    page.on("request", lambda request: request.url.startswith("http") and faults.append(request))

    def open_report(calculation):
        (tmp_path / "report.html").write_text(report_html(calculation), encoding="utf-8")
        page.goto((tmp_path / "report.html").as_uri(), timeout=90_000)
        page.wait_for_selector("body[data-drawn]", timeout=90_000)
        return page

    yield open_report
    page.close()
    assert not faults


def test_the_brief_of_the_most_plans_with_long_names_fits_one_page(opened):
    plans = [site(name=f"Plan {n}" + " of the site" * 15, horizon=400 + n) for n in range(20)]
    page = opened(calculate("comparison", Comparison(units="us", scenarios=plans, samples=0)))
    assert page.locator(".plot .cartesianlayer").count() == 1
    for paper in ("Letter", "A4"):
        assert len(re.findall(rb"/Type\s*/Page\b", page.pdf(format=paper))) == 1


def test_a_report_shown_by_the_server_draws_and_hands_over_its_input(page, live_server):
    with live_server.client() as client:
        body = {"kind": "forecast", "input": site().model_dump(mode="json")}
        run = client.post("/runs", json=body).json()["id"]
        assert client.get(f"/runs/{run}?wait=60").json()["status"] == "succeeded"
    page.goto(f"/api/v1/runs/{run}/report.html", timeout=90_000)
    page.wait_for_selector("body[data-drawn]", timeout=90_000)
    assert page.locator(".plot .cartesianlayer").count() == page.locator("figure").count() > 5
    assert NASTY in page.locator(".legendtext").all_text_contents()
    assert page.locator("article").evaluate("page => page.scrollWidth <= page.clientWidth")
    with page.expect_download() as download:
        page.get_by_role("link", name="input.json").click()
    assert mudline.load(download.value.path()) == site()


def test_an_imported_run_is_repeated_and_checked_with_a_part_run_for_it(page, live_server, axe):
    with live_server.client() as client:
        project = client.post("/projects", json={"name": "Sent"}).json()["id"]
        stored = client.post(
            f"/scenarios?project={project}", json=site().model_dump(mode="json")
        ).json()
        finished_run(client, client.post(f"/scenarios/{stored['id']}/runs").json()["id"])
        copy = upload(client, client.get(f"/projects/{project}/export").content).json()["id"]
        (run,) = client.get(f"/runs?project={copy}").json()["items"]
    page.goto(f"/scenarios/{run['scenario_id']}/results")
    button(page, "Repeat it here").click()
    expect(page.get_by_text("it gives the same result")).to_be_visible()

    button(page, "Check…").click()
    button(page, "Run Map").click()
    expect(page.get_by_role("checkbox", name="Map")).to_be_checked()
    axe(page)
    answer_dialog(page, "Mark as checked", {"Run by": "The Designer", "Checked by": "The Checker"})
    expect(page.get_by_role("region", name="Check and approval")).to_contain_text("The Checker")

    button(page, "Choose parts…").click()
    page.get_by_role("checkbox", name="Assumptions").uncheck()
    expect(page.get_by_text("will carry no signatures")).to_be_visible()
    with page.expect_download() as download:
        button(page.get_by_role("dialog"), "Download").click()
    words = text(download.value.path().read_text("utf-8"))
    assert "Parts Forecast, Map" in words and "not the report that was checked" in words
