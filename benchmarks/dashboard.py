"""How long a solve, a click on the map and a classroom step take to be on screen.

    python -m benchmarks.dashboard

It starts the dashboard on a free loopback port, and drives Chromium. The browser's own clock runs
from the click to the frame after the one that has the new chart.
"""

import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import expect

from benchmarks.goals import meets
from tests.support.dashboard import chromium, serve
from tests.support.visitor import Visitor
from tuflp_core import read, solve

RUNS = 10
# Sets `window.took`: the seconds from the next mouse-up until a new chart and the words are drawn.
WATCH = """([name, words]) => {
  const chart = () => document.querySelector(`.st-key-chart_${name} .js-plotly-plot`);
  const drawn = () => [...document.querySelectorAll(".js-plotly-plot")].map((each) => each.data);
  const before = drawn(), isNew = () => drawn().some((data) => !before.includes(data));
  const isShown = () => isNew() && chart()?.querySelector(".main-svg .point") &&
    document.body.textContent.includes(words);
  window.took = new Promise((resolve, reject) => {
    setTimeout(() => reject(new Error(`Never shown: ${words}`)), 20000);
    const look = (start) => requestAnimationFrame(() => isShown()
      ? requestAnimationFrame(() => resolve((performance.now() - start) / 1000)) : look(start));
    addEventListener("mouseup", (event) => look(event.timeStamp), { once: true, capture: true });
  });
}"""


def on_screen(user: Visitor, click: Callable[[], None], chart: str, words: str) -> float:
    """Until the chart has changed and the page has those words."""
    expect(user.chart(chart).locator(".point").first).to_be_attached()
    user.settle()
    user.page.evaluate(WATCH, [chart, words])
    click()
    return float(user.page.evaluate("window.took"))


def solves(user: Visitor) -> list[float]:
    user.go("Solve")
    user.choose("Method", "GRASP")
    seconds = []
    for seed in range(1, RUNS + 1):
        user.enter("Seed", seed)
        expect(user.text("from other options")).to_be_visible()
        click = user.page.get_by_test_id("stBaseButton-primary").click
        seconds.append(on_screen(user, click, "convergence", "Total cost"))
    return seconds


def clicks(user: Visitor) -> list[float]:
    user.go("Scenarios")
    seconds = []
    for dc in solve(read("example:europe")).solution.open_dcs[:RUNS]:
        click = partial(user.click_site, "scenario_map", "Open DC", dc)
        seconds.append(on_screen(user, click, "scenario_map", "Against the base"))
        user.press("Undo")
        expect(user.chart("scenario_map")).not_to_contain_text("Changed")
    return seconds


def steps(user: Visitor, pause: float) -> list[float]:
    user.go("Classroom")
    user.press("Start")
    expect(user.text("step 1 of")).to_be_visible()
    seconds = []
    for step in range(2, 29):
        user.page.wait_for_timeout(1000 * pause)
        click = user.button("Forward").click
        seconds.append(on_screen(user, click, "step_chart", f"step {step} of"))
    return seconds


def main() -> int:
    expect.set_options(timeout=60_000)
    with TemporaryDirectory() as folder, serve(Path(folder)) as (url, _), chromium() as browser:
        user = Visitor(browser.new_page(viewport={"width": 1366, "height": 768}))
        user.page.goto(f"{url}/network")
        user.page.locator(".st-key-example_europe button").click()
        expect(user.text("Proven optimal")).to_be_visible()
        met = [
            meets("Europe, click on a DC to the new map", clicks(user), 1),
            meets("Europe, grasp, click on Solve to its chart", solves(user), 1),
            meets("Classroom, Forward, a second apart", steps(user, pause=1), 0.3),
            meets("Classroom, Forward, with no pause", steps(user, pause=0), 0.3),
        ]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
