"""Talk to HiGHS across a process boundary: it can take many seconds to notice a stop by itself."""

import contextlib
import dataclasses
import functools
import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Callable, Generator
from pathlib import Path
from typing import Any

import numpy as np

from tuflp_core.model import SolverError
from tuflp_core.solvers.milp.formulation import formulate, middle_demand
from tuflp_core.solvers.milp.linear_model import Model
from tuflp_core.solvers.problem.instance import Instance
from tuflp_core.solvers.problem.plan import Plan
from tuflp_core.solvers.runtime.monitor import WATCH_INTERVAL, Monitor

WORKER = Path(__file__).with_name("highs_worker.py")
GAP = 5e-7  # half of `OPTIMALITY_GAP`, so that a run to its end leaves room for rounding
SEEDS = 2**31  # HiGHS takes a signed 32-bit seed
OPTIONS = {
    "mip_abs_gap": 0.0,
    "mip_feasibility_tolerance": 1e-8,
    "small_matrix_value": 1e-12,
}

# HiGHS's tolerances are absolute, so the objective is scaled to be about this large.
SCALED_OBJECTIVE = 1e6
DEAREST_SCALED_COST = 1e13  # lowering a cost keeps every bound valid
TRUSTED_SHARE = 1e-3
"""A result below this share of the cost that set the scale is too near HiGHS's tolerances."""


class HighsFailed(SolverError):
    """It gave up, or its process was ended. What it reported until then holds."""


def run_highs(
    instance: Instance,
    monitor: Monitor,
    is_integer: bool,
    reference_cost: float,
    start: Plan | None = None,
    gap: float = GAP,
) -> Generator[tuple[str, Any], None, None]:
    """Yield ("solution", what `Model.decode` gives) and ("bound", value) as they come.

    An LP's solution is each site's share of being open.
    Last comes ("optimal", value) or ("infeasible", ∞).
    """
    scale = SCALED_OBJECTIVE / reference_cost
    options = OPTIONS | {"mip_rel_gap": gap, "random_seed": monitor.options.seed % SEEDS}
    if monitor.options.threads:
        options["threads"] = monitor.options.threads

    @functools.cache  # built once, by `job`, and read again here to decode the solutions
    def model() -> Model:
        unscaled = formulate(instance, monitor.options.formulation, middle_demand(instance))
        return with_scaled_costs(unscaled, scale)

    def job() -> dict[str, object]:
        """The arguments of the worker's `run`."""
        return {
            "arrays": model().arrays(is_integer),
            "options": options,
            "is_integer": is_integer,
            "integers": model().integers,
            "start": None if start is None else model().encode(start, instance),
        }

    messages: queue.SimpleQueue[tuple[str, Any]] = queue.SimpleQueue()
    process = _start_worker()
    threading.Thread(target=_converse, args=(process, job, messages), daemon=True).start()
    try:
        kind = ""
        while kind not in ("optimal", "infeasible"):
            monitor.checkpoint()
            try:
                kind, value = messages.get(timeout=WATCH_INTERVAL)
            except queue.Empty:
                continue
            if kind == "error":
                raise value
            if kind == "failed":
                raise HighsFailed(f"HiGHS gave no answer ({value}).")
            if kind != "solution":
                yield kind, value / scale
            elif is_integer:
                yield kind, model().decode(value, instance)
            else:
                yield kind, value
    finally:
        process.kill()


def with_scaled_costs(model: Model, scale: float) -> Model:
    return dataclasses.replace(model, cost=np.minimum(model.cost * scale, DEAREST_SCALED_COST))


def _start_worker() -> subprocess.Popen[bytes]:
    # -P keeps the worker's own folder off its path, where our modules could hide others.
    command = [sys.executable, "-P", str(WORKER)]
    # Out of the terminal's process group: this process decides what Ctrl-C means.
    return subprocess.Popen(
        command,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
    )


def _converse(
    process: subprocess.Popen[bytes],
    job: Callable[[], object],
    messages: queue.SimpleQueue[tuple[str, Any]],
) -> None:
    """Build and send the job off the solving thread, which so stays free to stop."""
    assert process.stdin is not None
    assert process.stdout is not None
    with contextlib.suppress(OSError), process:
        try:
            pickle.dump(job(), process.stdin)
            process.stdin.flush()
            while True:
                messages.put(pickle.load(process.stdout))
        except (EOFError, OSError, pickle.UnpicklingError):
            messages.put(("failed", "its process ended, perhaps for lack of memory"))
        except Exception as error:
            messages.put(("error", error))
