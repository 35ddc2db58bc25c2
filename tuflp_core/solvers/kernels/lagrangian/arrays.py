"""What the steps of the bound read and write. *Sites* are the DCs and then the plants."""

from typing import NamedTuple

from tuflp_core.solvers.kernels.jit import Cube, Floats, Ints, Matrix, step

FREE, OPEN, CLOSED = range(3)
"""A site's state at a node of the proof's tree."""


class RelaxedProblem(NamedTuple):
    """The part of an `Instance` that the bound needs. No step changes it."""

    inbound: Cube  # products × plants × DCs
    outbound: Cube  # DCs × layers × orders: one layer, or with route costs one for each plant
    floors: Matrix  # DCs × blocks of orders: the least outbound cost
    starts: Ints  # by product: its first order. One more entry ends the last product
    demand: Floats  # by order, and positive
    dc_capacity: Floats  # by DC, and infinite if there is none
    capacity: Floats  # by priced limit, and finite: the plants, then any `supply_limit`s
    limits_supply: bool  # supplies are priced all or none
    fixed_cost: Floats  # by site
    real_dcs: int  # the first so many DCs count toward `min_dcs` and `max_dcs`
    min_dcs: int
    max_dcs: int
    bundles: Ints  # by order, or empty: orders with one number go through a DC together


class Multipliers(NamedTuple):
    """The multipliers being tried, and what follows from them alone."""

    values: Floats  # by order
    prices: Floats  # by priced limit
    charges: Matrix  # products × plants: all that a unit pays there. Infinite if it is closed
    ceilings: Floats  # by block of orders: none has a higher value


class Answer(NamedTuple):
    """The best choice at those multipliers. `unmet` and `overload` are the subgradient."""

    reduced_cost: Floats  # by site: what opening it adds to the bound
    opened: Floats  # by site: 1 or 0, or a share where DCs tie for the last place
    unmet: Floats  # by order: 1 less the times that it is delivered, so it can be negative
    overload: Floats  # by priced limit: its load less its capacity


class Scratch(NamedTuple):
    """Working space, as a step cannot allocate. Nothing in it lasts from one DC to the next."""

    blocks: Ints  # the blocks of orders in a DC's reach
    margins: Floats  # by order
    keys: Floats  # by item of a knapsack, with space for every order or every site
    sizes: Floats


@step
def supply_limit(plants: int, product: int, plant: int) -> int:
    """Where a plant's supply of a product stands among the priced limits."""
    return plants * (1 + product) + plant
