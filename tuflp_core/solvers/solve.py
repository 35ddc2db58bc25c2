"""One `solve` for every method."""

import contextlib
import math
import threading
from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np

from tuflp_core.model import Network, Progress, Result, Solution
from tuflp_core.model.check import checked
from tuflp_core.model.result import OPTIMALITY_GAP, Status
from tuflp_core.solvers.engine_rules import milp_only_conflict, milp_only_rules, refuse_rules
from tuflp_core.solvers.flows.evaluate import Evaluator
from tuflp_core.solvers.kernels.jit import compile_kernels
from tuflp_core.solvers.milp.fallback import MilpFallback
from tuflp_core.solvers.milp.formulation import refuse_rules_without_rows
from tuflp_core.solvers.milp.highs import HighsFailed
from tuflp_core.solvers.milp.method import milp_news
from tuflp_core.solvers.options import Options
from tuflp_core.solvers.penalties import PenaltyLadder
from tuflp_core.solvers.problem.instance import Instance
from tuflp_core.solvers.problem.plan import Plan, at_penalty, idle_plan, to_solution
from tuflp_core.solvers.problem.prepare import highest_penalty, prepare_strict
from tuflp_core.solvers.proof.branch_and_bound import Proof
from tuflp_core.solvers.proof.feasibility import conflict, diagnose
from tuflp_core.solvers.runtime.events import Recorder
from tuflp_core.solvers.runtime.monitor import Halted, Monitor
from tuflp_core.solvers.runtime.workers import Source, Workers
from tuflp_core.solvers.search.classic import Classic
from tuflp_core.solvers.search.grasp import Grasp
from tuflp_core.solvers.search.local_search import descent

# Shares of the time for the search, the proof and HiGHS. Under side rules the tree is large, and
# its own sets find the best plan about as soon as the search does.
MOSTLY_PROOF = (1.0, 6.0, 1.0)

NO_PLAN = {
    "time_limit": "No plan was found in time, though one may exist. Allow more time.",
    "request": "The solve was stopped before it found a plan.",
}
DEAD_ENDS = "Every iteration ran into missing lanes, but a plan exists. Use the method auto."
TOO_FAR_APART = (
    "The network's numbers are too far apart for the precision of the arithmetic. "
    "Leave out a lane that is never to be used, rather than giving it a huge cost."
)
PENALTY_TOO_LARGE = (
    "The penalty on unmet demand is so large that the precision of the arithmetic cannot show "
    "the real costs beside it. Use a smaller one, such as 100 times the cost of delivering a unit."
)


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

    A network that has no plan is no error: the result's `status` is "infeasible", and its `message`
    says why. `Options` has each plain argument's range and default.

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

    Raises:
        InputError: for an argument out of range, an unknown DC in `start`, a rule that the method
            cannot honour, or a network that is too large.
        SolverError: if a solver breaks down before it has a plan, or its plan fails the check.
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
    """As `solve`, with its plain arguments in `options`. It gives and raises the same.

    `start`, `on_progress` and `stop` are those of `solve`. A `recorder` gets the search's events,
    step by step, for the classroom.
    """
    start_dcs = None if start is None else network.dc_positions(start)
    refuse_rules_without_rows(network)
    refuse_rules(network, options.method)
    compile_kernels()
    cause = ""  # why there is no plan
    fault = ""  # why HiGHS broke off
    with Monitor(options.with_defaults(), on_progress, stop, recorder) as monitor:
        instance = prepare_strict(network, monitor.checkpoint)
        cause = diagnose(network, instance, monitor.halt)
        if not cause:
            ladder = PenaltyLadder(instance, highest_penalty(network), monitor)
            try:
                for instance in ladder.rounds():
                    with contextlib.suppress(Halted):  # which is how most rounds end
                        _run_round(instance, monitor, start_dcs)
            except HighsFailed as error:
                if monitor.scoreboard.best is None:
                    raise
                fault = f"{error} This is the best plan until then."
    if monitor.stopped_by == "infeasible":
        cause = milp_only_conflict(network) or conflict(network, instance, monitor.too_scattered)
    plans = monitor.scoreboard.with_near_best(monitor.shortlist)
    result = _result(monitor, [to_solution(plan, instance, network) for plan in plans], cause)
    return replace(result, stopped_by="fault", message=fault) if fault else result


