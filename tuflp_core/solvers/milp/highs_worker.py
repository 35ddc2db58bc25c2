"""Runs HiGHS in a process of its own, which can be ended at once.

It is run by path, and imports nothing of this package so that it starts quickly. It reads one
pickled job from its parent, and answers with pickled (kind, value) messages: "bound" and
"solution" as they come, and last "optimal", "infeasible" or "failed".
"""

import os
import pickle
import sys
import threading
from typing import Any, BinaryIO

import highspy
import numpy as np

Status = highspy.HighsModelStatus


def main() -> None:
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever HiGHS prints stays out of the answers
    job = pickle.load(sys.stdin.buffer)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    run(answers, **job)


def run(
    answers: BinaryIO,
    arrays: tuple[Any, ...],
    options: dict[str, Any],
    is_integer: bool,
    integers: int,
    start: np.ndarray | None,
) -> None:
    """Solve, and end the process. `start` and the solutions have the first `integers` columns."""
    lock = threading.Lock()  # so that no two callbacks' messages are mixed
    best_bound = -np.inf

    def send(kind: str, value: Any) -> None:
        with lock:
            pickle.dump((kind, value), answers)
            answers.flush()

    def send_bound(event: Any) -> None:
        nonlocal best_bound
        if best_bound < event.data_out.mip_dual_bound < np.inf:
            best_bound = event.data_out.mip_dual_bound
            send("bound", best_bound)

    def send_solution(event: Any) -> None:
        send("solution", np.array(event.data_out.mip_solution)[:integers])

    highs = highspy.Highs()
    for name, value in {"output_flag": False, **options}.items():
        highs.setOptionValue(name, value)
    highs.passModel(*arrays)
    if start is not None:
        highs.setSolution(len(start), np.arange(len(start), dtype=np.int32), start)
    if is_integer:
        highs.cbMipInterrupt.subscribe(send_bound)
        highs.cbMipImprovingSolution.subscribe(send_solution)
    highs.run()
    if highs.getModelStatus() != Status.kOptimal:  # presolve can be wrong about infeasibility
        highs.setOptionValue("presolve", "off")
        highs.run()
    if highs.getModelStatus() == Status.kOptimal:
        info = highs.getInfo()
        send("solution", np.array(highs.getSolution().col_value)[:integers])
        send("optimal", info.mip_dual_bound if is_integer else info.objective_function_value)
    else:
        status = highs.modelStatusToString(highs.getModelStatus())
        highs.cbMipInterrupt.clear()  # the bounds of a run without costs mean nothing
        if _is_infeasible_without_costs(highs):
            send("infeasible", np.inf)
        else:
            send("failed", f"its arithmetic broke down, with the status {status}")
    os._exit(0)


def _is_infeasible_without_costs(highs: highspy.Highs) -> bool:
    """Costs that are far apart can make HiGHS call a model infeasible. Without them it cannot."""
    columns = highs.getNumCol()
    highs.changeColsCost(columns, np.arange(columns, dtype=np.int32), np.zeros(columns))
    highs.clearSolver()
    highs.run()
    return bool(highs.getModelStatus() == Status.kInfeasible)


def _end_with_parent() -> None:
    """The parent sends nothing after the job, so this read returns only once it has gone."""
    os.read(0, 1)
    os._exit(0)


if __name__ == "__main__":
    main()
