"""The Lagrangian bound of one node of the proof's tree."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tuflp_core.model.arrays import Bools, Floats, Ints
from tuflp_core.model.result import OPTIMALITY_GAP
from tuflp_core.solvers.kernels.jit import Codes, Flag
from tuflp_core.solvers.kernels.lagrangian import (
    FREE,
    OPEN,
    Places,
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
NODE_STEPS = 400
NODE_PATIENCE = 20
SIDE_RULES_PATIENCE = 12  # their trees are larger, and gain more from branching than from steps
NODE_PROGRESS = 0.15
RUN_PROGRESS = 0.02  # the least progress of a whole run for which another is made


class Branch(NamedTuple):
    """How a node came from its parent, whose `choice` moved by `distance`: see `branching`."""

    choice: int
    opens: bool
    distance: float
    stake: float


@dataclass(frozen=True, eq=False)
class Node:
    """The plans that agree with `state` on each settled site. None costs less than `bound`.

    With a `Siting`, each place that `is_required` is open too, at whichever size.
    The arrays are a `Position`, kept so that the ascent goes on warm. A node's children share
    them, so they are never written to.
    """

    bound: float
    state: Codes
    is_required: Bools
    multipliers: Floats
    direction: Floats
    openness: Floats
    pace: float
    is_root: bool = False
    branch: Branch | None = None  # until its first ascent

    @property
    def is_leaf(self) -> bool:
        return not (self.state == FREE).any()

    @property
    def rounded(self) -> Bools:
        """The open set that the relaxation leans toward. At a leaf, the only one."""
        return np.asarray(np.where(self.state == FREE, self.openness > 0.5, self.state == OPEN))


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
    sunk_cost = 0.0 if instance.closing is None else instance.closing.sunk
    site_costs = instance.fixed_cost[instance.is_forced].sum() + sunk_cost
    return float(np.sum(best * instance.demand) + site_costs)


def root(instance: Instance, plan: Plan) -> Node:
    """The node of all plans that may be best, with first multipliers from this plan."""
    # Opening a site that costs nothing makes no plan dearer, unless it takes another's place.
    does_no_harm = (instance.fixed_cost == 0) & (instance.max_dcs == instance.real_dcs)
    does_no_harm &= (instance.minimums.site == 0) & (instance.siting is None)
    state = np.where(instance.is_forced | does_no_harm, OPEN, FREE).astype(np.int8)
    multipliers = _first_multipliers(instance, plan)
    return Node(
        bound=-math.inf,
        state=state,
        is_required=np.zeros(0, bool) if instance.siting is None else instance.siting.is_required,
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
    fixed_cost = np.maximum(instance.fixed_cost, 0)
    values = np.zeros(len(instance.orders))
    values[plan.order] = (
        instance.unit_cost(plan.plant, plan.dc, plan.order)
        + instance.charges(price.flat)[instance.product[plan.order], plan.plant]
        + np.maximum(price.dc[plan.dc], 0.5 * fixed_cost[plan.dc] / dc_volume)
    )
    if instance.least is not None:  # a DC at its minimum pays for the orders that bring it there
        values[plan.order] += np.minimum(price.dc[plan.dc], 0)
    if instance.limits_dc_products:
        values[plan.order] += price.dc_product[instance.product[plan.order], plan.dc]
    if instance.is_far is not None:
        values[plan.order] += price.far * instance.is_far[plan.dc, plan.order]
    return np.concatenate([values, _priced_limits(instance, price.flat, near=0.0)])


def _priced_limits(instance: Instance, by_limit: Floats, near: float) -> Floats:
    """The entries of the limits that have multipliers. A DC's own stay in its knapsack.

    `near` is that of the spare limit which follows the one on far deliveries.
    """
    parts = instance.by_limit(by_limit)
    entries = [parts.plant]
    if instance.limits_supply:
        entries.append(parts.supply.ravel())
    if instance.is_far is not None:
        entries.append(np.append(parts.far, near))
    return np.concatenate(entries)


def _places(instance: Instance) -> Places:
    if (siting := instance.siting) is None:
        return Places(np.zeros(1, np.int64), np.zeros(0, bool), False, 0, 0, 0)
    return Places(
        starts=siting.starts,
        exists=siting.exists,
        is_counted=bool(siting.limits_changes or instance.limits_count),
        max_openings=siting.max_openings,
        max_closures=siting.max_closures,
        max_changes=siting.max_changes,
    )


def _relaxed_problem(instance: Instance) -> RelaxedProblem:
    # No load exceeds all the demand, so that can stand in for a capacity that is infinite.
    limits = _priced_limits(instance, instance.capacity.flat, near=np.inf)
    capacity = np.minimum(limits, instance.total_demand)
    product_capacity = instance.capacity.dc_product
    return RelaxedProblem(
        inbound=instance.inbound,
        outbound=instance.outbound,
        floors=instance.floors,
        starts=instance.starts,
        demand=instance.demand,
        dc_capacity=instance.capacity.dc,
        dc_least=instance.minimums.dc - instance.dust,
        product_capacity=product_capacity if instance.limits_dc_products else product_capacity[:0],
        is_far=np.zeros((0, 0), bool) if instance.is_far is None else instance.is_far,
        capacity=capacity,
        least_value=0.0 if instance.least is None else -np.inf,
        limits_supply=instance.limits_supply,
        fixed_cost=instance.fixed_cost,
        base_cost=instance.base_cost,
        places=_places(instance),
        real_dcs=instance.real_dcs,
        min_dcs=int(instance.min_dcs),
        max_dcs=int(instance.max_dcs),
        bundles=instance.bundles,
    )


def _used_limits(instance: Instance, plan: Plan) -> Ints:
    """Kinds of limit × orders: the priced limits that each order draws on in the plan.

    A split order counts with one of its parts. With one plant, that is coupled to nothing.
    """
    plants, orders = len(instance.plants), len(instance.orders)
    plant, dc = np.zeros((2, orders), np.int64)
    plant[plan.order], dc[plan.order] = plan.plant, plan.dc
    kinds = []
    if plants > 1:
        kinds.append(plant)
    if plants > 1 and instance.limits_supply:
        kinds.append(plants * (1 + instance.product) + plant)  # as `supply_limit` in the kernel
    if instance.is_far is not None:
        near = len(_priced_limits(instance, plan.prices, near=0.0)) - 1  # after `far_limit`
        kinds.append(np.where(instance.is_far[dc, np.arange(orders)], near - 1, near))
    return np.array(kinds, np.int64).reshape(len(kinds), orders)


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
        self._patience = SIDE_RULES_PATIENCE if instance.has_side_rules else NODE_PATIENCE
        self._halt = halt

    def ascend(self, node: Node) -> Ascent:
        """One run of steps from the node, which is left as it was."""
        position = Position(
            state=node.state.copy(),
            is_required=node.is_required,
            multipliers=node.multipliers.copy(),
            direction=node.direction.copy(),
            openness=node.openness.copy(),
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
            is_required=node.is_required,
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
            patience=self._patience,
            least_progress=least_progress,
        )
