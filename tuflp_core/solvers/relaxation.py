"""The Lagrangian bound of one node of the proof's tree."""

import math
from dataclasses import dataclass, replace

import numpy as np

from tuflp_core.model.arrays import Bools, Floats
from tuflp_core.model.result import OPTIMALITY_GAP
from tuflp_core.solvers.instance import Instance
from tuflp_core.solvers.kernels.jit import Codes, Flag
from tuflp_core.solvers.kernels.lagrangian import CLOSED, FREE, OPEN, ascend
from tuflp_core.solvers.kernels.screening import two_nearest
from tuflp_core.solvers.plan import Plan

PRUNING_GAP = 0.9 * OPTIMALITY_GAP
OVERSHOOT = 1e-4  # steps aim a little above the incumbent, or they would never reach it

ROOT_PACE, ROOT_STEPS, ROOT_PROGRESS = 0.1, 60, 0.02
NODE_PACE, NODE_STEPS, NODE_PATIENCE, NODE_PROGRESS = 0.05, 400, 20, 0.15


@dataclass(frozen=True, eq=False)
class Node:
    """The plans that agree with `state` on each settled DC. None costs less than `bound`.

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
        """Close, then open, a dear DC that is partly open: that lifts the bound on both sides."""
        free = (self.state == FREE).nonzero()[0]
        share = self.openness[free]
        dc = free[np.argmax(share * share * (1 - share) * fixed_cost[free])]
        states = self.state.copy(), self.state.copy()
        states[0][dc], states[1][dc] = CLOSED, OPEN
        return [replace(self, state=state, pace=NODE_PACE, is_root=False) for state in states]


@dataclass(frozen=True)
class Ascent:
    """`discarded` is the least bound of the choices that were fixed away on the way to `node`."""

    node: Node
    discarded: float
    steps: int
    has_levelled_off: bool


def cheapest_lanes_bound(instance: Instance) -> float:
    """Every client on its cheapest route, with no limits, and only forced DCs paid for."""
    entry, reach, floors = instance.priced(np.zeros(len(instance.plants)))
    best = two_nearest(entry, np.arange(len(entry)), reach, floors)[1]
    return float(np.sum(best * instance.demand) + instance.fixed_cost[instance.is_forced].sum())


def root(instance: Instance, plan: Plan) -> Node:
    """Start from a plan's own prices, with clients paying half of their DCs' fixed costs."""
    volume = np.bincount(plan.dc, plan.quantity)[plan.dc]
    values = np.zeros(len(instance.clients))
    values[plan.client] = (
        instance.unit_cost(plan.plant, plan.dc, plan.client)
        + plan.prices[plan.plant]
        + 0.5 * instance.fixed_cost[plan.dc] / volume
    )
    multipliers = np.concatenate([values, plan.prices])
    costs_nothing = instance.is_forced | (instance.fixed_cost == 0)
    state = np.where(costs_nothing, OPEN, FREE).astype(np.int8)
    return Node(
        -math.inf, state, multipliers, 0 * multipliers, np.zeros(len(state)), ROOT_PACE, True
    )


class Relaxation:
    """Raises the bounds of nodes toward the cost of an incumbent plan."""

    def __init__(self, instance: Instance, incumbent: Plan, halt: Flag) -> None:
        self.cost = incumbent.cost
        self.cutoff = incumbent.cost * (1 - PRUNING_GAP)
        self._instance, self._halt = instance, halt
        self._capacity = np.minimum(instance.capacity, instance.total_demand)
        self._home = np.zeros(len(instance.clients), np.int64)
        self._home[incumbent.client] = incumbent.plant

    def ascend(self, node: Node) -> Ascent:
        state, multipliers = node.state.copy(), node.multipliers.copy()
        direction, openness = node.direction.copy(), node.openness.copy()
        target = self.cost * (1 + OVERSHOOT) + (0 if node.is_root else self.cost - node.bound)
        most_steps, progress = (ROOT_STEPS, 0.0) if node.is_root else (NODE_STEPS, NODE_PROGRESS)
        instance = self._instance
        bound, discarded, pace, steps = ascend(
            instance.inbound,
            instance.outbound,
            instance.floors,
            instance.demand,
            self._capacity,
            instance.fixed_cost,
            self._home,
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
