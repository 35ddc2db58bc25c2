"""Chromium for the browser tests. Standard library only."""

import os
import shutil

from environment import PYTHON, succeeds

# The first is Chromium with no windows: smaller to install, and cheaper to run.
DEBIAN_PACKAGES = ("chromium-headless-shell", "chromium")
PROGRAMS = (*DEBIAN_PACKAGES, "chromium-browser")
LAUNCH = """
from playwright.sync_api import sync_playwright
with sync_playwright() as playwright:
    playwright.chromium.launch().close()
"""


def get_chromium() -> bool:
    """One on PATH, else Playwright's own, else the system's package."""
    if _has_chromium():
        return True
    print("Getting Chromium for the browser tests.", flush=True)
    playwright = [PYTHON, "-m", "playwright"]
    if succeeds(*playwright, "install", "--only-shell", "chromium") and _has_chromium():
        return True
    if shutil.which("apt-get") and os.geteuid() == 0:
        os.environ["DEBIAN_FRONTEND"] = "noninteractive"
        succeeds("apt-get", "update", "-qq")
        for package in DEBIAN_PACKAGES:
            succeeds("apt-get", "install", "-qq", "--yes", "--no-install-recommends", package)
            if _has_chromium():
                return True
        # Ubuntu has no such package, but Playwright's may only lack libraries.
        succeeds(*playwright, "install-deps", "chromium")
        if _has_chromium():
            return True
    print("Could not get Chromium. Install it so that `chromium` is on PATH.", flush=True)
    return False


def _has_chromium() -> bool:
    return any(map(shutil.which, PROGRAMS)) or succeeds(PYTHON, "-c", LAUNCH, quietly=True)
