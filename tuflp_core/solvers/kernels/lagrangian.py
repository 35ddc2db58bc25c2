"""The Lagrangian bound, raised by the volume algorithm (Barahona and Anbil, 2000).

With a value on each unit delivered and a price on each unit of plant and supply capacity, the
problem splits by site. A DC is worth opening if the surplus of the orders that it can serve below
their value, up to its capacity, pays its fixed cost. A plant is, if its capacity at its price does.
Any values and any prices of 0 or more give a valid bound, and the best give that of the strong LP.
"""

from typing import NamedTuple

import numpy as np

from tuflp_core.solvers.kernels.jit import (
    Codes,
    Cube,
    Flag,
    Floats,
    IntMatrix,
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
    """The instance's arrays, a node's `state`, the multipliers being tried, and the answer."""

    inbound: Cube
    outbound: Cube
    floors: Matrix
    starts: Ints
    demand: Floats
    dc_capacity: Floats
    capacity: Floats  # of the plants, then of their products if any is limited
    fixed_cost: Floats
    choices: int  # the first so many DCs count toward the least and most open
    least_open: int
    most_open: int
    bundles: Ints  # by order, or empty: orders with one number go through a DC together
    state: Codes
    values: Floats
    prices: Floats
    reduced_cost: Floats  # by site: what opening it adds to the bound
    taken: Floats  # by site: 1 if it opens
    unmet: Floats  # the subgradient: the share of an order that is not delivered
    overload: Floats  # and a load less its capacity
    charges: Matrix  # products × plants
    ceilings: Floats
    blocks: Ints
    margins: Floats
    keys: Floats
    sizes: Floats


@step
def _critical(keys: Floats, sizes: Floats, count: int, room: float) -> tuple[float, float]:
    """Fill `room` by falling key: the key at which it is full, or 0, and the share of it that fits.

    That solves a continuous knapsack in linear time. It reorders the first `count` items.
    """
    while count:  # each round drops the pivot at least, even one that is NaN
        pivot, above, level = keys[count // 2], 0.0, 0.0
        for item in range(count):
            above += sizes[item] if keys[item] > pivot else 0.0
            level += sizes[item] if keys[item] == pivot else 0.0
        if above <= room <= above + level:
            return pivot, (room - above) / level
        is_higher, kept = above > room, 0
        room -= 0.0 if is_higher else above + level
        for item in range(count):
            key = keys[item]
            keys[unsigned(kept)], sizes[unsigned(kept)] = key, sizes[item]
            kept += key > pivot if is_higher else key < pivot
        count = kept
    return 0.0, 0.0


@step
def _capacity_price(
    margins: Floats, demand: Floats, capacity: float, keys: Floats, sizes: Floats
) -> tuple[float, float]:
    count = 0
    for order in range(len(demand) if capacity < np.inf else 0):
        keys[unsigned(count)], sizes[unsigned(count)] = margins[order], demand[order]
        count += margins[order] > 0
    return _critical(keys, sizes, count, capacity)


@kernel
def capacity_prices(
    entry: Floats, reach: Matrix, demand: Floats, values: Floats, capacity: Floats, sites: Ints
) -> Floats:
    """For each site, the least surcharge at which the orders that prefer it fit its capacity."""
    prices, margins = np.empty(len(sites)), np.empty(len(demand))
    keys, sizes = np.empty(len(demand)), np.empty(len(demand))
    for slot, site in enumerate(sites):
        for order in range(len(demand)):
            margins[order] = values[order] - entry[site] - reach[unsigned(site), order]
        prices[slot] = _capacity_price(margins, demand, capacity[site], keys, sizes)[0]
    return prices


@step
def _supplier(own: Relaxation, product: int, dc: int) -> tuple[int, float]:
    """With leg costs, the plant that a DC would buy from, and at what unit cost."""
    supplier, entry = 0, np.inf
    for plant in range(own.inbound.shape[1]):
        cost = own.inbound[product, plant, dc] + own.charges[product, plant]
        if cost < entry:
            supplier, entry = plant, cost
    return supplier, entry


@step
def _load(own: Relaxation, product: int, plant: int, amount: float) -> None:
    plants = own.inbound.shape[1]
    own.overload[plant] += amount
    if len(own.overload) > plants:
        own.overload[plants * (1 + product) + plant] += amount


@step
def _plain_surplus(own: Relaxation, dc: int, bar: float, weight: float) -> float:
    """`_surplus` for one product on legs, skipping blocks. NaN if the DC's capacity binds."""
    orders, demand, values = len(own.demand), own.demand, own.values
    (supplier, entry), in_reach = _supplier(own, 0, dc), 0
    for block in range(len(own.ceilings)):
        own.blocks[unsigned(in_reach)] = block
        in_reach += entry + own.floors[dc, block] < own.ceilings[block]
    surplus, load, reach = 0.0, 0.0, own.outbound[dc, 0]
    for block in own.blocks[: in_reach if own.dc_capacity[dc] < np.inf else 0]:
        for member in members(block, orders):
            load += demand[member] if values[member] - entry > reach[member] else 0.0
    if load > own.dc_capacity[dc]:
        return np.nan
    if 2 * in_reach > len(own.ceilings):  # one long loop is faster than many short ones
        for order in range(orders):
            surplus += demand[order] * max(0.0, values[order] - entry - reach[order])
    else:
        for block in own.blocks[:in_reach]:
            for member in members(block, orders):
                surplus += demand[member] * max(0.0, values[member] - entry - reach[member])
    if surplus > bar:
        load = 0.0
        for block in own.blocks[:in_reach]:
            for member in members(block, orders):
                served = weight if values[member] - entry > reach[member] else 0.0
                own.unmet[member] -= served
                load += served * demand[member]
        _load(own, 0, supplier, load)
    return surplus


@step
def _pool_margins(own: Relaxation) -> None:
    """Give each order its bundle's mean margin, so that a DC takes all of a bundle or none."""
    for order in range(len(own.bundles)):
        own.keys[order] = own.sizes[order] = 0.0
    for order, bundle in enumerate(own.bundles):
        own.keys[unsigned(bundle)] += own.demand[order] * own.margins[order]
        own.sizes[unsigned(bundle)] += own.demand[order]
    for order, bundle in enumerate(own.bundles):
        own.margins[order] = own.keys[unsigned(bundle)] / own.sizes[unsigned(bundle)]


@step
def _surplus(own: Relaxation, dc: int, bar: float, weight: float) -> float:
    """A DC's surplus. If above `bar`, its deliveries go into the subgradient with this `weight`."""
    (products, plants, _), has_routes = own.inbound.shape, own.outbound.shape[1] > 1
    demand, margins = own.demand, own.margins
    if products == 1 and not has_routes:
        surplus = _plain_surplus(own, dc, bar, weight)
        if not np.isnan(surplus):
            return surplus
    for product in range(products):
        first, last = unsigned(own.starts[product]), unsigned(own.starts[product + 1])
        for order in range(first, last):
            margins[order] = np.inf
        for layer in range(own.outbound.shape[1]):
            entry = own.inbound[product, layer, dc] + own.charges[product, layer]
            entry = entry if has_routes else _supplier(own, product, dc)[1]
            for order in range(first, last):
                margins[order] = min(margins[order], entry + own.outbound[dc, layer, order])
    for order in range(len(demand)):
        margins[order] = own.values[order] - margins[order]
    if dc < own.choices:  # direct deliveries may come from several plants
        _pool_margins(own)
    price, share = _capacity_price(margins, demand, own.dc_capacity[dc], own.keys, own.sizes)
    surplus = price * own.dc_capacity[dc] if price else 0.0
    for order in range(len(demand)):
        surplus += demand[order] * max(0.0, margins[order] - price)
    for product in range(products if surplus > bar else 0):
        supplier = _supplier(own, product, dc)[0]
        for order in range(own.starts[product], own.starts[product + 1]):
            if margins[order] >= price:
                served, least = weight * (1.0 if margins[order] > price else share), np.inf
                for plant in range(plants if has_routes else 0):
                    entry = own.inbound[product, plant, dc] + own.charges[product, plant]
                    if entry + own.outbound[dc, plant, order] < least:
                        supplier, least = plant, entry + own.outbound[dc, plant, order]
                own.unmet[order] -= served
                _load(own, product, supplier, served * demand[order])
    return surplus


@step
def _allowances(own: Relaxation) -> tuple[int, int]:
    """How many of the free DCs may open, and how many may stay closed. Settles them at 0."""
    may_open, may_close = own.most_open, own.choices - own.least_open
    for dc in range(own.choices):
        may_open -= own.state[dc] == OPEN
        may_close -= own.state[dc] == CLOSED
    for dc in range(own.choices if min(may_open, may_close) == 0 else 0):
        if own.state[dc] == FREE:
            own.state[dc] = CLOSED if may_open == 0 else OPEN
    return may_open, may_close


@step
def _choose(own: Relaxation, may_open: int, may_close: int) -> float:
    """Open the best free DCs within the limits on their number. Returns a change to the bound.

    A toll on opening, or a reward, brings the number within its limits.
    """
    toll, tie, change = 0.0, 0.0, 0.0
    for sign, room in ((-1.0, may_open), (1.0, may_close)):
        count = free = 0
        for dc in range(own.choices):
            if own.state[dc] == FREE:
                own.keys[count], own.sizes[count] = sign * own.reduced_cost[dc], 1.0
                count, free = count + (own.keys[count] > 0), free + 1
        if count > room:
            level, share = _critical(own.keys, own.sizes, count, room)
            toll, tie = -sign * level, share if sign < 0 else 1 - share
            change = -toll * (room if sign < 0 else free - room)
    for dc in range(own.choices):
        if own.state[dc] == FREE:
            own.reduced_cost[dc] += toll
            own.taken[dc] = tie if own.reduced_cost[dc] == 0 else own.reduced_cost[dc] < 0
            if own.taken[dc]:
                _surplus(own, dc, -np.inf, own.taken[dc])
    return change


@step
def _solve(own: Relaxation) -> float:
    """The bound at the current multipliers, less what rounding could have added."""
    (products, plants, dcs), orders = own.inbound.shape, len(own.demand)
    may_open, may_close = _allowances(own)
    if min(may_open, may_close) < 0:
        return np.inf
    bound = 0.0
    for order in range(orders):
        own.unmet[order] = 1.0
        bound += own.demand[order] * own.values[order]
    for block in range(len(own.ceilings)):
        highest = 0.0
        for member in members(block, orders):
            highest = max(highest, own.values[member])
        own.ceilings[block] = highest
    size = bound
    for row in range(plants, len(own.prices)):
        own.overload[row] = -own.capacity[row]
        bound -= own.prices[row] * own.capacity[row]
        size += own.prices[row] * own.capacity[row]
    for plant in range(plants):
        site = dcs + plant
        own.reduced_cost[site] = own.fixed_cost[site] - own.prices[plant] * own.capacity[plant]
        is_wanted = own.state[site] == FREE and own.reduced_cost[site] < 0
        own.taken[site] = own.state[site] == OPEN or is_wanted
        own.overload[plant] = -own.capacity[plant] * own.taken[site]
        for product in range(products):
            charge = np.inf if own.state[site] == CLOSED else own.prices[plant]
            if len(own.prices) > plants:
                charge += own.prices[plants * (1 + product) + plant]
            own.charges[product, plant] = charge

    is_counted = own.least_open > 0 or own.most_open < own.choices
    for dc in range(dcs):
        own.taken[dc] = 0.0
        if own.state[dc] != CLOSED:
            bar = -np.inf if own.state[dc] == OPEN else np.inf if is_counted else own.fixed_cost[dc]
            surplus = _surplus(own, dc, bar, 1.0)
            own.reduced_cost[dc], own.taken[dc] = own.fixed_cost[dc] - surplus, surplus > bar
    if is_counted:
        change = _choose(own, may_open, may_close)
        bound, size = bound + change, size + 2 * abs(change)
    for site in range(dcs + plants):
        if own.taken[site]:
            bound += own.reduced_cost[site]
            size += 2 * own.fixed_cost[site] + abs(own.reduced_cost[site])
    return bound - ROUNDING * size


@step
def _fix(own: Relaxation, bound: float, cutoff: float) -> tuple[int, float]:
    """Settle each site whose other choice lifts the bound to `cutoff`.

    Returns how many stay free, and the least bound of what was ruled out.
    """
    free, discarded = 0, np.inf
    for site in range(len(own.state)):
        if own.state[site] == FREE:
            otherwise = bound + abs(own.reduced_cost[site]) * (1 - ROUNDING)
            if otherwise >= cutoff:
                own.state[site] = OPEN if own.reduced_cost[site] < 0 else CLOSED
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
    inbound: Cube,
    outbound: Cube,
    floors: Matrix,
    starts: Ints,
    demand: Floats,
    dc_capacity: Floats,
    capacity: Floats,
    fixed_cost: Floats,
    choices: int,
    least_open: int,
    most_open: int,
    bundles: Ints,
    homes: IntMatrix,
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
    """Step toward `target` until the bound reaches `cutoff`, or no site is free, or it levels off.

    It has levelled off when `patience` steps close less than `least_progress` of what is left.
    `state`, `multipliers` (values, then prices), `direction` and `openness` (a running mean of the
    sites opened) are updated in place. Returns the bound, the least bound of the choices that were
    fixed away, the pace, and the steps taken.

    An order's value moves with the prices of its `homes`, the capacities it used. Without that, no
    price could rise except by first closing its plant's DCs, and tight networks would converge far
    more slowly.
    """
    orders, sites, size = len(demand), len(state), len(multipliers)
    trial, gradient = multipliers.copy(), np.zeros(size)
    own = Relaxation(
        inbound,
        outbound,
        floors,
        starts,
        demand,
        dc_capacity,
        capacity,
        fixed_cost,
        choices,
        least_open,
        most_open,
        bundles,
        state,
        trial[:orders],
        trial[orders:],
        np.zeros(sites),
        np.zeros(sites),
        gradient[:orders],
        gradient[orders:],
        np.empty(inbound.shape[:2]),
        np.empty(floors.shape[1]),
        np.empty(floors.shape[1], np.int64),
        np.empty(orders),
        np.empty(max(orders, sites)),
        np.empty(max(orders, sites)),
    )
    weight = np.empty(size)  # the norm weighs an order by its demand
    for order in range(orders):
        weight[order] = demand[order]
    is_fresh = not direction.any()
    best, earlier, discarded, steps = -np.inf, -np.inf, np.inf, 0
    while steps < most_steps and not is_raised(halt):
        bound = _solve(own)
        steps += 1
        if bound >= cutoff:
            return bound, discarded, pace, steps
        free, ruled_out = _fix(own, bound, cutoff)
        discarded = min(discarded, ruled_out)

        for home in range(len(homes)):
            for order in range(orders):
                own.overload[unsigned(homes[home, order])] += demand[order] * own.unmet[order]
        for k in range(orders, size):
            can_move = multipliers[k] > 0 or direction[k] > 0
            weight[k] = PLANT_GAIN / capacity[k - orders] * can_move
        share, agrees = _blend(gradient, direction, weight, is_fresh and steps == 1)
        for site in range(sites):
            openness[site] += share * (own.taken[site] - openness[site])
        if bound > best:
            pace = min(2.0, pace * FASTER) if agrees and steps > 1 else pace
            best = bound
            for k in range(size):
                multipliers[k] = trial[k]
        else:
            pace *= SLOWER

        if (steps - 1) % patience == 0:
            if best - earlier < least_progress * (cutoff - best):
                break
            earlier = best
        norm = 0.0
        for k in range(size):
            norm += weight[k] * direction[k] * direction[k]
        if (free == 0 and not len(bundles)) or not norm > 0:
            break
        length = pace * (target - best) / norm
        for k in range(orders, size):
            trial[k] = max(0.0, multipliers[k] + length * weight[k] * direction[k])
        for order in range(orders):
            value = multipliers[order] + length * direction[order]
            for home in range(len(homes)):
                k = unsigned(orders + homes[home, order])
                value += trial[k] - multipliers[k]
            trial[order] = max(0.0, value)
    return best, discarded, pace, steps
