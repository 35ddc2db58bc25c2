"""How each solver is run on one network, and what its clock covers.

Ours covers the whole `solve` call. A rival's starts once its model is built and loaded. All have
the same `Stops`, and report each better plan as well as their end.
"""

import importlib.util
import math
import re
import shutil
import subprocess
import tempfile
import threading
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import highspy

from tuflp_core import InputError, Network, Progress, generate_paper, solve, write_model
from tuflp_core.model.result import OPTIMALITY_GAP, relative_gap
from tuflp_core.solvers.milp.formulation import formulate
from tuflp_core.solvers.problem.prepare import prepare

OVERRUN = 2.0  # seconds past its limit after which a solver is ended
MOST_EXPORTED_LANES = 600_000

# glpsol prints this once it has read its file, and then a line for each better plan (>>>>>) and
# for its progress (mip =), each with the cost and the bound.
GLPSOL_BEGINS = "GLPK Integer Optimizer"
GLPSOL_STEP = re.compile(r"(?:mip =|>>>>>) +([\d.e+-]+) >= +(tree is empty|\S+)")


class Point(NamedTuple):
    """Where a solver stands. The cost is infinite until it has a plan."""

    seconds: float
    cost: float = math.inf
    bound: float = 0.0


class Loading(NamedTuple):
    """The time that a rival's own process took to start and to read the model, off its clock."""

    seconds: float


Report = Callable[[Point | Loading], None]
"""The first `Point` starts the parent's wait for an overrun."""


@dataclass(frozen=True)
class Stops:
    """A run ends at a proof, after `seconds`, at a certified `gap`, or at a cost of `target`."""

    seconds: float
    gap: float = 0.0
    target: float | None = None

    @property
    def rival_gap(self) -> float:
        """For a proof, a rival has the same tolerance as we have."""
        return self.gap or OPTIMALITY_GAP


def _tuflp(method: str, network: Network, stops: Stops, report: Report) -> None:
    solve(generate_paper(seed=99), method)  # so that the compiled code is warm
    stop = threading.Event()

    def stop_at_gap(row: Progress) -> None:
        if row.bound > 0 and relative_gap(row.best, row.bound) <= stops.gap:
            stop.set()

    watch: dict[str, Any] = {"on_progress": stop_at_gap, "stop": stop} if stops.gap else {}
    report(Point(0))
    started = time.perf_counter()
    result = solve(network, method, time_limit=stops.seconds, target=stops.target, **watch)
    seconds = time.perf_counter() - started
    for row in result.history:
        if not math.isnan(row.best):
            report(Point(row.seconds, row.best, 0 if math.isnan(row.bound) else row.bound))
    report(Point(seconds, result.cost or math.inf, result.lower_bound or 0))


def _highs(formulation: str, network: Network, stops: Stops, report: Report) -> None:
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("time_limit", float(stops.seconds))
    highs.setOptionValue("mip_rel_gap", stops.rival_gap)
    if stops.target is not None:
        highs.setOptionValue("objective_target", stops.target)
    highs.passModel(*formulate(prepare(network), formulation).arrays(is_integer=True))

    def report_plan(event: Any) -> None:
        found = event.data_out
        report(Point(time.perf_counter() - started, found.mip_primal_bound, found.mip_dual_bound))

    highs.cbMipImprovingSolution.subscribe(report_plan)
    report(Point(0))
    started = time.perf_counter()
    highs.run()
    seconds = time.perf_counter() - started
    info = highs.getInfo()
    has_plan = info.primal_solution_status == highspy.kSolutionStatusFeasible
    cost = info.objective_function_value if has_plan else math.inf
    report(Point(seconds, cost, info.mip_dual_bound))


def _export(network: Network, folder: str) -> str:
    if len(network.dcs) * len(network.clients) > MOST_EXPORTED_LANES:
        raise InputError("too large to export")
    path = Path(folder, "model.lp")
    write_model(network, path)
    return str(path)


def _scip(network: Network, stops: Stops, report: Report) -> None:
    model = importlib.import_module("pyscipopt").Model()
    model.hideOutput()
    with tempfile.TemporaryDirectory() as folder:
        model.readProblem(_export(network, folder))
    model.setParams({"limits/time": stops.seconds, "limits/gap": stops.rival_gap})
    if stops.target is not None:
        model.setParam("limits/primal", stops.target)
    report(Point(0))
    model.optimize()
    # SCIP keeps its best plans, each with the time at which it was found.
    found = [Point(model.getSolTime(plan), model.getSolObjVal(plan)) for plan in model.getSols()]
    best = math.inf
    for point in sorted(found):
        if point.cost < best:
            best = point.cost
            report(point)
    report(Point(model.getSolvingTime(), best, model.getDualbound()))


def _glpsol(network: Network, stops: Stops, report: Report) -> None:
    options = ["--tmlim", str(math.ceil(stops.seconds)), "--mipgap", str(stops.rival_gap)]
    with tempfile.TemporaryDirectory() as folder:
        command = ["glpsol", "--lp", _export(network, folder), *options]
        launched = time.perf_counter()
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
            # Before the parent would end this process, which would leave glpsol running.
            watchdog = threading.Timer(stops.seconds + OVERRUN / 2, process.kill)
            try:
                for line in process.stdout:
                    if line.startswith(GLPSOL_BEGINS):
                        started = time.perf_counter()
                        watchdog.start()
                        report(Loading(started - launched))
                        _follow_glpsol(process.stdout, started, stops, report)
                        break
            finally:
                watchdog.cancel()
                process.kill()


def _follow_glpsol(lines: Iterable[str], started: float, stops: Stops, report: Report) -> None:
    """Time each line as it comes: glpsol's own figure has only tenths of a second.

    It has no option for a target either, so this returns at the first plan that meets it.
    """
    point = Point(0)
    report(point)
    for line in lines:
        if line.startswith("Time used"):
            break
        if step := GLPSOL_STEP.search(line):
            cost = float(step[1])
            bound = cost if step[2] == "tree is empty" else float(step[2])
            point = Point(time.perf_counter() - started, cost, bound)
            report(point)
            if stops.target is not None and cost <= stops.target:
                return
    report(point._replace(seconds=time.perf_counter() - started))


CONTENDERS: dict[str, Callable[[Network, Stops, Report], None]] = {
    "auto": partial(_tuflp, "auto"),
    "grasp": partial(_tuflp, "grasp"),
    "HiGHS strong": partial(_highs, "strong"),
    "HiGHS weak": partial(_highs, "weak"),
    "SCIP": _scip,
    "glpsol": _glpsol,
}


def installed_rivals() -> list[str]:
    rivals = ["HiGHS"]
    if importlib.util.find_spec("pyscipopt"):
        rivals.append("SCIP")
    if shutil.which("glpsol"):
        rivals.append("glpsol")
    return rivals
