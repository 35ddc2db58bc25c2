"""A geographic network with three products, DC capacities that bind, and a limit on open DCs."""

import dataclasses
from typing import Any

import numpy as np

from tuflp_core import Network, generate_geo
from tuflp_core.model import Demand, Supply

PRODUCTS = ("dry", "chilled", "frozen")
MOST_DCS = 16
PRODUCT_MIX = (5, 3, 2)  # on average, in each client's demand
DC_SPARE = 0.15  # of the demand, in MOST_DCS DCs of average size
SUPPLY_SPARE = 0.5  # of each product's demand


def generate_with_rules(single_source: bool, **geo: Any) -> Network:
    """Each client orders all three products. Each plant makes two, at costs of its own."""
    network = generate_geo(**geo)
    rng = np.random.default_rng(geo["seed"])
    clients, plants, dcs = network.clients, network.plants, network.dcs
    mix = rng.dirichlet(PRODUCT_MIX, len(clients))
    quantity = np.ceil(clients.demand[:, None] * mix * 10) / 10  # up to a tenth, so that none is 0
    client, product = np.indices(quantity.shape).reshape(2, -1)
    # Plants × products. The product that a plant does not make goes round from plant to plant.
    makes = (np.arange(len(plants))[:, None] + np.arange(len(PRODUCTS))) % len(PRODUCTS) > 0
    share = np.where(makes, plants.capacity[:, None], 0)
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
