"""The continuous knapsack, solved by finding its critical item.

Items have a size, and a *key*: their profit for each unit of size. The best filling takes them by
falling key until the knapsack is full. The key at which that happens is the price of its capacity,
and by LP duality the profit is

    price × capacity + Σ size × max(0, key − price).

Any other price of 0 or more makes that sum larger. So a price that rounding has moved overstates a
DC's surplus, which only lowers the bound.
"""

import numpy as np

from tuflp_core.solvers.kernels.jit import Floats, Ints, Matrix, kernel, step, unsigned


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


@kernel
def capacity_prices(
    entry: Floats, reach: Matrix, demand: Floats, values: Floats, capacity: Floats, sites: Ints
) -> Floats:
    """For each of `sites`, the least surcharge at which the orders that prefer it fit its capacity.

    An order prefers a site if `entry[site] + reach[site, order]` is below `values[order]`.
    """
    prices = np.empty(len(sites))
    margins = np.empty(len(demand))
    keys, sizes = np.empty(len(demand)), np.empty(len(demand))
    for slot, site in enumerate(sites):
        for order in range(len(demand)):
            margins[order] = values[order] - entry[site] - reach[unsigned(site), order]
        prices[slot], _ = capacity_price(margins, demand, capacity[site], keys, sizes)
    return prices
