"""A network as the solvers see it: arrays, with no ids."""

import dataclasses
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tuflp_core.model import Network
from tuflp_core.model.arrays import Bools, Floats, Ints
from tuflp_core.solvers.kernels.costs import block_floors, cheapest_by_dc, cheapest_by_plant
from tuflp_core.solvers.problem.by_limit import ByLimit

UNMET = -2
"""The position of the stand-in plant and DC that deliver unmet demand."""

SUM_ROUNDING = 2e-15
"""What numpy's pairwise sum of products can be wrong by, as a share of its terms' sizes."""

ADDITION_ROUNDING = 5e-16  # of a sum, for each addition: about two units in its last place
FEW_ADDITIONS = 8  # allowed for even in the smallest network


class Priced(NamedTuple):
    """Priced unit costs through each site of one echelon: `entry[site] + reach[site, order]`."""

    entry: Floats
    reach: Floats
    floors: Floats


@dataclass(frozen=True, eq=False, kw_only=True)
class Instance:
    """The plants and DCs that may open, and the orders: a client's demand for a product, if any.

    One unit costs `inbound[product, plant, dc] + outbound[dc, layer, order]`, site costs and CO2
    included, and infinity where there is no lane or it is too long. Leg costs have one layer for
    all plants; route costs have a layer for each. `floors` holds the least outbound cost of each
    DC and block of orders. The orders are sorted by product.

    Direct lanes and unmet demand are stand-in DCs, always open, after the real ones.

    *Sites* are the DCs and then the plants. Open sets, `fixed_cost` and `is_forced` are by site.
    `plants`, `dcs`, `products`, `orders` and `clients` are positions in the tables of `network`,
    which is kept for the rules that have no arrays here. `product` is each order's place in
    `products`.

    `capacity` has the limits on DCs, on plants, and on a plant's supply of a product. One that
    cannot bind is infinite. *Prices* are a flat array with an entry for each limit, whose parts
    `by_limit` names.
    """

    network: Network = field(repr=False)
    plants: Ints
    dcs: Ints
    products: Ints
    orders: Ints
    clients: Ints
    product: Ints
    demand: Floats
    capacity: ByLimit
    fixed_cost: Floats
    is_forced: Bools
    inbound: Floats
    outbound: Floats
    floors: Floats
    has_every_lane: bool
    min_dcs: int
    max_dcs: int
    single_source: bool
    unmet_cost: float | None = None

    @cached_property
    def real_dcs(self) -> int:
        """How many of the DCs are not stand-ins."""
        return int((self.dcs >= 0).sum())

    @cached_property
    def starts(self) -> Ints:
        """Where each product's orders begin, and where the last end."""
        return np.searchsorted(self.product, np.arange(len(self.inbound) + 1))

    def by_limit(self, values: NDArray[Any]) -> ByLimit:
        """Named views of prices, or of any flat array with an entry for each limit."""
        return self.capacity.like(values)

    def zero_prices(self) -> Floats:
        return np.zeros(len(self.capacity.flat))

    @cached_property
    def limit_index(self) -> ByLimit:
        """Where each limit stands in a flat array: `prices[limit_index.plant[2]]`."""
        return self.by_limit(np.arange(len(self.capacity.flat)))

    @property
    def dc_part(self) -> slice:
        """The DCs in an array by site."""
        return slice(0, len(self.dcs))

    @property
    def plant_part(self) -> slice:
        """The plants in an array by site."""
        return slice(len(self.dcs), len(self.fixed_cost))

    @property
    def has_routes(self) -> bool:
        return self.outbound.shape[1] > 1

    @cached_property
    def limits_dcs(self) -> bool:
        return bool(np.isfinite(self.capacity.dc).any())

    @cached_property
    def limits_supply(self) -> bool:
        return bool(np.isfinite(self.capacity.supply).any())

    @property
    def limits_count(self) -> bool:
        return self.min_dcs > 0 or self.max_dcs < self.real_dcs

    @cached_property
    def chooses_plants(self) -> bool:
        """Whether some plant's opening is a decision."""
        return not self.is_forced[self.plant_part].all()

    @cached_property
    def bundles(self) -> Ints:
        """By order, a number that it shares with those that must take the same DC. Or empty."""
        # With one product a client is one order. A client that may go short of some products
        # takes the stand-in DC for those, beside its own.
        if not self.single_source or len(self.inbound) == 1 or UNMET in self.dcs:
            return np.zeros(0, np.int64)
        return np.unique(self.clients, return_inverse=True)[1].astype(np.int64)

    @cached_property
    def total_demand(self) -> float:
        return float(self.demand.sum())

    @cached_property
    def dust(self) -> float:
        """A quantity that rounding can make or lose when all the demand is added up."""
        # The errors of a long sum partly cancel, so they grow as the root of its length.
        additions = FEW_ADDITIONS + len(self.demand) ** 0.5
        return self.total_demand * ADDITION_ROUNDING * additions

    def count(self, is_open: Bools) -> int:
        """The open DCs that `min_dcs` and `max_dcs` count."""
        return int(np.count_nonzero(is_open[: self.real_dcs]))

    def unit_cost(self, plant: Ints, dc: Ints, order: Ints) -> Floats:
        layer = plant if self.has_routes else 0
        return self.inbound[self.product[order], plant, dc] + self.outbound[dc, layer, order]

    def charges(self, prices: Floats, is_open: Bools | None = None) -> Floats:
        """Products × plants: what one unit pays for capacity. Infinite at a closed plant."""
        price = self.by_limit(prices)
        charges: Floats = price.supply + price.plant
        if is_open is not None and self.chooses_plants:
            charges[:, ~is_open[self.plant_part]] = np.inf
        return charges

    def priced(self, prices: Floats, is_open: Bools | None = None) -> Priced:
        """Through each DC, from the cheapest of the open plants, or of all."""
        charges = self.charges(prices, is_open)
        entry = self.by_limit(prices).dc.copy()
        if self.has_routes or len(self.inbound) > 1:
            reach = cheapest_by_dc(self.inbound, self.outbound, self.starts, charges)
            return Priced(entry, reach, block_floors(reach))
        # One product on legs: a DC's cheapest plant is the same for every order, so the large
        # outbound array serves as it is.
        entry += (self.inbound[0] + charges.T).min(axis=0, initial=np.inf)
        return Priced(entry, self.outbound[:, 0], self.floors)

    def priced_by_plant(self, prices: Floats, is_open: Bools) -> Priced:
        """From each plant, through the cheapest of the open DCs."""
        open_dcs = is_open[self.dc_part].nonzero()[0]
        price = self.by_limit(prices)
        reach, _ = cheapest_by_plant(self.inbound, self.outbound, self.starts, open_dcs, price.dc)
        if self.limits_supply:
            reach += price.supply[self.product].T
        return Priced(price.plant.copy(), reach, block_floors(reach))

    def worth(self, prices: Floats) -> Floats:
        """What each limit is worth at these prices. An infinite one has no price."""
        return np.multiply(prices, self.capacity.flat, out=np.zeros(len(prices)), where=prices > 0)

    def with_unmet(self, unit_cost: float) -> "Instance":
        """With one more plant and DC, which deliver anything at this cost."""
        dcs, layers, orders = self.outbound.shape
        inbound = np.pad(self.inbound, [(0, 0), (0, 1), (0, 1)], constant_values=np.inf)
        inbound[:, -1, -1] = 0  # the new plant and the new DC have a lane only to each other
        new_layers = layers + 1 if self.has_routes else layers
        outbound = np.full((dcs + 1, new_layers, orders), float(unit_cost))
        outbound[:-1, :layers] = self.outbound
        ends = [self.dc_part.stop, self.plant_part.stop]
        capacity = ByLimit.of(
            dc=np.append(self.capacity.dc, np.inf),
            plant=np.append(self.capacity.plant, np.inf),
            supply=np.column_stack([self.capacity.supply, np.full(len(inbound), np.inf)]),
        )
        return dataclasses.replace(
            self,
            plants=np.append(self.plants, UNMET),
            dcs=np.append(self.dcs, UNMET),
            capacity=capacity,
            fixed_cost=np.insert(self.fixed_cost, ends, 0),
            is_forced=np.insert(self.is_forced, ends, True),
            inbound=inbound,
            outbound=outbound,
            floors=np.pad(self.floors, [(0, 1), (0, 0)], constant_values=unit_cost),
            has_every_lane=False,
            unmet_cost=float(unit_cost),
        )

    def repriced_unmet(self, unit_cost: float) -> "Instance":
        """`with_unmet` at another cost. It takes over this instance's arrays, which may be huge."""
        self.outbound[-1] = self.floors[-1] = unit_cost
        return dataclasses.replace(self, unmet_cost=unit_cost)

    def without_money(self, dearest: float = np.inf) -> "Instance":
        """With every site and lane free, but for the lanes that cost `dearest` or more."""
        outbound = np.where(self.outbound < dearest, 0.0, np.inf)
        return dataclasses.replace(
            self,
            fixed_cost=np.zeros(len(self.fixed_cost)),
            inbound=np.where(self.inbound < dearest, 0.0, np.inf),
            outbound=outbound,
            floors=block_floors(outbound.min(axis=1)),
            has_every_lane=False,
        )
