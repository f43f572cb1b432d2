"""Headless Chromium, and plain HTTP requests."""

import contextlib
import os
import shutil
import urllib.error
import urllib.request
from urllib.parse import urlsplit

from playwright.sync_api import expect, sync_playwright

from support.program import strict_json
from support.wire import PATIENCE

MARKUP = "<img src=x onerror=alert(1)>"
FORMULA = "=1+1"


@contextlib.contextmanager
def chromium():
    names = [os.environ.get("CENTMON_CHROMIUM", "chromium-headless-shell"), "chromium"]
    found = next(filter(None, map(shutil.which, names)), None)
    assert found, "there is no Chromium: run tools/setup.sh test, or set CENTMON_CHROMIUM"
    expect.set_options(timeout=PATIENCE * 1000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=found)


class Tab:
    """A page that notes each error, dialog and request."""

    def __init__(self, browser, width=1920, height=1080, **options):
        self.page = browser.new_page(viewport={"width": width, "height": height}, **options)
        self.page.set_default_timeout(PATIENCE * 1000)
        self.errors = []
        self.requests = []
        self.page.on("console", self._note_message)
        self.page.on("pageerror", lambda error: self.errors.append(error.stack or error.message))
        self.page.on("dialog", self._note_dialog)
        self.page.on("request", lambda request: self.requests.append(request.url))

    def _note_message(self, message):
        if message.type in ("error", "warning"):
            self.errors.append(message.text)

    def _note_dialog(self, dialog):
        self.errors.append(f"a dialog: {dialog.message}")
        dialog.dismiss()

    def hosts(self):
        urls = map(urlsplit, self.requests)
        return {url.hostname for url in urls if url.scheme not in ("data", "blob", "file")}

    def download(self, figure, button):
        with self.page.expect_download() as started:
            self.page.locator(f"#{figure}").get_by_role("button", name=button).click()
        return started.value.path().read_bytes()

    def drawing(self, figure):
        return self.page.locator(f"#{figure} .pads")


def get(url, **headers):
    """The answer, whatever its status, with the bytes in `body`."""
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    try:
        answer = opener.open(urllib.request.Request(url, headers=headers), timeout=PATIENCE)
    except urllib.error.HTTPError as error:
        answer = error
    with answer:
        answer.body = answer.read()
    return answer


def get_json(url):
    answer = get(url)
    assert answer.status == 200, answer.body
    return strict_json(answer.body)
