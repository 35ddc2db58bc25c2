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
    "method",
    "kind",
    "cost",
    "gap",
    "gap_against",
    "seconds",
    "status",
    "note",
    "spend",
    "unmet",
    "spend_gap",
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
    def known_spend(self) -> float:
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
    """Run every method on the network, each for at most `time_limit` seconds, with a row for each.

    - `method`: "Classic GRASP", "GRASP", "Auto" and "MILP", whose `kind` is "plan"; then "Weak LP"
      and "Strong LP", whose `kind` is "bound".
    - `cost`: that of the plan, or the bound. `seconds` is the time that it took.
    - `gap`: (higher − lower) ÷ higher, between `cost` and the figure that `gap_against` names: the
      proven optimum; or, failing one, the best lower bound for a plan and the best plan for a
      bound.
    - `status`: a result's, or "bound" (an LP that was solved), "refused" and "failed" (`note` says
      why), "stopped" (cut short by `stop`, with its best plan if it had one) and "skipped" (after
      that).
    - `spend`, `unmet`: the plan's. A bound's `spend` is the least that a plan can spend while it
      leaves no more unmet than the best one does.
    - `spend_gap`: the difference of `gap`, as a share of the dearer plan's `spend`.

    Set `stop` to end early. `on_row` gets each row as its method ends, with the gap as far as it is
    known by then. Raises `InputError` for a wrong `time_limit` or `seed`.
    """
    Options(time_limit=time_limit, seed=seed)  # a bad argument is an error, not six failed rows
    runs: list[Run] = []
    for method in COMPARED_METHODS:
        run = _run(network, method, time_limit, seed, stop)
        if run.status in ("feasible", "unknown") and stop is not None and stop.is_set():
            run = replace(run, status="stopped")
        runs.append(run)
        if on_row is not None:
            on_row(comparison_table(runs).to_dict("records")[-1])
    return comparison_table(runs)


def comparison_table(runs: Sequence[Run]) -> pd.DataFrame:
    """The table of `compare_methods`, in which each run is measured against the others."""
    best = _best_plan(runs)
    rows = [
        {**asdict(run), "kind": run.kind, **_spend(run, best), **_gaps(run, best, runs)}
        for run in runs
    ]
    return pd.DataFrame(rows, columns=COLUMNS)


def _run(
    network: Network, method: str, time_limit: float, seed: int, stop: threading.Event | None
) -> Run:
    if stop is not None and stop.is_set():
        return Run(method, "skipped", note="Stopped before its turn.")
    try:
        if method in RELAXATIONS:
            return _run_relaxation(network, method, time_limit, stop)
        return _run_planner(network, method, time_limit, seed, stop)
    except InputError as error:  # a rule that this method cannot honour, or too large a network
        return Run(method, "refused", note=str(error))
    except SolverError as error:
        return Run(method, "failed", note=str(error))


def _run_relaxation(
    network: Network, method: str, time_limit: float, stop: threading.Event | None
) -> Run:
    lp = solvers.lp_bound(network, RELAXATIONS[method], time_limit=time_limit, stop=stop)
    status = "bound" if lp.status == "optimal" else lp.status
    bound = _or_nan(lp.lower_bound)
    return Run(method, status, cost=bound, lower_bound=bound, seconds=lp.seconds, note=lp.message)


def _run_planner(
    network: Network, method: str, time_limit: float, seed: int, stop: threading.Event | None
) -> Run:
    name = PLANNERS[method]
    # Given only a time limit, grasp would use all of it, and its time would say nothing.
    stall = GRASP_STALL if name == "grasp" else None
    result = solvers.solve(network, name, stall=stall, time_limit=time_limit, seed=seed, stop=stop)
    return Run(
        method,
        result.status,
        cost=_or_nan(result.cost),
        lower_bound=_or_nan(result.lower_bound),
        seconds=result.seconds,
        note=result.message,
        spend=result.spend,
        unmet=0.0 if result.solution is None else float(result.solution.unmet.sum()),
    )


def _best_plan(runs: Sequence[Run]) -> Run:
    """One whose figures are NaN, if no method has a plan."""
    plans = [run for run in runs if run.kind == "plan" and math.isfinite(run.cost)]
    return min(plans, key=lambda run: (run.cost, run.known_spend), default=Run("", "unknown"))


def _spend(run: Run, best: Run) -> dict[str, float]:
    if math.isnan(run.cost) or _is_beaten_bound(run, best):
        return {"spend": math.nan, "unmet": math.nan}
    if run.kind == "plan":
        return {"spend": run.known_spend, "unmet": run.unmet}
    return {"spend": spend_bound(run.cost, best.cost, best.known_spend), "unmet": math.nan}


def _is_beaten_bound(run: Run, best: Run) -> bool:
    """Rounding in a huge penalty can lift an LP above a plan. It then says nothing of spend."""
    tolerance = OPTIMALITY_GAP * (best.known_spend or best.cost)
    return run.kind == "bound" and run.cost - best.cost > tolerance


def _reference(run: Run, best: Run, runs: Sequence[Run]) -> tuple[str, float]:
    """The name and the cost of what the run is measured against."""
    if any(other.status == "optimal" for other in runs):
        return "proven optimum", best.cost
    if run.kind == "bound":
        return "best plan found", best.cost
    bounds = [other.lower_bound for other in runs if math.isfinite(other.lower_bound)]
    return "best lower bound", max(bounds, default=math.nan)


def _gaps(run: Run, best: Run, runs: Sequence[Run]) -> dict[str, object]:
    against, reference = _reference(run, best, runs)
    if math.isnan(run.cost) or math.isnan(reference) or _is_beaten_bound(run, best):
        return {"gap": math.nan, "spend_gap": math.nan, "gap_against": ""}
    if run.kind == "plan":
        dearer, lower_cost = run, reference
    else:
        dearer, lower_cost = best, run.cost
    gap = relative_gap(dearer.cost, lower_cost)
    if gap > LAST_DIGITS:
        spend_gap = gap_in_spend(dearer.cost, dearer.known_spend, lower_cost)
    elif run.kind == "plan" and run.unmet and run.known_spend > best.known_spend:
        # A huge penalty has rounded the difference out of the costs, but spend still shows it.
        spend_gap = relative_gap(run.known_spend, best.known_spend)
    else:
        spend_gap = 0.0
    if spend_gap <= ROUNDING:
        gap = spend_gap = 0.0
    return {"gap": gap, "spend_gap": spend_gap, "gap_against": against}


def _or_nan(value: float | None) -> float:
    return math.nan if value is None else value
