"""The report in a browser: saved and printed, and as the server shows it."""

import re

import pytest

import mudline
from mudline.presentation.report.page import report_html
from mudline.studies.comparison.documents import Comparison
from tests.support.reported import NASTY, calculate, site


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
