"""The volume algorithm (Barahona and Anbil, 2000), which moves the multipliers to raise the bound.

Each step starts from the best multipliers so far, and goes along a running mean of the
subgradients. The same mean of the sites opened tends to the strong LP's fractional open set.
Every bound on the way is valid, so the settings here decide only how fast it rises.

Vectors *by row* have an entry for each order, and then for each priced limit. `Multipliers` and
`Answer` hold named views of the two parts.
"""

from typing import NamedTuple

import numpy as np

from tuflp_core.solvers.kernels.jit import (
    Bools,
    Codes,
    Flag,
    Floats,
    IntMatrix,
    is_raised,
    kernel,
    step,
    unsigned,
)
from tuflp_core.solvers.kernels.lagrangian.arrays import (
    Answer,
    Multipliers,
    Ranking,
    RelaxedProblem,
    Scratch,
)
from tuflp_core.solvers.kernels.lagrangian.bound import fix_sites, relaxed_bound

LEAST_SHARE, MOST_SHARE = 0.02, 0.3  # of a new subgradient in the running direction
FASTER, SLOWER = 1.1, 0.97  # the pace after a step that raised the bound, and one that did not
MOST_PACE = 2.0  # beyond this, Polyak's step does not converge
PRICE_GAIN = 2.0  # how far a price moves for a share of overload, against a value for a share unmet


class Position(NamedTuple):
    """Where an ascent stands. `ascend` changes these arrays in place."""

    state: Codes  # by site: FREE, OPEN or CLOSED
    is_required: Bools  # by place, if there are any: it is open, at whichever size
    multipliers: Floats  # by row: those of the best bound so far
    direction: Floats  # by row: the running mean of the subgradients. All 0 before the first step
    openness: Floats  # by site: the running mean of `Answer.opened`


class Schedule(NamedTuple):
    """How long the steps are, and when they end."""

    pace: float  # the share of the way to `target` that a step would go if the bound were linear
    target: float
    cutoff: float  # plans that cost this much or more are of no interest
    most_steps: int
    patience: int  # the bound has levelled off when so many steps…
    least_progress: float  # …gain less than this share of what is then left to `cutoff`


@step
def _blend(
    gradient: Floats, direction: Floats, weight: Floats, is_first: bool
) -> tuple[float, bool]:
    """Mix in the share of the subgradient that leaves the shortest direction, within limits.

    Returns that share, and whether the two agreed: if so, a longer step would have gained more.
    """
    new = mixed = old = 0.0
    for row in range(len(gradient)):
        new += weight[row] * gradient[row] * gradient[row]
        mixed += weight[row] * gradient[row] * direction[row]
        old += weight[row] * direction[row] * direction[row]
    spread = new - 2 * mixed + old  # the square of the distance between the two
    if is_first:
        share = 1.0
    elif spread > 0:
        share = min(MOST_SHARE, max(LEAST_SHARE, (old - mixed) / spread))
    else:
        share = MOST_SHARE
    for row in range(len(gradient)):
        direction[row] += share * (gradient[row] - direction[row])
    return share, mixed >= 0


@step
def _couple_and_weigh(
    problem: RelaxedProblem,
    used_limits: IntMatrix,
    position: Position,
    answer: Answer,
    weight: Floats,
) -> None:
    """Fit the prices' part of the subgradient, and of the weights, to the way that they move."""
    demand, orders = problem.demand, len(problem.demand)
    # The chain rule: a price takes the values of the orders that use its limit along with it.
    for kind in range(len(used_limits)):
        for order in range(orders):
            limit = unsigned(used_limits[kind, order])
            answer.overload[limit] += demand[order] * answer.unmet[order]
    for row in range(orders, len(weight)):
        # A price of 0 that wants to fall goes nowhere, so it should not shorten the step.
        can_move = position.multipliers[row] > 0 or position.direction[row] > 0
        weight[row] = PRICE_GAIN / problem.capacity[row - orders] if can_move else 0.0


@step
def _take_step(
    position: Position,
    used_limits: IntMatrix,
    weight: Floats,
    length: float,
    least_value: float,
    trial: Floats,
) -> None:
    """Put the next multipliers to try in `trial`. No price is negative."""
    best, direction, orders = position.multipliers, position.direction, used_limits.shape[1]
    for row in range(orders, len(trial)):
        trial[row] = max(0.0, best[row] + length * weight[row] * direction[row])
    for order in range(orders):
        value = best[order] + length * direction[order]
        for kind in range(len(used_limits)):
            price_row = unsigned(orders + used_limits[kind, order])
            value += trial[price_row] - best[price_row]
        trial[order] = max(least_value, value)


