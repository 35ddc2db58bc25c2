"""An open set with its best flows."""

from dataclasses import dataclass

import numpy as np

from tuflp_core.model import Network, Solution
from tuflp_core.model.arrays import Bools, Floats, Ints
from tuflp_core.solvers.instance import UNMET, Instance

IMPROVEMENT = 1e-10
"""The least relative saving that counts as one, rather than as rounding."""


@dataclass(frozen=True, eq=False)
class Plan:
    """`prices` are the capacity prices that prove the flows best for this open set.

    No flows for the set cost less than `floor`, which is the cost unless an LP was too inexact.
    A plan that `splits` a client against single sourcing guides the search, but is never an answer.
    """

    is_open: Bools
    cost: float
    prices: Floats
    plant: Ints
    dc: Ints
    order: Ints
    quantity: Floats
    floor: float = 0.0
    splits: bool = False

    @property
    def cost_to_beat(self) -> float:
        return self.cost * (1 - IMPROVEMENT)


def idle_plan(instance: Instance) -> Plan:
    """The best plan where there is no demand: the forced sites, and the cheapest up to min_dcs."""
    is_open, none = instance.is_forced.copy(), np.zeros(0, np.int64)
    ranked = np.argsort(instance.fixed_cost[: instance.real_dcs], kind="stable")
    is_open[ranked[~is_open[ranked]][: max(0, instance.min_dcs - instance.count(is_open))]] = True
    cost = float(instance.fixed_cost[is_open].sum())
    return Plan(is_open, cost, np.zeros(0), none, none, none, np.zeros(0))


def is_better(plan: Plan | None, other: Plan | None) -> bool:
    return plan is not None and (other is None or plan.cost < other.cost_to_beat)


def to_solution(plan: Plan, instance: Instance, network: Network) -> Solution:
    """The plan in the network's terms."""
    plant, dc = instance.plants[plan.plant], instance.dcs[plan.dc]
    order = instance.orders[plan.order]
    client, product = network.orders.client[order], network.orders.product[order]
    flows = np.lexsort((product, client, dc, plant))
    flows, unmet = flows[dc[flows] != UNMET], dc == UNMET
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
        unmet=np.bincount(order[unmet], plan.quantity[unmet], len(network.orders)).astype(float),
    )
