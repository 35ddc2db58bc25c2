"""What α does: many short searches, iteration by iteration."""

import threading
import zlib
from collections.abc import Sequence

import pandas as pd

from tuflp_core.analysis.runs.batch import Batch
from tuflp_core.analysis.runs.executors import Row
from tuflp_core.model import InputError, Network
from tuflp_core.solvers import Options, solve_with
from tuflp_core.solvers.runtime.events import Reached, Recorder

LAB_METHODS = {"classic": "Classic", "grasp": "Full GRASP"}
LAB_ALPHAS = (0.0, 0.1, 0.3, 0.5, 1.0)
RUN = ["method", "alpha", "seed"]
COLUMNS = [*RUN, "iteration", "seconds", "constructed", "improved", "best", "plan", "penalty"]
COSTS = ["constructed", "improved", "best"]
MOST_LAB_ITERATIONS = 1000


def alpha_lab(
    network: Network,
    alphas: Sequence[float] = LAB_ALPHAS,
    seeds: int = 10,
    iterations: int = 20,
    *,
    batch: Batch | None = None,
) -> pd.DataFrame:
    """A row for each iteration of each method, α and seed.

    `plan` is a number for the open set of its first local optimum. `penalty` is what the run's
    best plan pays for unmet demand. A method that refuses the network has no rows.
    """
    if not alphas or seeds < 1 or not 1 <= iterations <= MOST_LAB_ITERATIONS:
        raise InputError(f"Give an α, a seed, and from 1 to {MOST_LAB_ITERATIONS:,} iterations.")
    runs = [
        Options(method=method, alpha=alpha, seed=seed, iterations=iterations, threads=1)
        for seed in range(seeds)
        for method in LAB_METHODS
        for alpha in sorted(set(map(float, alphas)))
    ]
    done = (batch or Batch()).run(_run, network, runs)
    rows = [
        [run.method, run.alpha, run.seed, *row]
        for run, outcome in zip(runs, done, strict=True)
        for row in outcome.get("iterations", ())
    ]
    if not rows and done[-1].get("message"):
        raise InputError(done[-1]["message"])
    return pd.DataFrame(rows, columns=COLUMNS)


def lab_summary(lab: pd.DataFrame) -> pd.DataFrame:
    """For each method and α: mean costs, the best, and how many different plans appeared."""
    return lab.groupby(["method", "alpha"], as_index=False).agg(
        constructed=("constructed", "mean"),
        improved=("improved", "mean"),
        best=("improved", "min"),
        different_plans=("plan", "nunique"),
    )


def less_best_penalty(lab: pd.DataFrame) -> tuple[pd.DataFrame, float]:
    """The lab with the best plan's penalty taken off every cost, and that penalty."""
    penalty = float(lab.sort_values("best")["penalty"].iloc[0])
    return lab.assign(**{name: lab[name] - penalty for name in COSTS}), penalty


def times_to_target(lab: pd.DataFrame, target: float) -> pd.DataFrame:
    """For each run, the `seconds` until it had a plan this cheap. NaN if it never had."""
    reached = lab.assign(seconds=lab["seconds"].where(lab["best"] <= target * (1 + 1e-9)))
    return reached.groupby(RUN, as_index=False)["seconds"].min()


def _run(network: Network, options: Options, stop: threading.Event | None) -> Row:
    recorder = Recorder(network, wants_draws=False)
    result = solve_with(network, options, stop=stop, recorder=recorder)
    plans, ended = {}, set()
    for event in (each for each in recorder.events if isinstance(each, Reached)):
        if event.iteration in plans and event.phase != "descent":
            ended.add(event.iteration)
        if event.iteration not in ended:
            plans[event.iteration] = zlib.crc32(event.plan.is_open.tobytes())
    trace = result.trace.dropna(subset=["improved"])
    penalty = result.solution.penalty if result.solution else 0.0
    rows = [[*row[:5], plans.get(row[0]), penalty] for row in trace.itertuples(index=False)]
    return {"status": result.status, "message": result.message, "iterations": rows}
