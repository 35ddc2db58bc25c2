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
        return Metric(self.geographic, self.settings.distance_unit, self.settings.circuity)

    @cached_property
    def orders(self) -> Demand:
        """The `demand` table, or else a row for each client, of product 0."""
        if self.demand is not None:
            return self.demand
        clients = np.arange(len(self.clients))
        return Demand(client=clients, product=0 * clients, quantity=self.clients.demand)

    @property
    def legs(self) -> tuple[Leg, ...]:
        """Inbound, outbound and direct, whether the network has lanes on them or not."""
        return self.inbound_leg, self.outbound_leg, self.direct_leg

    @property
    def inbound_leg(self) -> Leg:
        return self._leg("inbound", self.plants, self.dcs)

    @property
    def outbound_leg(self) -> Leg:
        return self._leg("outbound", self.dcs, self.clients)

    @property
    def direct_leg(self) -> Leg:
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
        return [(leg, on, start[on], end[on]) for leg, on, start, end in legs if on.any()]

    def unit_costs(
        self, plant: Ints, dc: Ints, client: Ints, product: Ints | int = 0
    ) -> dict[str, Floats]:
        """The parts of one unit's cost on each given route. Infinite where it cannot be used.

        The parts that the network has, in order of travel: "production", "inbound", "handling",
        "outbound", "direct" and "co2"; with a routes table, "transport" stands for the two legs.
        """
        product, has_legs = np.broadcast_to(product, plant.shape), self.routes is None
        present = {
            "production": bool(self.plants),
            "inbound": has_legs and bool(self.plants),
            "handling": True,
            "outbound" if has_legs else "transport": True,
            "direct": self.direct_leg.exists or bool((dc == NO_DC).any()),
            "co2": bool(self.settings.co2_price),
        }
        parts = {name: np.zeros(len(plant)) for name in present if present[name]}
        if self.plants:
            parts["production"] += self.plants.unit_cost[plant]
        if self.supply is not None:
            row = self.supply.find(plant, product=product)
            parts["production"] += cell(self.supply.unit_cost, row, np.inf)
        parts["handling"] += np.where(dc == NO_DC, 0, self.dcs.unit_cost[dc])
        if self.routes is not None:
            row = self.routes.find(plant, dc, client, product=product)
            parts["transport"] += np.where(dc == NO_DC, 0, cell(self.routes.unit_cost, row, np.inf))
        for leg, on, start, end in self.legs_of(plant, dc, client):
            if leg.name in parts:
                parts[leg.name][on] = leg.unit_cost(start, end, product[on])
            if leg.co2_cost:
                parts["co2"][on] += leg.co2_cost * leg.distance(start, end, product[on])
        return parts
