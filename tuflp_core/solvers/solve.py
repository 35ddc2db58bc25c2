"""One `solve` for every method."""

import math
import threading
from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np

from tuflp_core.model import Network, Progress, Result, Solution
from tuflp_core.model.check import checked
from tuflp_core.model.result import Status
from tuflp_core.solvers.classic import Classic, refuse_other_rules
from tuflp_core.solvers.crew import Crew, Source
from tuflp_core.solvers.elite import near_best
from tuflp_core.solvers.evaluate import Evaluator
from tuflp_core.solvers.events import Recorder
from tuflp_core.solvers.feasibility import conflict, diagnose
from tuflp_core.solvers.grasp import Grasp
from tuflp_core.solvers.handover import Handover
from tuflp_core.solvers.highs import HighsFailed
from tuflp_core.solvers.instance import Instance
from tuflp_core.solvers.kernels.jit import compile_kernels
from tuflp_core.solvers.milp import milp_news
from tuflp_core.solvers.monitor import Monitor
from tuflp_core.solvers.options import Options
from tuflp_core.solvers.plan import idle_plan, to_solution
from tuflp_core.solvers.prepare import prepare
from tuflp_core.solvers.proof import Proof

NO_PLAN = {
    "time_limit": "No plan was found in time, though one may exist. Allow more time.",
    "request": "The solve was stopped before it found a plan.",
}
DEAD_ENDS = "Every iteration ran into missing lanes, but a plan exists. Use the method auto."


def solve(
    network: Network,
    method: str = "auto",
    *,
    alpha: float | None = None,
    iterations: int | None = None,
    stall: int | None = None,
    time_limit: float | None = None,
    target: float | None = None,
    seed: int = 0,
    threads: int | None = None,
    formulation: str = "strong",
    k_best: int | None = None,
    score: str = "total",
    draw: str = "weighted",
    start: Iterable[str] | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    stop: threading.Event | None = None,
) -> Result:
    """Find the cheapest plan that the method can, and check it against the network.

    Args:
        method: "auto" (search, bound and proof), "grasp", "classic" (as published) or "milp".
        alpha: from 0 (greedy) to 1 (random). `classic` defaults to 0.1; the others adapt it.
        iterations: the most GRASP iterations. With the same seed they give the same plan.
        stall: stop the search after this many iterations without a better plan.
        time_limit: seconds, set-up included and compilation not. `auto` defaults to 10.
        target: stop at the first plan that costs no more.
        threads: how many cores to use. All by default.
        formulation: "strong" or "weak", for `milp`.
        k_best: for `classic`, list this many candidates instead of those within α.
        score: for `classic`, transport of the "total" remaining demand or of one "unit".
        draw: for `classic`, "weighted" by 1 ÷ score, or "uniform".
        start: ids of the DCs to begin with, such as an earlier plan's, for `auto` and `grasp`.
        on_progress: called with each row of the trace, on this thread.
        stop: set it, from any thread, to end with the best plan so far.
    """
    options = Options(
        method=method,
        alpha=alpha,
        iterations=iterations,
        stall=stall,
        time_limit=time_limit,
        target=target,
        seed=seed,
        threads=threads,
        formulation=formulation,
        k_best=k_best,
        score=score,
        draw=draw,
    )
    return solve_with(network, options, start=start, on_progress=on_progress, stop=stop)


def solve_with(
    network: Network,
    options: Options,
    *,
    start: Iterable[str] | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    stop: threading.Event | None = None,
    recorder: Recorder | None = None,
) -> Result:
    """As `solve`. A `recorder` gets the search's events."""
    start_dcs = None if start is None else network.dc_positions(start)
    if options.method == "classic":
        refuse_other_rules(network)
    compile_kernels()
    cause = fault = ""
    with Monitor(options.with_defaults(), on_progress, stop, recorder) as monitor:
        instance = prepare(network, monitor.checkpoint)
        if not (cause := diagnose(network, instance, monitor.halt)):
            try:
                _run(instance, monitor, start_dcs)
            except HighsFailed as error:
                if monitor.best is None:
                    raise
                fault = f"{error} This is the best plan until then."
    if monitor.stopped_by == "infeasible":
        cause = conflict(network, instance, monitor.too_scattered)
    plans = near_best(monitor.best, monitor.shortlist) if monitor.best else []
    result = _result(monitor, [to_solution(plan, instance, network) for plan in plans], cause)
    return replace(result, stopped_by="fault", message=fault) if fault else result


def _run(instance: Instance, monitor: Monitor, start_dcs: list[int] | None) -> None:
    evaluator, method = Evaluator(instance, monitor.halt), monitor.options.method
    if not len(instance.orders):
        idle = idle_plan(instance)
        monitor.bound = idle.cost
        monitor.record(idle)
    elif method == "classic":
        Crew(instance, monitor, [Classic(evaluator, monitor)]).run()
    elif method == "milp":
        for plan, bound in milp_news(evaluator, monitor):
            monitor.record(plan, bound)
    else:
        start = None
        if start_dcs is not None:
            start = np.append(np.isin(instance.dcs, start_dcs), np.ones(len(instance.plants), bool))
        search = Grasp(evaluator, monitor, start)
        proof = Proof(evaluator, monitor, search.suggest) if method == "auto" else None
        handover = Handover(evaluator, monitor, proof, search.suggest)
        sources: list[Source | None] = [search, proof, handover]
        Crew(instance, monitor, [source for source in sources if source]).run()


def _result(monitor: Monitor, solutions: list[Solution], cause: str) -> Result:
    solution = checked(solutions[0]) if solutions else None
    status: Status = "optimal" if monitor.is_proven else "feasible"
    bound = None if math.isnan(monitor.bound) or cause else monitor.bound
    if solution is None:
        status = "infeasible" if cause else "unknown"
    elif bound is not None:
        bound = min(bound, solution.cost)
    return Result(
        status=status,
        solution=solution,
        lower_bound=bound,
        method=monitor.options.method,
        seed=monitor.options.seed,
        seconds=monitor.seconds,
        seconds_to_best=monitor.seconds_to_best,
        iterations=monitor.iterations,
        stopped_by="infeasible" if cause else monitor.stopped_by,
        message="" if solution else cause or NO_PLAN.get(monitor.stopped_by, DEAD_ENDS),
        runners_up=tuple(solutions[1:]),
        history=tuple(monitor.history),
    )
