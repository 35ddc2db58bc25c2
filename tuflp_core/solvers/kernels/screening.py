"""The problem at fixed plant prices: a plain uncapacitated facility location problem.

One unit through a DC costs `entry[dc] + reach[dc, client]`. `floors[dc, block]` is the least
`reach` in a block of clients, which lets the loops skip most blocks of a geographic network.
"""

import numpy as np

from tuflp_core.solvers.kernels.jit import (
    Bools,
    Flag,
    Floats,
    Ints,
    Matrix,
    is_raised,
    kernel,
    members,
    step,
    unsigned,
)


@step
def _highest(values: Floats, block: int) -> float:
    highest = -np.inf
    for client in members(block, len(values)):
        highest = max(highest, values[client])
    return highest


@kernel
def two_nearest(
    entry: Floats, rows: Ints, reach: Matrix, floors: Matrix
) -> tuple[Ints, Floats, Floats]:
    """For each client: which of `rows` is cheapest, its unit cost, and the second cheapest's.

    `entry` has one cost for each of `rows`.
    """
    clients, blocks = reach.shape[1], floors.shape[1]
    nearest = np.zeros(clients, np.int64)
    best, second = np.full(clients, np.inf), np.full(clients, np.inf)
    ceilings = np.full(blocks, np.inf)
    for slot, row in enumerate(rows):
        own_entry = entry[slot]
        for block in range(blocks):
            if own_entry + floors[row, block] < ceilings[block]:
                for client in members(block, clients):
                    cost, least = own_entry + reach[row, client], best[client]
                    nearest[client] = slot if cost < least else nearest[client]
                    second[client] = min(second[client], max(least, cost))
                    best[client] = min(least, cost)
                ceilings[block] = _highest(second, block)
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

    The last row opens nothing and the last column closes nothing. At prices that are optimal for
    the open set, each is a lower bound on the true change. `second` has to be finite.
    The gain, loss and extra terms are those of Resende and Werneck.
    """
    clients, blocks, slots = len(demand), floors.shape[1], len(open_dcs)
    deltas = np.zeros((len(closed_dcs) + 1, slots + 1))
    loss, ceilings = deltas[-1], np.empty(blocks)
    for slot in range(slots):
        loss[slot] = -fixed_cost[open_dcs[slot]]
    for client in range(clients):
        loss[nearest[client]] += demand[client] * (second[client] - best[client])
    for block in range(blocks):
        ceilings[block] = _highest(second, block)
    for row, dc in enumerate(closed_dcs):
        gain, extra, own_entry = 0.0, deltas[row], entry[dc]
        for block in range(blocks):
            if own_entry + floors[dc, block] < ceilings[block]:
                for client in members(block, clients):
                    cost = min(own_entry + reach[dc, client], second[client])
                    kept = max(cost, best[client])
                    gain += demand[client] * (kept - cost)
                    extra[unsigned(nearest[client])] += demand[client] * (second[client] - kept)
        for slot in range(slots + 1):
            deltas[row, slot] = (fixed_cost[dc] - gain) + (loss[slot] - extra[slot])
    return deltas


@step
def _draw(saving: Floats, is_open: Bools, alpha: float, chance: float) -> int:
    """A closed DC whose saving is within α of the best, on the range of positive savings."""
    chosen, most, least = -1, 0.0, np.inf
    for dc in range(len(saving)):
        if not is_open[dc] and saving[dc] > 0:
            least = min(least, saving[dc])
            if saving[dc] > most:
                chosen, most = dc, saving[dc]
    if chosen < 0 or alpha == 0:
        return chosen
    threshold = max(least, most - alpha * (most - least))
    listed = 0
    for dc in range(len(saving)):
        listed += not is_open[dc] and saving[dc] >= threshold
    left = int(chance * listed)
    for dc in range(len(saving)):
        if not is_open[dc] and saving[dc] >= threshold:
            if left == 0:
                return dc
            left -= 1
    return chosen


@kernel
def cost_alone(
    entry: Floats, reach: Matrix, floors: Matrix, demand: Floats, fixed_cost: Floats
) -> tuple[Floats, Ints]:
    """Each client's least unit cost if it had to pay for a DC by itself, and that DC."""
    clients, blocks = len(demand), floors.shape[1]
    alone, through = np.full(clients, np.inf), np.zeros(clients, np.int64)
    ceilings, share = np.full(blocks, np.inf), 1 / demand
    for dc in range(len(entry)):
        own_entry, own_fixed = entry[dc], fixed_cost[dc]
        for block in range(blocks):
            if own_entry + floors[dc, block] < ceilings[block]:
                for client in members(block, clients):
                    cost = own_entry + reach[dc, client] + own_fixed * share[client]
                    through[client] = dc if cost < alone[client] else through[client]
                    alone[client] = min(alone[client], cost)
                ceilings[block] = _highest(alone, block)
    return alone, through


@kernel
def greedy_open_set(
    entry: Floats,
    reach: Matrix,
    floors: Matrix,
    demand: Floats,
    fixed_cost: Floats,
    is_forced: Bools,
    most: int,
    alone: Floats,
    through: Ints,
    alpha: float,
    chances: Floats,
    halt: Flag,
) -> Bools:
    """Open one DC at a time from the restricted candidate list, while any saves money.

    Until a client has a cheaper open DC it counts at its cost `alone`. At `most` so many open.
    """
    dcs, clients, blocks = len(entry), len(demand), floors.shape[1]
    is_open = np.zeros(dcs, np.bool_)
    saving = np.zeros(dcs)
    best, before, ceilings = alone.copy(), alone.copy(), np.empty(blocks)
    changed = np.empty(blocks, np.int64)
    for block in range(blocks):
        ceilings[block] = _highest(best, block)
    for dc in range(dcs):
        own_entry, gain = entry[dc], 0.0
        for block in range(blocks):
            if own_entry + floors[dc, block] < ceilings[block]:
                for client in members(block, clients):
                    gain += demand[client] * max(0.0, best[client] - own_entry - reach[dc, client])
        saving[dc] = gain - fixed_cost[dc]

    next_forced, room = 0, most
    for chance in chances[:most]:
        while next_forced < dcs and (not is_forced[next_forced] or is_open[next_forced]):
            next_forced += 1
        chosen = next_forced if next_forced < dcs else _draw(saving, is_open, alpha, chance)
        if chosen < 0 or is_raised(halt):
            break
        is_open[chosen] = True
        room -= 1
        changes = 0
        for block in range(blocks):
            if entry[chosen] + floors[chosen, block] < ceilings[block]:
                changed[changes] = block
                changes += 1
                for client in members(block, clients):
                    before[client] = best[client]
                    best[client] = min(best[client], entry[chosen] + reach[chosen, client])
        for dc in range(dcs):
            if not is_open[dc] and saving[dc] > 0:  # savings only fall
                own_entry, lost = entry[dc], 0.0
                for block in changed[:changes]:
                    if own_entry + floors[dc, block] < ceilings[block]:
                        for client in members(block, clients):
                            cost = max(own_entry + reach[dc, client], best[client])
                            lost += demand[client] * max(0.0, before[client] - cost)
                saving[dc] -= lost
        for block in changed[:changes]:
            ceilings[block] = _highest(best, block)

    for client in range(clients):
        if best[client] >= alone[client] and room > 0 and not is_open[through[client]]:
            is_open[through[client]] = True
            room -= 1
    return is_open
