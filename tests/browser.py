"""Headless Chromium, for pages that are local files."""

import os
import shutil
from contextlib import contextmanager
from tempfile import TemporaryDirectory

_FLAGS = (
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
)


def _chromium():
    return shutil.which("chromium") or shutil.which("chromium-browser")


def why_no_browser():
    if not _chromium() or not shutil.which("chromedriver"):
        return "chromium and chromedriver are not on PATH (Debian: chromium chromium-driver)"
    return None


@contextmanager
def chromium(width=1200, height=800):
    from selenium import webdriver

    with TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        options = webdriver.ChromeOptions()
        options.binary_location = _chromium()
        is_root = hasattr(os, "geteuid") and os.geteuid() == 0
        for flag in (*_FLAGS, f"--user-data-dir={profile}", *["--no-sandbox"] * is_root):
            options.add_argument(flag)
        options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
        # With the driver named, Selenium downloads nothing.
        service = webdriver.ChromeService(shutil.which("chromedriver"))
        with webdriver.Chrome(options, service) as browser:
            resize(browser, width, height)
            yield browser


def resize(browser, width, height, scale=1):
    metrics = {"width": width, "height": height, "deviceScaleFactor": scale, "mobile": False}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)
