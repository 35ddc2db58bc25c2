"""What the map says about a site or a lane under the pointer."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tuflp_core.analysis.results import loads
from tuflp_core.analysis.results.loads import LaneLoads, lane_loads, total_by
from tuflp_core.model import Network, Solution
from tuflp_core.model.arrays import Bools, Floats, Ints
from tuflp_core.model.sites import Sites
from tuflp_core.places import CREDIT
from tuflp_core.plots.text import LABEL_LENGTH, amount, counted, label, percent, safe, site_name

MOST_EXTRA_COLUMNS = 4
MOST_PRODUCTS = 4
MOST_SOURCES = 3
INDENT = "&nbsp;" * 3
PLANT_WORDS = {"candidate": "Plant", "open": "Plant, forced open", "closed": "Plant, ruled out"}
STATUS_WORDS = {"candidate": "Candidate DC", "open": "DC, forced open", "closed": "DC, ruled out"}


@dataclass(frozen=True, eq=False)
class Hover:
    """Its methods take site positions, and give Plotly's markup with users' text escaped."""

    network: Network
    solution: Solution | None

    def plant(self, plant: int) -> str:
        plants = self.network.plants
        capacity = plants.capacity[plant]
        lines = [f"Capacity: {'unlimited' if np.isinf(capacity) else self.quantity(capacity)}"]
        if plants.fixed_cost[plant]:
            lines.append(f"Fixed cost: {self.money(plants.fixed_cost[plant])}")
        role = PLANT_WORDS[plants.status[plant]]
        if self._closed_plants[plant]:
            role = role if plants.status[plant] == "closed" else "Closed plant"
        elif self.solution is not None:
            made = self._production[plant]
            lines.append(f"Makes: {self.quantity(made)}{_share(made, capacity)}")
            lines += self.products(self._made, plant)
        return _card(plants, plant, role, lines)

    def dc(self, dc: int) -> str:
        dcs = self.network.dcs
        role = STATUS_WORDS[dcs.status[dc]]
        lines = [f"Fixed cost: {self.money(dcs.fixed_cost[dc])}"]
        is_open = self.solution is not None and self.solution.is_open[dc]
        if self.solution is not None and dcs.status[dc] == "candidate":
            role = "Open DC" if is_open else "Closed DC"
        if np.isfinite(capacity := dcs.capacity[dc]):
            used = _share(self._throughput[dc], capacity, " used") if is_open else ""
            lines.append(f"Capacity: {self.quantity(capacity)}{used}")
        if is_open:
            served = counted(self._clients_served[dc], "client")
            lines.append(f"Ships: {self.quantity(self._throughput[dc])} to {served}")
            lines += self.products(self._handled, dc)
        return _card(dcs, dc, role, lines)

    def client(self, client: int) -> str:
        clients = self.network.clients
        lines = [f"Demand: {self.quantity(clients.demand[client])}"]
        lines += self.products(self._ordered, client)
        if self.solution is not None:
            if unmet := self._unmet[client]:
                lines.append(f"<b>Unmet: {self.quantity(unmet)}</b>")
                lines += self.products(self._missed, client)
            sources = {
                "Served by": _names(self.network.dcs, self._deliveries, client),
                "Direct from": _names(self.network.plants, self._direct_deliveries, client),
            }
            lines += [f"{how}: {names}" for how, names in sources.items() if names]
            if any(sources.values()):
                lines.append(f"Delivered cost: {self.money(self._delivered_cost[client])}")
        if today := clients.current_dc[client]:
            lines.append(f"Today's DC: {label(self.network.dcs, self.network.dc_position(today))}")
        return _card(clients, client, "Client", lines)

    def clients(self, count: int, demand: float, unmet: float) -> str:
        text = f"<b>{counted(count, 'client')}</b><br>Demand: {self.quantity(demand)}"
        return f"{text}<br><b>Unmet: {self.quantity(unmet)}</b>" if unmet else text

    def lane(self, title: str, quantity: float, distance: float, products: list[str]) -> str:
        lines = [f"<b>{title}</b>", self.quantity(quantity), *products]
        if not np.isnan(distance):
            unit = self.network.settings.distance_unit if self.network.geographic else ""
            lines.append(f"Distance: {amount(distance, unit)}")
        return "<br>".join(lines)

    def products(self, mix: LaneLoads, origin: int) -> list[str]:
        """A line for each of the largest products at `origin`. `mix` ends at the products."""
        if not self.network.products:
            return []
        rows = _rows_of(mix, origin)
        lines = [
            f"{INDENT}{safe(self.network.products[mix.destination[row]], LABEL_LENGTH)}: "
            f"{self.quantity(mix.quantity[row])}"
            for row in rows[:MOST_PRODUCTS]
        ]
        rest = len(rows) - len(lines)
        return lines + [f"{INDENT}and {rest:,} more"] * (rest > 0)

    def quantity(self, value: float) -> str:
        return amount(value, self.network.settings.unit)

    def money(self, value: float) -> str:
        return amount(value, self.network.settings.currency)

    @property
    def _plan(self) -> Solution:
        assert self.solution is not None
        return self.solution

    @cached_property
    def _production(self) -> Floats:
        return loads.production(self._plan)

    @cached_property
    def _throughput(self) -> Floats:
        return loads.throughput(self._plan)

    @cached_property
    def _unmet(self) -> Floats:
        return loads.unmet(self._plan)

    @cached_property
    def _closed_plants(self) -> Bools:
        return loads.closed_plants(self.network, self.solution)

    @cached_property
    def _made(self) -> LaneLoads:
        return lane_loads(self._plan.plant, self._plan.product, self._plan.quantity)

    @cached_property
    def _handled(self) -> LaneLoads:
        return lane_loads(self._plan.dc, self._plan.product, self._plan.quantity)

    @cached_property
    def _ordered(self) -> LaneLoads:
        orders = self.network.orders
        return lane_loads(orders.client, orders.product, orders.quantity)

    @cached_property
    def _missed(self) -> LaneLoads:
        orders = self.network.orders
        return lane_loads(orders.client, orders.product, self._plan.unmet)

    @cached_property
    def _deliveries(self) -> LaneLoads:
        """Client first, so that each client's DCs lie together."""
        return lane_loads(self._plan.client, self._plan.dc, self._plan.quantity)

    @cached_property
    def _direct_deliveries(self) -> LaneLoads:
        direct = loads.direct_loads(self._plan)
        return lane_loads(direct.destination, direct.origin, direct.quantity)

    @cached_property
    def _clients_served(self) -> Ints:
        return np.bincount(self._deliveries.destination, minlength=len(self.network.dcs))

    @cached_property
    def _delivered_cost(self) -> Floats:
        plan = self._plan
        return total_by(plan.client, plan.quantity * plan.unit_cost, len(self.network.clients))


