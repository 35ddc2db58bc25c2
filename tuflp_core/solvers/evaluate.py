"""The exact cost of an open set."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tuflp_core.model.arrays import Bools, Floats, Ints
from tuflp_core.solvers.instance import Instance
from tuflp_core.solvers.kernels import transport as kernel
from tuflp_core.solvers.kernels.costs import block_floors, cheapest_by_plant
from tuflp_core.solvers.kernels.jit import Flag
from tuflp_core.solvers.kernels.screening import two_nearest
from tuflp_core.solvers.monitor import Halted
from tuflp_core.solvers.plan import Plan

# Warm prices this far above the final cost have lost digits that the cost needs.
MOST_PRICE_TO_COST = 1e4
MOST_STRANDED = 500  # clients weighed at a time in a repair


class Hubs(NamedTuple):
    """What clients attach to. The transport kernel describes the arrays."""

    feed: Floats
    rows: Ints
    cost: Floats
    floors: Floats

    @classmethod
    def of_plants(cls, cost: Floats) -> "Hubs":
        """Each plant is its own hub, with a cost for each client."""
        feed = np.full((len(cost), len(cost)), np.inf)
        np.fill_diagonal(feed, 0)
        return cls(feed, np.arange(len(cost)), cost, block_floors(cost))


class Flow(NamedTuple):
    cost: float
    prices: Floats
    sites: Ints  # three rows: plant, hub, client
    quantity: Floats


class Shortage(NamedTuple):
    """No flow exists: these plants cannot make enough for the clients that only they reach.

    With no plant marked, some client is reached by none.
    """

    plants: Bools


def best_flow(
    hubs: Hubs,
    demand: Floats,
    capacity: Floats,
    prices: Floats,
    cutoff: float,
    dust: float,
    halt: Flag,
) -> Flow | Shortage | None:
    """The cheapest flow, searched from `prices`. None once it is sure to cost over `cutoff`."""
    entry = (hubs.feed + prices[:, None]).min(axis=0)
    nearest, best, _ = two_nearest(entry, hubs.rows, hubs.cost, hubs.floors)
    is_priced = prices > 0
    dual = float(np.sum(best * demand) - prices[is_priced] @ capacity[is_priced])
    if dual == np.inf:
        return Shortage(np.zeros(len(capacity), bool))
    if dual > cutoff:
        return None
    outcome, spare_parcels = kernel.OUT_OF_PARCELS, len(capacity) + len(hubs.rows)
    while outcome == kernel.OUT_OF_PARCELS:
        spare_parcels *= 4
        outcome, cost, final_prices, sites, quantity = kernel.transport(
            *hubs, demand, capacity, prices, nearest, cutoff - dual, dust, spare_parcels, halt
        )
    if outcome == kernel.HALTED:
        raise Halted
    if outcome == kernel.INFEASIBLE:
        return Shortage(np.isinf(final_prices))
    return Flow(cost, final_prices, sites, quantity) if outcome == kernel.SOLVED else None


@dataclass(frozen=True)
class Evaluator:
    """Makes plans of open sets. A DC left without flow is closed, unless it is forced open."""

    instance: Instance
    halt: Flag

    def plan(
        self, is_open: Bools, prices: Floats | None = None, cutoff: float = np.inf
    ) -> Plan | None:
        """None if the set has no flow, or costs more than `cutoff` with all its DCs paid."""
        outcome = self._attempt(is_open, prices, cutoff)
        return outcome if isinstance(outcome, Plan) else None

    def repaired(self, is_open: Bools, prices: Floats | None = None) -> Plan:
        """The plan of this set, with DCs added until it has a flow. The network must have one."""
        is_open = is_open.copy()
        while isinstance(outcome := self._attempt(is_open, prices, np.inf), Shortage):
            is_open[self._way_out(is_open, outcome)] = True
        assert outcome is not None
        return outcome

    def _attempt(
        self, is_open: Bools, prices: Floats | None, cutoff: float
    ) -> Plan | Shortage | None:
        if self.halt[0]:
            raise Halted
        instance, open_dcs = self.instance, is_open.nonzero()[0]
        if not len(open_dcs):
            return Shortage(np.zeros(len(instance.plants), bool))
        if instance.has_routes:
            cost, through = cheapest_by_plant(instance.outbound, open_dcs)
            hubs = Hubs.of_plants(cost)
        else:
            feed = instance.inbound.take(open_dcs, axis=1)
            hubs = Hubs(feed, open_dcs, instance.outbound[:, 0], instance.floors)
        start = np.zeros(len(instance.plants)) if prices is None else prices
        headroom = cutoff - float(instance.fixed_cost[open_dcs].sum())
        flow = best_flow(
            hubs, instance.demand, instance.capacity, start, headroom, instance.dust, self.halt
        )
        if not isinstance(flow, Flow):
            return flow
        plant, hub, client = flow.sites
        dc = through[plant, client] if instance.has_routes else open_dcs[hub]
        is_used = instance.is_forced.copy()
        is_used[dc] = True
        total = flow.cost + float(instance.fixed_cost[is_used].sum())
        if start.max() * instance.total_demand > MOST_PRICE_TO_COST * total:
            return self._attempt(is_open, None, cutoff)
        return Plan(is_used, total, flow.prices, plant, dc, client, flow.quantity)

    def _way_out(self, is_open: Bools, shortage: Shortage) -> int:
        """The closed DC that brings the stranded clients other supply at the least unit cost."""
        instance, open_dcs = self.instance, is_open.nonzero()[0]
        entry, reach, floors = instance.priced(np.where(shortage.plants, np.inf, 0.0))
        best = two_nearest(entry[open_dcs], open_dcs, reach, floors)[1]
        possible = two_nearest(entry, np.arange(len(entry)), reach, floors)[1]
        stranded = np.flatnonzero(np.isinf(best) & np.isfinite(possible))[:MOST_STRANDED]
        costs = entry[:, None] + reach[:, stranded]
        reaches, demand = np.isfinite(costs), instance.demand[stranded]
        volume = reaches @ demand
        helpful = np.flatnonzero(volume)
        bill = instance.fixed_cost + np.where(reaches, costs, 0) @ demand
        return int(helpful[np.argmin(bill[helpful] / volume[helpful])])
