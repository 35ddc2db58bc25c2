"""A randomised greedy open set at fixed prices. The costs and blocks are those of `screening`."""

import numpy as np

from tuflp_core.solvers.kernels.jit import (
    Bools,
    Flag,
    Floats,
    Ints,
    Matrix,
    block_maximum,
    is_raised,
    kernel,
    members,
    step,
)

NONE = -1


@kernel
def cost_alone(
    entry: Floats, reach: Matrix, floors: Matrix, demand: Floats, fixed_cost: Floats
) -> tuple[Floats, Ints]:
    """Each order's least unit cost if it had to pay for a DC by itself, and that DC.

    In a best plan no order pays more, or opening that DC for it would be better still.
    """
    orders, blocks = len(demand), floors.shape[1]
    alone, through = np.full(orders, np.inf), np.zeros(orders, np.int64)
    ceilings = np.full(blocks, np.inf)
    per_unit = np.empty(orders)
    for order in range(orders):
        per_unit[order] = 1 / demand[order]
    for dc in range(len(entry)):
        dc_entry, dc_fixed = entry[dc], fixed_cost[dc]
        for block in range(blocks):
            if dc_entry + floors[dc, block] < ceilings[block]:
                for order in members(block, orders):
                    cost = dc_entry + reach[dc, order] + dc_fixed * per_unit[order]
                    through[order] = dc if cost < alone[order] else through[order]
                    alone[order] = min(alone[order], cost)
                ceilings[block] = block_maximum(alone, block)
    return alone, through


@step
def _draw(saving: Floats, is_open: Bools, alpha: float, uniform: float) -> int:
    """A closed DC whose saving is within α of the best, on the range of positive ones. Or NONE."""
    best, most, least = NONE, 0.0, np.inf
    for dc in range(len(saving)):
        if not is_open[dc] and saving[dc] > 0:
            least = min(least, saving[dc])
            if saving[dc] > most:
                best, most = dc, saving[dc]
    if best == NONE or alpha == 0:
        return best
    threshold = max(least, most - alpha * (most - least))
    listed = 0
    for dc in range(len(saving)):
        if not is_open[dc] and saving[dc] >= threshold:
            listed += 1
    to_skip = int(uniform * listed)
    for dc in range(len(saving)):
        if not is_open[dc] and saving[dc] >= threshold:
            if to_skip == 0:
                return dc
            to_skip -= 1
    return best


@kernel
def greedy_open_set(
    entry: Floats,
    reach: Matrix,
    floors: Matrix,
    demand: Floats,
    fixed_cost: Floats,
    is_forced: Bools,
    most_open: int,
    alone: Floats,
    through: Ints,
    alpha: float,
    uniforms: Floats,
    halt: Flag,
) -> Bools:
    """Open the forced DCs, then one at a time from the restricted candidate list while any saves.

    `alone` and `through` are from `cost_alone`. Until an order has a cheaper open DC it counts at
    its cost alone, which keeps the savings finite. `uniforms` has a random number from 0 to 1 for
    each DC.
    """
    dcs, orders, blocks = len(entry), len(demand), floors.shape[1]
    is_open = np.zeros(dcs, np.bool_)
    best = alone.copy()  # by order: its unit cost with the DCs open so far
    before = alone.copy()  # and before the last one opened, in the blocks that it `changed`
    changed = np.empty(blocks, np.int64)
    ceilings = np.empty(blocks)
    for block in range(blocks):
        ceilings[block] = block_maximum(best, block)
    saving = np.zeros(dcs)  # of opening a DC next. Kept up to date only while it is positive
    for dc in range(dcs):
        dc_entry, gain = entry[dc], 0.0
        for block in range(blocks):
            if dc_entry + floors[dc, block] < ceilings[block]:
                for order in members(block, orders):
                    gain += demand[order] * max(0.0, best[order] - dc_entry - reach[dc, order])
        saving[dc] = gain - fixed_cost[dc]

    next_forced = opened = 0
    for uniform in uniforms[:most_open]:
        while next_forced < dcs and (not is_forced[next_forced] or is_open[next_forced]):
            next_forced += 1
        chosen = next_forced if next_forced < dcs else _draw(saving, is_open, alpha, uniform)
        if chosen == NONE or is_raised(halt):
            break
        is_open[chosen] = True
        opened += 1
        changes = 0
        for block in range(blocks):
            if entry[chosen] + floors[chosen, block] < ceilings[block]:
                changed[changes] = block
                changes += 1
                for order in members(block, orders):
                    before[order] = best[order]
                    best[order] = min(best[order], entry[chosen] + reach[chosen, order])
        # Each other DC loses the part of its saving that the chosen one has now made.
        for dc in range(dcs):
            if not is_open[dc] and saving[dc] > 0:  # savings only fall
                dc_entry, lost = entry[dc], 0.0
                for block in changed[:changes]:
                    if dc_entry + floors[dc, block] < ceilings[block]:
                        for order in members(block, orders):
                            cost = max(dc_entry + reach[dc, order], best[order])
                            lost += demand[order] * max(0.0, before[order] - cost)
                saving[dc] -= lost
        for block in changed[:changes]:  # only now, as the loop above needs those of `before`
            ceilings[block] = block_maximum(best, block)

    for order in range(orders):  # one that still counts at its cost alone gets that DC
        if best[order] >= alone[order] and opened < most_open and not is_open[through[order]]:
            is_open[through[order]] = True
            opened += 1
    return is_open
