"""Tabu search over add, drop and swap moves, for the problem without capacities.

The terms of a move are the gain, loss and extra of `screening.move_deltas`. Costs are whole numbers
here, so the terms stay exact while they are updated for just the orders that a move affects. An
order pays its `ceiling` when no open DC is cheaper.

The number of DCs stands for "no DC": a plain add is a swap that closes it, and a drop one that
opens it. So most arrays by DC have one more entry.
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
BARRED = 2**30  # the cost of opening a DC that may not open. Less any extra, it is still over half
NONE = -1
OPEN_DCS_PER_MOVE = 7  # a DC that was opened stays so for up to a move for every so many open


class WholeCosts(NamedTuple):
    """What each whole order costs from each DC, in both layouts so that every loop is along one."""

    by_order: ShortMatrix  # orders × DCs
    by_dc: ShortMatrix  # DCs × orders. The row of "no DC" is at the ceiling or above
    ceiling: Shorts  # by order
    fixed_cost: Shorts  # by DC


class Choices(NamedTuple):
    """By order: its two cheapest open DCs and their costs. NONE costs the ceiling."""

    nearest: Ints
    runner_up: Ints
    best: Shorts
    second: Shorts


class Terms(NamedTuple):
    """Sums over the orders, without the fixed costs."""

    gain: Shorts  # of opening a DC
    loss: Shorts  # of closing a DC
    extra: ShortMatrix  # DC to close × DC to open: what a swap saves beyond gain and loss


@step
def _add_terms(costs: ShortMatrix, choices: Choices, terms: Terms, order: int, sign: int) -> None:
    """Add an order's part to the terms, or with a `sign` of −1 take it away."""
    nearest, best, second = choices.nearest[order], choices.best[order], choices.second[order]
    dcs = costs.shape[1]
    row = unsigned(nearest if nearest != NONE else dcs)  # with no DC it adds 0, as best = second
    terms.loss[row] += sign * (second - best)
    for dc in range(dcs):
        cost = costs[unsigned(order), dc]
        terms.gain[dc] += sign * (best - min(cost, best))
        terms.extra[row, dc] += sign * (second - min(second, max(cost, best)))


@step
def _offer(choices: Choices, order: int, dc: int, cost: int) -> None:
    """Update an order's two cheapest for a DC that has opened."""
    if cost < choices.best[order]:
        choices.runner_up[order] = choices.nearest[order]
        choices.second[order] = choices.best[order]
        choices.nearest[order] = dc
        choices.best[order] = cost
    elif cost < choices.second[order]:
        choices.runner_up[order] = dc
        choices.second[order] = cost


@step
def _choose_afresh(costs: WholeCosts, choices: Choices, order: int, open_dcs: Ints) -> None:
    """Find an order's two cheapest among all the open DCs."""
    nearest = runner_up = NONE
    best = second = costs.ceiling[order]
    for slot in range(len(open_dcs)):
        dc = open_dcs[slot]
        cost = costs.by_order[unsigned(order), unsigned(dc)]
        runner_up = dc if cost < second else runner_up
        runner_up = nearest if cost < best else runner_up
        nearest = dc if cost < best else nearest
        second = min(second, max(best, cost))
        best = min(best, cost)
    choices.nearest[order], choices.runner_up[order] = nearest, runner_up
    choices.best[order], choices.second[order] = best, second


@step
def _best_move(
    terms: Terms, fixed_cost: Shorts, opening: Shorts, open_dcs: Ints, must_stay: Bools
) -> tuple[int, int, int]:
    """The best move, good or bad: its cost change, the slot that it closes, and the DC it opens.

    The slot after the open DCs closes nothing. The slot is NONE if every move is barred.
    `opening` has the cost change of opening each DC, or BARRED.
    """
    no_dc = len(opening)
    delta, chosen, chosen_opening = BARRED // 2, NONE, 0
    for slot in range(len(open_dcs) + 1):
        if slot < len(open_dcs):
            dc = open_dcs[slot]
            if must_stay[dc]:
                continue
            closing = terms.loss[dc] - fixed_cost[dc]
            least = short(0)  # of opening nothing
        else:
            dc, closing = no_dc, 0
            least = short(BARRED)
        for other in range(no_dc):  # only the least, and not where it is, so that this vectorises
            least = min(least, short(opening[other] - terms.extra[unsigned(dc), other]))
        if closing + least < delta:
            delta, chosen, chosen_opening = closing + least, slot, least
    if chosen == NONE:
        return 0, NONE, no_dc

    dropped = open_dcs[chosen] if chosen < len(open_dcs) else no_dc
    if dropped == no_dc or chosen_opening < 0:
        for added in range(no_dc):
            if opening[added] - terms.extra[dropped, added] == chosen_opening:
                return delta, chosen, added
    return delta, chosen, no_dc


