"""The exact cost of an open set."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from tuflp_core.model.arrays import Bools, Floats, Ints
from tuflp_core.solvers.flows.flow_lp import ACCURACY, flow_lp
from tuflp_core.solvers.flows.flow_problem import (
    Flow,
    FlowProblem,
    FlowSolver,
    FlowUnknown,
    flow_problem_of,
)
from tuflp_core.solvers.flows.min_cost_flow import is_network_flow, min_cost_flow
from tuflp_core.solvers.flows.service import ServiceFlows
from tuflp_core.solvers.kernels.jit import Flag
from tuflp_core.solvers.kernels.transport import pair_flows
from tuflp_core.solvers.problem.instance import SUM_ROUNDING, UNMET, Instance
from tuflp_core.solvers.problem.plan import Plan, is_better, weighed_unmet
from tuflp_core.solvers.runtime.monitor import Halted

# Warm prices this far above the final cost have lost digits that the cost needs.
MOST_PRICE_TO_COST = 1e4
SHORTFALL_PENALTY = 1e3  # times the dearest way to deliver a unit


@dataclass(frozen=True)
class Evaluator:
    """Makes plans of open sets. A site left without flow is closed, unless a rule keeps it open."""

    instance: Instance
    halt: Flag

    @cached_property
    def lenient(self) -> "Evaluator":
        """With unmet demand allowed at a great cost, so that only minimums leave a set no plan.

        What is unmet counts as near here, so it also makes up for any lack of service.
        """
        instance = replace(self.instance, unmet_weights=None)
        dearest = _dearest_lane(instance.inbound) + _dearest_lane(instance.outbound)
        dearest += np.abs(instance.fixed_cost).max() / instance.demand.min()
        penalty = SHORTFALL_PENALTY * dearest if dearest else 1.0
        return Evaluator(instance.with_unmet(penalty, is_far=False), self.halt)

    def plan(
        self,
        is_open: Bools,
        prices: Floats | None = None,
        cutoff: float = np.inf,
        allowed: Bools | None = None,
    ) -> Plan | None:
        """The set's cheapest plan, found sooner with the `prices` of a similar one.

        None if the set has no flow, costs more than `cutoff` with all its sites paid, or defeats
        the arithmetic. So None proves nothing: that is for `settle`.

        `allowed[dc, order]`, if given, bars the other pairs. Without a `siting`, limits on the
        number of DCs are the caller's to keep.
        """
        try:
            return self._plan(_flows, is_open, prices, cutoff, allowed)
        except FlowUnknown:
            return None

    def settle(self, is_open: Bools) -> tuple[Plan | None, float]:
        """The set's plan, and a cost that no plan paying for all its sites is below.

        That floor is worked out afresh from the prices, so it holds whatever the flow solvers did.
        It is infinite only where there is sure to be no flow. If the kernel leaves it short of the
        plan's cost, the LP tries too.
        """
        instance = self.instance
        solvers = [min_cost_flow, flow_lp] if is_network_flow(instance) else [flow_lp]
        best = None
        floor = fixed_costs = instance.site_costs(is_open)
        for solver in solvers:
            try:
                plan = self._plan(solver, is_open)
            except FlowUnknown:
                continue
            if plan is None:
                if best is None:  # else a flow is in hand, which refutes the verdict
                    floor = np.inf
                break
            if is_better(plan, best):
                best = plan
            flow_floor = flow_problem_of(instance, is_open).floor(instance, plan.prices)
            floor = max(floor, fixed_costs + flow_floor)
            if plan.cost - floor <= ACCURACY * plan.yardstick + plan.rounding:
                break
        return best, floor

    def _plan(
        self,
        solver: FlowSolver,
        is_open: Bools,
        prices: Floats | None = None,
        cutoff: float = np.inf,
        allowed: Bools | None = None,
    ) -> Plan | None:
        if self.halt[0]:
            raise Halted
        instance = self.instance
        if _lacks_capacity(instance, is_open):
            return None
        if instance.siting is not None and not instance.siting.allows(is_open):
            return None
        problem = flow_problem_of(instance, is_open, allowed)
        if len(problem.rows) == 0 or _lacks_demand(instance, is_open, problem):
            return None
        start = _first_prices(instance, problem, is_open, prices)
        flow_cutoff = cutoff - instance.site_costs(is_open)
        if instance.is_far is None:
            flow = solver(instance, problem, start, flow_cutoff, self.halt)
        else:
            flow = ServiceFlows(solver, instance, problem, self.halt).solve(start, flow_cutoff)
        if flow is None:
            return None
        plan = self._plan_of(flow, problem, is_open)
        highest_price = 0.0 if prices is None else np.abs(start).max()
        if highest_price * instance.total_demand > MOST_PRICE_TO_COST * plan.cost:
            return self._plan(solver, is_open, None, cutoff, allowed)
        return plan

    def _plan_of(self, flow: Flow, problem: FlowProblem, is_open: Bools) -> Plan:
        """The flow as whole routes, costed from the instance."""
        instance = self.instance
        plant, hub, order, quantity = pair_flows(
            problem.feed, flow.fed, flow.hub, flow.order, flow.quantity, instance.dust
        )
        dc = problem.dc[hub] if problem.through is None else problem.through[plant, order]
        costs = quantity * instance.unit_cost(plant, dc, order)
        short, unmet, weight = 0.0, 0.0, 1.0
        if instance.unmet_cost is not None:
            is_unmet = dc == len(instance.dcs) - 1  # `with_unmet` puts its stand-in last
            costs = costs[~is_unmet]
            short = float(quantity[is_unmet].sum())
            unmet, weight = weighed_unmet(instance, order[is_unmet], quantity[is_unmet])
        is_used = self._in_use(is_open, plant, dc)
        spend = float(costs.sum()) + instance.site_costs(is_used)
        instance.by_limit(flow.prices).site[~is_used] = 0
        # With no capacity in play, what is unmet is a plain sum of whole orders.
        rounding = weight * instance.dust if unmet and flow.prices.any() else SUM_ROUNDING * unmet
        return Plan(
            is_open=is_used,
            cost=spend + (instance.unmet_cost or 0) * unmet,
            prices=flow.prices,
            plant=plant,
            dc=dc,
            order=order,
            quantity=quantity,
            spend=spend,
            unmet=unmet,
            short=short,
            unmet_rounding=rounding,
            splits=instance.single_source and _splits(instance, dc, order),
        )

    def _in_use(self, is_open: Bools, plant: Ints, dc: Ints) -> Bools:
        """The sites that are forced or have flow, and the idle DCs that it is best to keep."""
        instance = self.instance
        is_used = instance.is_forced.copy()
        is_used[dc] = True
        if instance.chooses_plants:
            is_used[instance.plant_part][plant] = True
        real = slice(0, instance.real_dcs)
        if instance.siting is not None and (is_open[real] != is_used[real]).any():
            if_idle = np.where(is_open[real], instance.fixed_cost[real], np.inf)
            is_used[real] = instance.siting.cheapest_set(np.where(is_used[real], -np.inf, if_idle))
        lacking = instance.min_dcs - instance.count(is_used) if instance.min_dcs else 0
        if lacking > 0:
            idle = np.flatnonzero((is_open & ~is_used)[: instance.real_dcs])
            cheapest_first = idle[np.argsort(instance.fixed_cost[idle], kind="stable")]
            is_used[cheapest_first[:lacking]] = True
        return is_used


def _dearest_lane(costs: Floats) -> float:
    return float(costs.max(initial=0, where=costs < np.inf))


def _lacks_capacity(instance: Instance, is_open: Bools) -> bool:
    """Whether the open DCs, or the open plants, are short of all the demand beyond rounding."""
    needed = instance.total_demand - instance.dust
    if instance.limits_dcs and instance.capacity.dc[is_open[instance.dc_part]].sum() < needed:
        return True
    return bool(instance.capacity.plant[is_open[instance.plant_part]].sum() < needed)


def _lacks_demand(instance: Instance, is_open: Bools, problem: FlowProblem) -> bool:
    """Whether the open DCs' minimums are more than all the demand, or one of them has no supply."""
    if instance.least is None:
        return False
    least = instance.least.dc * is_open[instance.dc_part]
    if least.sum() > instance.total_demand + instance.dust:
        return True
    least[problem.dc] = 0
    return bool(least.any())


