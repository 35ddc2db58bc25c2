"""Every method on one network, side by side."""

import math
import threading
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass, replace

import pandas as pd

from tuflp_core import solvers
from tuflp_core.analysis.results.spend import spend_bound
from tuflp_core.model import InputError, Network, SolverError
from tuflp_core.model.check import ROUNDING
from tuflp_core.model.result import OPTIMALITY_GAP, gap_in_spend, relative_gap
from tuflp_core.solvers.options import DEFAULT_TIME_LIMIT, GRASP_STALL, Options

PLANNERS = {"Classic GRASP": "classic", "GRASP": "grasp", "Auto": "auto", "MILP": "milp"}
RELAXATIONS = {"Weak LP": "weak", "Strong LP": "strong"}
COMPARED_METHODS = (*PLANNERS, *RELAXATIONS)
LAST_DIGITS = 1e-15  # of a cost: two that are this close cannot be told apart
COLUMNS = [
    *("method", "kind", "cost", "gap", "gap_against", "seconds", "status", "note"),
    *("spend", "unmet", "spend_gap"),
]


@dataclass(frozen=True)
class Run:
    """`cost` is a plan's cost, or an LP's bound. A figure that is not known is NaN."""

    method: str
    status: str
    cost: float = math.nan
    lower_bound: float = math.nan
    seconds: float = math.nan
    note: str = ""
    spend: float | None = None  # the cost, unless it is given
    unmet: float = 0.0

    @property
    def money(self) -> float:
        return self.cost if self.spend is None else self.spend

    @property
    def kind(self) -> str:
        return "plan" if self.method in PLANNERS else "bound"


def compare_methods(
    network: Network,
    *,
    time_limit: float = DEFAULT_TIME_LIMIT,
    seed: int = 0,
    stop: threading.Event | None = None,
    on_row: Callable[[dict[str, object]], None] | None = None,
) -> pd.DataFrame:
    """Run each of `COMPARED_METHODS` for at most `time_limit` seconds, and give a row for each.

    `kind` is "plan" or "bound". `gap` is (higher − lower) ÷ higher, between the row's `cost` and
    the figure that `gap_against` names: the proven optimum; or, failing one, the best lower bound
    for a plan and the best plan for a bound. Besides a result's statuses there are "bound" (an LP
    that was solved), "refused" and "failed" (`note` says why), "stopped" (cut short by `stop`, with
    its best plan if it had one) and "skipped" (after that).

    `spend_gap` is the same difference as a share of the dearer plan's `spend`. A bound's `spend` is
    the least that a plan can spend while it leaves no more `unmet` than the best one does.

    `on_row` gets each row as its method ends, with the gap as far as it is known by then.
    """
    Options(time_limit=time_limit, seed=seed)  # a bad argument is an error, not six failed rows
    runs: list[Run] = []
    for method in COMPARED_METHODS:
        run = _run(network, method, time_limit, seed, stop)
        is_stopped = run.status in ("feasible", "unknown") and stop is not None and stop.is_set()
        runs.append(replace(run, status="stopped") if is_stopped else run)
        if on_row is not None:
            on_row(comparison_table(runs).to_dict("records")[-1])
    return comparison_table(runs)


def comparison_table(runs: Sequence[Run]) -> pd.DataFrame:
    rows = [asdict(run) | {"kind": run.kind} | _spend(run, runs) | _gap(run, runs) for run in runs]
    return pd.DataFrame(rows, columns=COLUMNS)


def _run(
    network: Network, method: str, time_limit: float, seed: int, stop: threading.Event | None
) -> Run:
    if stop is not None and stop.is_set():
        return Run(method, "skipped", note="Stopped before its turn.")
    try:
        if method in RELAXATIONS:
            lp = solvers.lp_bound(network, RELAXATIONS[method], time_limit=time_limit, stop=stop)
            status, bound = "bound" if lp.status == "optimal" else lp.status, _nan(lp.lower_bound)
            return Run(method, status, bound, bound, lp.seconds, lp.message)
        name = PLANNERS[method]
        # Given only a time limit, grasp would use all of it, and its time would say nothing.
        stall = GRASP_STALL if name == "grasp" else None
        result = solvers.solve(
            network, name, stall=stall, time_limit=time_limit, seed=seed, stop=stop
        )
    except InputError as error:  # a rule that this method cannot honour, or too large a network
        return Run(method, "refused", note=str(error))
    except SolverError as error:
        return Run(method, "failed", note=str(error))
    cost, bound = _nan(result.cost), _nan(result.lower_bound)
    run = Run(method, result.status, cost, bound, result.seconds, result.message)
    if (plan := result.solution) is None:
        return run
    return replace(run, spend=plan.spend, unmet=float(plan.unmet.sum()))


def _best_plan(runs: Sequence[Run]) -> Run:
    """One whose figures are NaN, if no method has a plan."""
    plans = [run for run in runs if run.kind == "plan" and math.isfinite(run.cost)]
    return min(plans, key=lambda run: (run.cost, run.money), default=Run("", "unknown"))


def _spend(run: Run, runs: Sequence[Run]) -> dict[str, float]:
    if math.isnan(run.cost) or _is_beaten_bound(run, runs):
        return {"spend": math.nan, "unmet": math.nan}
    if run.kind == "plan":
        return {"spend": run.money, "unmet": run.unmet}
    best = _best_plan(runs)
    return {"spend": spend_bound(run.cost, best.cost, best.money), "unmet": math.nan}


def _is_beaten_bound(run: Run, runs: Sequence[Run]) -> bool:
    """Rounding in a huge penalty can lift an LP above a plan. It then says nothing of spend."""
    best = _best_plan(runs)
    return run.kind == "bound" and run.cost - best.cost > OPTIMALITY_GAP * (best.money or best.cost)


def _gap(run: Run, runs: Sequence[Run]) -> dict[str, object]:
    best = _best_plan(runs)
    bounds = [other.lower_bound for other in runs if math.isfinite(other.lower_bound)]
    if any(other.status == "optimal" for other in runs):
        against, reference = "proven optimum", best.cost
    elif run.kind == "plan":
        against, reference = "best lower bound", max(bounds, default=math.nan)
    else:
        against, reference = "best plan found", best.cost
    if math.isnan(run.cost) or math.isnan(reference) or _is_beaten_bound(run, runs):
        return {"gap": math.nan, "spend_gap": math.nan, "gap_against": ""}
    higher, lower = (run, reference) if run.kind == "plan" else (best, run.cost)
    gap = relative_gap(higher.cost, lower)
    spend_gap = gap_in_spend(higher.cost, higher.money, lower)
    if gap <= LAST_DIGITS:
        spend_gap = 0.0
        if run.kind == "plan" and run.unmet and run.money > best.money:  # which spend still shows
            spend_gap = relative_gap(run.money, best.money)
    if spend_gap <= ROUNDING:
        gap = spend_gap = 0.0
    return {"gap": gap, "spend_gap": spend_gap, "gap_against": against}


def _nan(value: float | None) -> float:
    return math.nan if value is None else value
