"""Tabu search over add, drop and swap moves, for the problem without plant capacities.

Costs are whole numbers, so the terms of every move stay exact while they are updated for just the
clients that a move affects. No cost exceeds its client's `ceiling`, which the client pays when no
open DC is cheaper.
"""

from typing import NamedTuple

import numpy as np

from tuflp_core.solvers.kernels.jit import (
    Bools,
    Flag,
    Floats,
    Ints,
    ShortMatrix,
    Shorts,
    is_raised,
    kernel,
    short,
    step,
    unsigned,
)

LARGEST_TOTAL = 2**28  # of the ceilings, and of a fixed cost: a move's terms then fit 32 bits
BARRED = 2**30
NONE = -1


class Terms(NamedTuple):
    """Arrays by DC have one more entry, which stands for no DC."""

    cost: ShortMatrix  # clients × DCs
    ceiling: Shorts
    open_dcs: Ints  # the open ones come first
    nearest: Ints
    runner_up: Ints
    best: Shorts
    second: Shorts
    gain: Shorts  # of opening a DC
    loss: Shorts  # of closing a DC
    extra: ShortMatrix  # closed DC × opened DC: what a swap saves beyond gain and loss


@step
def _count(terms: Terms, client: int, sign: int) -> None:
    """Add a client's part to the terms, or take it away."""
    nearest, best, second = terms.nearest[client], terms.best[client], terms.second[client]
    row = unsigned(nearest if nearest != NONE else len(terms.extra) - 1)
    terms.loss[row] += sign * (second - best)
    for dc in range(terms.cost.shape[1]):
        cost = terms.cost[unsigned(client), dc]
        terms.gain[dc] += sign * (best - min(cost, best))
        terms.extra[row, dc] += sign * (second - min(second, max(cost, best)))


@step
def _offer(terms: Terms, client: int, dc: int) -> None:
    cost = terms.cost[client, dc]
    if cost < terms.best[client]:
        terms.runner_up[client], terms.second[client] = terms.nearest[client], terms.best[client]
        terms.nearest[client], terms.best[client] = dc, cost
    elif cost < terms.second[client]:
        terms.runner_up[client], terms.second[client] = dc, cost


@step
def _assign(terms: Terms, client: int, opened: int) -> None:
    nearest = runner_up = NONE
    best = second = terms.ceiling[client]
    for slot in range(opened):
        dc = terms.open_dcs[slot]
        cost = terms.cost[unsigned(client), unsigned(dc)]
        runner_up = nearest if cost < best else dc if cost < second else runner_up
        nearest = dc if cost < best else nearest
        second, best = min(second, max(best, cost)), min(best, cost)
    terms.nearest[client], terms.runner_up[client] = nearest, runner_up
    terms.best[client], terms.second[client] = best, second


@kernel
def tabu_search(
    cost: ShortMatrix,
    cost_by_dc: ShortMatrix,
    ceiling: Shorts,
    fixed_cost: Shorts,
    is_forced: Bools,
    start: Bools,
    tenure: int,
    chances: Floats,
    halt: Flag,
) -> Bools:
    """The best open set seen in one move for each two `chances`.

    A DC that was closed stays so for a random number of moves, up to `tenure`. One that was opened
    stays so more briefly.
    """
    clients, dcs = cost.shape
    terms = Terms(
        cost,
        ceiling,
        np.empty(dcs + 1, np.int64),
        np.empty(clients, np.int64),
        np.empty(clients, np.int64),
        np.empty(clients, np.int32),
        np.empty(clients, np.int32),
        np.zeros(dcs + 1, np.int32),
        np.zeros(dcs + 1, np.int32),
        np.zeros((dcs + 1, dcs), np.int32),
    )
    is_open, best_set, opened = start.copy(), start.copy(), 0
    free_from, opening = np.zeros(dcs, np.int64), np.empty(dcs, np.int32)
    affected = np.empty(clients + 1, np.int64)
    for dc in range(dcs):
        terms.open_dcs[opened] = dc
        opened += is_open[dc]
    for client in range(clients):
        _assign(terms, client, opened)
        _count(terms, client, 1)

    change = least_change = 0
    for move in range(len(chances) // 2):
        for dc in range(dcs):
            is_barred = is_open[dc] | (free_from[dc] > move)
            opening[dc] = BARRED if is_barred else fixed_cost[dc] - terms.gain[dc]
        # The slot after the open DCs closes nothing.
        delta, chosen, partner = BARRED // 2, NONE, 0
        for slot in range(opened + 1):
            dc = terms.open_dcs[slot] if slot < opened else dcs
            if slot < opened and (is_forced[dc] or free_from[dc] > move):
                continue
            least, closing = short(BARRED), 0
            if slot < opened:
                least, closing = short(0), terms.loss[dc] - fixed_cost[dc]
            for other in range(dcs):
                least = min(least, short(opening[other] - terms.extra[unsigned(dc), other]))
            if closing + least < delta:
                delta, chosen, partner = closing + least, slot, least
        if chosen == NONE or is_raised(halt):
            break

        dropped, added = terms.open_dcs[chosen] if chosen < opened else dcs, dcs
        if dropped == dcs or partner < 0:
            added = 0
            while added < dcs and opening[added] - terms.extra[dropped, added] != partner:
                added += 1
        if dropped < dcs:
            opened -= 1
            terms.open_dcs[chosen], is_open[dropped] = terms.open_dcs[opened], False
            free_from[dropped] = move + 2 + int(chances[2 * move] * tenure)
        if added < dcs:
            terms.open_dcs[opened], is_open[added] = added, True
            opened += 1
            free_from[added] = move + 2 + int(chances[2 * move + 1] * opened / 7)
        count = 0
        for client in range(clients):
            affected[unsigned(count)] = client
            count += (
                (terms.nearest[client] == dropped)
                | (terms.runner_up[client] == dropped)
                | (cost_by_dc[unsigned(added), client] < terms.second[client])
            )
        for client in affected[:count]:
            _count(terms, client, -1)
            if terms.nearest[client] == dropped or terms.runner_up[client] == dropped:
                _assign(terms, client, opened)
            else:
                _offer(terms, client, added)
            _count(terms, client, 1)

        change += delta
        if change < least_change:
            least_change = change
            for dc in range(dcs):
                best_set[dc] = is_open[dc]
    return best_set