@step
def _follow_move(
    costs: WholeCosts,
    choices: Choices,
    terms: Terms,
    open_dcs: Ints,
    dropped: int,
    added: int,
    affected: Ints,
) -> None:
    """Bring the choices and the terms up to date after a move. `affected` is working space."""
    count = 0
    for order in range(len(costs.ceiling)):
        # Write every order, and move on only past those affected: a branch would be mispredicted.
        affected[unsigned(count)] = order
        has_lost = (choices.nearest[order] == dropped) | (choices.runner_up[order] == dropped)
        has_gained = costs.by_dc[unsigned(added), order] < choices.second[order]
        count += 1 if has_lost | has_gained else 0
    for order in affected[:count]:
        _add_terms(costs.by_order, choices, terms, order, -1)
        if choices.nearest[order] == dropped or choices.runner_up[order] == dropped:
            _choose_afresh(costs, choices, order, open_dcs)
        else:
            _offer(choices, order, added, costs.by_order[order, added])
        _add_terms(costs.by_order, choices, terms, order, 1)


@kernel
def tabu_search(
    costs: WholeCosts,
    is_forced: Bools,
    start: Bools,
    tenure: int,
    closing_uniforms: Floats,
    opening_uniforms: Floats,
    halt: Flag,
) -> Bools:
    """The best open set seen, in one move for each pair of random numbers from 0 to 1.

    A DC that was closed stays so for a random number of moves, up to `tenure`. One that was opened
    stays so more briefly, as there are far fewer open DCs to choose from.
    """
    orders, dcs = costs.by_order.shape
    no_dc = dcs
    choices = Choices(
        nearest=np.empty(orders, np.int64),
        runner_up=np.empty(orders, np.int64),
        best=np.empty(orders, np.int32),
        second=np.empty(orders, np.int32),
    )
    terms = Terms(
        gain=np.zeros(dcs + 1, np.int32),
        loss=np.zeros(dcs + 1, np.int32),
        extra=np.zeros((dcs + 1, dcs), np.int32),
    )
    is_open, best_set, must_stay = start.copy(), start.copy(), start.copy()
    free_from = np.zeros(dcs, np.int64)  # by DC: the first move that may change it
    opening = np.empty(dcs, np.int32)
    affected = np.empty(orders + 1, np.int64)
    open_dcs = np.empty(dcs + 1, np.int64)  # by slot, of which so many are `opened`
    opened = 0
    for dc in range(dcs):
        if is_open[dc]:
            open_dcs[opened] = dc
            opened += 1
    for order in range(orders):
        _choose_afresh(costs, choices, order, open_dcs[:opened])
        _add_terms(costs.by_order, choices, terms, order, 1)

    fixed_cost = costs.fixed_cost
    change = least_change = 0  # in cost, since the start
    for move in range(len(closing_uniforms)):
        for dc in range(dcs):
            is_tabu = free_from[dc] > move
            must_stay[dc] = is_forced[dc] | is_tabu
            opening[dc] = BARRED if is_open[dc] | is_tabu else fixed_cost[dc] - terms.gain[dc]
        delta, slot, added = _best_move(terms, fixed_cost, opening, open_dcs[:opened], must_stay)
        if slot == NONE or is_raised(halt):
            break

        earliest = move + 2  # the very next move never undoes this one
        dropped = open_dcs[slot] if slot < opened else no_dc
        if dropped != no_dc:
            opened -= 1
            open_dcs[slot] = open_dcs[opened]
            is_open[dropped] = False
            free_from[dropped] = earliest + int(closing_uniforms[move] * tenure)
        if added != no_dc:
            open_dcs[opened] = added
            opened += 1
            is_open[added] = True
            free_from[added] = earliest + int(opening_uniforms[move] * opened / OPEN_DCS_PER_MOVE)
        _follow_move(costs, choices, terms, open_dcs[:opened], dropped, added, affected)

        change += delta
        if change < least_change:
            least_change = change
            for dc in range(dcs):
                best_set[dc] = is_open[dc]
    return best_set
