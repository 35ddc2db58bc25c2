"""An open set as the flow solvers see it: hubs that plants feed and that orders attach to.

A *hub* is a point at which a route's cost splits in two: a part that depends only on the plant, and
a part that depends only on the order. With leg costs and one product, that is just an open DC.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from tuflp_core.model.arrays import Bools, Floats, Ints
from tuflp_core.solvers.kernels.costs import block_floors, cheapest_by_plant
from tuflp_core.solvers.kernels.jit import Flag
from tuflp_core.solvers.kernels.screening import two_nearest
from tuflp_core.solvers.problem.instance import SUM_ROUNDING, Instance


class Dual(NamedTuple):
    """What some prices say: each order takes its cheapest hub, as if capacity could be bought."""

    bound: float  # on the flows' cost: what the orders pay, less what the capacity is worth
    nearest: Ints  # by order: that hub
    unit_cost: Floats  # by order, with the prices


class FlowProblem(NamedTuple):
    """One unit through a hub costs `feed[plant, hub] + cost[rows[hub], order]`.

    A hub is an open DC, or with route costs a DC and a plant; with products, one for each product.
    Where DCs need not be told apart, all of a plant's routes merge into one hub, and
    `through[plant, order]` has the DC.
    """

    feed: Floats  # plants × hubs
    rows: Ints  # by hub. They let `cost` be the instance's own array, which is too large to copy
    cost: Floats  # rows × orders
    floors: Floats  # rows × blocks of orders: the least cost
    dc: Ints  # by hub. It means nothing where `through` is given
    product: Ints  # by hub
    through: Ints | None = None

    def entry(self, instance: Instance, prices: Floats) -> Floats:
        """Each hub's unit cost from its cheapest plant, with all prices."""
        charges = instance.charges(prices)
        if len(charges) > 1:
            charges = charges[self.product]
        entry: Floats = (self.feed + charges.T).min(axis=0)
        if instance.limits_dcs:
            entry += instance.by_limit(prices).dc[self.dc]
        if instance.limits_dc_products:
            entry += instance.by_limit(prices).dc_product[self.product, self.dc]
        return entry

    def with_costs(self, cost: Floats) -> "FlowProblem":
        """With these costs, which are hubs × orders."""
        return self._replace(rows=np.arange(len(cost)), cost=cost, floors=block_floors(cost))

    def dual(self, instance: Instance, prices: Floats) -> Dual:
        """By weak duality its bound holds for any prices of the right signs, but for rounding."""
        entry, problem = self.entry(instance, prices), self
        if instance.is_far is not None and (price := instance.by_limit(prices).far[0]):
            problem = self.with_costs(self.cost[self.rows] + price * instance.is_far[self.dc])
        nearest, best, _ = two_nearest(entry, problem.rows, problem.cost, problem.floors)
        bound = float((best * instance.demand).sum() - instance.worth(prices).sum())
        return Dual(bound, nearest, best)

    def floor(self, instance: Instance, prices: Floats) -> float:
        """The same bound, less what rounding could have added. This is the one for a proof."""
        bound, _, unit_cost = self.dual(instance, prices)
        if not bound < np.inf:
            return bound
        size = float(np.abs(unit_cost) @ instance.demand + np.abs(instance.worth(prices)).sum())
        return max(0.0, bound - SUM_ROUNDING * size)

    def is_overloaded(self, instance: Instance, prices: Floats) -> bool:
        """Whether the prices prove that no flow exists (Farkas's lemma).

        They do if, with every lane free, the orders must still pay more than all capacity is worth.
        A shortage of mere dust does not count, so this errs toward "not proven".
        """
        feed = np.where(self.feed < np.inf, 0.0, np.inf)
        cost = np.where(self.cost < np.inf, 0.0, np.inf)
        free = self._replace(feed=feed, cost=cost, floors=block_floors(cost))
        return free.floor(instance, prices) > instance.dust * np.abs(prices).max()


class FlowUnknown(Exception):
    """A flow solver gave up. That says nothing of whether a flow exists, or of its cost."""


class Flow(NamedTuple):
    """The flows on both legs. A *parcel* is the part of an order that one hub serves."""

    prices: Floats
    fed: Floats  # plants × hubs
    hub: Ints  # by parcel, in rising order
    order: Ints  # by parcel
    quantity: Floats  # by parcel


FlowSolver = Callable[[Instance, FlowProblem, Floats, float, Flag], Flow | None]
"""From first prices and a cutoff, the cheapest flow. None if none costs as little as the cutoff."""


def flow_problem_of(
    instance: Instance, is_open: Bools, allowed: Bools | None = None
) -> FlowProblem:
    """`allowed[dc, order]`, if given, bars the other pairs. Unfed hubs are left out."""
    products, plants, _ = instance.inbound.shape
    open_dcs = is_open[instance.dc_part].nonzero()[0]
    through = None
    # First the hubs of any one product, with `feed` as products × plants × hubs.
    if not instance.has_routes:
        dc = rows = open_dcs
        cost = instance.outbound[:, 0]
        feed = instance.inbound.take(dc, axis=2)
    elif instance.limits_deliveries or allowed is not None:  # a hub for each DC and plant
        cost = instance.outbound[open_dcs].reshape(-1, len(instance.demand))
        dc, rows = open_dcs.repeat(plants), np.arange(len(cost))
        is_its_plant = rows % plants == np.arange(plants)[:, None]
        feed = np.where(is_its_plant, instance.inbound[:, :, dc], np.inf)
    else:  # a hub for each plant
        no_prices = np.zeros(len(instance.dcs))
        cost, through = cheapest_by_plant(
            instance.inbound, instance.outbound, instance.starts, open_dcs, no_prices
        )
        dc = rows = np.arange(plants)
        feed = np.full((products, plants, plants), np.inf)
        feed[:, rows, rows] = 0

    # Then a copy of each for each product, which reaches only the orders that it may serve.
    product = np.arange(products).repeat(len(rows))
    bars_orders = products > 1 or allowed is not None
    if bars_orders:
        dc, rows = np.tile(dc, products), np.tile(rows, products)
        is_usable = product[:, None] == instance.product
        if allowed is not None:
            is_usable &= allowed[dc]
        cost = np.where(is_usable, cost[rows], np.inf)
        rows = np.arange(len(rows))
    floors = block_floors(cost) if instance.has_routes or bars_orders else instance.floors
    feed = np.ascontiguousarray(np.hstack(list(feed)) if products > 1 else feed[0])

    if instance.chooses_plants or not instance.has_every_lane:
        feed[~is_open[instance.plant_part]] = np.inf
        is_fed = np.isfinite(feed).any(axis=0)
        feed = np.ascontiguousarray(feed[:, is_fed])
        rows, dc, product = rows[is_fed], dc[is_fed], product[is_fed]
    return FlowProblem(feed, rows, cost, floors, dc, product, through)
