"""Chromium for the page's tests. `python -m tests.service.browser` retakes docs/playground.png."""

import shutil
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

from localnode import Sidecar

SCREENSHOT = Path(__file__).parents[2] / "docs" / "playground.png"
_NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable")


def find_chromium():
    return next(filter(None, map(shutil.which, _NAMES)), None)


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=["--disable-quic"])
        yield browser
        browser.close()


def settle(page):
    """Waits until both sections show the answer to what is typed in them."""
    expect(page.locator("section[aria-busy=false]")).to_have_count(2, timeout=30_000)


def take_screenshot():
    with Sidecar() as sidecar, chromium() as browser:
        page = browser.new_page(viewport={"width": 1100, "height": 800}, device_scale_factor=1.5, locale="en")
        page.goto(sidecar.url)
        settle(page)
        third_hit = page.locator("#bm25 li").nth(2).bounding_box()
        clip = {"x": 0, "y": 0, "width": 1100, "height": third_hit["y"] + third_hit["height"]}
        page.screenshot(path=SCREENSHOT, full_page=True, clip=clip)


if __name__ == "__main__":
    take_screenshot()
