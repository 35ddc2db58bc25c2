"""The bound at one set of multipliers, and the sites that it settles."""

import numpy as np

from tuflp_core.solvers.kernels.jit import Bools, Codes, Floats, members, step
from tuflp_core.solvers.kernels.lagrangian.arrays import (
    CLOSED,
    FREE,
    OPEN,
    Answer,
    Multipliers,
    Ranking,
    RelaxedProblem,
    Scratch,
    supply_limit,
)
from tuflp_core.solvers.kernels.lagrangian.knapsack import critical_key
from tuflp_core.solvers.kernels.lagrangian.places import open_places, settle_sizes
from tuflp_core.solvers.kernels.lagrangian.surplus import dc_surplus

ROUNDING = 1e-12
"""The share of its terms' sizes that is taken off a bound, so that rounding errs low.

The terms cancel, so the error goes with their sizes and not with the bound. One addition is wrong
by up to 1.1e-16 of them, and n additions typically by √n times that. This allows for 9,000 at their
worst, and is still a millionth of the gap that counts as optimal.
"""


@step
def _count_allowances(problem: RelaxedProblem, state: Codes) -> tuple[int, int]:
    """How many of the free DCs may open, and how many may stay closed. Negative if none can do.

    If either is 0 the free DCs have no choice left, and `state` is settled accordingly.
    """
    may_open = problem.max_dcs
    may_close = problem.real_dcs - problem.min_dcs
    for dc in range(problem.real_dcs):
        may_open -= 1 if state[dc] == OPEN else 0
        may_close -= 1 if state[dc] == CLOSED else 0
    if min(may_open, may_close) == 0:
        for dc in range(problem.real_dcs):
            if state[dc] == FREE:
                state[dc] = CLOSED if may_open == 0 else OPEN
    return may_open, may_close


@step
def _critical_dc(
    state: Codes, reduced_cost: Floats, scratch: Scratch, dcs: int, sign: float, places: int
) -> tuple[float, float]:
    """`critical_key` of the free DCs for so many `places`, each keyed by `sign` × reduced cost."""
    count = 0
    for dc in range(dcs):
        if state[dc] == FREE:
            scratch.keys[count] = sign * reduced_cost[dc]
            scratch.sizes[count] = 1.0
            count += 1 if scratch.keys[count] > 0 else 0
    if count <= places:
        return 0.0, 0.0
    return critical_key(scratch.keys, scratch.sizes, count, float(places))


@step
def _open_within_count(
    problem: RelaxedProblem,
    state: Codes,
    answer: Answer,
    scratch: Scratch,
    may_open: int,
    may_close: int,
) -> float:
    """Choose the best free DCs within the limits on their number. Returns a term of the bound.

    The limit that binds is one more priced row, whose best price is found exactly: a toll on
    opening, or a reward. It becomes part of the reduced costs, so that `fix_sites` allows for the
    DC that would have to take another's place.
    """
    dcs, reduced_cost = problem.real_dcs, answer.reduced_cost
    toll, tied_share = _critical_dc(state, reduced_cost, scratch, dcs, -1.0, may_open)
    to_open = may_open
    reward, closed_share = _critical_dc(state, reduced_cost, scratch, dcs, 1.0, may_close)
    if reward > 0:
        toll = -reward
        tied_share = 1 - closed_share
        to_open = may_open - (problem.max_dcs - problem.min_dcs)
    for dc in range(dcs):
        if state[dc] == FREE:
            reduced_cost[dc] += toll
            if reduced_cost[dc] == 0:
                answer.opened[dc] = tied_share
            else:
                answer.opened[dc] = 1.0 if reduced_cost[dc] < 0 else 0.0
    return -toll * to_open


@step
def _open_plants(
    problem: RelaxedProblem, state: Codes, multipliers: Multipliers, answer: Answer
) -> None:
    """Choose the plants, start their part of the subgradient, and work out their charges."""
    products, plants, dcs = problem.inbound.shape
    prices, capacity = multipliers.prices, problem.capacity
    for plant in range(plants):
        site = dcs + plant
        answer.reduced_cost[site] = problem.fixed_cost[site] - prices[plant] * capacity[plant]
        is_wanted = state[site] == FREE and answer.reduced_cost[site] < 0
        answer.opened[site] = 1.0 if state[site] == OPEN or is_wanted else 0.0
        answer.overload[plant] = -capacity[plant] * answer.opened[site]
        for product in range(products):
            # A free plant supplies even if it is not chosen. That overloads it, so its price rises.
            charge = np.inf if state[site] == CLOSED else prices[plant]
            if problem.limits_supply:
                charge += prices[supply_limit(plants, product, plant)]
            multipliers.charges[product, plant] = charge


