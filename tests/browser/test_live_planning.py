"""Lifts on the timeline, with a forecast that follows them."""

import re

import pytest
from playwright.sync_api import expect

import mudline
from mudline import Scenario
from tests.browser.editing import bar, drag, expect_verdict, press, save, save_bar, stored
from tests.browser.steps import open_example, open_section
from tests.support import wait_for
from tests.support.servers import FIRST_RUN_SECONDS

pytestmark = pytest.mark.refusals(422, 503)


def highest(page, name):
    """The top of a line in the live plot, or 0 without one."""
    drawn = page.locator(".live .plot-canvas").evaluate("plot => plot.data ?? []")
    return max((max(trace["y"]) for trace in drawn if trace.get("name") == name), default=0)


def test_a_lift_is_resized_moved_fitted_and_undone_without_a_run(page, axe):
    open_example(page, "Craney Island")
    page.get_by_label("Crest elevation").fill("17.5")
    bar(page, "Lift 16").click()
    page.get_by_label("Duration").fill("0")
    save(page)
    expect_verdict(page, "full on 1 Aug 1971")
    lift = bar(page, "Lift 16")
    expect(lift).to_have_accessible_name("Lift 16: 8.477 ft on 1 Aug 1971, overfills")
    forecasts = stored(page, "/runs?kind=forecast")["total"]

    drag(page, lift.locator("[data-grip=amount]"), up=-40)
    expect_verdict(page, "outlasts the forecast")
    expect(lift).not_to_have_accessible_name(re.compile("overfills"))
    expect(page.locator(".legendtext", has_text="As saved")).to_be_visible()
    axe(page)
    page.keyboard.press("Control+z")
    expect_verdict(page, "full on 1 Aug 1971")
    expect(save_bar(page)).to_have_count(0)

    a_month = page.get_by_role("group", name="Timeline").bounding_box()["width"] / (24 * 12)
    drag(page, lift, right=4 * a_month)
    page.keyboard.press("ArrowLeft")
    expect_verdict(page, "full on 1 Nov 1971")
    expect_verdict(page, "92 days later than the saved plan")

    page.get_by_label("Leave room for later fillings").check()
    press(page, "Largest lift that fits")
    expect_verdict(page, "outlasts the forecast")
    page.reload()
    expect_verdict(page, "outlasts the forecast")
    assert stored(page, "/runs?kind=forecast")["total"] == forecasts

    # The lift that was found fits, and one a little thicker does not.
    save(page)
    document = stored(page)["document"]
    assert mudline.forecast(Scenario.parse(document)).capacity.full_at is None
    document["schedule"]["lifts"][15]["thickness"] *= 1.01
    assert mudline.forecast(Scenario.parse(document)).capacity.full_at is not None


def test_the_band_follows_an_edit_and_never_stands_with_another_plan(page, axe):
    open_example(page, "Drum Island")
    spread = page.get_by_role("group", name="Range")
    spread.get_by_role("checkbox").check()
    expect(spread).to_contain_text("samples of assumed ranges", timeout=FIRST_RUN_SECONDS * 1000)
    wait_for(lambda: highest(page, "P90") > highest(page, "Surface"))
    before, held = highest(page, "P90"), []

    page.route("**/preview/bands*", lambda route: held.append(route))
    bar(page, "Lift 2").click()
    with page.expect_request("**/preview/bands*"):
        page.get_by_label("Thickness").fill("9")
    wait_for(lambda: highest(page, "Surface") > before)
    assert highest(page, "P90") == 0
    expect(spread).to_have_text("P10 to P90 Sampling…")
    held[0].continue_()
    wait_for(lambda: highest(page, "P90") > highest(page, "Surface"))
    axe(page)


def test_events_are_added_by_keyboard_in_si_on_a_tablet(page, axe):
    page.set_viewport_size({"width": 820, "height": 1100})
    open_example(page, "Drum Island")
    before = stored(page)["document"]["schedule"]["lifts"]
    page.get_by_role("radio", name="SI").check()

    page.get_by_role("button", name="Add lift").press("Enter")
    expect(bar(page, "Lift 3")).to_be_focused()
    thickness = page.get_by_label("Thickness (m)")
    thickness.fill("-1")
    expect(thickness).to_have_attribute("aria-invalid", "true")
    expect(page.get_by_text("The plot does not show the latest change")).to_be_visible()
    open_section(page, "Climate")
    save_bar(page).get_by_role("link").click()
    expect(page.get_by_role("grid", name="Lifts")).to_contain_text("-1")
    open_section(page, "Plan")
    bar(page, "Lift 3").focus()
    thickness.fill("1.524")

    press(page, "Add other")
    press(page, "Surcharge")
    expect(bar(page, "Surcharge 1")).to_be_focused()
    expect(page.get_by_role("button", name="Largest lift")).to_have_count(0)
    axe(page)
    assert page.evaluate("document.documentElement.scrollWidth") <= 820
    page.keyboard.press("Delete")
    page.keyboard.press("Control+s")
    expect(save_bar(page)).to_have_count(0)

    schedule = stored(page)["document"]["schedule"]
    assert schedule["lifts"][:2] == before
    assert schedule["lifts"][2]["thickness"] == pytest.approx(5)
    assert schedule["surcharges"] == []
