"""The saved file, opened from disk and printed."""

import re

import pytest

from mudline.planning.comparison import Comparison
from mudline.reports.calculation.page import report_html
from tests.support.reported import NASTY, calculate, site, usual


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


def test_a_report_draws_every_plot_by_itself_within_the_width_of_the_page(opened):
    page = opened(usual("forecast"))
    assert page.locator(".plot .cartesianlayer").count() == page.locator("figure").count() > 5
    assert NASTY in page.locator(".legendtext").all_text_contents()
    assert page.locator("article").evaluate("page => page.scrollWidth <= page.clientWidth")


def test_the_brief_of_the_most_plans_with_long_names_fits_one_page(opened):
    plans = [site(name=f"Plan {n}" + " of the site" * 15, horizon=400 + n) for n in range(20)]
    page = opened(calculate("comparison", Comparison(units="us", scenarios=plans, samples=0)))
    for paper in ("Letter", "A4"):
        assert len(re.findall(rb"/Type\s*/Page\b", page.pdf(format=paper))) == 1
