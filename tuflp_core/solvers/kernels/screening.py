"""The problem at fixed capacity prices: a plain uncapacitated facility location problem.

One unit through a DC costs `entry[dc] + reach[dc, order]`: getting it in, and getting it out. The
same kernels serve for choosing plants, which then take the place of the DCs.

`floors[dc, block]` is the least `reach` in a block of orders. A block's *ceiling* is the highest
cost that any of its orders has to beat. A DC whose entry and floor come to the ceiling or more can
change nothing there, which lets the loops skip most blocks of a geographic network, exactly.
"""

import numpy as np

from tuflp_core.solvers.kernels.jit import (
    Floats,
    Ints,
    Matrix,
    block_maximum,
    kernel,
    members,
    unsigned,
)


@kernel
def two_nearest(
    entry: Floats, rows: Ints, reach: Matrix, floors: Matrix
) -> tuple[Ints, Floats, Floats]:
    """For each order: which of `rows` is cheapest, its unit cost, and the second cheapest's.

    `entry` has one cost for each of `rows`. The cheapest is given by its *slot*, its position in
    `rows`: the first in a tie, and 0 if none has a lane, in which case the cost is infinite.
    """
    orders, blocks = reach.shape[1], floors.shape[1]
    nearest = np.zeros(orders, np.int64)
    best, second = np.full(orders, np.inf), np.full(orders, np.inf)
    ceilings = np.full(blocks, np.inf)
    for slot, row in enumerate(rows):
        row_entry = entry[slot]
        for block in range(blocks):
            if row_entry + floors[row, block] < ceilings[block]:
                for order in members(block, orders):
                    cost = row_entry + reach[row, order]
                    least = best[order]
                    nearest[order] = slot if cost < least else nearest[order]
                    second[order] = min(second[order], max(least, cost))
                    best[order] = min(least, cost)
                ceilings[block] = block_maximum(second, block)
    return nearest, best, second


@kernel
def move_deltas(
    entry: Floats,
    reach: Matrix,
    floors: Matrix,
    demand: Floats,
    fixed_cost: Floats,
    open_dcs: Ints,
    closed_dcs: Ints,
    nearest: Ints,
    best: Floats,
    second: Floats,
) -> Matrix:
    """The cost change of opening `closed_dcs[row]` and closing `open_dcs[column]`.

    The last row opens nothing and the last column closes nothing. `nearest`, `best` and `second`
    are `two_nearest` of the open DCs, with `second` made finite.

    Any prices give a lower bound on an open set's cost, and the set's own optimal prices give just
    its cost. So at those, each change here is a lower bound on the true one.

    The terms are Resende and Werneck's. Opening a DC has a *gain*, from the orders that prefer it.
    Closing one has a *loss*, as its orders fall back on their second. A swap saves an *extra*,
    where those fall back on the new DC instead.
    """
    orders, blocks, slots = len(demand), floors.shape[1], len(open_dcs)
    deltas = np.zeros((len(closed_dcs) + 1, slots + 1))
    loss = deltas[-1]
    for slot in range(slots):
        loss[slot] = -fixed_cost[open_dcs[slot]]
    for order in range(orders):
        loss[nearest[order]] += demand[order] * (second[order] - best[order])
    ceilings = np.empty(blocks)
    for block in range(blocks):
        ceilings[block] = block_maximum(second, block)
    for row, dc in enumerate(closed_dcs):
        gain = 0.0
        extra = deltas[row]  # the row holds these until its changes replace them
        dc_entry = entry[dc]
        for block in range(blocks):
            if dc_entry + floors[dc, block] < ceilings[block]:
                for order in members(block, orders):
                    # Of the saving on its second, what is below its best is gain, the rest extra.
                    cost = min(dc_entry + reach[dc, order], second[order])
                    divide = max(cost, best[order])
                    gain += demand[order] * (divide - cost)
                    extra[unsigned(nearest[order])] += demand[order] * (second[order] - divide)
        for slot in range(slots + 1):
            deltas[row, slot] = (fixed_cost[dc] - gain) + (loss[slot] - extra[slot])
    return deltas
