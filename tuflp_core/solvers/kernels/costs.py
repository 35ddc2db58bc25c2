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
    unsigned,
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
def cheapest_by_dc(inbound: Cube, outbound: Cube, starts: Ints, charges: Matrix) -> Matrix:
    """For each DC and order, the cost from the cheapest plant, given `charges[product, plant]`."""
    (products, plants, dcs), (_, layers, orders) = inbound.shape, outbound.shape
    cheapest = np.full((dcs, orders), np.inf)
    for dc in range(dcs):
        for product in range(products):
            entry = np.inf
            for plant in range(plants):
                own = inbound[product, plant, dc] + charges[product, plant]
                entry = own if layers > 1 else min(entry, own)
                if layers > 1 or plant == plants - 1:
                    layer = unsigned(min(plant, layers - 1))
                    for order in range(unsigned(starts[product]), unsigned(starts[product + 1])):
                        cost = entry + outbound[dc, layer, order]
                        cheapest[dc, order] = min(cheapest[dc, order], cost)
    return cheapest


@kernel
def cheapest_by_plant(
    inbound: Cube, outbound: Cube, starts: Ints, open_dcs: Ints, charges: Floats
) -> tuple[Matrix, IntMatrix]:
    """For each plant and order, the least cost through an open DC with its charge, and that DC."""
    (products, plants, _), (_, layers, orders) = inbound.shape, outbound.shape
    cheapest = np.full((plants, orders), np.inf)
    through = np.zeros((plants, orders), np.int64)
    for own in open_dcs:
        dc = unsigned(own)
        for product in range(products):
            for plant in range(plants):
                entry = inbound[product, plant, dc] + charges[dc]
                layer = unsigned(min(plant, layers - 1))
                for order in range(unsigned(starts[product]), unsigned(starts[product + 1])):
                    cost, least = entry + outbound[dc, layer, order], cheapest[plant, order]
                    through[plant, order] = own if cost < least else through[plant, order]
                    cheapest[plant, order] = min(least, cost)
    return cheapest, through
