"""A network as the solvers see it: arrays, with no ids."""

import dataclasses
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tuflp_core.model import NO_SIZE, Network
from tuflp_core.model.arrays import Bools, Floats, Ints
from tuflp_core.solvers.kernels.costs import block_floors, cheapest_by_dc, cheapest_by_plant
from tuflp_core.solvers.problem.by_limit import ByLimit
from tuflp_core.solvers.problem.siting import Siting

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


class ClosingCosts(NamedTuple):
    """By site, the two sides of `Instance.fixed_cost`, which is `keeping` less `closing`.

    They are kept apart so that a huge closing cost that is not paid rounds nothing away. `sunk` is
    for the sites that have to close.
    """

    keeping: Floats
    closing: Floats
    sunk: float


@dataclass(frozen=True, eq=False, kw_only=True)
class Instance:
    """The plants and DCs that may open, and the orders: a client's demand for a product, if any.

    One unit costs `inbound[product, plant, dc] + outbound[dc, layer, order]`, site costs and CO2
    included, and infinity where there is no lane or it is too long. Leg costs have one layer for
    all plants; route costs have a layer for each. `floors` holds the least outbound cost of each
    DC and block of orders. The orders are sorted by product.

    A DC with sizes has a copy for each, whose row is in `sizes`. Direct lanes and unmet demand are
    stand-in DCs, always open, after the real ones.

    *Sites* are the DCs and then the plants. Open sets, `fixed_cost` and `is_forced` are by site. A
    fixed cost is what being open costs more than being closed, so with a `closing` cost it can be
    negative. Then, and where rules tie the DCs together, there is a `siting` to choose them by.

    `plants`, `dcs`, `products`, `orders` and `clients` are positions in the tables of `network`,
    which is kept for the rules that have no arrays here. `product` is each order's place in
    `products`.

    `capacity` has the limits. One that cannot bind is infinite. A service share is a limit on what
    is delivered where `is_far[dc, order]`. `least` has the minimums of the same loads, if any DC
    has one. *Prices* are a flat array with an entry for each limit, whose parts `by_limit` names. A
    price is negative where an open DC's minimum binds.

    An unmet unit costs `unmet_cost`, times its order's `unmet_weights` if those differ. A weight is
    infinite where the order has to be met.
    """

    network: Network = field(repr=False)
    plants: Ints
    dcs: Ints
    sizes: Ints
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
    least: ByLimit | None = None
    closing: ClosingCosts | None = None
    siting: Siting | None = None
    is_far: Bools | None = None
    unmet_cost: float | None = None
    unmet_weights: Floats | None = None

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
        """Whether some DC has a capacity or a minimum."""
        return bool(np.isfinite(self.capacity.dc).any() or self.minimums.dc.any())

    @cached_property
    def limits_dc_products(self) -> bool:
        return bool(np.isfinite(self.capacity.dc_product).any())

    @property
    def limits_deliveries(self) -> bool:
        """Whether any rule keeps an order from simply taking the DC that is cheapest for it."""
        return self.limits_dcs or self.limits_dc_products or self.is_far is not None

    @cached_property
    def minimums(self) -> ByLimit:
        """`least`, or zeros."""
        return self.by_limit(self.zero_prices()) if self.least is None else self.least

    @property
    def can_force_flows(self) -> bool:
        """Whether a rule can make goods take a lane that costs more than leaving them unmet."""
        return self.least is not None or self.is_far is not None

    @property
    def has_side_rules(self) -> bool:
        """Whether it has a siting, minimums or a service share, which loosen the bound."""
        return self.siting is not None or self.can_force_flows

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

    def allows(self, is_open: Bools) -> bool:
        """Whether the rules let just these DCs be open."""
        if self.siting is not None:
            return self.siting.allows(is_open)
        return self.min_dcs <= self.count(is_open) <= self.max_dcs

    def site_costs(self, is_open: Bools) -> float:
        """What the sites cost: the open ones to keep, and the others to close."""
        if self.closing is None:
            return float(self.fixed_cost[is_open].sum())
        keeping, closing, sunk = self.closing
        is_closed = ~is_open
        if (siting := self.siting) is not None:  # a DC closes once, however many sizes it has
            is_closed[: self.real_dcs] = False
            is_closed[siting.starts[:-1]] = siting.by_place(is_open) == 0
        return float(keeping[is_open].sum() + closing[is_closed].sum() + sunk)

    @cached_property
    def base_cost(self) -> float:
        """What `fixed_cost` leaves out of `site_costs`: the cost of closing everything."""
        return self.site_costs(np.zeros(len(self.fixed_cost), bool))

    @property
    def keeping_cost(self) -> Floats:
        """By site, and never negative."""
        return self.fixed_cost if self.closing is None else self.closing.keeping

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
        inbound, outbound = self._surcharged(prices)
        if self.has_routes or len(self.inbound) > 1:
            reach = cheapest_by_dc(inbound, outbound, self.starts, charges)
            return Priced(entry, reach, block_floors(reach))
        # One product on legs: a DC's cheapest plant is the same for every order, so the large
        # outbound array serves as it is.
        entry += (inbound[0] + charges.T).min(axis=0, initial=np.inf)
        return Priced(entry, outbound[:, 0], self.floors)  # which a surcharge leaves below it

    def priced_by_plant(self, prices: Floats, is_open: Bools) -> Priced:
        """From each plant, through the cheapest of the open DCs."""
        open_dcs = is_open[self.dc_part].nonzero()[0]
        price = self.by_limit(prices)
        reach, _ = cheapest_by_plant(*self._surcharged(prices), self.starts, open_dcs, price.dc)
        if self.limits_supply:
            reach += price.supply[self.product].T
        return Priced(price.plant.copy(), reach, block_floors(reach))

    def _surcharged(self, prices: Floats) -> tuple[Floats, Floats]:
        """`inbound` with the prices of the DCs' products, and `outbound` with that of being far."""
        inbound, outbound = self.inbound, self.outbound
        if self.limits_dc_products:
            inbound = inbound + self.by_limit(prices).dc_product[:, None]
        if self.is_far is not None and (price := self.by_limit(prices).far[0]):
            outbound = outbound + price * self.is_far[:, None]
        return inbound, outbound

    def worth(self, prices: Floats) -> Floats:
        """What each limit is worth at these prices. An infinite one has no price."""
        worth = np.multiply(prices, self.capacity.flat, out=np.zeros(len(prices)), where=prices > 0)
        if self.least is not None:
            worth += np.minimum(prices, 0) * self.least.flat
        return worth

    def with_unmet(self, unit_cost: float, is_far: bool = True) -> "Instance":
        """With one more plant and DC, which deliver anything at this cost."""
        dcs, layers, orders = self.outbound.shape
        inbound = np.pad(self.inbound, [(0, 0), (0, 1), (0, 1)], constant_values=np.inf)
        inbound[:, -1, -1] = 0  # the new plant and the new DC have a lane only to each other
        new_layers = layers + 1 if self.has_routes else layers
        outbound = np.full((dcs + 1, new_layers, orders), float(unit_cost))
        outbound[:-1, :layers] = self.outbound
        ends, one_more_row = [self.dc_part.stop, self.plant_part.stop], [(0, 1), (0, 0)]
        further: dict[str, Any] = {}
        if self.least is not None:
            further["least"] = self.least.with_stand_ins(0.0)
        if self.is_far is not None:
            further["is_far"] = np.pad(self.is_far, one_more_row, constant_values=is_far)
        if self.closing is not None:
            keeping, closing, sunk = self.closing
            padded = np.insert(keeping, ends, 0), np.insert(closing, ends, 0)
            further["closing"] = ClosingCosts(*padded, sunk)
        with_stand_ins = dataclasses.replace(
            self,
            plants=np.append(self.plants, UNMET),
            dcs=np.append(self.dcs, UNMET),
            sizes=np.append(self.sizes, NO_SIZE),
            capacity=self.capacity.with_stand_ins(np.inf),
            fixed_cost=np.insert(self.fixed_cost, ends, 0),
            is_forced=np.insert(self.is_forced, ends, True),
            inbound=inbound,
            outbound=outbound,
            floors=np.pad(self.floors, one_more_row),
            has_every_lane=False,
            **further,
        )
        return with_stand_ins.repriced_unmet(float(unit_cost))

    def repriced_unmet(self, unit_cost: float) -> "Instance":
        """`with_unmet` at another cost. It takes over this instance's arrays, which may be huge."""
        penalties = np.full(len(self.demand), float(unit_cost))
        if (weights := self.unmet_weights) is not None:
            np.multiply(weights, unit_cost, out=penalties, where=weights < np.inf)
            penalties[weights == np.inf] = np.inf
        self.outbound[-1] = penalties
        self.floors[-1] = block_floors(penalties[None])[0]
        return dataclasses.replace(self, unmet_cost=unit_cost)

    def without_money(self, dearest: float = np.inf) -> "Instance":
        """With every site and lane free, but for the lanes that cost `dearest` or more."""
        outbound = np.where(self.outbound < dearest, 0.0, np.inf)
        return dataclasses.replace(
            self,
            fixed_cost=np.zeros(len(self.fixed_cost)),
            closing=None,
            inbound=np.where(self.inbound < dearest, 0.0, np.inf),
            outbound=outbound,
            floors=block_floors(outbound.min(axis=1)),
            has_every_lane=False,
        )
