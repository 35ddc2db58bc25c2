"""The best flows under a service share: one more row, which no min-cost flow can hold.

So a unit that is delivered from afar pays a *toll*, and the flows are found without the row. Their
cost, less the toll on all that may be far, is a lower bound, and is concave in the toll. At its
top, one of the cheapest flows has too much that is far and another too little. Their mix that has
just the limit is optimal.
"""

from typing import NamedTuple

import numpy as np

from tuflp_core.model.arrays import Floats
from tuflp_core.model.check import ROUNDING
from tuflp_core.solvers.flows.flow_problem import Flow, FlowProblem, FlowSolver, FlowUnknown
from tuflp_core.solvers.kernels.jit import Flag
from tuflp_core.solvers.kernels.lagrangian import far_price
from tuflp_core.solvers.problem.instance import SUM_ROUNDING, Instance

# Until both sides are known, each toll lies at least this factor beyond the last.
STRIDES = (1.002, 1.05, 1.5, 4.0)
MOST_TOLLS = 60  # a handful is usual


class Tried(NamedTuple):
    """A flow with its `cost` before the toll, and its `excess`: what is far, less the limit."""

    flow: Flow
    toll: float
    cost: float
    excess: float

    def bound_at(self, toll: float) -> float:
        return self.cost + toll * self.excess


class ServiceFlows:
    """Finds one open set's flows, with a `solver` that knows nothing of the service share."""

    def __init__(
        self, solver: FlowSolver, instance: Instance, problem: FlowProblem, halt: Flag
    ) -> None:
        assert instance.is_far is not None
        self._solver = solver
        self._instance = instance
        self._problem = problem
        self._halt = halt
        self._cost = problem.cost[problem.rows]
        self._is_far = instance.is_far[problem.dc]
        self._limit = float(instance.capacity.far[0])
        self._rounding = ROUNDING * instance.total_demand  # (1 − 0.8) × 100 is not quite 20

    def solve(self, prices: Floats, cutoff: float) -> Flow | None:
        """As a `FlowSolver`. Searched from `prices`, whose toll is found anew."""
        prices = prices.copy()
        self._instance.by_limit(prices).far[0] = 0
        toll = self._toll_for(prices)
        if toll == np.inf or (last := self._try(toll, prices, cutoff)) is None:
            return None
        too_far = too_near = None
        for attempt in range(MOST_TOLLS):
            if last.toll < np.inf and self._is_optimal(last):
                return self._with_toll(last.flow, last)
            if last.excess > self._rounding:
                too_far = last
            else:
                too_near = last
            if last.toll < np.inf:
                prices = last.flow.prices
            if too_far is None or too_near is None:
                tried = self._try_other_side(last, attempt, cutoff)
            else:
                rise = max(0.0, too_near.cost - too_far.cost)
                tried = self._try(rise / (too_far.excess - too_near.excess), prices, cutoff)
                if tried is not None and self._is_top(tried, too_far, too_near):
                    return self._with_toll(self._mixed(too_far, too_near), tried)
            if tried is None:
                return None
            last = tried
        raise FlowUnknown

    def _is_optimal(self, tried: Tried) -> bool:
        if tried.toll == 0:
            return tried.excess <= self._rounding
        return abs(tried.excess) <= self._rounding

    def _is_top(self, tried: Tried, too_far: Tried, too_near: Tried) -> bool:
        """Whether the toll at which two flows cost the same has shown none that is cheaper."""
        # The same amount that is far means the same cost, but for the flow that ignored costs.
        if tried.excess >= too_far.excess - self._rounding:
            return True
        if tried.excess <= too_near.excess + self._rounding and too_near.toll < np.inf:
            return True
        size = too_near.cost + tried.toll * too_far.excess
        return tried.bound_at(tried.toll) >= too_far.bound_at(tried.toll) - SUM_ROUNDING * size

    def _toll_for(self, prices: Floats) -> float:
        """The best toll if the other prices stayed. Infinite if too much has no near hub."""
        entry, demand = self._problem.entry(self._instance, prices), self._instance.demand
        return far_price(entry, self._cost, self._is_far, demand, self._limit + self._rounding)

    def _try_other_side(self, last: Tried, attempt: int, cutoff: float) -> Tried | None:
        prices, is_too_far = last.flow.prices, last.excess > 0
        if attempt >= len(STRIDES):
            return self._try_least_far() if is_too_far else self._try(0.0, prices, cutoff)
        guess, stride = self._toll_for(prices), STRIDES[attempt]
        if not is_too_far:
            return self._try(min(guess, last.toll / stride), prices, cutoff)
        toll = max(guess, last.toll) * stride
        return self._try(toll, prices, cutoff) if toll else self._try_least_far()

    def _try(self, toll: float, prices: Floats, cutoff: float) -> Tried | None:
        tolled = self._problem.with_costs(self._cost + toll * self._is_far)
        flow = self._solver(self._instance, tolled, prices, cutoff + toll * self._limit, self._halt)
        return None if flow is None else self._measured(flow, toll)

    def _try_least_far(self) -> Tried | None:
        """The flow at an infinite toll. None if its prices prove that even that has too much."""
        instance, problem = self._instance, self._problem
        counting = problem.with_costs(np.where(self._cost < np.inf, self._is_far, np.inf))
        counting = counting._replace(feed=np.where(problem.feed < np.inf, 0.0, np.inf))
        flow = self._solver(instance, counting, instance.zero_prices(), np.inf, self._halt)
        if flow is None:  # but a flow is in hand
            raise FlowUnknown
        tried = self._measured(flow, np.inf)
        if tried.excess <= self._rounding:
            return tried
        if counting.floor(instance, flow.prices) > self._limit + self._rounding:
            return None
        raise FlowUnknown

    def _measured(self, flow: Flow, toll: float) -> Tried:
        is_fed = flow.fed > 0
        feeding = flow.fed[is_fed] @ self._problem.feed[is_fed]
        cost = feeding + flow.quantity @ self._cost[flow.hub, flow.order]
        far = flow.quantity[self._is_far[flow.hub, flow.order]].sum()
        return Tried(flow, toll, float(cost), float(far - self._limit))

    def _mixed(self, too_far: Tried, too_near: Tried) -> Flow:
        """From the nearer flow toward the other, as far as the limit allows."""
        near, far, orders = too_near.flow, too_far.flow, len(self._instance.demand)
        if too_near.excess >= -self._rounding:
            return near
        share = -too_near.excess / (too_far.excess - too_near.excess)
        keys = np.append(near.hub * orders + near.order, far.hub * orders + far.order)
        parcels, parcel = np.unique(keys, return_inverse=True)
        start = np.bincount(parcel[: len(near.hub)], near.quantity, len(parcels))
        end = np.bincount(parcel[len(near.hub) :], far.quantity, len(parcels))
        hub, order = np.divmod(parcels, orders)
        fed = near.fed + share * (far.fed - near.fed)
        quantity = np.asarray(start + share * (end - start), float)
        return Flow(near.prices, fed, hub, order, quantity)

    def _with_toll(self, flow: Flow, priced: Tried) -> Flow:
        prices = priced.flow.prices.copy()
        self._instance.by_limit(prices).far[0] = priced.toll
        return flow._replace(prices=prices)
