"""One DC's part of the relaxation: the most margin that it could earn if it were open.

The bound is valid as long as no surplus is too low. So a rule may be left out here, or relaxed as
single sourcing is: the knapsack may take part of a client. A tighter surplus gives a higher bound.

Most of a proof's time goes here. The deliveries are needed only of the DCs that open, so they go
into the subgradient only if the surplus is above a `threshold`, with a `weight` of up to 1.
"""

import numpy as np

from tuflp_core.solvers.kernels.jit import Cube, Floats, Matrix, members, step, unsigned
from tuflp_core.solvers.kernels.lagrangian.arrays import (
    Answer,
    Multipliers,
    RelaxedProblem,
    Scratch,
    far_limit,
    supply_limit,
)
from tuflp_core.solvers.kernels.lagrangian.knapsack import (
    capacity_price,
    critical_key,
    minimum_price,
)

ROUNDING = 1e-12  # of a sum of many orders


@step
def _cheapest_plant(inbound: Cube, charges: Matrix, product: int, dc: int) -> tuple[int, float]:
    """With leg costs, the plant that a DC would buy from, and at what unit cost."""
    supplier, entry = 0, np.inf
    for plant in range(inbound.shape[1]):
        cost = inbound[product, plant, dc] + charges[product, plant]
        if cost < entry:
            supplier, entry = plant, cost
    return supplier, entry


@step
def _add_load(
    overload: Floats, limits_supply: bool, plants: int, product: int, plant: int, amount: float
) -> None:
    overload[plant] += amount
    if limits_supply:
        overload[supply_limit(plants, product, plant)] += amount


@step
def _surplus_by_blocks(
    problem: RelaxedProblem,
    multipliers: Multipliers,
    answer: Answer,
    scratch: Scratch,
    dc: int,
    threshold: float,
    weight: float,
) -> float:
    """The fast case: one product on leg costs, where the DC takes every order with a margin.

    NaN, with the answer untouched, if those orders do not fit the DC's limits.
    """
    demand, values, reach = problem.demand, multipliers.values, problem.outbound[dc, 0]
    orders, blocks = len(demand), len(multipliers.ceilings)
    supplier, entry = _cheapest_plant(problem.inbound, multipliers.charges, 0, dc)

    # No order has a margin in a block whose least cost is at or above its highest value.
    count = 0
    for block in range(blocks):
        scratch.blocks[unsigned(count)] = block
        count += 1 if entry + problem.floors[dc, block] < multipliers.ceilings[block] else 0
    in_reach = scratch.blocks[:count]

    if problem.dc_capacity[dc] < np.inf or problem.dc_least[dc] > 0:
        load = 0.0
        for block in in_reach:
            for member in members(block, orders):
                load += demand[member] if values[member] - entry > reach[member] else 0.0
        if load > problem.dc_capacity[dc] or load < problem.dc_least[dc]:
            return np.nan

    surplus = 0.0
    if 2 * count > blocks:  # one long loop is faster than many short ones
        for order in range(orders):
            surplus += demand[order] * max(0.0, values[order] - entry - reach[order])
    else:
        for block in in_reach:
            for member in members(block, orders):
                surplus += demand[member] * max(0.0, values[member] - entry - reach[member])

    if surplus > threshold:
        load = 0.0
        for block in in_reach:
            for member in members(block, orders):
                served = weight if values[member] - entry > reach[member] else 0.0
                answer.unmet[member] -= served
                load += served * demand[member]
        plants = problem.inbound.shape[1]
        _add_load(answer.overload, problem.limits_supply, plants, 0, supplier, load)
    return surplus


@step
def _find_margins(
    problem: RelaxedProblem, multipliers: Multipliers, dc: int, margins: Floats
) -> None:
    """Each order's value less its cheapest priced route through the DC. −∞ with no route."""
    inbound, outbound, charges = problem.inbound, problem.outbound, multipliers.charges
    layers = outbound.shape[1]
    for product in range(len(inbound)):  # until the last loop, `margins` holds the least costs
        first, end = unsigned(problem.starts[product]), unsigned(problem.starts[product + 1])
        for order in range(first, end):
            margins[order] = np.inf
        for layer in range(layers):
            if layers > 1:  # route costs: the layer is the plant
                entry = inbound[product, layer, dc] + charges[product, layer]
            else:
                _, entry = _cheapest_plant(inbound, charges, product, dc)
            for order in range(first, end):
                margins[order] = min(margins[order], entry + outbound[dc, layer, order])
    for order in range(len(margins)):
        margins[order] = multipliers.values[order] - margins[order]
    if len(problem.is_far):
        toll = multipliers.prices[far_limit(len(multipliers.prices))]
        for order in range(len(margins)):
            margins[order] -= toll if problem.is_far[dc, order] else 0.0


