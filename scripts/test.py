"""Set everything up and run every check: python scripts/test.py [arguments of pytest]"""

import os
import shutil
import sys
from concurrent.futures import ThreadPoolExecutor

from environment import PROGRAMS, PYTHON, prepare, succeeds

BROWSERS = ("chromium", "chromium-browser")
LAUNCH = """
from playwright.sync_api import sync_playwright
with sync_playwright() as playwright:
    playwright.chromium.launch().close()
"""
COMPILE = """
from tuflp_core.solvers import compile_kernels
compile_kernels(lambda: print("Compiling the solver, once for all tests.", flush=True))
"""


def has_chromium() -> bool:
    return any(map(shutil.which, BROWSERS)) or succeeds(PYTHON, "-c", LAUNCH, quietly=True)


def get_chromium() -> bool:
    """One on PATH, else Playwright's own, else the system's package."""
    if has_chromium():
        return True
    print("Getting Chromium for the browser tests.", flush=True)
    succeeds(PYTHON, "-m", "playwright", "install", "--only-shell", "chromium")
    if has_chromium():
        return True
    if shutil.which("apt-get") and os.geteuid() == 0:
        os.environ["DEBIAN_FRONTEND"] = "noninteractive"
        succeeds("apt-get", "update", "-qq")
        succeeds("apt-get", "install", "-qq", "--yes", "--no-install-recommends", "chromium")
        if not has_chromium():  # Ubuntu has no such package, but Playwright's may lack libraries
            succeeds(PYTHON, "-m", "playwright", "install-deps", "chromium")
    if not has_chromium():
        print("Could not get Chromium. Install it so that `chromium` is on PATH.", flush=True)
        return False
    return True


def step(name: str, *command: str) -> bool:
    print(f"\n== {name}", flush=True)
    return succeeds(*command)


def main(arguments: "list[str]") -> None:
    prepare("requirements.txt", "requirements-dev.txt")
    os.environ["PATH"] = f"{PROGRAMS}{os.pathsep}{os.environ.get('PATH', '')}"
    checks = {
        "ruff check": [PYTHON, "-m", "ruff", "check"],
        "ruff format": [PYTHON, "-m", "ruff", "format", "--check"],
        "mypy": [PYTHON, "-m", "mypy"],
        "lint-imports": [str(PROGRAMS / "lint-imports")],
    }
    with ThreadPoolExecutor() as background:
        compiling = background.submit(succeeds, PYTHON, "-c", COMPILE)
        passed = {"Chromium": get_chromium()}
        passed |= {name: step(name, *command) for name, command in checks.items()}
        passed["kernels"] = compiling.result()
    sharing = ["-n", str(min(os.cpu_count() or 1, 4)), "--dist", "worksteal"]
    passed["pytest"] = step("pytest", PYTHON, "-m", "pytest", *sharing, *arguments)
    if failed := [name for name, has_passed in passed.items() if not has_passed]:
        sys.exit(f"Failed: {', '.join(failed)}")


if __name__ == "__main__":
    main(sys.argv[1:])
