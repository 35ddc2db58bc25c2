"""Tabu search, to leave local optima where no plant capacity binds.

It works on rounded costs and knows no capacities, so its open set is only a start for a descent.
"""

import math

import numpy as np

from tuflp_core.model.arrays import Bools, Floats
from tuflp_core.solvers.kernels.greedy import cost_alone
from tuflp_core.solvers.kernels.jit import Flag
from tuflp_core.solvers.kernels.tabu import LARGEST_TOTAL, WholeCosts, tabu_search
from tuflp_core.solvers.problem.instance import Instance

MOST_CELLS = 4_000_000  # in each of the kernel's matrices: DCs × orders, and DCs × DCs
MOST_DOUBLINGS = 900  # of the costs, which keeps the scale of tiny ones finite

# Each search draws its own settings, as no one choice suits every kind of network. Where lanes are
# few, charging less for an unserved order lets the search pass through sets that serve not all.
TENURE_RANGE = (8, 40)
CEILING_SHARES = (1.0, 0.7, 0.55, 0.4)


class Tabu:
    """An instance's costs at zero prices, in the whole numbers that the kernel works with."""

    @staticmethod
    def fits(instance: Instance) -> bool:
        """Whether the kernel knows the instance's rules, and its matrices are small enough."""
        if instance.limits_deliveries or instance.siting is not None:
            return False
        if instance.limits_count or instance.chooses_plants:
            return False
        dcs = len(instance.dcs)
        return dcs * max(dcs, len(instance.orders)) <= MOST_CELLS

    def __init__(self, instance: Instance) -> None:
        self._dcs = instance.dc_part
        self._is_forced = instance.is_forced[self._dcs]
        fixed_cost = np.where(self._is_forced, 0.0, instance.fixed_cost[self._dcs])
        entry, reach, floors = instance.priced(instance.zero_prices())
        # No order need pay more than a DC of its own. That also makes missing lanes finite.
        alone, self._dc_alone = cost_alone(entry, reach, floors, instance.demand, fixed_cost)
        unit_cost = np.minimum(entry[:, None] + reach, alone)
        # What an order pays in any case is left out, so that the digits go to the differences.
        cheapest = unit_cost.min(axis=0)
        ceiling = (alone - cheapest) * instance.demand
        # The largest scale at which the ceilings fit. A power of two keeps whole costs whole.
        doublings = math.floor(math.log2(LARGEST_TOTAL) - math.log2(ceiling.sum() or 1))
        scale = 2.0 ** min(MOST_DOUBLINGS, doublings)

        def whole(costs: Floats) -> np.ndarray:
            return np.rint(np.minimum(costs, LARGEST_TOTAL / scale) * scale).astype(np.int32)

        by_dc = whole((unit_cost - cheapest) * instance.demand)
        self._costs = WholeCosts(
            by_order=np.ascontiguousarray(by_dc.T),
            by_dc=np.vstack([by_dc, whole(ceiling)]),
            ceiling=whole(ceiling),
            fixed_cost=whole(fixed_cost),
        )

    def search(self, start: Bools, moves: int, rng: np.random.Generator, halt: Flag) -> Bools:
        """The best open set met in so many moves from `start`, with a DC for every order."""
        costs = self._costs
        lower_ceiling = (costs.ceiling * rng.choice(CEILING_SHARES)).astype(np.int32)
        tenure = int(rng.integers(*TENURE_RANGE))
        closing_uniforms, opening_uniforms = rng.random((moves, 2)).T.copy()
        dc_is_open = tabu_search(
            costs._replace(ceiling=lower_ceiling),
            self._is_forced,
            start[self._dcs],
            tenure,
            closing_uniforms,
            opening_uniforms,
            halt,
        )
        is_served = (costs.by_dc[self._dcs][dc_is_open] < costs.ceiling).any(axis=0)
        dc_is_open[self._dc_alone[~is_served]] = True
        is_open = start.copy()
        is_open[self._dcs] = dc_is_open
        return is_open
