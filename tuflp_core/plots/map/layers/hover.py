"""What the map says about a site or a lane under the pointer."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tuflp_core.analysis.results import loads
from tuflp_core.analysis.results.loads import LaneLoads, lane_loads, total_by
from tuflp_core.model import Dcs, Network, Solution
from tuflp_core.model.arrays import Bools, Floats, Ints
from tuflp_core.model.schema import Sites
from tuflp_core.places import CREDIT
from tuflp_core.plots.map.layers.site_terms import SiteTerms
from tuflp_core.plots.text import (
    INDENT,
    LABEL_LENGTH,
    amount,
    distance_unit,
    label,
    percent,
    safe,
    site_name,
)
from tuflp_core.text import counted

MOST_EXTRA_COLUMNS = 4
MOST_PRODUCTS = 4
MOST_SOURCES = 3
LONGEST_EXTRA_CELL = 40  # characters
PLANT_WORDS = {"candidate": "Plant", "open": "Plant, forced open", "closed": "Plant, ruled out"}
DC_WORDS = {"candidate": "Candidate DC", "open": "DC, forced open", "closed": "DC, ruled out"}


@dataclass(frozen=True, eq=False)
class Hover:
    """Its methods take site positions, and give Plotly's markup with users' text escaped."""

    network: Network
    solution: Solution | None

    def plant(self, plant: int) -> str:
        plants = self.network.plants
        capacity = plants.capacity[plant]
        limit = "unlimited" if np.isinf(capacity) else self.quantity(capacity)
        lines = [f"Capacity: {limit}"]
        if plants.fixed_cost[plant]:
            lines.append(f"Fixed cost: {self.money(plants.fixed_cost[plant])}")
        role = PLANT_WORDS[plants.status[plant]]
        if self._closed_plants[plant]:
            if plants.status[plant] != "closed":  # the plan's choice, and not the user's
                role = "Closed plant"
        elif self.solution is not None:
            made = self._production[plant]
            lines.append(f"Makes: {self.quantity(made)}{_share(made, capacity)}")
            lines += self.products(self._made, plant)
        lines += self.terms.plant_change(plant)
        return _card(plants, plant, role, lines)

    def dc(self, dc: int) -> str:
        dcs = self.network.dcs
        role = DC_WORDS[dcs.status[dc]]
        is_open = self.solution is not None and self.solution.is_open[dc]
        if self.solution is not None and dcs.status[dc] == "candidate":
            role = "Open DC" if is_open else "Closed DC"
        elif dcs.status[dc] == "candidate" and self.terms.is_existing_dc[dc]:
            role = "Existing DC"
        lines = self._open_dc(dc) if is_open else self._unopened_dc(dc)
        return _card(dcs, dc, role, [*lines, *self.terms.dc_change(dc)])

    def _unopened_dc(self, dc: int) -> list[str]:
        return self.terms.sizes(dc) or self._dc_figures(self.network.dcs, dc)

    def _open_dc(self, dc: int) -> list[str]:
        size, load = self._size_names[dc], self._throughput[dc]
        lines = [f"Size: {safe(size, LABEL_LENGTH)}"] if size else []
        lines += self._dc_figures(self._plan.dcs, dc, load)
        served = counted(self._clients_served[dc], "client")
        lines.append(f"Ships: {self.quantity(load)} to {served}")
        return lines + self.products(self._handled, dc)

    def _dc_figures(self, dcs: Dcs, dc: int, load: float | None = None) -> list[str]:
        lines = [f"Fixed cost: {self.money(dcs.fixed_cost[dc])}"]
        capacity = dcs.capacity[dc]
        if np.isfinite(capacity):
            used = "" if load is None else _share(load, capacity, " used")
            lines.append(f"Capacity: {self.quantity(capacity)}{used}")
        if dcs.min_throughput[dc]:
            lines.append(f"Minimum throughput: {self.quantity(dcs.min_throughput[dc])}")
        return lines

    def client(self, client: int) -> str:
        clients = self.network.clients
        lines = [f"Demand: {self.quantity(clients.demand[client])}"]
        lines += self.products(self._ordered, client)
        if not np.isnan(clients.load[client]):
            lines.append(f"Drop size: {self.quantity(clients.load[client])}")
        if not np.isnan(clients.unmet_cost[client]):
            lines.append(f"Cost of an unmet unit: {self.money(clients.unmet_cost[client])}")
        if self.solution is not None:
            lines += self._service(client)
        if today := clients.current_dc[client]:
            lines.append(f"Today's DC: {label(self.network.dcs, self.network.dc_position(today))}")
        return _card(clients, client, "Client", lines)

    def _service(self, client: int) -> list[str]:
        """What the plan does for a client."""
        lines = []
        if unmet := self._unmet[client]:
            lines.append(f"<b>Unmet: {self.quantity(unmet)}</b>")
            lines += self.products(self._missed, client)
        dcs = _source_names(self.network.dcs, self._deliveries, client)
        plants = _source_names(self.network.plants, self._direct_deliveries, client)
        if dcs:
            lines.append(f"Served by: {dcs}")
        if plants:
            lines.append(f"Direct from: {plants}")
        if dcs or plants:
            lines.append(f"Delivered cost: {self.money(self._delivered_cost[client])}")
        return lines

    def clients(self, count: int, demand: float, unmet: float) -> str:
        """For a marker that stands for several."""
        text = f"<b>{counted(count, 'client')}</b><br>Demand: {self.quantity(demand)}"
        return f"{text}<br><b>Unmet: {self.quantity(unmet)}</b>" if unmet else text

    def lane(
        self, title: str, quantity: float, distance: float, products: list[str], modes: list[str]
    ) -> str:
        lines = [f"<b>{title}</b>", self.quantity(quantity), *products]
        if not np.isnan(distance):
            lines.append(f"Distance: {amount(distance, distance_unit(self.network))}")
        if modes:
            lines.append(f"Mode: {safe(', '.join(modes))}")
        return "<br>".join(lines)

    def products(self, mix: LaneLoads, origin: int) -> list[str]:
        """A line for each of the largest products at `origin`. `mix` ends at the products."""
        if not self.network.products:
            return []
        rows = _rows_of(mix, origin)
        lines = []
        for row in rows[:MOST_PRODUCTS]:
            product = safe(self.network.products[mix.destination[row]], LABEL_LENGTH)
            lines.append(f"{INDENT}{product}: {self.quantity(mix.quantity[row])}")
        if len(rows) > MOST_PRODUCTS:
            lines.append(f"{INDENT}and {len(rows) - MOST_PRODUCTS:,} more")
        return lines

    def quantity(self, value: float) -> str:
        return amount(value, self.network.settings.unit)

    def money(self, value: float) -> str:
        return amount(value, self.network.settings.currency)

    @property
    def _plan(self) -> Solution:
        assert self.solution is not None
        return self.solution

    @cached_property
    def terms(self) -> SiteTerms:
        return SiteTerms(self.network, self.solution)

    @cached_property
    def _size_names(self) -> list[str]:
        return self._plan.size_names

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

    # These four are product mixes: a "lane" from a site to each product that it has.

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
    first, end = lanes.origin.searchsorted([origin, origin + 1])  # `lane_loads` sorts by origin
    rows = [row for row in range(first, end) if lanes.quantity[row]]
    return sorted(rows, key=lambda row: -lanes.quantity[row])


def _source_names(sources: Sites, deliveries: LaneLoads, client: int) -> str:
    """The sites that deliver most to a client. Blank if none of `sources` does."""
    rows = _rows_of(deliveries, client)
    names = [label(sources, deliveries.destination[row]) for row in rows[:MOST_SOURCES]]
    if len(rows) > MOST_SOURCES:
        names.append("…")
    return ", ".join(names)


def _share(load: float, capacity: float, verb: str = "") -> str:
    """Such as " (80% used)". Blank where there is no capacity to take a share of."""
    if not 0 < capacity < np.inf:
        return ""
    return f" ({percent(min(load / capacity, 1))}{verb})"


def _card(sites: Sites, position: int, role: str, lines: list[str]) -> str:
    name = site_name(sites, position)
    site = sites.ids[position]
    title = f"<b>{safe(name)}</b>"
    if name != site and not name.endswith(f" ({site})"):  # as a name that others share does
        title += f" ({safe(site)})"
    extra = list(_extra_lines(sites, position, name))[:MOST_EXTRA_COLUMNS]
    return "<br>".join([f"{title} · {role}", *lines, *extra])


def _extra_lines(sites: Sites, position: int, name: str) -> Iterator[str]:
    """The user's other columns. The name is in the title, and the credit in the map's footnote."""
    for column, cells in sites.extra.items():
        cell = cells[position]
        if cell.strip() and cell not in (name, CREDIT):
            yield f"{safe(column, LABEL_LENGTH)}: {safe(cell, LONGEST_EXTRA_CELL)}"
