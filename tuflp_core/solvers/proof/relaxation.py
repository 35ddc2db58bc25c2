"""The Lagrangian bound of one node of the proof's tree."""

import math
from dataclasses import dataclass, replace

import numpy as np

from tuflp_core.model.arrays import Bools, Floats, Ints
from tuflp_core.model.result import OPTIMALITY_GAP
from tuflp_core.solvers.kernels.jit import Codes, Flag
from tuflp_core.solvers.kernels.lagrangian import (
    CLOSED,
    FREE,
    OPEN,
    Position,
    RelaxedProblem,
    Schedule,
    ascend,
)
from tuflp_core.solvers.kernels.screening import two_nearest
from tuflp_core.solvers.problem.instance import Instance
from tuflp_core.solvers.problem.plan import Plan

# Neither of these can make a bound false: a node is discarded with its own bound, not the cutoff.
PRUNING_GAP = 0.9 * OPTIMALITY_GAP  # just inside, so that a finished tree proves despite rounding
BLURRED_GAP = 1e-10  # of the cost: how near a bound can come where a penalty has blurred the money

OVERSHOOT = 1e-4  # steps aim a little above the incumbent, or they would never reach it

# The root ascends in short runs, so that its open sets reach the search early. It goes on until a
# whole run gains too little. Any other node has one long run, which ends once progress is slow.
# See `Schedule` for the pace, the patience and the progress.
ROOT_PACE = 0.1
ROOT_STEPS = 60
NODE_PACE = 0.05
NODE_STEPS = 400
NODE_PATIENCE = 20
NODE_PROGRESS = 0.15
RUN_PROGRESS = 0.02  # the least progress of a whole run for which another is made
FEW_DCS = 5  # up to so many open, a new node starts at the full NODE_PACE


@dataclass(frozen=True, eq=False)
class Node:
    """The plans that agree with `state` on each settled site. None costs less than `bound`.

    The arrays are a `Position`, kept so that the ascent goes on warm. A node's children share
    them, so they are never written to.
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
        """The open set that the relaxation leans toward. At a leaf, the only one."""
        return np.asarray(np.where(self.state == FREE, self.openness > 0.5, self.state == OPEN))

    def children(self, fixed_cost: Floats) -> list["Node"]:
        """Close, then open, a dear site that is partly open: that lifts the bound on both sides."""
        free = (self.state == FREE).nonzero()[0]
        share = self.openness[free]
        site = free[np.argmax(share * share * (1 - share) * fixed_cost[free])]  # most at 2/3 open
        # Among many open DCs, one choice closes little of the gap, and a full step would overshoot.
        opened = int(np.count_nonzero(self.rounded & (fixed_cost > 0)))
        pace = NODE_PACE * FEW_DCS / max(FEW_DCS, opened)
        children = []
        for choice in (CLOSED, OPEN):
            state = self.state.copy()
            state[site] = choice
            children.append(replace(self, state=state, pace=pace, is_root=False))
        return children


@dataclass(frozen=True)
class Ascent:
    """`discarded` is the least bound of the choices that were fixed away on the way to `node`."""

    node: Node
    discarded: float
    steps: int
    has_levelled_off: bool


def cheapest_lanes_bound(instance: Instance) -> float:
    """Every order on its cheapest route, with no limits, and only forced sites paid for."""
    entry, reach, floors = instance.priced(instance.zero_prices())
    _, best, _ = two_nearest(entry, np.arange(len(entry)), reach, floors)
    return float(np.sum(best * instance.demand) + instance.fixed_cost[instance.is_forced].sum())


def root(instance: Instance, plan: Plan) -> Node:
    """The node of all plans that may be best, with first multipliers from this plan."""
    # Opening a site that costs nothing makes no plan dearer, unless it takes another's place.
    does_no_harm = (instance.fixed_cost == 0) & (instance.max_dcs == instance.real_dcs)
    state = np.where(instance.is_forced | does_no_harm, OPEN, FREE).astype(np.int8)
    multipliers = _first_multipliers(instance, plan)
    return Node(
        bound=-math.inf,
        state=state,
        multipliers=multipliers,
        direction=np.zeros(len(multipliers)),
        openness=np.zeros(len(state)),
        pace=ROOT_PACE,
        is_root=True,
    )


def _first_multipliers(instance: Instance, plan: Plan) -> Floats:
    """The plan's own prices and costs, with a part of the fixed costs. Any guess is valid."""
    price, plants = instance.by_limit(plan.prices.copy()), instance.plant_part
    # A plant that may close is worth opening only at a price that repays its fixed cost when full.
    size = np.minimum(instance.capacity.plant, instance.total_demand)
    break_even = np.where(instance.is_forced[plants], 0, instance.fixed_cost[plants] / size)
    price.plant[:] = np.maximum(price.plant, break_even)

    # An order is worth its priced route, and at least half its share of the DC's fixed cost.
    dc_volume = np.bincount(plan.dc, plan.quantity)[plan.dc]
    values = np.zeros(len(instance.orders))
    values[plan.order] = (
        instance.unit_cost(plan.plant, plan.dc, plan.order)
        + instance.charges(price.flat)[instance.product[plan.order], plan.plant]
        + np.maximum(price.dc[plan.dc], 0.5 * instance.fixed_cost[plan.dc] / dc_volume)
    )
    return np.concatenate([values, _priced_limits(instance, price.flat)])


