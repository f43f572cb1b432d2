"""Fails unless a page draws its plots. Usage: python -m support.plotted URL"""

import sys

from playwright.sync_api import expect

from support.browser import Tab, chromium

if __name__ == "__main__":
    with chromium() as browser:
        tab = Tab(browser)
        tab.page.goto(sys.argv[1])
        expect(tab.page.locator(".pads svg").nth(2)).to_be_visible()
