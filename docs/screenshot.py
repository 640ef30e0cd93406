"""Remakes the README's picture: `python -m docs.screenshot`, from the repository's root."""

from pathlib import Path

from tests.browser.editing import bar, expect_verdict, press
from tests.browser.standalone import example_plan


def main() -> None:
    with example_plan("Craney Island", 1440, 940) as page:
        press(page, "Add lift")
        page.get_by_label("Thickness").fill("5")
        bar(page, "Lift 16").click()
        page.get_by_label("Thickness").fill("6")
        expect_verdict(page, "is full on")
        bar(page, "Lift 16").click()
        page.locator(".legendtext", has_text="As saved").wait_for()
        page.locator(".live-range[aria-busy=false]").wait_for()
        page.screenshot(path=Path(__file__).with_suffix(".png"))


if __name__ == "__main__":
    main()
