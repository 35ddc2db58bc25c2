"""How time and memory grow: reading a lane table, and a whole job at ten times the examples.

    python -m benchmarks.growth

Each size has a process of its own, so that its peak memory is its own. Linux only.
"""

import resource
import sys
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

from benchmarks.goals import meets, seconds_of
from tuflp_core import generate_geo, read, solve, write
from tuflp_core.analysis import Project
from tuflp_core.reports import report_bytes

DCS = 100
READ_GOAL = 5  # seconds, for a million lanes
# Plants, DCs and clients of the whole job.
SIZES = [(4, 20, 80), (4, 20, 800), (6, 54, 300), (6, 54, 3_000), (6, 540, 3_000)]


def write_lanes(folder: Path, rows: int, **style: str) -> None:
    random = np.random.default_rng(0)
    dcs = [f"DC {at}" for at in range(DCS)]
    clients = [f"Store {at}" for at in range(rows // DCS)]
    lanes = {"dc": np.repeat(dcs, len(clients)), "client": np.tile(clients, DCS)}
    tables = {
        "dcs": {"id": dcs, "fixed_cost": 1000},
        "clients": {"id": clients, "demand": 10},
        "outbound": lanes | {"unit_cost": random.uniform(1, 500, rows).round(2)},
    }
    for name, columns in tables.items():
        pd.DataFrame(columns).to_csv(folder / f"{name}.csv", index=False, **style)


def whole_job(folder: Path) -> None:
    project = Project(read(folder)).solved()
    report_bytes(project, ".html")
    project.save(folder / "saved.tuflp")


def peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000


def measured(work: Callable[[], object]) -> tuple[float, float]:
    """Seconds, and the MB that it adds to the peak, after a small job has loaded everything."""
    network = read("example:teaching")
    report_bytes(Project(network, results={"Base": solve(network)}), ".html")
    before = peak_megabytes()
    seconds = seconds_of(work)
    return seconds, peak_megabytes() - before


def apart(work: Callable[[], object]) -> tuple[float, float]:
    """`measured`, in a new process."""
    with ProcessPoolExecutor(1, get_context("forkserver")) as pool:
        return pool.submit(measured, work).result()


def main() -> int:
    apart(int)  # starts the fork server while this process is small: a child inherits its peak
    met = []
    for name, style in {"plain": {}, "decimal commas": {"sep": ";", "decimal": ","}}.items():
        seconds = {}
        for rows in (100_000, 1_000_000):
            with TemporaryDirectory() as folder:
                write_lanes(Path(folder), rows, **style)
                seconds[rows], megabytes = apart(partial(read, folder))
            print(f"{rows:,} lanes, {name}: {seconds[rows]:.2f} s, +{megabytes:.0f} MB")
        ratio = seconds[1_000_000] / seconds[100_000]
        what = f"Ten times the rows, {ratio:.1f} times as long"
        met.append(meets(what, [seconds[1_000_000]], READ_GOAL))
    for sizes in SIZES:
        with TemporaryDirectory() as folder:
            write(generate_geo(*sizes), folder)
            took, megabytes = apart(partial(whole_job, Path(folder)))
        print(f"Read, solve, report and save geo {sizes}: {took:.2f} s, +{megabytes:.0f} MB")
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
