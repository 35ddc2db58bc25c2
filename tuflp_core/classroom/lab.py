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
RUN_KEY = ["method", "alpha", "seed"]  # the columns that tell one run from another
COLUMNS = [*RUN_KEY, "iteration", "seconds", "constructed", "improved", "best", "plan", "penalty"]
COSTS = ["constructed", "improved", "best"]
MOST_LAB_ITERATIONS = 1000
ROUNDING = 1e-9  # a cost that is this share above a target has reached it


def alpha_lab(
    network: Network,
    alphas: Sequence[float] = LAB_ALPHAS,
    seeds: int = 10,
    iterations: int = 20,
    *,
    batch: Batch | None = None,
) -> pd.DataFrame:
    """Run `classic` and `grasp` with each α and each of `seeds` seeds, with a row an iteration.

    - `method`, `alpha`, `seed` and `iteration` name the row, and `seconds` is the run's time so
      far.
    - `constructed` and `improved`: the iteration's cost before and after it was improved. `best` is
      the run's lowest so far.
    - `plan`: a number for the open set of the iteration's first local optimum.
    - `penalty`: what the run's best plan pays for unmet demand.

    A method that refuses the network has no rows. `batch` says how the runs are done. Raises
    `InputError` for no α or no seed, unless `iterations` is from 1 to 1,000, or with the reason why
    no run had a plan.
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
    """The table of `alpha_lab`, with a row for each `method` and `alpha`.

    `constructed` and `improved` are the mean costs, and `best` is the lowest improved one.
    `different_plans` counts the open sets that the iterations came to.
    """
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
    has_reached = lab["best"] <= target * (1 + ROUNDING)
    reached = lab.assign(seconds=lab["seconds"].where(has_reached))
    return reached.groupby(RUN_KEY, as_index=False)["seconds"].min()


def _run(network: Network, options: Options, stop: threading.Event | None) -> Row:
    """One search. Its "iterations" are lists of the `COLUMNS` after `RUN_KEY`.

    Users' journals hold those lists, and depend on this function's name.
    """
    recorder = Recorder(network, wants_draws=False)
    result = solve_with(network, options, stop=stop, recorder=recorder)
    plans = _first_local_optima(recorder)
    penalty = result.solution.penalty if result.solution else 0.0
    trace = result.trace.dropna(subset=["improved"])
    rows = []
    for row in trace.itertuples(index=False):
        costs = [row.constructed, row.improved, row.best]
        rows.append([row.iteration, row.seconds, *costs, plans.get(row.iteration), penalty])
    return {"status": result.status, "message": result.message, "iterations": rows}


def _first_local_optima(recorder: Recorder) -> dict[int, int]:
    """For each iteration, a checksum of the open set at which its first descent ended."""
    plans: dict[int, int] = {}
    ended = set()
    for event in recorder.events:
        if not isinstance(event, Reached):
            continue
        # After an iteration's first plan, anything but a move of the descent begins a later phase.
        if event.iteration in plans and event.phase != "descent":
            ended.add(event.iteration)
        if event.iteration not in ended:
            plans[event.iteration] = zlib.crc32(event.plan.is_open.tobytes())
    return plans
