"""The continuous knapsack, solved by finding its critical item.

Items have a size, and a *key*: their profit for each unit of size. The best filling takes them by
falling key until the knapsack is full. The key at which that happens is the price of its capacity,
and by LP duality the profit is

    price × capacity + Σ size × max(0, key − price).

Any other price of 0 or more makes that sum larger. So a price that rounding has moved overstates a
DC's surplus, which only lowers the bound. Where a knapsack has a minimum that the profitable items
do not reach, the same holds of a negative price, with the minimum in the capacity's place.
"""

import numpy as np

from tuflp_core.solvers.kernels.jit import BoolMatrix, Floats, Ints, Matrix, kernel, step, unsigned


@step
def critical_key(keys: Floats, sizes: Floats, count: int, capacity: float) -> tuple[float, float]:
    """The key at which `capacity` is full, and the share that fits of the items with that key.

    Both are 0 if it is never full. The first `count` items take part, and are overwritten. This
    is quickselect, so it takes linear time on average.
    """
    # The first `count` items are those still in doubt, and `capacity` is what is left for them.
    while count:  # each round drops the pivot at least, even one that is NaN
        pivot = keys[count // 2]
        above = tied = 0.0
        for item in range(count):
            above += sizes[item] if keys[item] > pivot else 0.0
            tied += sizes[item] if keys[item] == pivot else 0.0
        if above <= capacity <= above + tied:
            return pivot, (capacity - above) / tied
        is_higher = above > capacity
        capacity -= 0.0 if is_higher else above + tied
        kept = 0
        for item in range(count):
            # Write every item, and move on only past those to keep: a branch would be mispredicted.
            key = keys[item]
            keys[unsigned(kept)], sizes[unsigned(kept)] = key, sizes[item]
            is_kept = key > pivot if is_higher else key < pivot
            kept += 1 if is_kept else 0
        count = kept
    return 0.0, 0.0


@step
def capacity_price(
    margins: Floats, demand: Floats, capacity: float, keys: Floats, sizes: Floats
) -> tuple[float, float]:
    """`critical_key` of the orders with a positive margin. `keys` and `sizes` are working space."""
    count = 0
    if capacity < np.inf:
        for order in range(len(demand)):
            keys[unsigned(count)], sizes[unsigned(count)] = margins[order], demand[order]
            count += 1 if margins[order] > 0 else 0
    return critical_key(keys, sizes, count, capacity)


@step
def minimum_price(
    margins: Floats, demand: Floats, least: float, keys: Floats, sizes: Floats
) -> tuple[float, float]:
    """`critical_key` of the orders that have to be taken at a loss to reach `least`.

    Both are 0 if none need be. The price is −∞ if all that have a lane are too few.
    """
    count, lacking, at_a_loss = 0, least, 0.0
    for order in range(len(demand)):
        lacking -= demand[order] if margins[order] > 0 else 0.0
    if lacking <= 0:
        return 0.0, 0.0
    for order in range(len(demand)):
        keys[unsigned(count)], sizes[unsigned(count)] = margins[order], demand[order]
        is_loss = -np.inf < margins[order] <= 0
        at_a_loss += demand[order] if is_loss else 0.0
        count += 1 if is_loss else 0
    if at_a_loss < lacking:
        return -np.inf, 0.0
    return critical_key(keys, sizes, count, lacking)


@kernel
def capacity_prices(
    entry: Floats,
    reach: Matrix,
    demand: Floats,
    values: Floats,
    least: Floats,
    capacity: Floats,
    sites: Ints,
) -> Floats:
    """For each of `sites`, the surcharge nearest 0 at which the orders that prefer it fit it.

    An order prefers a site if `entry[site] + reach[site, order]` is below `values[order]`. The
    surcharge is −∞ where none can bring the site to its `least`.
    """
    prices = np.empty(len(sites))
    margins = np.empty(len(demand))
    keys, sizes = np.empty(len(demand)), np.empty(len(demand))
    for slot, site in enumerate(sites):
        for order in range(len(demand)):
            margins[order] = values[order] - entry[site] - reach[unsigned(site), order]
        prices[slot], _ = capacity_price(margins, demand, capacity[site], keys, sizes)
        if prices[slot] == 0 and least[site] > 0:
            prices[slot], _ = minimum_price(margins, demand, least[site], keys, sizes)
    return prices


@kernel
def far_price(
    entry: Floats, cost: Matrix, is_far: BoolMatrix, demand: Floats, limit: float
) -> float:
    """The least toll on far lanes at which the orders that still prefer one fit the `limit`.

    A unit costs `entry[hub] + cost[hub, order]`. The toll is infinite if no toll is enough.
    """
    orders = len(demand)
    near, far = np.full(orders, np.inf), np.full(orders, np.inf)
    for hub in range(len(entry)):
        for order in range(orders):
            unit_cost = entry[hub] + cost[hub, order]
            near[order] = min(near[order], np.inf if is_far[hub, order] else unit_cost)
            far[order] = min(far[order], unit_cost if is_far[hub, order] else np.inf)
    saving = far  # of being served from afar
    for order in range(orders):
        is_remote = near[order] == np.inf
        limit -= demand[order] if is_remote else 0.0
        saving[order] = 0.0 if is_remote else near[order] - far[order]
    if limit < 0:
        return np.inf
    price, _ = capacity_price(saving, demand, limit, near, np.empty(orders))
    return price