def _priced_limits(instance: Instance, by_limit: Floats) -> Floats:
    """The entries of the limits that have multipliers. A DC's own stays in its knapsack."""
    parts = instance.by_limit(by_limit)
    if instance.limits_supply:
        return np.concatenate([parts.plant, parts.supply.ravel()])
    return parts.plant


def _relaxed_problem(instance: Instance) -> RelaxedProblem:
    # No load exceeds all the demand, so that can stand in for a capacity that is infinite.
    capacity = np.minimum(_priced_limits(instance, instance.capacity.flat), instance.total_demand)
    return RelaxedProblem(
        inbound=instance.inbound,
        outbound=instance.outbound,
        floors=instance.floors,
        starts=instance.starts,
        demand=instance.demand,
        dc_capacity=instance.capacity.dc,
        capacity=capacity,
        limits_supply=instance.limits_supply,
        fixed_cost=instance.fixed_cost,
        real_dcs=instance.real_dcs,
        min_dcs=int(instance.min_dcs),
        max_dcs=int(instance.max_dcs),
        bundles=instance.bundles,
    )


def _used_limits(instance: Instance, plan: Plan) -> Ints:
    """Kinds of limit × orders: the priced limits that each order draws on in the plan.

    A split order counts with one of its plants. With one plant, nothing is coupled.
    """
    plants, orders = len(instance.plants), len(instance.orders)
    if plants == 1:
        return np.zeros((0, orders), np.int64)
    plant = np.zeros(orders, np.int64)
    plant[plan.order] = plan.plant
    if not instance.limits_supply:
        return plant[None]
    supply = plants * (1 + instance.product) + plant  # as `supply_limit` in the kernel
    return np.stack([plant, supply])


class Relaxation:
    """Raises the bounds of nodes toward the cost of an incumbent plan.

    A node whose bound reaches `cutoff` has no plan that is cheaper by enough to matter.
    """

    def __init__(self, instance: Instance, incumbent: Plan, halt: Flag) -> None:
        self.cost = incumbent.cost
        gap = PRUNING_GAP * incumbent.yardstick - incumbent.rounding
        if gap <= incumbent.rounding:  # no proof is to be had, so let the tree end
            gap = max(BLURRED_GAP * incumbent.cost, 4 * incumbent.rounding)
        self.cutoff = incumbent.cost - gap
        self._target = incumbent.cost + max(OVERSHOOT * incumbent.yardstick, gap)
        self._problem = _relaxed_problem(instance)
        self._used_limits = _used_limits(instance, incumbent)
        self._halt = halt

    def ascend(self, node: Node) -> Ascent:
        """One run of steps from the node, which is left as it was."""
        position = Position(
            node.state.copy(), node.multipliers.copy(), node.direction.copy(), node.openness.copy()
        )
        schedule = self._schedule(node)
        bound, discarded, pace, steps = ascend(
            self._problem, self._used_limits, position, schedule, self._halt
        )
        bound = max(bound, node.bound)  # what held for more plans holds for these
        has_gained = bound - node.bound > RUN_PROGRESS * (self.cutoff - bound)
        raised = Node(
            bound=bound,
            state=position.state,
            multipliers=position.multipliers,
            direction=position.direction,
            openness=position.openness,
            pace=pace,
            is_root=node.is_root,
        )
        has_levelled_off = steps < schedule.most_steps or not has_gained
        return Ascent(raised, discarded, steps, has_levelled_off)

    def _schedule(self, node: Node) -> Schedule:
        if node.is_root:
            target, most_steps, least_progress = self._target, ROOT_STEPS, 0.0
        else:
            # A branch may lie well above the incumbent, so aim as far past it as it is away.
            target = self._target + (self.cost - node.bound)
            most_steps, least_progress = NODE_STEPS, NODE_PROGRESS
        return Schedule(
            pace=node.pace,
            target=float(target),
            cutoff=float(self.cutoff),
            most_steps=most_steps,
            patience=NODE_PATIENCE,
            least_progress=least_progress,
        )
