"""The network whose best plan is today's: it has only today's sites, sizes and last lanes."""

import dataclasses
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from tuflp_core.analysis.scenarios.columns import only_rows
from tuflp_core.model import ANY_PRODUCT, NO_DC, NO_SIZE, Lanes, Network, Routes, Solution
from tuflp_core.model.arrays import Bools, Floats, Ints
from tuflp_core.model.leg import Leg
from tuflp_core.model.rules import rules_in_force
from tuflp_core.model.rules.base import changed_tables

NO_ONE_OFFS = {"existing": None, "opening_cost": 0.0, "closing_cost": 0.0}


@dataclass(frozen=True, eq=False)
class TodayNetwork:
    """`network` as it runs today.

    `current` has each client's DC, or `NO_DC` for one that is free to be served in any way.
    `is_open` marks today's DCs. If it `keeps_distance`, `max_distance` holds for the free clients.
    """

    network: Network
    current: Ints
    is_open: Bools
    keeps_distance: bool = True

    @property
    def is_free(self) -> Bools:
        """By client."""
        return np.asarray(self.current == NO_DC)

    @property
    def may_go_short(self) -> Bools:
        """By client: it has no current DC, and the network lets its demand go unmet."""
        return self.is_free & np.isfinite(self.network.unmet_costs)

    @cached_property
    def strict(self) -> Network:
        """With no rule against today's choice of sites and lanes, and with all demand to be met."""
        network = self.network
        changes = [rule.lifted_for_today() for rule in rules_in_force(network)]
        changes.append(
            {
                "settings": self._settings(),
                "dcs": {"status": _statuses(self.is_open), **NO_ONE_OFFS},
                "plants": {"status": self._plant_statuses(), **NO_ONE_OFFS},
                "sizes": {"opening_cost": 0.0},
            }
        )
        tables = changed_tables(network, changes)
        if network.sizes is not None:
            tables["sizes"] = only_rows(tables["sizes"], self._is_todays_size)
        if network.rates is not None:  # the last lanes are listed with their costs
            tables["rates"] = only_rows(network.rates, np.isin(network.rates.leg, ["inbound"]))
        return network.replace(**tables | self._last_lanes(tables["plants"].can_ship))

    @cached_property
    def lenient(self) -> Network:
        """As `strict`, but the clients that `may_go_short` do so at their penalty."""
        strict, network = self.strict, self.network
        if not self.may_go_short.any():
            return strict
        if not network.clients.has("unmet_cost"):
            return strict.with_settings(unmet_cost=network.settings.unmet_cost)
        penalties = np.where(self.may_go_short, network.unmet_costs, np.nan)
        return strict.replace(clients=dataclasses.replace(strict.clients, unmet_cost=penalties))

    def plan(self, found: Solution, more_unmet: Floats | float = 0.0) -> Solution:
        """A plan for one of the two networks above, as one for `network` itself."""
        network = self.network
        size = np.append(np.flatnonzero(self._is_todays_size), NO_SIZE)[found.size]
        parts = network.unit_costs(found.plant, found.dc, found.client, found.product, size)
        marked = network.plants.existing
        return dataclasses.replace(
            found,
            network=network,
            size=size,
            unit_cost=np.sum(list(parts.values()), axis=0),
            unmet=found.unmet + more_unmet,
            plant_is_kept=np.zeros(len(network.plants), bool) if marked is None else marked,
            is_today=True,
        )

    @cached_property
    def _is_todays_size(self) -> Bools:
        """By row of `sizes`: those with no opening cost, or all of a DC's if each has one."""
        sizes = self.network.sizes
        if sizes is None:
            return np.zeros(0, bool)
        is_built = sizes.opening_cost == 0
        return self.is_open[sizes.dc] & (is_built | ~np.isin(sizes.dc, sizes.dc[is_built]))

    def _plant_statuses(self) -> list[str]:
        """Where no plant is marked as existing or not, those that are worth their cost run."""
        plants = self.network.plants
        return list(plants.status) if plants.existing is None else _statuses(plants.existing)

    def _settings(self) -> dict[str, Any]:
        """Listed lanes need no rate and no CO2 factor. "by_rate" adds inbound lanes alone."""
        network = self.network
        has_routes = network.routes is not None
        is_by_rate = not has_routes and network.inbound_leg.has_every_lane
        return {
            "outbound_rate": None,
            "direct_rate": None,
            "co2_outbound": network.settings.co2_outbound if has_routes else None,
            "co2_direct": None,
            "unlisted_lanes": "by_rate" if is_by_rate else "forbidden",
            "single_source": network.settings.single_source and bool(self.is_free.any()),
        }

    def _last_lanes(self, plant_can_ship: Bools) -> dict[str, Any]:
        """By table: the ways into the clients that today's network may use."""
        network, is_free, routes = self.network, self.is_free, self.network.routes
        tables: dict[str, Any] = {}
        if routes is None:
            tied = np.flatnonzero(~is_free)
            ends = np.hstack([[self.current[tied], tied], _pairs(self.is_open, is_free)])
            tables["outbound"] = self._listed(network.outbound_leg, ends)
        else:
            kept = is_free[routes.client] | (routes.dc == self.current[routes.client])
            columns = ("plant", "dc", "client", "product", "unit_cost")
            tables["routes"] = Routes(**{name: getattr(routes, name)[kept] for name in columns})
        if network.direct_leg.exists:
            tables["direct"] = self._listed(network.direct_leg, _pairs(plant_can_ship, is_free))
        return tables

    def _listed(self, leg: Leg, ends: Ints) -> Lanes:
        """Those of these lanes that exist, each at the cost of its own mode, load and CO2."""
        count = len(self.network.products)
        products = np.arange(count) if count else np.array([ANY_PRODUCT])
        product = np.tile(products, ends.shape[1])
        origin, client = ends.repeat(len(products), axis=1)
        freight = leg.freight(origin, client, product)
        cost = freight.unit_cost + freight.co2_cost(leg.co2_price)
        kept = cost < np.inf
        if leg.max_distance is not None and self.keeps_distance:
            kept &= ~self.is_free[client] | (freight.distance <= leg.max_distance)
        return Lanes(
            origin=origin[kept],
            destination=client[kept],
            product=product[kept],
            unit_cost=cost[kept],
            distance=freight.distance[kept],
        )


def _statuses(is_open: Bools) -> list[str]:
    return ["open" if each else "closed" for each in is_open]


def _pairs(origins: Bools, clients: Bools) -> Ints:
    """Every marked origin with every marked client: a row of origins over a row of clients."""
    starts, ends = np.meshgrid(np.flatnonzero(origins), np.flatnonzero(clients))
    return np.stack([starts.ravel(), ends.ravel()])
