"""The exact optimum of the weak or strong LP relaxation."""

import math
import threading
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from tuflp_core.model import Network
from tuflp_core.model.arrays import Floats
from tuflp_core.solvers.engine_rules import milp_only_conflict, milp_only_rules
from tuflp_core.solvers.flows.evaluate import Evaluator
from tuflp_core.solvers.kernels.jit import compile_kernels
from tuflp_core.solvers.milp.highs import TRUSTED_SHARE, run_highs
from tuflp_core.solvers.milp.method import ACCURACY, reference_cost
from tuflp_core.solvers.options import Options
from tuflp_core.solvers.penalties import PenaltyLadder, has_ladder
from tuflp_core.solvers.problem.instance import Instance
from tuflp_core.solvers.problem.plan import idle_plan
from tuflp_core.solvers.problem.prepare import highest_penalty, prepare_strict
from tuflp_core.solvers.proof.feasibility import conflict, diagnose
from tuflp_core.solvers.runtime.monitor import Monitor

MOST_RESCALINGS = 6
LARGEST_RESCALING = 1e-9  # in one step, since an optimum that HiGHS rounds to 0 gives no scale
LEAST_SHARE = 1e-9  # a DC that is less open than this is closed, but for rounding

BoundStatus = Literal["optimal", "infeasible", "unknown"]


@dataclass(frozen=True, kw_only=True)
class Bound:
    """What `lp_bound` gives: no plan costs less than `lower_bound`, in the network's money.

    `status` is "optimal" if the LP was solved, "infeasible" if it shows that there is no plan, and
    "unknown" if it was stopped. In the last two cases `lower_bound` is None, and `message` says
    why. `formulation` is the one asked for, and `seconds` the time taken, without compilation.
    `open_shares` has, by id, how far open the LP has each DC that it uses, from 0 to 1.
    """

    status: BoundStatus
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
    """A lower bound on the cost of any plan: the optimum if DCs and plants may be partly open.

    Args:
        formulation: "strong" or "weak". The strong one's bound is at least as high.
        time_limit: seconds, or None for no limit.
        stop: set it, from any thread, to abandon the LP.

    Raises:
        InputError: for an argument out of range, or a model that is too large.
        SolverError: if HiGHS gives no answer.
    """
    options = Options(method="milp", formulation=formulation, time_limit=time_limit)
    compile_kernels()
    value: float | None = None  # it stays None if the monitor cuts the block short
    cause = ""
    shares: dict[str, float] = {}
    with Monitor(options, stop=stop) as monitor:
        instance = prepare_strict(network, monitor.checkpoint)
        cause = diagnose(network, instance, monitor.halt)
        if not cause:
            value, openness = _at_any_penalty(instance, highest_penalty(network), monitor)
            shares = _shares_by_id(instance, openness)
    if value == math.inf:
        value = None
        cause = milp_only_conflict(network) or conflict(network, instance)
    status: BoundStatus
    if cause:
        status, message = "infeasible", cause
    elif value is None:
        status, message = "unknown", "The LP was stopped before its end."
    else:
        status, message = "optimal", ""
    return Bound(
        status=status,
        lower_bound=value,
        formulation=formulation,
        seconds=monitor.seconds,
        message=message,
        open_shares=shares,
    )


def _shares_by_id(instance: Instance, openness: Floats) -> dict[str, float]:
    """`openness` is by site, with the real DCs first. It is empty if the LP is infeasible."""
    shares: dict[str, float] = {}
    for dc, share in zip(instance.dcs[: instance.real_dcs], openness.tolist(), strict=False):
        if share > LEAST_SHARE:  # a DC's sizes add up
            dc_id = instance.network.dcs.ids[dc]
            shares[dc_id] = min(shares.get(dc_id, 0.0) + share, 1.0)
    return shares


def _at_any_penalty(
    strict: Instance, unmet_cost: float | None, monitor: Monitor
) -> tuple[float, Floats]:
    """Under a huge penalty HiGHS's error outweighs the money, and could lift the bound too high.

    So that LP counts only less its possible error, beside one at a moderate penalty.
    """
    instance = next(PenaltyLadder(strict, unmet_cost, monitor).rounds())
    value, openness = _relaxation(instance, monitor)
    if unmet_cost is None or instance.unmet_cost is None:
        return value, openness
    if len(strict.orders) and not has_ladder(strict):  # so this penalty may be the huge one
        return value * (1 - ACCURACY), openness
    if instance.unmet_cost == unmet_cost:
        return value, openness
    # No plan leaves less unmet, and each such unit costs this much more at the true penalty.
    value += (unmet_cost - instance.unmet_cost) * monitor.scoreboard.least_unmet
    true_value, true_openness = _relaxation(instance.repriced_unmet(unmet_cost), monitor)
    if true_value * (1 - ACCURACY) > value:
        return true_value * (1 - ACCURACY), true_openness
    return value, openness


def _relaxation(instance: Instance, monitor: Monitor) -> tuple[float, Floats]:
    """The LP's optimum, which is infinite if there is none, and how far open it has each site."""
    if not len(instance.orders) and not milp_only_rules(instance.network):
        idle = idle_plan(instance)
        return idle.cost, idle.is_open.astype(float)
    reference = reference_cost(Evaluator(instance, monitor.halt))
    for _ in range(MOST_RESCALINGS):
        news = dict(run_highs(instance, monitor, is_integer=False, reference_cost=reference))
        value = news.get("optimal", math.inf)
        if value >= TRUSTED_SHARE * reference:
            break
        reference = max(value, LARGEST_RESCALING * reference)
    return max(0.0, value), news.get("solution", np.zeros(0))
