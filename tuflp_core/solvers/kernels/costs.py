"""Reductions of the cost arrays that `Instance` describes."""

import numpy as np

from tuflp_core.solvers.kernels.jit import (
    BLOCK,
    Cube,
    Floats,
    IntMatrix,
    Ints,
    Matrix,
    kernel,
    members,
)


@kernel
def block_floors(costs: Matrix) -> Matrix:
    """The least cost in each row for each block of clients."""
    rows, clients = costs.shape
    floors = np.empty((rows, (clients + BLOCK - 1) // BLOCK))
    for row in range(rows):
        for block in range(floors.shape[1]):
            least = np.inf
            for client in members(block, clients):
                least = min(least, costs[row, client])
            floors[row, block] = least
    return floors


@kernel
def cheapest_by_dc(routes: Cube, prices: Floats) -> Matrix:
    """For each DC and client, the cost from the plant that is cheapest at these prices."""
    dcs, plants, clients = routes.shape
    cheapest = np.full((dcs, clients), np.inf)
    for dc in range(dcs):
        for plant in range(plants):
            price = prices[plant]
            for client in range(clients):
                cheapest[dc, client] = min(cheapest[dc, client], routes[dc, plant, client] + price)
    return cheapest


@kernel
def cheapest_by_plant(routes: Cube, open_dcs: Ints) -> tuple[Matrix, IntMatrix]:
    """For each plant and client, the cost through the cheapest open DC, and that DC."""
    _, plants, clients = routes.shape
    cheapest = np.full((plants, clients), np.inf)
    through = np.zeros((plants, clients), np.int64)
    for dc in open_dcs:
        for plant in range(plants):
            for client in range(clients):
                cost, least = routes[dc, plant, client], cheapest[plant, client]
                through[plant, client] = dc if cost < least else through[plant, client]
                cheapest[plant, client] = min(least, cost)
    return cheapest, through
