"""The best flows through hubs by linear programming: for shared capacities, or a stalled kernel.

HiGHS's tolerances are absolute, so one run sees about ten digits of the costs, and a network may
have eighteen. Each further run looks closer, at what the last one's prices left undecided:
iterative refinement.
"""

import contextlib

import numpy as np

from tuflp_core.model.arrays import Floats
from tuflp_core.solvers.flows.flow_problem import Flow, FlowProblem, FlowUnknown
from tuflp_core.solvers.flows.flow_program import FlowProgram
from tuflp_core.solvers.flows.min_cost_flow import with_dc_prices
from tuflp_core.solvers.kernels.jit import Flag
from tuflp_core.solvers.problem.instance import SUM_ROUNDING, Instance

SCALED_COST = 1e4  # what the part of the cost that is still in doubt is scaled to
MOST_RUNS = 8
COARSER, VERY_COARSE = 1e4, 1e6
MOST_WORTH_TO_COST = 1e4  # prices that value the capacities above this are needlessly large
ACCURACY = 1e-8  # of the money spent


def flow_lp(
    instance: Instance, hubs: FlowProblem, prices: Floats, cutoff: float, halt: Flag
) -> Flow | None:
    """Searched from `prices`. None if there is none, or once it is sure to cost over `cutoff`.

    It gives the cheapest flow of its runs, with the prices that bound it best. Raises `FlowUnknown`
    if no run succeeds.
    """
    if instance.limits_dcs:
        with contextlib.suppress(FlowUnknown):
            if (closer := with_dc_prices(instance, hubs, prices, cutoff, halt)) is None:
                return None
            prices = closer
    if (dual := hubs.dual(instance, prices)[0]) == np.inf:
        return None
    doubt, leeway, has_restarted = abs(dual) or 1.0, 0.0, False
    best, least, floor = None, np.inf, -np.inf
    for _ in range(MOST_RUNS):
        try:
            program = FlowProgram(instance, hubs, prices, SCALED_COST / doubt, leeway)
            if (flow := program.solve(cutoff, halt)) is None:
                return None
        except FlowUnknown:
            # Most likely the dearest costs were scaled out of reach. If a far smaller scale fails
            # too, a capacity may be exactly enough, and short only by rounding.
            if doubt > VERY_COARSE * abs(dual):
                leeway = instance.dust / 2
            doubt *= COARSER
            continue
        cost, money = _costs(instance, hubs, flow)
        if (bound := hubs.floor(instance, flow.prices)) > floor:
            floor, best_prices = bound, flow.prices
        if cost < least:
            best, least, spent = flow, cost, money
        if least - floor <= ACCURACY * spent + 4 * SUM_ROUNDING * least:
            break
        prices, doubt = flow.prices, cost - bound
        if doubt <= 8 * SUM_ROUNDING * (worth := instance.worth(prices).sum()):
            # The prices are too large to tell more. Only needlessly large ones are worth redoing.
            if has_restarted or worth <= MOST_WORTH_TO_COST * least:
                break
            prices, doubt, has_restarted = np.zeros(len(prices)), least, True
    if best is None:
        raise FlowUnknown
    return best._replace(prices=best_prices)


def _costs(instance: Instance, hubs: FlowProblem, flow: Flow) -> tuple[float, float]:
    """The flow's cost, and that without the penalty."""
    hub, order = flow.places
    feeding = float(flow.fed[flow.fed > 0] @ hubs.feed[flow.fed > 0])
    unit_cost = hubs.cost[hubs.rows[hub], order]
    costs = flow.sizes * unit_cost
    is_delivered = unit_cost < (np.inf if instance.unmet_cost is None else instance.unmet_cost)
    return feeding + float(costs.sum()), feeding + float(costs[is_delivered].sum())
