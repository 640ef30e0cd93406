"""A browser on a server of its own, for the benchmark and the screenshot."""

import io
import os
import shutil
import tempfile
from contextlib import contextmanager, redirect_stdout
from pathlib import Path

from playwright.sync_api import sync_playwright

from tests.browser.conftest import BROWSERS
from tests.browser.editing import expect_verdict
from tests.browser.steps import open_example
from tests.support.servers import FIRST_RUN_SECONDS, finished_run, serving


@contextmanager
def example_plan(title, width, height):
    """The page with an example's plan drawn, once the server has nothing else to do."""
    program = os.environ.get("MUDLINE_TEST_BROWSER") or next(
        filter(None, map(shutil.which, BROWSERS)), None
    )
    with (
        redirect_stdout(io.StringIO()),  # the server's log
        tempfile.TemporaryDirectory() as folder,
        serving(Path(folder)) as server,
        server.client() as client,
        sync_playwright() as playwright,
    ):
        browser = playwright.chromium.launch(executable_path=program)
        page = browser.new_page(viewport={"width": width, "height": height})
        page.set_default_timeout(FIRST_RUN_SECONDS * 1000)
        page.goto(server.link)
        open_example(page, title)
        expect_verdict(page, "The site")
        page.locator(".live .js-line").first.wait_for(state="attached")
        for run in client.get("/runs").json()["items"]:
            finished_run(client, run["id"])
        yield page
