"""A network as the solvers see it: arrays, with no ids."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from tuflp_core.model.arrays import Bools, Floats, Ints
from tuflp_core.solvers.kernels.costs import block_floors, cheapest_by_dc


class Priced(NamedTuple):
    """Unit costs from each DC's cheapest plant, price included: `entry[dc] + reach[dc, client]`."""

    entry: Floats
    reach: Floats
    floors: Floats


@dataclass(frozen=True, eq=False, kw_only=True)
class Instance:
    """Only the plants that can produce, the DCs that may open and the clients with demand.

    One unit costs `inbound[plant, dc] + outbound[dc, layer, client]`, site costs included, and
    infinity where there is no lane. Leg costs have one layer for all plants. Route costs have a
    layer for each plant, and an `inbound` of zero. `floors` holds the least outbound cost of each
    DC and block of clients. `plants`, `dcs` and `clients` are positions in the network's tables.
    """

    plants: Ints
    dcs: Ints
    clients: Ints
    capacity: Floats
    fixed_cost: Floats
    is_forced: Bools
    demand: Floats
    inbound: Floats
    outbound: Floats
    floors: Floats
    has_every_lane: bool

    @property
    def has_routes(self) -> bool:
        return self.outbound.shape[1] > 1

    @cached_property
    def total_demand(self) -> float:
        return float(self.demand.sum())

    @cached_property
    def dust(self) -> float:
        """A quantity that rounding can make or lose when all the demand is added up."""
        return self.total_demand * 5e-16 * (8 + len(self.demand) ** 0.5)

    def unit_cost(self, plant: Ints, dc: Ints, client: Ints) -> Floats:
        layer = plant if self.has_routes else 0
        return self.inbound[plant, dc] + self.outbound[dc, layer, client]

    def priced(self, prices: Floats) -> Priced:
        if self.has_routes:
            reach = cheapest_by_dc(self.outbound, prices)
            return Priced(np.zeros(len(self.dcs)), reach, block_floors(reach))
        entry = (self.inbound + prices[:, None]).min(axis=0)
        return Priced(entry, self.outbound[:, 0], self.floors)

    def capacity_value(self, prices: Floats) -> float:
        """What all the capacity is worth at these prices. Unlimited plants have no price."""
        is_priced = prices > 0
        return float(prices[is_priced] @ self.capacity[is_priced])
