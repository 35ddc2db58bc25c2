"""An open set as the flow solvers see it: hubs that plants feed and that orders attach to."""

from typing import NamedTuple

import numpy as np

from tuflp_core.model.arrays import Bools, Floats, Ints
from tuflp_core.solvers.kernels.costs import block_floors, cheapest_by_plant
from tuflp_core.solvers.kernels.screening import two_nearest
from tuflp_core.solvers.problem.instance import SUM_ROUNDING, Instance


class FlowProblem(NamedTuple):
    """One unit through a hub costs `feed[plant, hub] + cost[rows[hub], order]`.

    A hub is an open DC, or with route costs a DC and a plant; with products, one for each product.
    Where DCs need not be told apart, all of a plant's routes merge into one hub, and
    `through[plant, order]` has the DC.
    """

    feed: Floats
    rows: Ints
    cost: Floats
    floors: Floats
    dc: Ints
    product: Ints
    through: Ints | None = None

    def entry(self, instance: Instance, prices: Floats) -> Floats:
        """Each hub's unit cost from its cheapest plant, with all prices."""
        charges = instance.charges(prices)
        charges = charges if len(charges) == 1 else charges[self.product]
        entry = (self.feed + charges.T).min(axis=0)
        return np.asarray(entry + prices[self.dc] if instance.limits_dcs else entry)

    def dual(self, instance: Instance, prices: Floats) -> tuple[float, Ints, Floats]:
        """A bound on the flows' cost at these prices, and each order's best hub and unit cost."""
        nearest, best, _ = two_nearest(
            self.entry(instance, prices), self.rows, self.cost, self.floors
        )
        return float((best * instance.demand).sum() - instance.worth(prices).sum()), nearest, best

    def floor(self, instance: Instance, prices: Floats) -> float:
        """The same bound, less what rounding could have added. It holds whatever the prices."""
        bound = self.dual(instance, prices)[0]
        size = bound + 2 * float(instance.worth(prices).sum())
        return max(0.0, bound - SUM_ROUNDING * size) if bound < np.inf else bound

    def is_overloaded(self, instance: Instance, prices: Floats) -> bool:
        """Whether the prices prove that no flow exists (Farkas's lemma).

        They do if, with every lane free, the orders must still pay more than all capacity is worth.
        """
        feed, cost = (np.where(own < np.inf, 0.0, np.inf) for own in (self.feed, self.cost))
        free = self._replace(feed=feed, cost=cost, floors=block_floors(cost))
        return free.floor(instance, prices) > instance.dust * prices.max()


class FlowUnknown(Exception):
    """A flow solver gave up. That says nothing of whether a flow exists, or of its cost."""


class Flow(NamedTuple):
    """`fed` is plants × hubs. `places` has two rows, hub and order, and is sorted by hub."""

    prices: Floats
    fed: Floats
    places: Ints
    sizes: Floats


def hubs_of(instance: Instance, is_open: Bools, allowed: Bools | None = None) -> FlowProblem:
    """`allowed[dc, order]`, if given, bars the other pairs. Unfed hubs are left out."""
    dc = rows = is_open[instance.dc_part].nonzero()[0]
    (products, plants, _), through = instance.inbound.shape, None
    cost, floors = instance.outbound[:, 0], instance.floors
    if not instance.has_routes:
        feed = instance.inbound.take(dc, axis=2)
    elif instance.limits_dcs or allowed is not None:
        cost = instance.outbound[dc].reshape(-1, len(instance.demand))
        dc, rows, plant = dc.repeat(plants), np.arange(len(cost)), np.arange(len(cost)) % plants
        feed = np.where(plant == np.arange(plants)[:, None], instance.inbound[:, :, dc], np.inf)
    else:
        free = np.zeros(len(instance.dcs))
        cost, through = cheapest_by_plant(
            instance.inbound, instance.outbound, instance.starts, dc, free
        )
        dc = rows = np.arange(plants)
        feed = np.full((products, plants, plants), np.inf)
        feed[:, rows, rows] = 0

    product = np.arange(products).repeat(len(rows))
    if products > 1 or allowed is not None:
        dc, rows = np.tile(dc, products), np.tile(rows, products)
        is_usable = product[:, None] == instance.product
        is_usable &= True if allowed is None else allowed[dc]
        cost, rows = np.where(is_usable, cost[rows], np.inf), np.arange(len(rows))
    if instance.has_routes or products > 1 or allowed is not None:
        floors = block_floors(cost)
    feed = np.ascontiguousarray(np.hstack(list(feed)) if products > 1 else feed[0])
    if instance.chooses_plants or not instance.has_every_lane:
        feed[~is_open[instance.plant_part]] = np.inf
        is_fed = np.isfinite(feed).any(axis=0)
        feed, rows = np.ascontiguousarray(feed[:, is_fed]), rows[is_fed]
        dc, product = dc[is_fed], product[is_fed]
    return FlowProblem(feed, rows, cost, floors, dc, product, through)
