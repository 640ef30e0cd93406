"""Questions put to a stored scenario."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.steps import answer_dialog, button, drawn_figures, verdict
from tests.support import put
from tests.support.servers import finished_run


@pytest.fixture
def client(live_server):
    with live_server.client() as client:
        yield client


def stored(client, example):
    return f"/scenarios/{client.post(f'/examples/{example}').json()['scenario_id']}"


@pytest.mark.refusals(422)
def test_a_search_is_mended_repeated_and_kept(page, client, axe):
    url = stored(client, "marsh-fill")
    page.goto(f"{url}/studies")
    page.get_by_role("link", name="Target elevation").click()

    elevation = page.get_by_role("textbox", name=re.compile(r"^Elevation"))
    button(page, "Run study").click()
    expect(elevation).to_have_attribute("aria-invalid", "true")
    expect(elevation).to_be_focused()
    elevation.fill("12 in")
    elevation.press("Enter")
    drawn_figures(page)
    expect(verdict(page)).to_contain_text("settles to 1.00 ft")
    axe(page)

    put(client, url, json={**client.get(url).json()["document"], "horizon": "10 yr"})
    page.reload()
    first = verdict(page).inner_text()
    button(page, "Run again").click()
    expect(verdict(page)).not_to_have_text(first)
    expect(page.get_by_role("row", name="Out of date")).to_contain_text(first)

    before = client.get(url).json()
    button(page, "Keep as a new scenario").click()
    answer_dialog(page, "Keep", {"Name": "Filled to target"})
    expect(page.get_by_role("heading", level=1)).to_have_text("Filled to target")
    (forecast,) = client.get(f"{page.evaluate('location.pathname')}/runs").json()["items"]
    ending = finished_run(client, forecast["id"])["summary"]["surface_elevation"]
    assert ending == pytest.approx(1, abs=0.01)  # the 12 in that were asked for
    assert client.get(url).json()["document"] == before["document"]


def test_a_study_without_options_runs_and_runs_again(page, client):
    url = stored(client, "drum-island")
    page.goto(f"{url}/studies/old_beside_new")
    button(page, "Run study").click()
    drawn_figures(page)
    expect(verdict(page)).to_contain_text("PCDDF")

    put(client, url, json={**client.get(url).json()["document"], "horizon": "2 yr"})
    page.reload()
    button(page, "Run again").click()
    expect(page.get_by_text("Finished")).to_have_count(2)


def test_a_study_that_must_fail_is_not_offered_and_leads_to_the_reason(page, client):
    page.goto(f"{stored(client, 'marsh-fill')}/studies")
    card = page.get_by_role("listitem").filter(has_text="Calibrate to readings")
    expect(card).to_contain_text("Not available")
    expect(card.get_by_role("link")).to_have_text(["Monitoring › Readings"])

    page.goto(f"{page.url}/calibration")
    expect(page.get_by_role("note")).to_contain_text("not available")
    expect(button(page, "Run study")).to_have_count(0)
    page.get_by_role("link", name="Monitoring › Readings").click()
    expect(page).to_have_url(re.compile("/monitoring$"))
