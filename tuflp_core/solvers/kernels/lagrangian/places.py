"""The choice of DCs where they have sizes, or where the changes from today are limited.

A *place* is a DC, with a copy for each size. It opens at its copy with the least reduced cost.
Among the existing places the cheapest open first, and so among the new, so only those two numbers
have to be chosen. Every pair that the limits allow is tried, which makes the choice exact.
"""

import numpy as np

from tuflp_core.solvers.kernels.jit import Bools, Codes, Floats, Ints, step
from tuflp_core.solvers.kernels.lagrangian.arrays import (
    CLOSED,
    FREE,
    OPEN,
    Answer,
    Ranking,
    RelaxedProblem,
)

NO_COPY = -1


@step
def settle_sizes(problem: RelaxedProblem, state: Codes, is_required: Bools) -> bool:
    """Close the other sizes of an open DC, and open the last one of a required DC.

    False if that leaves no plan.
    """
    starts = problem.places.starts
    for place in range(len(is_required)):
        opened = free = 0
        for copy in range(starts[place], starts[place + 1]):
            opened += 1 if state[copy] == OPEN else 0
            free += 1 if state[copy] == FREE else 0
        if opened > 1 or (is_required[place] and opened + free == 0):
            return False
        if opened or (is_required[place] and free == 1):
            for copy in range(starts[place], starts[place + 1]):
                if state[copy] == FREE:
                    state[copy] = CLOSED if opened else OPEN
    return True


@step
def _rank(
    problem: RelaxedProblem, state: Codes, is_required: Bools, answer: Answer, ranking: Ranking
) -> bool:
    """Find each place's best copy and its cost. False if one that has to open cannot."""
    starts = problem.places.starts
    for place in range(len(is_required)):
        best, least, must_open = NO_COPY, np.inf, is_required[place]
        for copy in range(starts[place], starts[place + 1]):
            must_open |= state[copy] == OPEN
            if state[copy] != CLOSED and answer.reduced_cost[copy] < least:
                best, least = copy, answer.reduced_cost[copy]
        if must_open and best == NO_COPY:
            return False
        ranking.best[place] = best
        ranking.cost[place] = -np.inf if must_open else least
        ranking.regret[place] = abs(ranking.cost[place])
    return True


@step
def _free_by_cost(order: Ints, cost: Floats) -> tuple[int, Ints]:
    """Sort these places. Gives how many have to open, and those that are free to choose."""
    for end in range(1, len(order)):  # by insertion, as few change places from step to step
        place, slot = order[end], end
        while slot > 0 and cost[order[slot - 1]] > cost[place]:
            order[slot] = order[slot - 1]
            slot -= 1
        order[slot] = place
    required = usable = 0
    for place in order:
        required += 1 if cost[place] == -np.inf else 0
        usable += 1 if cost[place] < np.inf else 0
    return required, order[required:usable]


@step
def _find_regrets(free: Ints, totals: Floats, taken: int, ranking: Ranking) -> None:
    """For each of the `free` places, of which the first so many are `taken`.

    `totals[k]` is the least sum with the first k open. With the other choice for a place, that sum
    holds as it is for some k, and for the rest the place is exchanged with the one at the edge.
    """
    cost, regret, count = ranking.cost, ranking.regret, len(free)
    without = exchanged_in = np.inf  # over the numbers up to this place's rank
    for rank in range(count):
        without = min(without, totals[rank])
        if rank > 0:
            exchanged_in = min(exchanged_in, totals[rank] - cost[free[rank - 1]])
        regret[free[rank]] = without if rank < taken else exchanged_in + cost[free[rank]]
    within = exchanged_out = np.inf  # over the numbers beyond its rank
    for rank in range(count - 1, -1, -1):
        within = min(within, totals[rank + 1])
        if rank + 1 < count:
            exchanged_out = min(exchanged_out, totals[rank + 1] + cost[free[rank + 1]])
        place = free[rank]
        other = exchanged_out - cost[place] if rank < taken else within
        regret[place] = max(0.0, min(regret[place], other) - totals[taken])


@step
def _choose_within_limits(problem: RelaxedProblem, ranking: Ranking) -> bool:
    """Leave a negative cost at just the places that open. False if the limits allow no choice."""
    places, cost, totals = problem.places, ranking.cost, ranking.totals
    existing = 0
    for exists in places.exists:
        existing += 1 if exists else 0
    must_keep, old = _free_by_cost(ranking.order[:existing], cost)
    must_open, new = _free_by_cost(ranking.order[existing:], cost)

    for taken in range(totals.shape[1]):
        totals[0, taken] = totals[1, taken] = np.inf
    least, old_taken, new_taken = np.inf, 0, 0
    old_sum = 0.0
    for keeps in range(len(old) + 1):
        old_sum += cost[old[keeps - 1]] if keeps else 0.0
        kept = must_keep + keeps
        closed = existing - kept
        if closed > places.max_closures:
            continue
        most = min(places.max_openings, places.max_changes - closed, problem.max_dcs - kept)
        total = old_sum
        for opens in range(min(len(new), most - must_open) + 1):
            total += cost[new[opens - 1]] if opens else 0.0
            if kept + must_open + opens >= problem.min_dcs:
                totals[0, keeps] = min(totals[0, keeps], total)
                totals[1, opens] = min(totals[1, opens], total)
                if total < least:
                    least, old_taken, new_taken = total, keeps, opens
    if least == np.inf:
        return False

    _find_regrets(old, totals[0], old_taken, ranking)
    _find_regrets(new, totals[1], new_taken, ranking)
    for rank, place in enumerate(old):
        cost[place] = -1.0 if rank < old_taken else 1.0
    for rank, place in enumerate(new):
        cost[place] = -1.0 if rank < new_taken else 1.0
    return True


@step
def open_places(
    problem: RelaxedProblem, state: Codes, is_required: Bools, answer: Answer, ranking: Ranking
) -> tuple[float, float]:
    """Choose the DCs. Returns their term of the bound, infinite if none is allowed, and its size.

    Each copy's reduced cost is then replaced by what its other choice would add to the bound, with
    a minus if it is opened. That is the form in which `fix_sites` reads it.
    """
    starts, reduced_cost = problem.places.starts, answer.reduced_cost
    if not _rank(problem, state, is_required, answer, ranking):
        return np.inf, 0.0
    if problem.places.is_counted and not _choose_within_limits(problem, ranking):
        return np.inf, 0.0

    term = size = 0.0
    for place in range(len(is_required)):
        best = ranking.best[place]
        if best == NO_COPY:
            continue
        opens, least, regret = ranking.cost[place] < 0, reduced_cost[best], ranking.regret[place]
        next_size = np.inf
        for copy in range(starts[place], starts[place + 1]):
            if state[copy] != CLOSED:
                dearer_by = reduced_cost[copy] - least
                next_size = next_size if copy == best else min(next_size, dearer_by)
                reduced_cost[copy] = dearer_by if opens else dearer_by + regret
        if opens:
            answer.opened[best] = 1.0
            reduced_cost[best] = -min(next_size, regret)
            term += least
            size += 2 * abs(problem.fixed_cost[best]) + abs(least)
    return term, size
