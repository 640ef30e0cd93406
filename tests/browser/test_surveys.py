"""From two survey files to a calibrated forecast, on the illustrative site."""

import json
import re

import pytest
from playwright.sync_api import expect

from mudline.examples import surveyed_site
from tests.browser.steps import (
    answer_dialog,
    button,
    drawn_figures,
    open_plot,
    open_section,
    upload,
    verdict,
)
from tests.support.servers import FIRST_RUN_SECONDS

SLOW = {"timeout": FIRST_RUN_SECONDS * 1000}


def draw(within, what, corners):
    button(within, f"Draw {what}").click()
    figure = within.get_by_role("figure", name="The surveyed surface")
    plot = figure.locator(".plot[aria-busy=false] .plot-canvas")
    for count, corner in enumerate(corners, 1):
        plot.scroll_into_view_if_needed()
        x, y = plot.evaluate(
            """({ _fullLayout: { xaxis, yaxis } }, [x, y]) =>
                [xaxis._offset + xaxis.l2p(x), yaxis._offset + yaxis.l2p(y)]""",
            (surveyed_site.ORIGIN + corner).tolist(),
        )
        plot.page.wait_for_timeout(400)  # or Plotly takes two clicks for a double one
        plot.click(position={"x": x, "y": y})
        expect(within.get_by_text(f"{count} so far")).to_be_visible()


def test_two_surveys_lead_to_a_calibrated_forecast(page, live_server, axe):
    files = {name[13:]: content for name, content in surveyed_site.files().items()}
    with live_server.client() as client:
        quick = json.loads(files["scenario.json"]) | {"horizon": "16 yr", "accuracy": "draft"}
        stored = client.post("/scenarios", json=quick).json()
    page.goto(f"/scenarios/{stored['id']}/surveys")

    upload(page, "2023-09-01.xyz", files["2023-09-01.xyz"])
    expect(button(page, "Read again")).to_be_visible(**SLOW)
    page.get_by_role("combobox").select_option("us")
    button(page, "Read again").click()
    expect(verdict(page)).to_contain_text("at elevations from 4.00 ft to 24.00 ft", **SLOW)
    button(page, "Save survey").click(**SLOW)
    expect(button(page, "Draw East")).to_be_visible(**SLOW)
    drawn_figures(page)
    draw(page, "East", [(1200, 0), (2400, 0), (2400, 1200), (1200, 1200)])
    button(page, "Save outline").click()
    cells = page.get_by_role("row", name=re.compile(r"^East 3[23]\.\d\d .* 24\.00 20\.00"))
    expect(cells).to_be_visible(**SLOW)

    with page.expect_file_chooser() as chooser:
        button(page, "Outlines from a file").click()
    outlines = {"name": "cells.geojson", "mimeType": "text/plain", "buffer": files["cells.geojson"]}
    chooser.value.set_files(outlines)
    expect(verdict(page)).to_contain_text("West and East had", **SLOW)

    page.get_by_role("link", name="Add a survey").click()
    upload(page, "2025-09-01.tif", files["2025-09-01.tif"])
    button(page, "Save survey").click(**SLOW)
    change = page.get_by_role("region", name="Cut and fill")
    expect(change.get_by_role("row", name=re.compile("^West .* 150,000$"))).to_be_visible(**SLOW)
    drawn_figures(page)
    axe(page)

    button(page, "Use as an empty floor").click()
    expect(page.get_by_text("The crest of West is its lowest, 23.20 ft.")).to_be_visible(**SLOW)
    page.get_by_role("button", name="Undo").click()

    with live_server.client() as client:  # the page's own button asks for eight times as many
        ensemble = {"kind": "ensemble", "options": {"samples": 8}}
        client.post(f"/scenarios/{stored['id']}/runs", json=ensemble).raise_for_status()
    page.goto(f"/scenarios/{stored['id']}/site")
    expect(page.get_by_text(re.compile("fell (in|out)side the forecast's"))).to_be_visible(**SLOW)
    button(page, "Calibrate and forecast again").click()
    expect(verdict(page)).to_contain_text(re.compile("The full date (moves|stays)"), **SLOW)
    factor = re.search(r"\d\.\d+", verdict(page).inner_text())
    assert float(factor[0]) == pytest.approx(surveyed_site.TRUE_PERMEABILITY, rel=0.05)

    button(page, "Keep as a new scenario").click()
    answer_dialog(page, "Keep", {"Name": "Calibrated"})
    expect(page.get_by_role("heading", name="Calibrated", exact=True)).to_be_visible()
    open_section(page, "Surveys")
    expect(page.get_by_text(re.compile(r"West stands 0\.0[0-2] ft"))).to_be_visible(**SLOW)
    mapped = page.get_by_role("region", name="Map of the forecast")
    draw(mapped, "a section", [(300, 200), (1500, 1100)])
    button(page, "Map with this section").click()
    slider = mapped.get_by_role("slider")
    expect(slider).to_have_attribute("aria-valuetext", "On 1 Sep 2025", **SLOW)
    slider.press("ArrowRight")
    section = open_plot(mapped, "Section").locator(".plot-canvas")
    expect(slider).to_have_attribute("aria-valuetext", "On 1 Sep 2026")
    assert section.evaluate("plot => plot.data[0].x.at(-1)") == pytest.approx(1500, rel=0.02)
    button(mapped, "Surface…").click()
    with page.expect_download() as download:
        answer_dialog(page, "Download", {"On": "2", "Format": "surface.xml"})
    assert download.value.suggested_filename.endswith("surface-1-sep-2027.xml")