@kernel
def ascend(
    problem: RelaxedProblem,
    used_limits: IntMatrix,
    position: Position,
    schedule: Schedule,
    halt: Flag,
) -> tuple[float, float, float, int]:
    """Step until the bound reaches the cutoff, or levels off, or no site is free.

    Returns four things: the bound on the plans that agree with `position.state` as it is left, the
    least bound of the plans that fixing sites has ruled out, the pace, and the steps taken. The
    bound is −∞ if it was halted before a step.

    `used_limits[kind, order]` are the priced limits that the order draws on in a good plan: its
    plant, its supply, and being far. Its value moves with their prices. Without that, no price
    could rise except by first closing DCs, and tight networks would converge far more slowly.
    """
    orders, sites, rows = len(problem.demand), len(position.state), len(position.multipliers)
    blocks = problem.floors.shape[1]
    trial = position.multipliers.copy()
    gradient = np.zeros(rows)
    multipliers = Multipliers(
        values=trial[:orders],
        prices=trial[orders:],
        charges=np.empty(problem.inbound.shape[:2]),
        ceilings=np.empty(blocks),
    )
    answer = Answer(
        reduced_cost=np.zeros(sites),
        opened=np.zeros(sites),
        unmet=gradient[:orders],
        overload=gradient[orders:],
    )
    scratch = Scratch(
        blocks=np.empty(blocks, np.int64),
        margins=np.empty(orders),
        offered=np.empty(orders),
        keys=np.empty(max(orders, sites)),
        sizes=np.empty(max(orders, sites)),
    )
    exists = problem.places.exists
    ranking = Ranking(
        best=np.empty(len(exists), np.int64),
        cost=np.empty(len(exists)),
        regret=np.empty(len(exists)),
        order=np.empty(len(exists), np.int64),
        totals=np.empty((2, len(exists) + 1)),
    )
    first, last = 0, len(exists) - 1
    for place in range(len(exists)):
        ranking.order[first if exists[place] else last] = place
        first, last = (first + 1, last) if exists[place] else (first, last - 1)
    # The norm's weights, by row. They make each multiplier move by the *share* by which its row is
    # broken, so that large and small orders and plants converge together.
    weight = np.empty(rows)
    for order in range(orders):
        weight[order] = problem.demand[order]

    state, direction, openness = position.state, position.direction, position.openness
    pace, cutoff = schedule.pace, schedule.cutoff
    is_fresh = not direction.any()
    best = earlier_best = -np.inf  # fixing only narrows the plans, so an earlier bound still holds
    discarded = np.inf
    steps = 0
    while steps < schedule.most_steps and not is_raised(halt):
        bound = relaxed_bound(
            problem, state, position.is_required, multipliers, answer, scratch, ranking
        )
        steps += 1
        if bound >= cutoff:
            return bound, discarded, pace, steps
        free, ruled_out = fix_sites(state, answer.reduced_cost, bound, cutoff)
        discarded = min(discarded, ruled_out)

        _couple_and_weigh(problem, used_limits, position, answer, weight)
        share, agrees = _blend(gradient, direction, weight, is_fresh and steps == 1)
        for site in range(sites):
            openness[site] += share * (answer.opened[site] - openness[site])
        if bound > best:
            if agrees and steps > 1:
                pace = min(MOST_PACE, pace * FASTER)
            best = bound
            for row in range(rows):
                position.multipliers[row] = trial[row]
        else:
            pace *= SLOWER

        if (steps - 1) % schedule.patience == 0:
            if best - earlier_best < schedule.least_progress * (cutoff - best):
                break
            earlier_best = best
        # The flows of the one open set left are the caller's to find. They ignore bundles, though,
        # so with those the bound may yet rise above their cost.
        if free == 0 and len(problem.bundles) == 0:
            break
        norm = 0.0
        for row in range(rows):
            norm += weight[row] * direction[row] * direction[row]
        if not norm > 0:  # nowhere to go, or NaN
            break
        length = pace * (schedule.target - best) / norm
        _take_step(position, used_limits, weight, length, problem.least_value, trial)
    return best, discarded, pace, steps