def _rows_of(lanes: LaneLoads, origin: int) -> list[int]:
    """The lanes from `origin` that carry anything, heaviest first."""
    rows = range(*lanes.origin.searchsorted([origin, origin + 1]))
    return sorted(
        (row for row in rows if lanes.quantity[row]), key=lambda row: -lanes.quantity[row]
    )


def _names(sources: Sites, deliveries: LaneLoads, client: int) -> str:
    rows = _rows_of(deliveries, client)
    names = [label(sources, deliveries.destination[row]) for row in rows[:MOST_SOURCES]]
    return ", ".join(names + ["…"] * (len(rows) > MOST_SOURCES))


def _share(load: float, capacity: float, verb: str = "") -> str:
    return f" ({percent(min(load / capacity, 1))}{verb})" if 0 < capacity < np.inf else ""


def _card(sites: Sites, position: int, role: str, lines: list[str]) -> str:
    name, site = site_name(sites, position), sites.ids[position]
    title = f"<b>{safe(name)}</b>" + ("" if name == site else f" ({safe(site)})")
    extra = list(_extra(sites, position, name))[:MOST_EXTRA_COLUMNS]
    return "<br>".join([f"{title} · {role}", *lines, *extra])


def _extra(sites: Sites, position: int, name: str) -> Iterator[str]:
    for column, cells in sites.extra.items():
        if cells[position].strip() and cells[position] not in (name, CREDIT):
            yield f"{safe(column, 24)}: {safe(cells[position], 40)}"
