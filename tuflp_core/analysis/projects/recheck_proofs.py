"""Stored results that were called optimal before proofs were held to spend.

Very large costs could mislead those proofs. A stored plan always stays; only the claim about it is
looked at again, and only where the network has such costs.
"""

import dataclasses
import math

import numpy as np

from tuflp_core.analysis.results.spend import plan_extra
from tuflp_core.model import Network, Result, Solution, SolverError
from tuflp_core.model.result import OPTIMALITY_GAP
from tuflp_core.solvers import solve

SECONDS = 2.0  # for each result in doubt
LARGE_COST = 1e4  # times that of a unit on the plan's cheapest route
UNCONFIRMED = (
    "This plan was saved as proven optimal, by a version that very large costs could mislead. "
    "Solve it again."
)


def rechecked(result: Result) -> Result:
    """The same plan, called optimal only if that stands. In doubt, it is solved again to see."""
    plan = result.solution
    if plan is None or result.lower_bound is None or not _is_in_doubt(result, plan):
        return result
    try:
        again = solve(plan.network, time_limit=SECONDS, start=plan.open_dcs)
    except SolverError:  # then nothing is known, and the stored bound goes too
        again = dataclasses.replace(result, solution=None, lower_bound=None)
    if again.status == "optimal" and again.solution and plan_extra(plan, again.solution).cost <= 0:
        return dataclasses.replace(result, lower_bound=min(again.lower_bound or 0, plan.cost))
    if result.status == "optimal":
        result = dataclasses.replace(result, stopped_by="finished", message=UNCONFIRMED)
    # The bounds in the trace are in as much doubt as the last one.
    history = tuple(row._replace(bound=math.nan) for row in result.history)
    return dataclasses.replace(
        result, status="feasible", lower_bound=again.lower_bound, history=history
    )


def _is_in_doubt(result: Result, plan: Solution) -> bool:
    if result.status == "optimal" and (result.spend_gap or 0) > OPTIMALITY_GAP:
        return True
    # The flows through DCs that share their capacity came from an LP, whose failures were misread.
    network = plan.network
    shares_capacity = network.demand is not None or network.routes is not None
    if not (shares_capacity and np.isfinite(network.dcs.capacity).any()):
        return False
    if len(plan.unit_cost) == 0:  # with no flow, there is no usual cost to go by
        return True
    cheapest_used = plan.unit_cost.min(where=plan.unit_cost > 0, initial=np.inf)
    return _dearest(network) > LARGE_COST * cheapest_used


def _dearest(network: Network) -> float:
    """The largest cost of a unit that the network lists, with the penalty on unmet demand."""
    tables = (network.inbound, network.outbound, network.direct, network.routes, network.plants)
    costs = [np.nanmax(table.unit_cost, initial=0) for table in tables if table]
    return float(max([network.settings.unmet_cost or 0.0, *costs]))
