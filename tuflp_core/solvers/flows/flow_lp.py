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
COARSER = 1e4  # what a failed run divides the scale by
VERY_COARSE = 1e6  # a scale this many times below the first is not why a run fails
MOST_WORTH_TO_COST = 1e4  # prices that value the capacities above this are needlessly large
ACCURACY = 1e-8  # of the money spent: a hundredth of the gap that counts as optimal

# A floor has had SUM_ROUNDING of its terms taken off, so gaps of a few times that cannot be closed.
COST_ROUNDING = 4 * SUM_ROUNDING  # of the flow's cost
WORTH_ROUNDING = 8 * SUM_ROUNDING  # of the capacities' worth, which is in those terms twice


def flow_lp(
    instance: Instance, problem: FlowProblem, prices: Floats, cutoff: float, halt: Flag
) -> Flow | None:
    """Searched from `prices`. None if there is none, or once it is sure to cost over `cutoff`.

    It gives the cheapest flow of its runs, with the prices that bound it best. Raises `FlowUnknown`
    if no run succeeds.
    """
    if instance.limits_dcs:
        with contextlib.suppress(FlowUnknown):
            closer = with_dc_prices(instance, problem, prices, cutoff, halt)
            if closer is None:
                return None
            prices = closer
    first_bound = problem.dual(instance, prices).bound
    if first_bound == np.inf:
        return None

    doubt = abs(first_bound) or 1.0  # how much of the cost the next run has to decide
    leeway = 0.0
    has_restarted = False
    best, least_cost, floor = None, np.inf, -np.inf
    for _ in range(MOST_RUNS):
        try:
            program = FlowProgram(instance, problem, prices, SCALED_COST / doubt, leeway)
            flow = program.solve(cutoff, halt)
        except FlowUnknown:
            # Most likely the dearest costs were scaled out of reach. If a far smaller scale fails
            # too, a capacity may be exactly enough, and short only by rounding.
            if doubt > VERY_COARSE * abs(first_bound):
                leeway = instance.dust / 2
            doubt *= COARSER
            continue
        if flow is None:
            return None

        cost, spend = _cost_and_spend(instance, problem, flow)
        bound = problem.floor(instance, flow.prices)
        if bound > floor:
            floor, best_prices = bound, flow.prices
        if cost < least_cost:
            best, least_cost, best_spend = flow, cost, spend
        if least_cost - floor <= ACCURACY * best_spend + COST_ROUNDING * least_cost:
            break

        prices = flow.prices
        doubt = cost - bound
        worth = np.abs(instance.worth(prices)).sum()
        if doubt <= WORTH_ROUNDING * worth:
            # The prices are too large to tell more. Only needlessly large ones are worth redoing.
            if has_restarted or worth <= MOST_WORTH_TO_COST * least_cost:
                break
            prices = instance.zero_prices()
            doubt = least_cost
            has_restarted = True
    if best is None:
        raise FlowUnknown
    return best._replace(prices=best_prices)


def _cost_and_spend(instance: Instance, problem: FlowProblem, flow: Flow) -> tuple[float, float]:
    """The flow's cost, and that without the penalty on unmet demand."""
    is_fed = flow.fed > 0
    feeding = float(flow.fed[is_fed] @ problem.feed[is_fed])
    unit_cost = problem.cost[problem.rows[flow.hub], flow.order]
    costs = flow.quantity * unit_cost
    penalty = np.inf if instance.unmet_cost is None else instance.outbound[-1, 0, flow.order]
    is_delivered = unit_cost < penalty
    return feeding + float(costs.sum()), feeding + float(costs[is_delivered].sum())
