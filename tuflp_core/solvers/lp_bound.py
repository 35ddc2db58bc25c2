"""The exact optimum of the weak or strong LP relaxation."""

import math
import threading
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from tuflp_core.model import Network
from tuflp_core.model.arrays import Floats
from tuflp_core.solvers.flows.evaluate import Evaluator
from tuflp_core.solvers.kernels.jit import compile_kernels
from tuflp_core.solvers.milp.highs import TRUSTED_SHARE, run_highs
from tuflp_core.solvers.milp.method import ACCURACY, reference_cost
from tuflp_core.solvers.options import Options
from tuflp_core.solvers.penalties import PenaltyLadder
from tuflp_core.solvers.problem.instance import Instance
from tuflp_core.solvers.problem.plan import idle_plan
from tuflp_core.solvers.problem.prepare import prepare_strict
from tuflp_core.solvers.proof.feasibility import conflict, diagnose
from tuflp_core.solvers.runtime.monitor import Monitor

MOST_RESCALINGS = 6


@dataclass(frozen=True, kw_only=True)
class Bound:
    """No plan costs less than `lower_bound`. Where that is None, `message` says why.

    `open_shares` has, by id, how far open the LP has each DC that it uses.
    """

    status: Literal["optimal", "infeasible", "unknown"]
    lower_bound: float | None
    formulation: str
    seconds: float
    message: str = ""
    open_shares: Mapping[str, float] = field(default_factory=dict)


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
    value, cause, shares = None, "", {}
    with Monitor(options, stop=stop) as monitor:
        instance = prepare_strict(network, monitor.checkpoint)
        if not (cause := diagnose(network, instance, monitor.halt)):
            value, openness = _at_any_penalty(instance, network.settings.unmet_cost, monitor)
            pairs = zip(instance.dcs[: instance.real_dcs], openness.tolist(), strict=False)
            shares = {network.dcs.ids[dc]: min(share, 1.0) for dc, share in pairs if share > 1e-9}
    if value == math.inf:
        value, cause = None, conflict(network, instance)
    return Bound(
        status="infeasible" if cause else "unknown" if value is None else "optimal",
        lower_bound=value,
        formulation=formulation,
        seconds=monitor.seconds,
        message=cause or ("The LP was stopped before its end." if value is None else ""),
        open_shares=shares,
    )


def _at_any_penalty(
    strict: Instance, unmet_cost: float | None, monitor: Monitor
) -> tuple[float, Floats]:
    """Under a huge penalty HiGHS's error outweighs the money, and could lift the bound too high.

    So that LP counts only less its possible error, beside one at a moderate penalty.
    """
    instance = next(PenaltyLadder(strict, unmet_cost, monitor).rounds())
    value, openness = _relaxation(instance, monitor)
    if unmet_cost is None or instance.unmet_cost is None or instance.unmet_cost == unmet_cost:
        return value, openness
    value += (unmet_cost - instance.unmet_cost) * monitor.scoreboard.least_unmet
    direct, direct_openness = _relaxation(instance.repriced_unmet(unmet_cost), monitor)
    if direct * (1 - ACCURACY) > value:
        return direct * (1 - ACCURACY), direct_openness
    return value, openness


def _relaxation(instance: Instance, monitor: Monitor) -> tuple[float, Floats]:
    if not len(instance.orders):
        idle = idle_plan(instance)
        return idle.cost, idle.is_open.astype(float)
    reference = reference_cost(Evaluator(instance, monitor.halt))
    for _ in range(MOST_RESCALINGS):
        news = dict(run_highs(instance, monitor, False, reference))
        value = news.get("optimal", math.inf)
        if value >= TRUSTED_SHARE * reference:
            break
        reference = max(value, 1e-9 * reference)
    return max(0.0, value), news.get("solution", np.zeros(0))
