"""The exact cost of an open set."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tuflp_core.model.arrays import Bools, Floats, Ints
from tuflp_core.solvers.flow_lp import flow_lp
from tuflp_core.solvers.hubs import hubs_of
from tuflp_core.solvers.instance import UNMET, Instance
from tuflp_core.solvers.kernels.jit import Flag
from tuflp_core.solvers.kernels.pairing import pair_flows
from tuflp_core.solvers.min_cost_flow import is_network_flow, min_cost_flow
from tuflp_core.solvers.monitor import Halted
from tuflp_core.solvers.plan import Plan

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
        """None if the set has no flow, or costs more than `cutoff` with all its sites paid.

        `allowed[dc, order]`, if given, bars the other pairs. Limits on the number of DCs are the
        caller's to keep.
        """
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
        solver = min_cost_flow if is_network_flow(instance) else flow_lp
        paid = float(instance.fixed_cost[is_open].sum())
        if (flow := solver(instance, hubs, start, cutoff - paid, self.halt)) is None:
            return None
        (plant, hub, order), quantity = pair_flows(
            hubs.feed, flow.fed, flow.places, flow.sizes, instance.dust
        )
        dc = hubs.dc[hub] if hubs.through is None else hubs.through[plant, order]
        transport = float((quantity * instance.unit_cost(plant, dc, order)).sum())
        is_used = self._in_use(is_open, plant, dc)
        paid = float(instance.fixed_cost[is_used].sum())
        if start.max() * instance.total_demand > MOST_PRICE_TO_COST * (transport + paid):
            return self.plan(is_open, None, cutoff, allowed)
        flow.prices[:sites] *= is_used
        splits = instance.single_source and _splits(instance, dc, order)
        floor = min(transport, flow.floor) + paid
        return Plan(
            is_used, transport + paid, flow.prices, plant, dc, order, quantity, floor, splits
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


def _splits(instance: Instance, dc: Ints, order: Ints) -> bool:
    outlet, client = instance.dcs[dc], instance.clients[order]
    outlet, client = outlet[outlet != UNMET], client[outlet != UNMET]
    last = np.empty(instance.clients.max() + 1, np.int64)
    last[client] = outlet
    return bool((last[client] != outlet).any())
