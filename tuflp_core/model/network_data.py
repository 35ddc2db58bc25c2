"""A network's tables and what follows from them, before they are known to be valid.

Validation and the rules read this, so that `Network` can call on them as it is made.
"""

import dataclasses
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from tuflp_core.model.arrays import Bools, Floats, Ints, frozen
from tuflp_core.model.distance import Metric
from tuflp_core.model.immutable import Immutable
from tuflp_core.model.leg import Leg
from tuflp_core.model.schema.dc_options import NO_SIZE, OVERRIDDEN, DcProducts, Sizes
from tuflp_core.model.schema.lanes import Demand, Lanes, Routes, Supply, cell
from tuflp_core.model.schema.rates import Rates
from tuflp_core.model.schema.settings import Settings
from tuflp_core.model.schema.sites import Clients, Dcs, Plants, Sites
from tuflp_core.model.tariff import Tariff

NO_PLANT = -1
"""The plant position of a flow from the free, unlimited source of a network without plants."""
NO_DC = -1
"""The DC position of a flow that goes direct from plant to client."""


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class NetworkData(Immutable):
    """The fields of a `Network`. Each table is the field of its name."""

    dcs: Dcs
    clients: Clients
    plants: Plants = field(default_factory=Plants)
    inbound: Lanes | None = None
    outbound: Lanes | None = None
    direct: Lanes | None = None
    routes: Routes | None = None
    products: Sequence[str] = ()
    demand: Demand | None = None
    supply: Supply | None = None
    rates: Rates | None = None
    sizes: Sizes | None = None
    dc_products: DcProducts | None = None
    settings: Settings = field(default_factory=Settings)
    geographic: bool = True
    name: str = ""

    @property
    def metric(self) -> Metric:
        """How distances follow from coordinates."""
        return Metric(self.geographic, self.settings.distance_unit, self.settings.circuity)

    @cached_property
    def orders(self) -> Demand:
        """The `demand` table, or else a row for each client, of product 0."""
        if self.demand is not None:
            return self.demand
        clients = np.arange(len(self.clients))
        return Demand(client=clients, product=np.zeros_like(clients), quantity=self.clients.demand)

    @cached_property
    def existing_dcs(self) -> Bools:
        """Which DCs run today: as `dcs.existing` says, or else those in `clients.current_dc`."""
        if self.dcs.existing is not None:
            return self.dcs.existing
        current = set(self.clients.current_dc)
        return frozen([dc in current for dc in self.dcs.ids], bool, (len(self.dcs),))

    @property
    def existing_plants(self) -> Bools:
        """Which plants run today: as `plants.existing` says, or else all."""
        marked = self.plants.existing
        return np.ones(len(self.plants), bool) if marked is None else marked

    @property
    def has_one_off_costs(self) -> bool:
        """Whether any site or size has a cost of opening or closing."""
        if self.sizes is not None and self.sizes.has("opening_cost"):
            return True
        tables = (self.dcs, self.plants)
        return any(each.has("opening_cost") or each.has("closing_cost") for each in tables)

    @property
    def allows_unmet(self) -> bool:
        """Whether any client may go short, by the setting `unmet_cost` or by its own."""
        return self.settings.unmet_cost is not None or self.clients.has("unmet_cost")

    @property
    def unmet_costs(self) -> Floats:
        """By client: the penalty on an unmet unit, which is infinite where all must be met."""
        own, common = self.clients.unmet_cost, self.settings.unmet_cost
        return np.where(np.isnan(own), np.inf if common is None else common, own)

    @property
    def has_sizes(self) -> Bools:
        """By DC: whether it has rows in `sizes`."""
        has_rows = np.zeros(len(self.dcs), bool)
        if self.sizes is not None:
            has_rows[self.sizes.dc] = True
        return has_rows

    def at_size(self, column: str, dc: Ints, size: Ints) -> Floats:
        """A column of `dcs`, for each DC at a row of `sizes` or at `NO_SIZE`."""
        own: Floats = getattr(self.dcs, column)[dc]
        if self.sizes is None:
            return own
        sized = cell(getattr(self.sizes, column), size, np.nan)
        return np.where(np.isnan(sized), own, sized)

    def at_each_size(self, column: str) -> Floats:
        """By row of `sizes`: its cell in this column, or its DC's where that is blank."""
        assert self.sizes is not None
        return self.at_size(column, self.sizes.dc, np.arange(len(self.sizes)))

    def dcs_at(self, size: Ints) -> Dcs:
        """The `dcs` table with each DC at its `size`: a row of `sizes`, or `NO_SIZE`."""
        if self.sizes is None:
            return self.dcs
        every = np.arange(len(self.dcs))
        columns: dict[str, Any] = {name: self.at_size(name, every, size) for name in OVERRIDDEN}
        return dataclasses.replace(self.dcs, **columns)

    @cached_property
    def largest_dcs(self) -> Dcs:
        """The `dcs` table with each DC at the size that holds most."""
        size = np.full(len(self.dcs), NO_SIZE)
        if self.sizes is not None:
            for row in np.argsort(self.at_each_size("capacity"), kind="stable"):
                size[self.sizes.dc[row]] = row
        return self.dcs_at(size)

    @property
    def legs(self) -> tuple[Leg, ...]:
        """Inbound, outbound and direct, whether the network has lanes on them or not."""
        return self.inbound_leg, self.outbound_leg, self.direct_leg

    @property
    def inbound_leg(self) -> Leg:
        """From plants to DCs."""
        return self._leg("inbound", self.plants, self.dcs)

    @property
    def outbound_leg(self) -> Leg:
        """From DCs to clients."""
        return self._leg("outbound", self.dcs, self.clients)

    @property
    def direct_leg(self) -> Leg:
        """From plants to clients."""
        return self._leg("direct", self.plants, self.clients)

    def _leg(self, name: str, origins: Sites, destinations: Sites) -> Leg:
        settings, is_last = self.settings, name != "inbound"
        keeps_service = is_last and bool(settings.service_share)
        return Leg(
            name=name,
            origins=origins,
            destinations=destinations,
            lanes=getattr(self, name),
            rate=getattr(settings, f"{name}_rate"),
            metric=self.metric,
            unlisted_by_rate=settings.unlisted_lanes == "by_rate",
            co2=getattr(settings, f"co2_{name}"),
            co2_price=settings.co2_price or 0.0,
            max_distance=settings.max_distance if is_last else None,
            tariff=self._tariff(name),
            service_distance=settings.service_distance if keeps_service else None,
        )

    def _tariff(self, leg: str) -> Tariff | None:
        """Beside `routes`, rates price only the direct lanes."""
        if self.rates is None or leg not in self.rates.leg:
            return None
        if self.routes is not None and leg != "direct":
            return None
        rows = np.flatnonzero([own == leg for own in self.rates.leg])
        co2 = getattr(self.settings, f"co2_{leg}")
        return Tariff(self.rates, rows, co2, self.settings.co2_price or 0.0)

    def legs_of(self, plant: Ints, dc: Ints, client: Ints) -> list[tuple[Leg, Bools, Ints, Ints]]:
        """Each leg that any of these routes travels: with which do, and those lanes' two ends."""
        is_direct = dc == NO_DC
        legs = [
            (self.inbound_leg, ~is_direct & (plant != NO_PLANT), plant, dc),
            (self.outbound_leg, ~is_direct, dc, client),
            (self.direct_leg, is_direct, plant, client),
        ]
        return [
            (leg, travels, start[travels], end[travels])
            for leg, travels, start, end in legs
            if travels.any()
        ]

    def unit_costs(
        self, plant: Ints, dc: Ints, client: Ints, product: Ints | int = 0, size: Ints | None = None
    ) -> dict[str, Floats]:
        """The parts of one unit's cost on each given route. Infinite where it cannot be used.

        The parts that the network has, in order of travel: "production", "inbound", "handling",
        "outbound", "direct" and "co2"; with a routes table, "transport" stands for the two legs.
        `size` has each DC's row in `sizes`, as a plan has it. Without it, DCs have their own costs.
        """
        product = np.broadcast_to(product, plant.shape)
        names = self._cost_parts(has_direct_flows=bool((dc == NO_DC).any()))
        parts = {name: np.zeros(len(plant)) for name in names}
        if self.plants:
            parts["production"] += self.plants.unit_cost[plant]
        if self.supply is not None:
            row = self.supply.find(plant, product=product)
            parts["production"] += cell(self.supply.unit_cost, row, np.inf)
        parts["handling"] += np.where(dc == NO_DC, 0, self._handling(dc, product, size))
        if self.routes is not None:
            row = self.routes.find(plant, dc, client, product=product)
            parts["transport"] += np.where(dc == NO_DC, 0, cell(self.routes.unit_cost, row, np.inf))
        for leg, travels, start, end in self.legs_of(plant, dc, client):
            freight = leg.freight(start, end, product[travels])
            if leg.name in parts:  # beside routes, a leg has emissions but no cost of its own
                parts[leg.name][travels] = freight.unit_cost
            if leg.prices_co2:
                parts["co2"][travels] += freight.co2_cost(leg.co2_price)
        return parts

    def _handling(self, dc: Ints, product: Ints, size: Ints | None) -> Floats:
        cost = self.dcs.unit_cost[dc] if size is None else self.at_size("unit_cost", dc, size[dc])
        if self.dc_products is None:
            return cost
        row = self.dc_products.find(dc, product=product)
        return cost + cell(self.dc_products.unit_cost, row, 0.0)

    def _cost_parts(self, has_direct_flows: bool) -> list[str]:
        has_routes = self.routes is not None
        names = []
        if self.plants:
            names.append("production")
        if self.plants and not has_routes:
            names.append("inbound")
        names += ["handling", "transport" if has_routes else "outbound"]
        if self.direct_leg.exists or has_direct_flows:  # one with no lane has to cost infinity
            names.append("direct")
        if self.settings.co2_price:
            names.append("co2")
        return names