def _first_prices(
    instance: Instance, problem: FlowProblem, is_open: Bools, prices: Floats | None
) -> Floats:
    """The given prices, but none on a site that can have no flow: a priced limit must be full."""
    if prices is None:
        return instance.zero_prices()
    start = prices.copy()
    price = instance.by_limit(start)
    if instance.limits_dcs:
        dc_prices = price.dc
        of_hubs = dc_prices[problem.dc]
        dc_prices.fill(0)
        dc_prices[problem.dc] = of_hubs
    if instance.limits_dc_products:
        has_hub = np.zeros(price.dc_product.shape, bool)
        has_hub[problem.product, problem.dc] = True
        price.dc_product[~has_hub] = 0
    if instance.chooses_plants:
        price.plant[~is_open[instance.plant_part]] = 0
    return start


def _flows(
    instance: Instance, problem: FlowProblem, prices: Floats, cutoff: float, halt: Flag
) -> Flow | None:
    """By the kernel where it applies and does not stall, and else by the LP."""
    if is_network_flow(instance):
        try:
            return min_cost_flow(instance, problem, prices, cutoff, halt)
        except FlowUnknown:
            pass
    return flow_lp(instance, problem, prices, cutoff, halt)


def _splits(instance: Instance, dc: Ints, order: Ints) -> bool:
    """Whether some client is served from two outlets. All direct deliveries count as one."""
    outlet, client = instance.dcs[dc], instance.clients[order]
    is_delivered = outlet != UNMET
    outlet, client = outlet[is_delivered], client[is_delivered]
    one_outlet = np.empty(instance.clients.max() + 1, np.int64)  # by client: any that serves it
    one_outlet[client] = outlet
    return bool((one_outlet[client] != outlet).any())
