"""An open set with its best flows."""

from dataclasses import dataclass

import numpy as np

from tuflp_core.model import Network, Solution
from tuflp_core.model.arrays import Bools, Floats, Ints
from tuflp_core.solvers.instance import Instance

IMPROVEMENT = 1e-10
"""The least relative saving that counts as one, rather than as rounding."""


@dataclass(frozen=True, eq=False)
class Plan:
    """`prices` are the plants' capacity prices that prove the flows best for this open set."""

    is_open: Bools
    cost: float
    prices: Floats
    plant: Ints
    dc: Ints
    client: Ints
    quantity: Floats

    @property
    def cost_to_beat(self) -> float:
        return self.cost * (1 - IMPROVEMENT)


def to_solution(plan: Plan, instance: Instance, network: Network) -> Solution:
    """The plan in the network's terms."""
    plant, dc = instance.plants[plan.plant], instance.dcs[plan.dc]
    client = instance.clients[plan.client]
    order = np.lexsort((client, dc, plant))
    is_open = np.zeros(len(network.dcs), bool)
    is_open[instance.dcs[plan.is_open]] = True
    return Solution(
        network=network,
        is_open=is_open,
        plant=plant[order],
        dc=dc[order],
        client=client[order],
        quantity=plan.quantity[order],
        unit_cost=instance.unit_cost(plan.plant, plan.dc, plan.client)[order],
    )
