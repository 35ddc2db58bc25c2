"""The Lagrangian bound of one node of the proof's tree."""

import math
from dataclasses import dataclass, replace

import numpy as np

from tuflp_core.model.arrays import Bools, Floats
from tuflp_core.model.result import OPTIMALITY_GAP
from tuflp_core.solvers.kernels.jit import Codes, Flag
from tuflp_core.solvers.kernels.lagrangian import CLOSED, FREE, OPEN, ascend
from tuflp_core.solvers.kernels.screening import two_nearest
from tuflp_core.solvers.problem.instance import Instance
from tuflp_core.solvers.problem.plan import Plan

PRUNING_GAP = 0.9 * OPTIMALITY_GAP
BLURRED_GAP = 1e-10  # of the cost: how near a bound can come where a penalty has blurred the money
OVERSHOOT = 1e-4  # steps aim a little above the incumbent, or they would never reach it

ROOT_PACE, ROOT_STEPS, ROOT_PROGRESS = 0.1, 60, 0.02
NODE_PACE, NODE_STEPS, NODE_PATIENCE, NODE_PROGRESS = 0.05, 400, 20, 0.15
FEW_DCS = 5


@dataclass(frozen=True, eq=False)
class Node:
    """The plans that agree with `state` on each settled site. None costs less than `bound`.

    The other arrays are where the ascent stands, so that it goes on warm.
    """

    bound: float
    state: Codes
    multipliers: Floats
    direction: Floats
    openness: Floats
    pace: float
    is_root: bool = False

    @property
    def is_leaf(self) -> bool:
        return not (self.state == FREE).any()

    @property
    def rounded(self) -> Bools:
        """The open set that the relaxation leans toward."""
        return np.asarray(np.where(self.state == FREE, self.openness > 0.5, self.state == OPEN))

    def children(self, fixed_cost: Floats) -> list["Node"]:
        """Close, then open, a dear site that is partly open: that lifts the bound on both sides."""
        free = (self.state == FREE).nonzero()[0]
        share = self.openness[free]
        dc = free[np.argmax(share * share * (1 - share) * fixed_cost[free])]
        states = self.state.copy(), self.state.copy()
        states[0][dc], states[1][dc] = CLOSED, OPEN
        # Among many open DCs, one choice closes little of the gap, and a full step would overshoot.
        opened = int(np.count_nonzero(self.rounded & (fixed_cost > 0)))
        pace = NODE_PACE * FEW_DCS / max(FEW_DCS, opened)
        return [replace(self, state=state, pace=pace, is_root=False) for state in states]


@dataclass(frozen=True)
class Ascent:
    """`discarded` is the least bound of the choices that were fixed away on the way to `node`."""

    node: Node
    discarded: float
    steps: int
    has_levelled_off: bool


def cheapest_lanes_bound(instance: Instance) -> float:
    """Every order on its cheapest route, with no limits, and only forced sites paid for."""
    entry, reach, floors = instance.priced(np.zeros(len(instance.limits)))
    best = two_nearest(entry, np.arange(len(entry)), reach, floors)[1]
    return float(np.sum(best * instance.demand) + instance.fixed_cost[instance.is_forced].sum())


def _priced_rows(instance: Instance) -> slice:
    """The limits that have multipliers. A DC's own stays in its knapsack."""
    return slice(len(instance.dcs), None if instance.limits_supply else len(instance.fixed_cost))


def root(instance: Instance, plan: Plan) -> Node:
    """Start from a plan's own prices, with orders paying half of their DCs' fixed costs."""
    prices, plants = plan.prices.copy(), instance.plant_part
    size = np.minimum(instance.limits[plants], instance.total_demand)
    rent = np.where(instance.is_forced[plants], 0, instance.fixed_cost[plants] / size)
    prices[plants] = np.maximum(prices[plants], rent)
    volume = np.bincount(plan.dc, plan.quantity)[plan.dc]
    values = np.zeros(len(instance.orders))
    values[plan.order] = (
        instance.unit_cost(plan.plant, plan.dc, plan.order)
        + instance.charges(prices)[instance.product[plan.order], plan.plant]
        + np.maximum(prices[plan.dc], 0.5 * instance.fixed_cost[plan.dc] / volume)
    )
    multipliers = np.concatenate([values, prices[_priced_rows(instance)]])
    does_no_harm = (instance.fixed_cost == 0) & (instance.max_dcs == instance.real_dcs)
    state = np.where(instance.is_forced | does_no_harm, OPEN, FREE).astype(np.int8)
    return Node(
        -math.inf, state, multipliers, 0 * multipliers, np.zeros(len(state)), ROOT_PACE, True
    )


class Relaxation:
    """Raises the bounds of nodes toward the cost of an incumbent plan."""

    def __init__(self, instance: Instance, incumbent: Plan, halt: Flag) -> None:
        self.cost = incumbent.cost
        gap = PRUNING_GAP * incumbent.yardstick - incumbent.rounding
        if gap <= incumbent.rounding:  # no proof is to be had, so let the tree end
            gap = max(BLURRED_GAP * incumbent.cost, 4 * incumbent.rounding)
        self.cutoff = incumbent.cost - gap
        self._target = incumbent.cost + max(OVERSHOOT * incumbent.yardstick, gap)
        self._instance, self._halt = instance, halt
        self._capacity = np.minimum(instance.limits[_priced_rows(instance)], instance.total_demand)
        home, plants = np.zeros(len(instance.orders), np.int64), len(instance.plants)
        home[incumbent.order] = incumbent.plant
        homes = np.stack([home, home + plants * (1 + instance.product)])
        self._homes = homes[: (plants > 1) * (1 + instance.limits_supply)]

    def ascend(self, node: Node) -> Ascent:
        state, multipliers = node.state.copy(), node.multipliers.copy()
        direction, openness = node.direction.copy(), node.openness.copy()
        target = self._target + (0 if node.is_root else self.cost - node.bound)
        most_steps, progress = (ROOT_STEPS, 0.0) if node.is_root else (NODE_STEPS, NODE_PROGRESS)
        instance = self._instance
        bound, discarded, pace, steps = ascend(
            instance.inbound,
            instance.outbound,
            instance.floors,
            instance.starts,
            instance.demand,
            instance.limits,
            self._capacity,
            instance.fixed_cost,
            instance.real_dcs,
            instance.min_dcs,
            instance.max_dcs,
            instance.bundles,
            self._homes,
            state,
            multipliers,
            direction,
            openness,
            node.pace,
            target,
            self.cutoff,
            most_steps,
            NODE_PATIENCE,
            progress,
            self._halt,
        )
        bound = max(bound, node.bound)
        is_slow = not bound - node.bound > ROOT_PROGRESS * (self.cutoff - bound)
        raised = Node(bound, state, multipliers, direction, openness, pace, node.is_root)
        return Ascent(raised, discarded, steps, steps < most_steps or is_slow)
