"""Tabu search, to leave local optima where no plant capacity binds."""

import math

import numpy as np

from tuflp_core.model.arrays import Bools
from tuflp_core.solvers.kernels.jit import Flag
from tuflp_core.solvers.kernels.screening import cost_alone
from tuflp_core.solvers.kernels.tabu import LARGEST_TOTAL, tabu_search
from tuflp_core.solvers.problem.instance import Instance

MOST_CELLS = 4_000_000

# Each search draws its own settings, as no one choice suits every kind of network. Where lanes are
# few, charging less for an unserved client lets the search pass through sets that serve not all.
TENURES = (8, 40)
CEILING_SHARES = (1.0, 0.7, 0.55, 0.4)


class Tabu:
    """An instance's costs at zero prices, in the whole numbers that the kernel works with."""

    @staticmethod
    def fits(instance: Instance) -> bool:
        if instance.limits_dcs or instance.limits_count or instance.chooses_plants:
            return False
        return len(instance.dcs) * max(len(instance.dcs), len(instance.orders)) <= MOST_CELLS

    def __init__(self, instance: Instance) -> None:
        priced = instance.priced(np.zeros(len(instance.limits)))
        fixed_cost = np.where(instance.is_forced, 0.0, instance.fixed_cost)[instance.dc_part]
        # No client need pay more than a DC of its own. That also makes missing lanes finite.
        alone, self._own_dc = cost_alone(*priced, instance.demand, fixed_cost)
        unit_cost = np.minimum(priced.entry[:, None] + priced.reach, alone)
        cheapest = unit_cost.min(axis=0)
        ceiling = (alone - cheapest) * instance.demand
        # A power of two keeps whole costs whole.
        scale = 2.0 ** min(
            900, math.floor(math.log2(LARGEST_TOTAL) - math.log2(ceiling.sum() or 1))
        )

        def whole(costs: np.ndarray) -> np.ndarray:
            return np.rint(np.minimum(costs, LARGEST_TOTAL / scale) * scale).astype(np.int32)

        self._ceiling, self._fixed_cost = whole(ceiling), whole(fixed_cost)
        by_dc = whole((unit_cost - cheapest) * instance.demand)
        self._cost = np.ascontiguousarray(by_dc.T)
        self._cost_by_dc = np.vstack([by_dc, self._ceiling])
        self._is_forced = instance.is_forced[instance.dc_part]

    def search(self, start: Bools, moves: int, rng: np.random.Generator, halt: Flag) -> Bools:
        ceiling = (self._ceiling * rng.choice(CEILING_SHARES)).astype(np.int32)
        costs = self._cost, self._cost_by_dc, ceiling, self._fixed_cost
        tenure = int(rng.integers(*TENURES))
        start, plants = start[: len(self._is_forced)], start[len(self._is_forced) :]
        is_open = tabu_search(*costs, self._is_forced, start, tenure, rng.random(2 * moves), halt)
        is_served = (self._cost_by_dc[:-1][is_open] < self._ceiling).any(axis=0)
        is_open[self._own_dc[~is_served]] = True
        return np.append(is_open, plants)
