"""Opens reports in headless Chromium. No page may ask the network for anything, or log anything."""

import os
import shutil

import pytest
from playwright.sync_api import sync_playwright

from pegproof.reporting import report


@pytest.fixture(scope="module")
def browser():
    program = shutil.which("chromium")
    if program is None:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)("chromium is not on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture(scope="session")
def written(tmp_path_factory):
    pages = {}

    def address(certificate, check):
        if (certificate, check) not in pages:
            out = tmp_path_factory.mktemp("report") / "r.html"
            pages[certificate, check] = report(certificate, out, check=check).path.as_uri()
        return pages[certificate, check]

    return address


@pytest.fixture
def visit(browser, written):
    page, events, allowed = browser.new_page(), [], set()
    page.on("request", lambda request: request.url.split("#")[0] in allowed or events.append(request.url))
    for kind in "console", "pageerror", "dialog":
        page.on(kind, lambda event: events.append(event))

    def go(certificate, anchor="", width=1100, check=False):
        allowed.add(written(certificate, check))
        page.set_viewport_size({"width": width, "height": 800})
        page.goto(written(certificate, check) + anchor)
        return page

    yield go
    page.close()
    assert events == []
