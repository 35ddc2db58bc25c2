"""Reductions of the cost arrays that `Instance` describes.

`inbound` is products × plants × DCs, and `outbound` is DCs × layers × orders. Leg costs have one
layer, and route costs one for each plant. A product's orders run from `starts[product]` up to
`starts[product + 1]`.
"""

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
    """The least cost in each row for each block of orders."""
    rows, orders = costs.shape
    floors = np.empty((rows, (orders + BLOCK - 1) // BLOCK))
    for row in range(rows):
        for block in range(floors.shape[1]):
            least = np.inf
            for order in members(block, orders):
                least = min(least, costs[row, order])
            floors[row, block] = least
    return floors


@kernel
def cheapest_by_dc(inbound: Cube, outbound: Cube, starts: Ints, charges: Matrix) -> Matrix:
    """For each DC and order, the cost from the cheapest plant, given `charges[product, plant]`."""
    products, plants, dcs = inbound.shape
    _, layers, orders = outbound.shape
    cheapest = np.full((dcs, orders), np.inf)
    for dc in range(dcs):
        for product in range(products):
            first, end = unsigned(starts[product]), unsigned(starts[product + 1])
            for layer in range(layers):
                if layers > 1:  # route costs: the layer is the plant
                    entry = inbound[product, layer, dc] + charges[product, layer]
                else:
                    entry = np.inf
                    for plant in range(plants):
                        entry = min(entry, inbound[product, plant, dc] + charges[product, plant])
                for order in range(first, end):
                    cost = entry + outbound[dc, layer, order]
                    cheapest[dc, order] = min(cheapest[dc, order], cost)
    return cheapest


@kernel
def cheapest_by_plant(
    inbound: Cube, outbound: Cube, starts: Ints, open_dcs: Ints, dc_prices: Floats
) -> tuple[Matrix, IntMatrix]:
    """For each plant and order, the least cost through an open DC with its price, and that DC."""
    products, plants, _ = inbound.shape
    _, layers, orders = outbound.shape
    cheapest = np.full((plants, orders), np.inf)
    through = np.zeros((plants, orders), np.int64)
    for dc in open_dcs:
        for product in range(products):
            for plant in range(plants):
                entry = inbound[product, plant, unsigned(dc)] + dc_prices[unsigned(dc)]
                layer = unsigned(min(plant, layers - 1))
                for order in range(unsigned(starts[product]), unsigned(starts[product + 1])):
                    cost = entry + outbound[unsigned(dc), layer, order]
                    least = cheapest[plant, order]
                    through[plant, order] = dc if cost < least else through[plant, order]
                    cheapest[plant, order] = min(least, cost)
    return cheapest, through