@step
def _pool_margins(problem: RelaxedProblem, scratch: Scratch) -> None:
    """Give each order its bundle's mean margin, so that a DC takes the same share of each."""
    earned, volume = scratch.keys, scratch.sizes  # by bundle
    for bundle in range(len(problem.bundles)):
        earned[bundle] = volume[bundle] = 0.0
    for order, bundle in enumerate(problem.bundles):
        earned[unsigned(bundle)] += problem.demand[order] * scratch.margins[order]
        volume[unsigned(bundle)] += problem.demand[order]
    for order, bundle in enumerate(problem.bundles):
        scratch.margins[order] = earned[unsigned(bundle)] / volume[unsigned(bundle)]


@step
def _keep_to_product_limits(problem: RelaxedProblem, scratch: Scratch, dc: int) -> None:
    """Offer the DC only the best of each product's orders that fit its limit. The rest get −∞.

    Limits that nest like these are filled best greedily, so the DC's own knapsack loses nothing.
    """
    demand, margins = problem.demand, scratch.margins
    worst = -np.inf if problem.dc_least[dc] > 0 else 0.0  # a margin that could be of no use
    for product in range(len(problem.product_capacity)):
        count, volume = 0, 0.0
        for order in range(problem.starts[product], problem.starts[product + 1]):
            scratch.offered[order] = demand[order]
            if margins[order] > worst:
                scratch.keys[count], scratch.sizes[count] = margins[order], demand[order]
                count += 1
                volume += demand[order]
        capacity = problem.product_capacity[product, dc]
        if volume * (1 - ROUNDING) > capacity:  # else it may never be found full
            key, tied_share = critical_key(scratch.keys, scratch.sizes, count, capacity)
            for order in range(problem.starts[product], problem.starts[product + 1]):
                if margins[order] == key and tied_share > 0:
                    scratch.offered[order] *= tied_share
                elif margins[order] <= key:
                    margins[order] = -np.inf


@step
def _deliver(
    problem: RelaxedProblem,
    charges: Matrix,
    answer: Answer,
    margins: Floats,
    offered: Floats,
    dc: int,
    price: float,
    tied_share: float,
    weight: float,
) -> None:
    """Put the knapsack's orders into the subgradient: those above its price, and the tied share."""
    inbound, outbound = problem.inbound, problem.outbound
    products, plants, _ = inbound.shape
    has_routes = outbound.shape[1] > 1
    for product in range(products):
        supplier, _ = _cheapest_plant(inbound, charges, product, dc)
        for order in range(problem.starts[product], problem.starts[product + 1]):
            if margins[order] >= price:
                served = weight * (1.0 if margins[order] > price else tied_share)
                if has_routes:  # each order has its own cheapest plant
                    least = np.inf
                    for plant in range(plants):
                        entry = inbound[product, plant, dc] + charges[product, plant]
                        cost = entry + outbound[dc, plant, order]
                        if cost < least:
                            supplier, least = plant, cost
                amount = served * offered[order]
                if len(problem.product_capacity):
                    served = amount / problem.demand[order]
                answer.unmet[order] -= served
                if len(problem.is_far) and problem.is_far[dc, order]:
                    answer.overload[far_limit(len(answer.overload))] += amount
                _add_load(answer.overload, problem.limits_supply, plants, product, supplier, amount)


@step
def dc_surplus(
    problem: RelaxedProblem,
    multipliers: Multipliers,
    answer: Answer,
    scratch: Scratch,
    dc: int,
    threshold: float,
    weight: float,
) -> float:
    """A DC's surplus. If above `threshold`, its deliveries × `weight` go into the subgradient.

    It is −∞ if the DC cannot reach its minimum.
    """
    has_routes = problem.outbound.shape[1] > 1
    has_further_limits = len(problem.is_far) > 0 or len(problem.product_capacity) > 0
    if len(problem.inbound) == 1 and not has_routes and not has_further_limits:
        surplus = _surplus_by_blocks(problem, multipliers, answer, scratch, dc, threshold, weight)
        if not np.isnan(surplus):
            return surplus

    demand, margins, capacity = problem.demand, scratch.margins, problem.dc_capacity[dc]
    _find_margins(problem, multipliers, dc, margins)
    # Direct deliveries have a stand-in DC for each plant, and a client may use several of those.
    if dc < problem.real_dcs:
        _pool_margins(problem, scratch)
    if len(problem.product_capacity):
        _keep_to_product_limits(problem, scratch, dc)
        demand = scratch.offered
    price, tied_share = capacity_price(margins, demand, capacity, scratch.keys, scratch.sizes)
    surplus = price * capacity if price else 0.0  # 0 × ∞ would be NaN
    least = problem.dc_least[dc]
    if price == 0 and least > 0:
        price, tied_share = minimum_price(margins, demand, least, scratch.keys, scratch.sizes)
        if price == -np.inf:
            return -np.inf
        surplus = price * least
    for order in range(len(demand)):
        surplus += demand[order] * max(0.0, margins[order] - price)
    if surplus > threshold:
        charges = multipliers.charges
        _deliver(problem, charges, answer, margins, demand, dc, price, tied_share, weight)
    return surplus