def _run_round(instance: Instance, monitor: Monitor, start_dcs: list[int] | None) -> None:
    """The method, at one penalty."""
    evaluator = Evaluator(instance, monitor.halt)
    method = monitor.options.method
    if milp_only_rules(instance.network):  # every other way below would drop them
        _run_milp(evaluator, monitor)
        return
    if not len(instance.orders):
        monitor.record_optimum(idle_plan(instance))
        return
    if (earlier := monitor.scoreboard.best) is not None:
        _carry_over(earlier, evaluator, monitor)
    if method == "classic":
        Workers(instance, monitor, [Classic(evaluator, monitor)]).run()
    elif method == "milp":
        _run_milp(evaluator, monitor)
    else:
        sources = _search_sources(evaluator, monitor, start_dcs)
        is_proof_hard = method == "auto" and instance.has_side_rules and not instance.single_source
        Workers(instance, monitor, sources, MOSTLY_PROOF if is_proof_hard else ()).run()


def _run_milp(evaluator: Evaluator, monitor: Monitor) -> None:
    for plan, bound in milp_news(evaluator, monitor, monitor.best):
        monitor.record(plan, bound)
    monitor.exhaust()


def _search_sources(
    evaluator: Evaluator, monitor: Monitor, start_dcs: list[int] | None
) -> list[Source]:
    """The search, for `auto` the proof too, and HiGHS for where those get stuck."""
    instance = evaluator.instance
    start = None
    if start_dcs is not None:
        every_plant = np.ones(len(instance.plants), bool)
        start = np.append(np.isin(instance.dcs, start_dcs), every_plant)
    search = Grasp(evaluator, monitor, start)
    if monitor.options.method == "grasp":
        return [search, MilpFallback(evaluator, monitor, None, search.suggest)]
    proof = Proof(evaluator, monitor, search.suggest)
    return [search, proof, MilpFallback(evaluator, monitor, proof, search.suggest)]


def _carry_over(earlier: Plan, evaluator: Evaluator, monitor: Monitor) -> None:
    """Begin a round from the best plan of those before it."""
    plan = at_penalty(earlier, evaluator.instance.unmet_cost or 0.0)
    # The proof starts from a plan's prices, and those belong to the penalty that it was made at.
    if (redone := evaluator.plan(earlier.is_open)) is not None:
        plan = replace(plan, prices=redone.prices)
    monitor.record(plan)
    if redone is not None and monitor.options.method != "milp":
        for improved in descent(evaluator, redone):
            monitor.record(improved)


def _result(monitor: Monitor, solutions: list[Solution], cause: str) -> Result:
    """`solutions` has the best first. `cause` is why there are none, if that is known."""
    scoreboard = monitor.scoreboard
    solution = checked(solutions[0]) if solutions else None
    has_bound = not (cause or math.isnan(monitor.bound))
    bound = scoreboard.bound if has_bound else None
    status: Status
    if solution is None:
        status = "infeasible" if cause else "unknown"
        message = cause or _why_no_plan(monitor)
    elif scoreboard.is_proven:
        status, message = "optimal", ""
        # A huge cost has too few digits to show its own gap, which the scoreboard kept apart.
        least = solution.cost - OPTIMALITY_GAP * (solution.spend or solution.cost)
        bound = max(scoreboard.bound, math.nextafter(least, math.inf))
    else:
        status = "feasible"
        message = _why_unproven(solution) if monitor.stopped_by == "precision" else ""
    if solution is not None and bound is not None:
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
        message=message,
        runners_up=tuple(solutions[1:]),
        history=tuple(monitor.history),
    )


def _why_no_plan(monitor: Monitor) -> str:
    if monitor.stopped_by in NO_PLAN:
        return NO_PLAN[monitor.stopped_by]
    if monitor.options.method == "classic":
        return DEAD_ENDS
    if monitor.stopped_by == "precision":
        return f"No plan was found, though one may exist. {TOO_FAR_APART}"
    return "No plan was found, though one may exist. Allow more iterations."


def _why_unproven(solution: Solution) -> str:
    if solution.penalty > solution.spend:
        return f"This plan could not be proven optimal. {PENALTY_TOO_LARGE}"
    return f"This plan could not be proven optimal. {TOO_FAR_APART}"