@step
def _constant_terms(
    problem: RelaxedProblem, multipliers: Multipliers, answer: Answer
) -> tuple[float, float]:
    """The part of the bound that no site's choice changes, and the size of its terms.

    It also starts those rows' part of the subgradient, with nothing delivered.
    """
    bound = size = problem.base_cost
    for order in range(len(problem.demand)):
        answer.unmet[order] = 1.0
        bound += problem.demand[order] * multipliers.values[order]
        size += problem.demand[order] * abs(multipliers.values[order])
    plants = problem.inbound.shape[1]
    for limit in range(plants, len(multipliers.prices)):  # a plant's own goes with opening it
        answer.overload[limit] = -problem.capacity[limit]
        bound -= multipliers.prices[limit] * problem.capacity[limit]
        size += multipliers.prices[limit] * problem.capacity[limit]
    return bound, size


@step
def relaxed_bound(
    problem: RelaxedProblem,
    state: Codes,
    is_required: Bools,
    multipliers: Multipliers,
    answer: Answer,
    scratch: Scratch,
    ranking: Ranking,
) -> float:
    """A cost that no plan agreeing with `state` and `is_required` is below. It fills in `answer`.

    Infinite if those break the limits on which DCs open, or open one that cannot have its minimum.
    """
    has_places = len(is_required) > 0
    may_open = may_close = 0
    if not has_places:
        may_open, may_close = _count_allowances(problem, state)
    if min(may_open, may_close) < 0 or not settle_sizes(problem, state, is_required):
        return np.inf
    bound, size = _constant_terms(problem, multipliers, answer)
    for block in range(len(multipliers.ceilings)):
        highest = 0.0
        for order in members(block, len(problem.demand)):
            highest = max(highest, multipliers.values[order])
        multipliers.ceilings[block] = highest
    _open_plants(problem, state, multipliers, answer)

    limits_count = problem.min_dcs > 0 or problem.max_dcs < problem.real_dcs
    for dc in range(len(problem.outbound)):
        answer.opened[dc] = 0.0
        if state[dc] == CLOSED:
            continue
        if state[dc] == OPEN:
            threshold = -np.inf
        elif limits_count or has_places:
            threshold = np.inf  # not yet: it depends on the other DCs
        else:
            threshold = problem.fixed_cost[dc]
        surplus = dc_surplus(problem, multipliers, answer, scratch, dc, threshold, 1.0)
        if surplus == -np.inf and state[dc] == OPEN:
            return np.inf
        answer.reduced_cost[dc] = problem.fixed_cost[dc] - surplus
        answer.opened[dc] = 1.0 if surplus > threshold else 0.0

    first_to_add = 0
    if has_places:
        term, term_size = open_places(problem, state, is_required, answer, ranking)
        first_to_add = problem.real_dcs
    elif limits_count:
        term = _open_within_count(problem, state, answer, scratch, may_open, may_close)
        term_size = 2 * abs(term)  # it stands in the reduced costs too
    else:
        term = term_size = 0.0
    if term == np.inf:
        return np.inf
    bound += term
    size += term_size
    if has_places or limits_count:
        for dc in range(problem.real_dcs):
            if state[dc] == FREE and answer.opened[dc]:  # again, now for its deliveries
                dc_surplus(problem, multipliers, answer, scratch, dc, -np.inf, answer.opened[dc])

    for site in range(first_to_add, len(state)):
        if answer.opened[site]:  # one that is partly open has a reduced cost of 0
            bound += answer.reduced_cost[site]
            # At least the fixed cost and what was taken from it.
            size += 2 * abs(problem.fixed_cost[site]) + abs(answer.reduced_cost[site])
    return bound - ROUNDING * size


@step
def fix_sites(state: Codes, reduced_cost: Floats, bound: float, cutoff: float) -> tuple[int, float]:
    """Settle each free site whose other choice would lift the bound to `cutoff`.

    The relaxation splits by site, so the other choice adds just the size of the reduced cost.
    Returns how many sites stay free, and the least bound of what was ruled out.
    """
    free, discarded = 0, np.inf
    for site in range(len(state)):
        if state[site] == FREE:
            otherwise = bound + abs(reduced_cost[site]) * (1 - ROUNDING)
            if otherwise >= cutoff:
                state[site] = OPEN if reduced_cost[site] < 0 else CLOSED
                discarded = min(discarded, otherwise)
            else:
                free += 1
    return free, discarded
