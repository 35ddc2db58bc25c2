"""How long a warm GRASP re-solve of the Europe example takes to be on screen.

    python benchmarks/dashboard.py [--runs N]

It starts the dashboard on a free loopback port, and drives Chromium. The browser's own clock runs
from the click on Solve to the frame after the one that has the new cost and convergence chart.
"""

import argparse
import contextlib
import shutil
import socket
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path

from playwright.sync_api import Page, expect, sync_playwright

ROOT = Path(__file__).parents[1]
GOAL = 1.0  # seconds
PATIENCE = 120  # seconds; first use compiles the solver

TIME_A_SOLVE = """() => new Promise(resolve => {
    const chart = () => document.querySelector(".st-key-chart_convergence .js-plotly-plot");
    const before = JSON.stringify(chart().data), start = performance.now();
    const isShown = () =>
        chart()?.querySelector(".scatterlayer .point") &&
        JSON.stringify(chart().data) !== before &&
        document.querySelector('[data-stat="Total cost"]') &&
        !document.body.textContent.includes("from other options");
    const finish = () => resolve((performance.now() - start) / 1000);
    const look = () => requestAnimationFrame(isShown() ? finish : look);
    document.querySelector('[data-testid="stBaseButton-primary"]').click();
    look();
})"""


@contextlib.contextmanager
def dashboard() -> Iterator[str]:
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        port = free.getsockname()[1]
    options = [f"--server.port={port}", "--server.headless=true"]
    command = [sys.executable, "-m", "streamlit", "run", "app.py", *options]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.DEVNULL) as server:
        try:
            while not is_listening(port):
                if server.poll() is not None:
                    raise SystemExit("The dashboard did not start.")
                time.sleep(0.1)
            yield f"http://127.0.0.1:{port}"
        finally:
            server.kill()


def is_listening(port: int) -> bool:
    with socket.socket() as client:
        return client.connect_ex(("127.0.0.1", port)) == 0


def open_europe(page: Page, url: str) -> None:
    page.goto(f"{url}/network")
    page.locator(".st-key-example_europe button").click()
    expect(page).to_have_title("Plan · TUFLP")
    page.get_by_role("link", name="Solve").click()
    expect(page.locator(".st-key-chart_convergence .scatterlayer").first).to_be_attached()
    page.locator(".st-key-method input").click()
    page.get_by_role("option", name="GRASP", exact=True).click()


def time_a_solve(page: Page, seed: int) -> float:
    page.locator(".st-key-seed input").fill(str(seed))
    page.keyboard.press("Enter")
    expect(page.get_by_text("from other options")).to_be_visible()
    expect(page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")
    return float(page.evaluate(TIME_A_SOLVE))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--runs", type=int, default=10)
    runs = parser.parse_args().runs
    expect.set_options(timeout=1000 * PATIENCE)
    with dashboard() as url, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        open_europe(page, url)
        seconds = [time_a_solve(page, seed) for seed in range(1, runs + 1)]
    print(
        f"Europe, grasp, click to screen over {runs} seeds: median "
        f"{statistics.median(seconds):.2f} s, worst {max(seconds):.2f} s (goal {GOAL:g} s)"
    )
    return 0 if max(seconds) <= GOAL else 1


if __name__ == "__main__":
    sys.exit(main())
