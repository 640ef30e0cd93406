"""A real browser on a real server. Every test fails on a console error or a foreign request."""

import os
import re
import shutil
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.office import open_office
from tests.support import missing

BROWSERS = ("chromium", "chromium-browser", "google-chrome", "chrome")
AXE = Path(__file__).parents[2] / "frontend" / "node_modules" / "axe-core" / "axe.min.js"
NO_BANDS = "try { localStorage['mudline.bands'] ??= 'off' } catch {}"

# Only a failing test waits this long, so it can allow for a busy machine.
PATIENCE_MS = 60_000
expect.set_options(timeout=PATIENCE_MS)


# Not for the whole session: Playwright holds the thread's event loop, which other tests need.
@pytest.fixture(scope="module")
def browser():
    found = filter(None, map(shutil.which, BROWSERS))
    program = os.environ.get("MUDLINE_TEST_BROWSER") or next(found, None)
    if not program:
        missing("no Chromium on the PATH; install it or set MUDLINE_TEST_BROWSER")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=["--disable-quic"])
        yield browser
        browser.close()


@pytest.fixture
def new_page(browser, request):
    """Opens a blank page with cookies of its own, as one more person would."""
    marker = request.node.get_closest_marker("refusals")
    expected = {str(status) for status in marker.args} if marker else set()
    contexts, faults = [], []

    def on_console(message):
        refusal = re.match(r"Failed to load resource.* status of (\d+)", message.text)
        if message.type == "error" and not (refusal and refusal[1] in expected):
            faults.append(f"console error: {message.text} ({message.location['url']})")

    def block(route):
        faults.append(f"request to another host: {route.request.url}")
        route.abort()

    def open_page(server=None):
        url = (server or request.getfixturevalue("live_server")).url
        size = {"width": 1366, "height": 900}
        context = browser.new_context(base_url=url, viewport=size)
        context.set_default_timeout(PATIENCE_MS)
        # Sampling for the plan's bands would take a core; the test of them ticks their box.
        context.add_init_script(NO_BANDS)
        contexts.append(context)
        context.on("console", on_console)
        context.on("weberror", lambda error: faults.append(f"uncaught error: {error.error}"))
        context.route(re.compile(f"^(?!{re.escape(url)}/)"), block)
        return context.new_page()

    yield open_page
    for context in contexts:
        context.close()
    assert not faults, "\n".join(faults)


@pytest.fixture
def page(new_page, live_server):
    """The start page, opened by the link that the server prints."""
    page = new_page()
    page.goto(live_server.link)
    return page


@pytest.fixture(scope="session")
def office(tmp_path_factory):
    """A server with accounts, for `new_page(office)`."""
    with open_office(tmp_path_factory.mktemp("office")) as server:
        yield server


@pytest.fixture(scope="session")
def axe():
    """`axe(page)` fails on a serious or critical accessibility finding in what the page shows."""
    if not AXE.is_file():
        missing("axe-core is not installed; run: python dev.py npm ci")
    script = AXE.read_text("utf-8")

    def audit(page):
        expect(page.locator(".state-loading")).to_have_count(0)
        if not page.evaluate("'axe' in window"):
            page.evaluate(f"() => {{ {script} }}")
        # A plot's thousands of shapes would take most of the time.
        found = page.evaluate("axe.run({exclude: ['.main-svg']}, {resultTypes: ['violations']})")
        findings = [
            f"{rule['id']} at {node['target']}: {node['failureSummary']}"
            for rule in found["violations"]
            for node in rule["nodes"]
            if node["impact"] in ("serious", "critical")
        ]
        assert not findings, "\n".join(findings)

    return audit
