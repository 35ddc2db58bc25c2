"""The Lagrangian bound, raised by the volume algorithm (Barahona and Anbil, 2000).

With a value on each unit delivered and a price on each unit of plant capacity, the problem splits
by DC: one is worth opening if the surplus of the clients that it can serve below their value pays
its fixed cost. Any values and any prices of 0 or more give a valid bound, and the best ones give
that of the strong LP.
"""

from typing import NamedTuple

import numpy as np

from tuflp_core.solvers.kernels.jit import (
    Codes,
    Cube,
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

FREE, OPEN, CLOSED = range(3)
ROUNDING = 1e-12  # of the terms' sizes: far more than their sum can be wrong by

LEAST_SHARE, MOST_SHARE = 0.02, 0.3  # of a new subgradient in the running direction
FASTER, SLOWER = 1.1, 0.97  # the pace after a step that raised the bound, and one that did not
PLANT_GAIN = 2.0  # how far a price moves, against a client's value


class Relaxation(NamedTuple):
    inbound: Matrix
    outbound: Cube
    floors: Matrix
    demand: Floats
    capacity: Floats
    fixed_cost: Floats
    state: Codes
    values: Floats  # the multipliers being tried: by client
    prices: Floats  # and by plant
    reduced_cost: Floats  # the answer: a DC's fixed cost less its surplus
    unmet: Floats  # the subgradient: the share of a client's demand that is not delivered
    overload: Floats  # and a plant's load less its capacity
    ceilings: Floats
    scratch: Floats
    blocks: Ints


@step
def _price_leg(own: Relaxation, dc: int) -> float:
    """A DC's surplus with leg costs. If it opens, its deliveries go into the subgradient."""
    clients, demand, values = len(own.demand), own.demand, own.values
    supplier, entry = 0, np.inf
    for plant in range(len(own.prices)):
        if own.inbound[plant, dc] + own.prices[plant] < entry:
            supplier, entry = plant, own.inbound[plant, dc] + own.prices[plant]
    in_reach = 0
    for block in range(len(own.ceilings)):
        own.blocks[unsigned(in_reach)] = block
        in_reach += entry + own.floors[dc, block] < own.ceilings[block]
    surplus, reach = 0.0, own.outbound[dc, 0]
    if 2 * in_reach > len(own.ceilings):  # one long loop is faster than many short ones
        for client in range(clients):
            surplus += demand[client] * max(0.0, values[client] - entry - reach[client])
    else:
        for block in own.blocks[:in_reach]:
            for member in members(block, clients):
                surplus += demand[member] * max(0.0, values[member] - entry - reach[member])
    if own.state[dc] == OPEN or surplus > own.fixed_cost[dc]:
        load = 0.0
        for block in own.blocks[:in_reach]:
            for member in members(block, clients):
                is_served = 1.0 if values[member] - entry > reach[member] else 0.0
                own.unmet[member] -= is_served
                load += is_served * demand[member]
        own.overload[supplier] += load
    return surplus


@step
def _price_routes(own: Relaxation, dc: int) -> float:
    """The same with route costs, where each client has its own cheapest plant."""
    clients, demand, values, cheapest = len(own.demand), own.demand, own.values, own.scratch
    for client in range(clients):
        cheapest[client] = values[client]
    for plant in range(len(own.prices)):
        price = own.prices[plant]
        for client in range(clients):
            cheapest[client] = min(cheapest[client], own.outbound[dc, plant, client] + price)
    surplus = 0.0
    for client in range(clients):
        surplus += demand[client] * (values[client] - cheapest[client])
    if own.state[dc] == OPEN or surplus > own.fixed_cost[dc]:
        for client in range(clients):
            if cheapest[client] < values[client]:
                own.unmet[client] -= 1.0
                for plant in range(len(own.prices)):
                    if own.outbound[dc, plant, client] + own.prices[plant] <= cheapest[client]:
                        own.overload[plant] += demand[client]
                        break
    return surplus


@step
def _solve(own: Relaxation) -> float:
    """The bound at the current multipliers, less what rounding could have added."""
    clients = len(own.demand)
    worth = 0.0
    for client in range(clients):
        own.unmet[client] = 1.0
        worth += own.demand[client] * own.values[client]
    for block in range(len(own.ceilings)):
        highest = 0.0
        for member in members(block, clients):
            highest = max(highest, own.values[member])
        own.ceilings[block] = highest
    bound = size = worth
    for plant in range(len(own.prices)):
        own.overload[plant] = -own.capacity[plant]
        bound -= own.prices[plant] * own.capacity[plant]
        size += own.prices[plant] * own.capacity[plant]
    for dc in range(len(own.state)):
        if own.state[dc] != CLOSED:
            surplus = _price_routes(own, dc) if own.outbound.shape[1] > 1 else _price_leg(own, dc)
            own.reduced_cost[dc] = own.fixed_cost[dc] - surplus
            if own.state[dc] == OPEN or own.reduced_cost[dc] < 0:
                bound += own.reduced_cost[dc]
                size += own.fixed_cost[dc] + surplus
    return bound - ROUNDING * size


@step
def _fix(own: Relaxation, bound: float, cutoff: float) -> tuple[int, float]:
    """Settle each DC whose other choice lifts the bound to `cutoff`.

    Returns how many stay free, and the least bound of what was ruled out.
    """
    free, discarded = 0, np.inf
    for dc in range(len(own.state)):
        if own.state[dc] == FREE:
            otherwise = bound + abs(own.reduced_cost[dc]) * (1 - ROUNDING)
            if otherwise >= cutoff:
                own.state[dc] = OPEN if own.reduced_cost[dc] < 0 else CLOSED
                discarded = min(discarded, otherwise)
            else:
                free += 1
    return free, discarded


@step
def _blend(
    gradient: Floats, direction: Floats, weight: Floats, is_first: bool
) -> tuple[float, bool]:
    """Mix in the share of the subgradient that leaves the shortest direction.

    Returns that share, and whether the two agreed.
    """
    new, mixed, old = 0.0, 0.0, 0.0
    for k in range(len(gradient)):
        new += weight[k] * gradient[k] * gradient[k]
        mixed += weight[k] * gradient[k] * direction[k]
        old += weight[k] * direction[k] * direction[k]
    spread = new - 2 * mixed + old
    share = min(MOST_SHARE, max(LEAST_SHARE, (old - mixed) / spread)) if spread > 0 else MOST_SHARE
    share = 1.0 if is_first else share
    for k in range(len(gradient)):
        direction[k] += share * (gradient[k] - direction[k])
    return share, mixed >= 0


@kernel
def ascend(
    inbound: Matrix,
    outbound: Cube,
    floors: Matrix,
    demand: Floats,
    capacity: Floats,
    fixed_cost: Floats,
    home: Ints,
    state: Codes,
    multipliers: Floats,
    direction: Floats,
    openness: Floats,
    pace: float,
    target: float,
    cutoff: float,
    most_steps: int,
    patience: int,
    least_progress: float,
    halt: Flag,
) -> tuple[float, float, float, int]:
    """Step toward `target` until the bound reaches `cutoff`, or no DC is free, or it levels off.

    It has levelled off when `patience` steps close less than `least_progress` of what is left.
    `state`, `multipliers` (values, then prices), `direction` and `openness` (a running mean of the
    DCs opened) are updated in place. Returns the bound, the least bound of the choices that were
    fixed away, the pace, and the steps taken.

    A client's value moves with the price of its `home` plant. Without that, no price could rise
    except by first closing its plant's DCs, and tight networks would converge far more slowly.
    """
    (plants, dcs), clients = inbound.shape, len(demand)
    trial, gradient = multipliers.copy(), np.zeros(clients + plants)
    own = Relaxation(
        inbound,
        outbound,
        floors,
        demand,
        capacity,
        fixed_cost,
        state,
        trial[:clients],
        trial[clients:],
        np.zeros(dcs),
        gradient[:clients],
        gradient[clients:],
        np.empty(floors.shape[1]),
        np.empty(clients),
        np.empty(floors.shape[1], np.int64),
    )
    weight = np.empty(clients + plants)  # the norm weighs a client by its demand
    for client in range(clients):
        weight[client] = demand[client]
    is_fresh = not direction.any()
    best, earlier, discarded, steps = -np.inf, -np.inf, np.inf, 0
    while steps < most_steps and not is_raised(halt):
        bound = _solve(own)
        steps += 1
        if bound >= cutoff:
            return bound, discarded, pace, steps
        free, ruled_out = _fix(own, bound, cutoff)
        discarded = min(discarded, ruled_out)

        for client in range(clients if plants > 1 else 0):
            own.overload[unsigned(home[client])] += demand[client] * own.unmet[client]
        for plant in range(plants):
            can_move = multipliers[clients + plant] > 0 or direction[clients + plant] > 0
            weight[clients + plant] = PLANT_GAIN / capacity[plant] * can_move
        share, agrees = _blend(gradient, direction, weight, is_fresh and steps == 1)
        for dc in range(dcs):
            is_open = state[dc] == OPEN or (state[dc] == FREE and own.reduced_cost[dc] < 0)
            openness[dc] += share * (is_open - openness[dc])
        if bound > best:
            pace = min(2.0, pace * FASTER) if agrees and steps > 1 else pace
            best = bound
            for k in range(clients + plants):
                multipliers[k] = trial[k]
        else:
            pace *= SLOWER

        if (steps - 1) % patience == 0:
            if best - earlier < least_progress * (cutoff - best):
                break
            earlier = best
        norm = 0.0
        for k in range(clients + plants):
            norm += weight[k] * direction[k] * direction[k]
        if free == 0 or not norm > 0:
            break
        length = pace * (target - best) / norm
        for k in range(clients, clients + plants):
            trial[k] = max(0.0, multipliers[k] + length * weight[k] * direction[k])
        for client in range(clients):
            k = unsigned(clients + home[client])
            moved = length * direction[client] + (trial[k] - multipliers[k])
            trial[client] = max(0.0, multipliers[client] + moved)
    return best, discarded, pace, steps
