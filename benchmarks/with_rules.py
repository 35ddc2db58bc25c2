"""A geographic network with three products, DC capacities that bind, and a limit on open DCs."""

import dataclasses
from typing import Any

import numpy as np

from tuflp_core import Network, generate_geo
from tuflp_core.model import Demand, Supply

PRODUCTS = ("dry", "chilled", "frozen")
MOST_DCS = 16
DC_SPARE, SUPPLY_SPARE = 0.15, 0.5


def generate_with_rules(single_source: bool, **geo: Any) -> Network:
    """Each client orders all three products. Each plant makes two, at costs of its own."""
    network, rng = generate_geo(**geo), np.random.default_rng(geo["seed"])
    clients, plants, dcs = network.clients, network.plants, network.dcs
    quantity = np.ceil(clients.demand[:, None] * rng.dirichlet([5, 3, 2], len(clients)) * 10) / 10
    client, product = np.indices(quantity.shape).reshape(2, -1)
    makes = (np.arange(len(plants))[:, None] + np.arange(3)) % 3 > 0
    share = makes * plants.capacity[:, None]
    capacity = (1 + SUPPLY_SPARE) * quantity.sum(axis=0) * share / share.sum(axis=0)
    plant, made = makes.nonzero()
    size = (1 + DC_SPARE) * quantity.sum() / MOST_DCS * rng.uniform(0.7, 1.3, len(dcs))
    return network.replace(
        products=PRODUCTS,
        demand=Demand(client=client, product=product, quantity=quantity.ravel()),
        supply=Supply(
            plant=plant,
            product=made,
            capacity=capacity[makes].round(),
            unit_cost=rng.uniform(0, 10, len(plant)).round(2),
        ),
        dcs=dataclasses.replace(dcs, capacity=size.round()),
    ).with_settings(max_dcs=MOST_DCS, single_source=single_source)
