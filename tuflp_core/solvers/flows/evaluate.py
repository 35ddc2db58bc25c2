"""The exact cost of an open set."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tuflp_core.model.arrays import Bools, Floats, Ints
from tuflp_core.solvers.flows.flow_lp import ACCURACY, flow_lp
from tuflp_core.solvers.flows.flow_problem import Flow, FlowProblem, FlowUnknown, hubs_of
from tuflp_core.solvers.flows.min_cost_flow import is_network_flow, min_cost_flow
from tuflp_core.solvers.kernels.jit import Flag
from tuflp_core.solvers.kernels.pairing import pair_flows
from tuflp_core.solvers.problem.instance import SUM_ROUNDING, UNMET, Instance
from tuflp_core.solvers.problem.plan import Plan, is_better
from tuflp_core.solvers.runtime.monitor import Halted

# Warm prices this far above the final cost have lost digits that the cost needs.
MOST_PRICE_TO_COST = 1e4
SHORTFALL_PENALTY = 1e3  # times the dearest way to deliver a unit

FlowSolver = Callable[[Instance, FlowProblem, Floats, float, Flag], Flow | None]


@dataclass(frozen=True)
class Evaluator:
    """Makes plans of open sets. A site left without flow is closed, unless a rule keeps it open."""

    instance: Instance
    halt: Flag

    @cached_property
    def lenient(self) -> "Evaluator":
        """With unmet demand allowed at a great cost, so that every set has a plan."""
        instance = self.instance
        dearest = sum(
            costs.max(initial=0, where=costs < np.inf)
            for costs in (instance.inbound, instance.outbound)
        )
        dearest += instance.fixed_cost.max() / instance.demand.min()
        return Evaluator(instance.with_unmet(SHORTFALL_PENALTY * dearest or 1.0), self.halt)

    def plan(
        self,
        is_open: Bools,
        prices: Floats | None = None,
        cutoff: float = np.inf,
        allowed: Bools | None = None,
    ) -> Plan | None:
        """None if the set has no flow, costs more than `cutoff` with all its sites paid, or
        defeats the arithmetic. So None proves nothing: that is for `settle`.

        `allowed[dc, order]`, if given, bars the other pairs. Limits on the number of DCs are the
        caller's to keep.
        """
        try:
            return self._plan(is_open, prices, cutoff, allowed, _flows)
        except FlowUnknown:
            return None

    def settle(self, is_open: Bools) -> tuple[Plan | None, float]:
        """The set's plan, and a cost that no plan paying for all its sites is below.

        That floor is worked out afresh from the prices, so it holds whatever the flow solvers did.
        It is infinite only where there is sure to be no flow.
        """
        instance, best = self.instance, None
        floor = paid = float(instance.fixed_cost[is_open].sum())
        for solver in (min_cost_flow, flow_lp) if is_network_flow(instance) else (flow_lp,):
            try:
                plan = self._plan(is_open, None, np.inf, None, solver)
            except FlowUnknown:
                continue
            if plan is None:
                return best, np.inf if best is None else floor
            best = plan if is_better(plan, best) else best
            floor = max(floor, paid + hubs_of(instance, is_open).floor(instance, plan.prices))
            if plan.cost - floor <= ACCURACY * plan.yardstick + plan.rounding:
                break
        return best, floor

    def _plan(
        self,
        is_open: Bools,
        prices: Floats | None,
        cutoff: float,
        allowed: Bools | None,
        solver: FlowSolver,
    ) -> Plan | None:
        if self.halt[0]:
            raise Halted
        instance, sites = self.instance, len(is_open)
        for part in (instance.dc_part, instance.plant_part):
            if instance.limits[part][is_open[part]].sum() < instance.total_demand - instance.dust:
                return None
        if not len((hubs := hubs_of(instance, is_open, allowed)).rows):
            return None
        start = np.zeros(len(instance.limits))
        if prices is not None:
            start[hubs.dc] = prices[hubs.dc]
            start[len(instance.dcs) :] = prices[len(instance.dcs) :]
            start[:sites] *= is_open
        paid = float(instance.fixed_cost[is_open].sum())
        if (flow := solver(instance, hubs, start, cutoff - paid, self.halt)) is None:
            return None
        plan = self._along(flow, hubs, is_open)
        if start.max() * instance.total_demand > MOST_PRICE_TO_COST * plan.cost:
            return self._plan(is_open, None, cutoff, allowed, solver)
        return plan

    def _along(self, flow: Flow, hubs: FlowProblem, is_open: Bools) -> Plan:
        """The flow as whole routes, costed from the instance."""
        instance = self.instance
        (plant, hub, order), quantity = pair_flows(
            hubs.feed, flow.fed, flow.places, flow.sizes, instance.dust
        )
        dc = hubs.dc[hub] if hubs.through is None else hubs.through[plant, order]
        costs, unmet = quantity * instance.unit_cost(plant, dc, order), 0.0
        if instance.unmet_cost is not None:
            is_unmet = dc == len(instance.dcs) - 1
            costs, unmet = costs[~is_unmet], float(quantity[is_unmet].sum())
        is_used = self._in_use(is_open, plant, dc)
        spend = float(costs.sum()) + float(instance.fixed_cost[is_used].sum())
        flow.prices[: len(is_open)] *= is_used
        # With no capacity in play, what is unmet is a plain sum of whole orders.
        rounding = instance.dust if unmet and flow.prices.any() else SUM_ROUNDING * unmet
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
            unmet_rounding=rounding,
            splits=instance.single_source and _splits(instance, dc, order),
        )

    def _in_use(self, is_open: Bools, plant: Ints, dc: Ints) -> Bools:
        instance = self.instance
        is_used = instance.is_forced.copy()
        is_used[dc] = True
        if instance.chooses_plants:
            is_used[len(instance.dcs) + plant] = True
        if instance.min_dcs and (lacking := instance.min_dcs - instance.count(is_used)) > 0:
            idle = np.flatnonzero((is_open & ~is_used)[: instance.real_dcs])
            is_used[idle[np.argsort(instance.fixed_cost[idle], kind="stable")[:lacking]]] = True
        return is_used


def _flows(
    instance: Instance, hubs: FlowProblem, prices: Floats, cutoff: float, halt: Flag
) -> Flow | None:
    """By the kernel where it applies and does not stall, and else by the LP."""
    if is_network_flow(instance):
        try:
            return min_cost_flow(instance, hubs, prices, cutoff, halt)
        except FlowUnknown:
            pass
    return flow_lp(instance, hubs, prices, cutoff, halt)


def _splits(instance: Instance, dc: Ints, order: Ints) -> bool:
    outlet, client = instance.dcs[dc], instance.clients[order]
    outlet, client = outlet[outlet != UNMET], client[outlet != UNMET]
    last = np.empty(instance.clients.max() + 1, np.int64)
    last[client] = outlet
    return bool((last[client] != outlet).any())
