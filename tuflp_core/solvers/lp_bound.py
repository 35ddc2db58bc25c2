"""The exact optimum of the weak or strong LP relaxation."""

import math
import threading
from dataclasses import dataclass
from typing import Literal

from tuflp_core.model import Network
from tuflp_core.solvers.evaluate import Evaluator
from tuflp_core.solvers.feasibility import conflict, diagnose
from tuflp_core.solvers.highs import TRUSTED_SHARE, run_highs
from tuflp_core.solvers.kernels.jit import compile_kernels
from tuflp_core.solvers.milp import reference_cost
from tuflp_core.solvers.monitor import Monitor
from tuflp_core.solvers.options import Options
from tuflp_core.solvers.plan import idle_plan
from tuflp_core.solvers.prepare import prepare

MOST_RESCALINGS = 6


@dataclass(frozen=True, kw_only=True)
class Bound:
    """No plan costs less than `lower_bound`. Where that is None, `message` says why."""

    status: Literal["optimal", "infeasible", "unknown"]
    lower_bound: float | None
    formulation: str
    seconds: float
    message: str = ""


def lp_bound(
    network: Network,
    formulation: str = "strong",
    *,
    time_limit: float | None = None,
    stop: threading.Event | None = None,
) -> Bound:
    """Solve the model with DCs that may be partly open. Setting `stop` abandons it."""
    options = Options(method="milp", formulation=formulation, time_limit=time_limit)
    compile_kernels()
    value, cause = None, ""
    with Monitor(options, stop=stop) as monitor:
        instance = prepare(network, monitor.checkpoint)
        if not (cause := diagnose(network, instance, monitor.halt)):
            value = _relaxation(Evaluator(instance, monitor.halt), monitor)
    if value == math.inf:
        value, cause = None, conflict(network, instance)
    return Bound(
        status="infeasible" if cause else "unknown" if value is None else "optimal",
        lower_bound=value,
        formulation=formulation,
        seconds=monitor.seconds,
        message=cause or ("The LP was stopped before its end." if value is None else ""),
    )


def _relaxation(evaluator: Evaluator, monitor: Monitor) -> float:
    instance = evaluator.instance
    if not len(instance.orders):
        return idle_plan(instance).cost
    reference = reference_cost(evaluator)
    for _ in range(MOST_RESCALINGS):
        *_, (_, value) = run_highs(instance, monitor, False, reference)
        if value >= TRUSTED_SHARE * reference:
            break
        reference = max(value, 1e-9 * reference)
    return max(0.0, value)
