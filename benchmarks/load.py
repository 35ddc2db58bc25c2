"""A class on one server: all open one link at once, step through it, and solve a network each.

    python -m benchmarks.load [--users N] [--pause SECONDS]

The instructor has been through the same pages before. Between actions a student pauses for a random
time, `--pause` on average. Each has to see their own step and their own network's cost. Linux only.
"""

import argparse
import asyncio
import random
import re
import sys
import time
from collections import defaultdict
from collections.abc import Awaitable
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks.web_client import web_client
from tests.support.dashboard import serve
from tuflp_core import generate_geo, solve
from tuflp_ui.wording import figure

GOAL = 3.0  # seconds
SHARE = 0.95  # of the actions, which have to be within the goal
LINK = "view=steps&net=teaching&alpha=0.3&seed=0&step=1"

Times = dict[str, list[float]]


async def student(url: str, seed: int, cost: str, pause: float, times: Times) -> None:
    pauses = random.Random(seed)
    async with web_client(url) as user:

        async def act(name: str, action: Awaitable[None], words: str) -> None:
            started = time.perf_counter()
            await action
            await user.wait_for(words)
            times[name].append(time.perf_counter() - started)
            await asyncio.sleep(pauses.uniform(0, 2 * pause))

        await act("open the link", user.open("classroom", LINK), "step 1 of")
        last_step = 5 + seed % 5  # students stop at different steps, so that a mix-up would show
        for step in range(2, last_step + 1):
            await act("step", user.press("Forward"), f"step {step} of")
        await act("load a page", user.open("plan"), "Proven optimal")
        await act("load a page", user.open("network", "tab=Randomise"), "Colombia")
        await act("solve", user.press("Generate and solve", geo_seed=seed), "Proven optimal")
        if f"<span>{cost}</span>" not in user.text or f"seed {seed}<" not in user.text:
            raise RuntimeError(f"Student {seed} does not see their own cost, {cost}.")


async def lesson(url: str, costs: list[str], pause: float) -> Times:
    times: Times = defaultdict(list)
    await student(url, 0, costs[0], 0, defaultdict(list))  # the instructor, who is not timed
    students = [student(url, seed, costs[seed], pause, times) for seed in range(1, len(costs))]
    await asyncio.gather(*students)
    return times


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--users", type=int, default=30)
    parser.add_argument("--pause", type=float, default=2.0)
    given = parser.parse_args()
    costs = [figure(solve(generate_geo(seed=seed)).cost) for seed in range(given.users + 1)]
    with TemporaryDirectory() as folder, serve(Path(folder)) as (url, server):
        times = asyncio.run(lesson(url, costs, given.pause))
        status = Path(f"/proc/{server.pid}/status").read_text()
    megabytes = int(re.findall(r"VmHWM:\s*(\d+)", status)[0]) // 1000  # its peak, given in kB
    everything = np.concatenate(list(times.values()))
    for name, seconds in {**times, "all": everything}.items():
        median, high, worst = np.quantile(seconds, [0.5, SHARE, 1])
        figures = f"median {median:.2f} s, {SHARE:.0%} within {high:.2f} s, worst {worst:.2f} s"
        print(f"{name}, {len(seconds)} times: {figures}")
    share = (everything < GOAL).mean()
    print(f"{share:.1%} under {GOAL:g} s (goal {SHARE:.0%}). Peak memory {megabytes} MB.")
    return 0 if share >= SHARE else 1


if __name__ == "__main__":
    sys.exit(main())
