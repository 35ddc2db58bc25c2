"""Each solver on one network, in a fresh process that is ended if it overruns.

A rival's clock starts once its model is built and loaded. Ours covers the whole `solve` call.
"""

import importlib.util
import math
import multiprocessing
import re
import resource
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

import highspy

from benchmarks.suites import Item, Suite
from tuflp_core import InputError, Network, Progress, generate_paper, solve, write_model
from tuflp_core.model.result import OPTIMALITY_GAP, relative_gap
from tuflp_core.solvers.milp.formulation import formulate
from tuflp_core.solvers.problem.prepare import prepare

OVERRUN = 2.0  # seconds past its limit after which a solver is ended
MOST_EXPORTED_LANES = 600_000
ROUNDED = 1e-7  # published values have few decimals

Report = Callable[[float, float, float], None]
"""Takes seconds, the best cost and the bound. The first call starts the parent's clock."""


@dataclass
class Run:
    points: list[tuple[float, float, float]] = field(default_factory=list)
    megabytes: float = math.nan
    note: str = ""


def _tuflp(
    method: str, network: Network, limit: float, gap: float, target: Any, say: Report
) -> None:
    solve(generate_paper(seed=99), method)  # so that the compiled code is warm
    stop = threading.Event()

    def stop_at_gap(row: Progress) -> None:
        if row.bound > 0 and relative_gap(row.best, row.bound) <= gap:
            stop.set()

    say(0, math.inf, 0)
    watch: dict[str, Any] = {"on_progress": stop_at_gap, "stop": stop} if gap else {}
    started = time.perf_counter()
    result = solve(network, method, time_limit=limit, target=target, **watch)
    seconds = time.perf_counter() - started
    for row in result.history:
        if row.best >= 0:
            say(row.seconds, row.best, row.bound if row.bound > 0 else 0)
    say(seconds, result.cost or math.inf, result.lower_bound or 0)


def _highs(form: str, network: Network, limit: float, gap: float, target: Any, say: Report) -> None:
    highs = highspy.Highs()
    options = {
        "output_flag": False,
        "time_limit": float(limit),
        "mip_rel_gap": gap or OPTIMALITY_GAP,
    }
    for name, value in (options | ({"objective_target": target} if target else {})).items():
        highs.setOptionValue(name, value)
    highs.passModel(*formulate(prepare(network), form).arrays(is_integer=True))

    def say_incumbent(event: Any) -> None:
        found = event.data_out
        say(time.perf_counter() - started, found.mip_primal_bound, found.mip_dual_bound)

    highs.cbMipImprovingSolution.subscribe(say_incumbent)
    say(0, math.inf, 0)
    started = time.perf_counter()
    highs.run()
    info = highs.getInfo()
    cost = info.objective_function_value if info.primal_solution_status == 2 else math.inf
    say(time.perf_counter() - started, cost, info.mip_dual_bound)


def _export(network: Network, folder: str) -> str:
    if len(network.dcs) * len(network.clients) > MOST_EXPORTED_LANES:
        raise InputError("too large to export")
    write_model(network, Path(folder, "model.lp"))
    return str(Path(folder, "model.lp"))


def _scip(network: Network, limit: float, gap: float, target: Any, say: Report) -> None:
    model = importlib.import_module("pyscipopt").Model()
    model.hideOutput()
    with tempfile.TemporaryDirectory() as folder:
        model.readProblem(_export(network, folder))
    model.setParams({"limits/time": limit, "limits/gap": gap or OPTIMALITY_GAP})
    if target:
        model.setParam("limits/primal", target)
    say(0, math.inf, 0)
    model.optimize()
    cost = model.getObjVal() if model.getNSols() else math.inf
    say(model.getSolvingTime(), cost, model.getDualbound())


def _glpsol(network: Network, limit: float, gap: float, target: Any, say: Report) -> None:
    options = ["--tmlim", str(math.ceil(limit)), "--mipgap", str(gap or OPTIMALITY_GAP)]
    with tempfile.TemporaryDirectory() as folder:
        command = ["glpsol", "--lp", _export(network, folder), *options]
        say(0, math.inf, 0)
        try:
            log = subprocess.run(command, capture_output=True, timeout=limit + OVERRUN / 2).stdout
        except subprocess.TimeoutExpired as expired:
            log = expired.stdout or b""
    used = re.search(rb"Time used: +([\d.]+)", log)
    steps = re.findall(rb"(?:mip =|>>>>>) +([\d.e+]+) >= +([\d.e+]+|tree is empty)", log)
    if steps:
        cost, bound = steps[-1]
        proven = cost if bound == b"tree is empty" else bound
        say(max(0.05, float(used[1])) if used else limit, float(cost), float(proven))


CONTENDERS: dict[str, Callable[..., None]] = {
    "auto": partial(_tuflp, "auto"),
    "grasp": partial(_tuflp, "grasp"),
    "HiGHS strong": partial(_highs, "strong"),
    "HiGHS weak": partial(_highs, "weak"),
    "SCIP": _scip,
    "glpsol": _glpsol,
}


def installed_rivals() -> list[str]:
    others = {"SCIP": importlib.util.find_spec("pyscipopt"), "glpsol": shutil.which("glpsol")}
    return ["HiGHS", *(name for name, found in others.items() if found)]


def _child(name: str, item: Item, settings: tuple[Any, ...], parent: Connection) -> None:
    try:
        CONTENDERS[name](item.network(), *settings, lambda *point: parent.send(point))
    except InputError:
        parent.send("too large")
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    parent.send(peak / (1e6 if sys.platform == "darwin" else 1e3))


def run(name: str, suite: Suite, item: Item, limit: float, target: float | None = None) -> Run:
    if suite.excess is not None:
        target = item.published
    settings = limit, suite.gap, target and target * (1 + ROUNDED)
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload([__name__])
    ours, theirs = context.Pipe(duplex=False)
    child = context.Process(target=_child, args=(name, item, settings, theirs))
    child.start()
    theirs.close()
    outcome, deadline = Run(), None
    try:
        while ours.poll(deadline and max(0, deadline - time.monotonic())):
            match ours.recv():
                case (seconds, cost, bound):
                    outcome.points.append((seconds, cost, max(0, bound)))
                    deadline = deadline or time.monotonic() + limit + OVERRUN
                case str(note):
                    outcome.note = note
                case megabytes:
                    outcome.megabytes = megabytes
                    return outcome
        outcome.note = "overran"
    except EOFError:
        outcome.note = "crashed"
    finally:
        child.kill()
    outcome.points += [(limit, *point[1:]) for point in outcome.points[-1:]]
    return outcome
