"""What the steps of the bound read and write. *Sites* are the DCs and then the plants."""

from typing import NamedTuple

from tuflp_core.solvers.kernels.jit import BoolMatrix, Bools, Cube, Floats, Ints, Matrix, step

FREE, OPEN, CLOSED = range(3)
"""A site's state at a node of the proof's tree."""


class Places(NamedTuple):
    """A `Siting`, but for the limits on the number of DCs. It has no places where there is none."""

    starts: Ints  # by place: its first copy. One more entry ends the last place
    exists: Bools  # by place
    is_counted: bool  # whether any limit on the number of DCs, or of changes, can bind
    max_openings: int
    max_closures: int
    max_changes: int


class RelaxedProblem(NamedTuple):
    """The part of an `Instance` that the bound needs. No step changes it."""

    inbound: Cube  # products × plants × DCs
    outbound: Cube  # DCs × layers × orders: one layer, or with route costs one for each plant
    floors: Matrix  # DCs × blocks of orders: the least outbound cost
    starts: Ints  # by product: its first order. One more entry ends the last product
    demand: Floats  # by order, and positive
    dc_capacity: Floats  # by DC, and infinite if there is none
    dc_least: Floats  # by DC: its minimum, less what rounding could lose of it
    product_capacity: Matrix  # products × DCs, or with no rows
    is_far: BoolMatrix  # DCs × orders, or with no rows
    capacity: Floats  # by priced limit, and finite: plants, `supply_limit`s, and last `far_limit`
    least_value: float  # 0, or −∞ where a minimum can make an order worth paying for
    limits_supply: bool  # supplies are priced all or none
    fixed_cost: Floats  # by site
    base_cost: float  # what every plan pays beside those
    places: Places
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
    offered: Floats  # by order: how much of it the limit on its product lets the DC take
    keys: Floats  # by item of a knapsack, with space for every order or every site
    sizes: Floats


class Ranking(NamedTuple):
    """Working space for choosing among places. `order` lasts, so that it stays nearly sorted."""

    best: Ints  # by place: its copy with the least reduced cost, or NO_COPY
    cost: Floats  # by place: that reduced cost. −∞ if it has to open, and ∞ if it cannot
    regret: Floats  # by place: what the other choice, of opening it or not, would add to the bound
    order: Ints  # the existing places and then the new ones, each by rising cost
    totals: Matrix  # existing and new × a number of them: the least sum with so many of them open


@step
def far_limit(limits: int) -> int:
    """Where the limit on far deliveries stands among so many priced limits.

    One more comes after it, for the orders that are near. That never binds, and has no price.
    """
    return limits - 2


@step
def supply_limit(plants: int, product: int, plant: int) -> int:
    """Where a plant's supply of a product stands among the priced limits."""
    return plants * (1 + product) + plant
