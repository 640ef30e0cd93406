"""What an engineer does in a scenario's editors."""

from playwright.sync_api import expect

from tests.browser.steps import button
from tests.support.servers import FIRST_RUN_SECONDS


def press(page, name):
    button(page, name).click()


def paste(page, text):
    """Through the real clipboard, with the line ends that Excel writes."""
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.evaluate("text => navigator.clipboard.writeText(text)", text.replace("\n", "\r\n"))
    page.keyboard.press("Control+v")


def cell(page, place):
    """A table's cell, by its place in the scenario, such as `schedule.lifts[0].time`."""
    return page.locator(f'td[data-place="{place}"]')


def type_across(page, place, *texts):
    """Clicks a cell, and types with Tab between the texts."""
    cell(page, place).click()
    for index, text in enumerate(texts):
        if index:
            page.keyboard.press("Tab")
        page.keyboard.type(text)


def bar(page, name):
    return page.get_by_role("button", name=f"{name}:")


def drag(page, handle, right=0, up=0):
    handle.hover()
    box = handle.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.down()
    page.mouse.move(x + right, y - up, steps=3)
    page.mouse.up()


def expect_verdict(page, text):
    verdict = page.get_by_role("region", name="Live forecast").locator(".live-verdict")
    expect(verdict).to_contain_text(text, timeout=FIRST_RUN_SECONDS * 1000)


def save_bar(page):
    return page.get_by_role("region", name="Unsaved changes")


def save(page):
    press(page, "Save")
    expect(save_bar(page)).to_have_count(0)


def stored(page, path=""):
    """What the API says of the scenario that the page has open."""
    scenario = page.url.split("/scenarios/")[1][:36]
    return page.request.get(f"/api/v1/scenarios/{scenario}{path}").json()
