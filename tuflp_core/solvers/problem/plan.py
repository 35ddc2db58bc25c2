"""An open set with its best flows."""

from dataclasses import dataclass, replace

import numpy as np

from tuflp_core.model import NO_SIZE, Network, Solution
from tuflp_core.model.arrays import Bools, Floats, Ints
from tuflp_core.solvers.problem.instance import UNMET, Instance

IMPROVEMENT = 1e-10
"""The least relative saving that counts as one, rather than as rounding."""


@dataclass(frozen=True, eq=False)
class Plan:
    """`prices` are the capacity prices that prove the flows best for this open set.

    `cost` is `spend` and the instance's penalty on the `unmet` units, of which `unmet_rounding`
    may be rounding. Tolerances are shares of spend, or a large penalty would swallow real money.
    Where clients' penalties differ, `unmet` counts each unit by its weight, and `short` counts 1.
    A plan that `splits` a client against single sourcing guides the search, but is never an answer.

    `plant`, `dc`, `order` and `quantity` have an entry for each flow, by place in the instance.
    """

    is_open: Bools
    cost: float
    prices: Floats
    plant: Ints
    dc: Ints
    order: Ints
    quantity: Floats
    spend: float = 0.0
    unmet: float = 0.0
    unmet_rounding: float = 0.0
    splits: bool = False
    short: float = 0.0

    @property
    def yardstick(self) -> float:
        """What a tolerance is a share of."""
        return self.spend or self.cost

    @property
    def rounding(self) -> float:
        """How much of the cost may be the penalty on rounding."""
        if not self.unmet:
            return 0.0
        penalty = self.cost - self.spend
        return penalty * self.unmet_rounding / self.unmet

    @property
    def cost_to_beat(self) -> float:
        """Another plan is better only below this. Between it and `cost` lies mere rounding."""
        return self.cost - IMPROVEMENT * self.yardstick - self.rounding


def at_penalty(plan: Plan, unmet_cost: float) -> Plan:
    """The same flows, costed with another penalty."""
    return replace(plan, cost=plan.spend + unmet_cost * plan.unmet)


def idle_plan(instance: Instance) -> Plan:
    """The best plan where there is no demand, which the rules have to allow."""
    is_open = instance.is_forced.copy()
    real = slice(0, instance.real_dcs)
    if instance.siting is not None:
        net_cost = np.where(instance.minimums.dc[real] > 0, np.inf, instance.fixed_cost[real])
        is_open[real] = instance.siting.cheapest_set(net_cost)
    else:  # the forced sites, and the cheapest up to min_dcs
        cheapest_first = np.argsort(instance.fixed_cost[real], kind="stable")
        candidates = cheapest_first[~is_open[cheapest_first]]
        lacking = max(0, instance.min_dcs - instance.count(is_open))
        is_open[candidates[:lacking]] = True
    cost = instance.site_costs(is_open)
    no_flows = np.zeros(0, np.int64)
    return Plan(
        is_open=is_open,
        cost=cost,
        prices=np.zeros(0),
        plant=no_flows,
        dc=no_flows,
        order=no_flows,
        quantity=np.zeros(0),
        spend=cost,
    )


def weighed_unmet(instance: Instance, order: Ints, quantity: Floats) -> tuple[float, float]:
    """For a plan with these unmet parts of orders: its `unmet`, and the highest weight in that."""
    if instance.unmet_weights is None:
        return float(quantity.sum()), 1.0
    weights = instance.unmet_weights[order]
    return float(quantity @ weights), float(weights.max(initial=0))


def is_better(plan: Plan | None, other: Plan | None) -> bool:
    """By more than rounding. Any plan is better than none."""
    if plan is None:
        return False
    return other is None or plan.cost < other.cost_to_beat


def to_solution(plan: Plan, instance: Instance, network: Network) -> Solution:
    """The plan in the network's terms."""
    plant, dc = instance.plants[plan.plant], instance.dcs[plan.dc]
    order = instance.orders[plan.order]
    client, product = network.orders.client[order], network.orders.product[order]
    is_unmet = dc == UNMET
    in_table_order = np.lexsort((product, client, dc, plant))
    flows = in_table_order[~is_unmet[in_table_order]]
    unmet = np.bincount(order[is_unmet], plan.quantity[is_unmet], len(network.orders))
    open_copies = np.flatnonzero(plan.is_open[: instance.real_dcs])
    is_open, size = np.zeros(len(network.dcs), bool), np.full(len(network.dcs), NO_SIZE)
    is_open[instance.dcs[open_copies]] = True
    size[instance.dcs[open_copies]] = instance.sizes[open_copies]
    # The engine has every free plant open. An idle one is so only where that spares its closing.
    plants = instance.plants[plan.is_open[instance.plant_part]]
    is_running = np.zeros(len(network.plants), bool)
    is_running[plants[plants >= 0]] = True
    return Solution(
        network=network,
        is_open=is_open,
        size=size,
        plant_is_kept=is_running & network.existing_plants & (network.plants.closing_cost > 0),
        plant=plant[flows],
        dc=dc[flows],
        client=client[flows],
        product=product[flows],
        quantity=plan.quantity[flows],
        unit_cost=instance.unit_cost(plan.plant, plan.dc, plan.order)[flows],
        unmet=unmet.astype(float),
    )
