"""The accessibility audit that the other tests rely on."""

import pytest
from playwright.sync_api import expect


def test_the_audit_passes_the_start_page_and_catches_a_nameless_button(page, axe):
    expect(page.get_by_role("heading", level=1)).to_be_visible()
    axe(page)
    page.evaluate("document.querySelector('main').append(document.createElement('button'))")
    with pytest.raises(AssertionError, match="button-name"):
        axe(page)
