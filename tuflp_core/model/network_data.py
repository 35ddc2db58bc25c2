"""A network's tables and what follows from them, before they are known to be valid.

Validation and the rules read this, so that `Network` can call on them as it is made.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from tuflp_core.model.arrays import Bools, Floats, Ints
from tuflp_core.model.distance import Metric
from tuflp_core.model.immutable import Immutable
from tuflp_core.model.leg import Leg
from tuflp_core.model.schema.lanes import Demand, Lanes, Routes, Supply, cell
from tuflp_core.model.schema.settings import Settings
from tuflp_core.model.schema.sites import Clients, Dcs, Plants, Sites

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
        settings = self.settings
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
            max_distance=None if name == "inbound" else settings.max_distance,
        )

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
        self, plant: Ints, dc: Ints, client: Ints, product: Ints | int = 0
    ) -> dict[str, Floats]:
        """The parts of one unit's cost on each given route. Infinite where it cannot be used.

        The parts that the network has, in order of travel: "production", "inbound", "handling",
        "outbound", "direct" and "co2"; with a routes table, "transport" stands for the two legs.
        """
        product = np.broadcast_to(product, plant.shape)
        names = self._cost_parts(has_direct_flows=bool((dc == NO_DC).any()))
        parts = {name: np.zeros(len(plant)) for name in names}
        if self.plants:
            parts["production"] += self.plants.unit_cost[plant]
        if self.supply is not None:
            row = self.supply.find(plant, product=product)
            parts["production"] += cell(self.supply.unit_cost, row, np.inf)
        parts["handling"] += np.where(dc == NO_DC, 0, self.dcs.unit_cost[dc])
        if self.routes is not None:
            row = self.routes.find(plant, dc, client, product=product)
            parts["transport"] += np.where(dc == NO_DC, 0, cell(self.routes.unit_cost, row, np.inf))
        for leg, travels, start, end in self.legs_of(plant, dc, client):
            if leg.name in parts:  # beside routes, a leg has emissions but no cost of its own
                parts[leg.name][travels] = leg.unit_cost(start, end, product[travels])
            if leg.co2_cost:
                parts["co2"][travels] += leg.co2_cost * leg.distance(start, end, product[travels])
        return parts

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
