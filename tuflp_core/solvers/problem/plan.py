"""An open set with its best flows."""

from dataclasses import dataclass, replace

import numpy as np

from tuflp_core.model import Network, Solution
from tuflp_core.model.arrays import Bools, Floats, Ints
from tuflp_core.solvers.problem.instance import UNMET, Instance

IMPROVEMENT = 1e-10
"""The least relative saving that counts as one, rather than as rounding."""


@dataclass(frozen=True, eq=False)
class Plan:
    """`prices` are the capacity prices that prove the flows best for this open set.

    `cost` is `spend` and the instance's penalty on the `unmet` units, of which `unmet_rounding`
    may be rounding. Tolerances are shares of spend, or a large penalty would swallow real money.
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
    """The best plan where there is no demand: the forced sites, and the cheapest up to min_dcs."""
    is_open = instance.is_forced.copy()
    cheapest_first = np.argsort(instance.fixed_cost[: instance.real_dcs], kind="stable")
    candidates = cheapest_first[~is_open[cheapest_first]]
    lacking = max(0, instance.min_dcs - instance.count(is_open))
    is_open[candidates[:lacking]] = True
    cost = float(instance.fixed_cost[is_open].sum())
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
    is_open = np.zeros(len(network.dcs), bool)
    is_open[instance.dcs[: instance.real_dcs]] = plan.is_open[: instance.real_dcs]
    return Solution(
        network=network,
        is_open=is_open,
        plant=plant[flows],
        dc=dc[flows],
        client=client[flows],
        product=product[flows],
        quantity=plan.quantity[flows],
        unit_cost=instance.unit_cost(plan.plant, plan.dc, plan.order)[flows],
        unmet=unmet.astype(float),
    )
