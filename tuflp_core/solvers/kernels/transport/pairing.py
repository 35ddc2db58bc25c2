"""From flows on two legs to flows on whole routes.

The two legs' costs add up, so every way of pairing them at a hub costs the same.
"""

import numpy as np

from tuflp_core.solvers.kernels.jit import Floats, Ints, Matrix, kernel, step
from tuflp_core.solvers.kernels.transport.graph import NONE


@step
def _main_plant(feed: Matrix, fed: Matrix, hub: int) -> int:
    """Of the plants with a lane to the hub, the one that sends it most."""
    main = NONE
    for plant in range(len(feed)):
        if feed[plant, hub] < np.inf and (main == NONE or fed[plant, hub] > fed[main, hub]):
            main = plant
    return main


@kernel
def pair_flows(
    feed: Matrix, fed: Matrix, hubs: Ints, orders: Ints, sizes: Floats, dust: float
) -> tuple[Ints, Ints, Ints, Floats]:
    """Share what each hub is `fed` among its parcels: each route's plant, hub, order and quantity.

    `feed` (the unit costs) and `fed` are plants × hubs, and `fed` is used up. The parcels' `hubs`,
    `orders` and `sizes` are sorted by hub.

    Every parcel is filled exactly, so rounding falls on the plants. A hub's main plant comes last
    and gives whatever is still wanted. Another gives up to `dust` more or less than it sent.
    """
    plants = len(feed)
    most = len(sizes)  # each route fills a parcel or uses up a lane
    for plant in range(plants):
        for hub in range(fed.shape[1]):
            most += 1 if fed[plant, hub] != 0 else 0
    route_plant = np.empty(most, np.int64)
    route_hub = np.empty(most, np.int64)
    route_order = np.empty(most, np.int64)
    quantity = np.empty(most)

    routes = 0
    hub = main = NONE
    plant = 0  # the hub's earlier plants are used up, but for the main one
    for parcel in range(len(sizes)):
        if hubs[parcel] != hub:
            hub = hubs[parcel]
            main = _main_plant(feed, fed, hub)
            plant = 0
        wanted = sizes[parcel]
        for _ in range(plants + 1):  # each round fills the parcel or uses up a plant
            if not wanted > 0 or routes == most:
                break
            while plant < plants and (plant == main or fed[plant, hub] <= dust):
                plant += 1
            supplier = plant if plant < plants else main
            amount = wanted
            if supplier != main and amount > fed[supplier, hub] + dust:
                amount = fed[supplier, hub]
            route_plant[routes] = supplier
            route_hub[routes] = hub
            route_order[routes] = orders[parcel]
            quantity[routes] = amount
            routes += 1
            fed[supplier, hub] -= amount
            wanted -= amount
    return route_plant[:routes], route_hub[:routes], route_order[:routes], quantity[:routes]
