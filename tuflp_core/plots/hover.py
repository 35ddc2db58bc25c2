"""What the map says about a site or a lane under the pointer."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tuflp_core.analysis import loads
from tuflp_core.analysis.loads import total_by
from tuflp_core.model import Network, Solution
from tuflp_core.model.arrays import Floats, Ints
from tuflp_core.model.sites import Sites
from tuflp_core.plots.text import amount, counted, label, percent, safe, site_name

MOST_EXTRA_COLUMNS = 4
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
        if self.solution is not None:
            made = self._production[plant]
            share = f" ({percent(made / capacity)})" if 0 < capacity < np.inf else ""
            lines.append(f"Makes: {self.quantity(made)}{share}")
        return _card(plants, plant, "Plant", lines)

    def dc(self, dc: int) -> str:
        dcs = self.network.dcs
        role = STATUS_WORDS[dcs.status[dc]]
        lines = [f"Fixed cost: {self.money(dcs.fixed_cost[dc])}"]
        if self.solution is not None:
            if dcs.status[dc] == "candidate":
                role = "Open DC" if self.solution.is_open[dc] else "Closed DC"
            if self.solution.is_open[dc]:
                served = counted(self._clients_served[dc], "client")
                lines.append(f"Ships: {self.quantity(self._throughput[dc])} to {served}")
        return _card(dcs, dc, role, lines)

    def client(self, client: int) -> str:
        clients = self.network.clients
        lines = [f"Demand: {self.quantity(clients.demand[client])}"]
        if self.solution is not None and (sources := self._dcs_of(client)):
            names = [label(self.network.dcs, dc) for dc in sources[:3]] + ["…"] * (len(sources) > 3)
            lines.append(f"Served by: {', '.join(names)}")
            lines.append(f"Delivered cost: {self.money(self._delivered_cost[client])}")
        return _card(clients, client, "Client", lines)

    def clients(self, count: int, demand: float) -> str:
        return f"<b>{counted(count, 'client')}</b><br>Demand: {self.quantity(demand)}"

    def lane(self, origin: str, destination: str, quantity: float, distance: float) -> str:
        text = f"<b>{origin} → {destination}</b><br>{self.quantity(quantity)}"
        if np.isnan(distance):
            return text
        unit = self.network.settings.distance_unit if self.network.geographic else ""
        return f"{text}<br>Distance: {amount(distance, unit)}"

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
    def _deliveries(self) -> loads.LaneLoads:
        """Client first, so that each client's DCs lie together."""
        return loads.lane_loads(self._plan.client, self._plan.dc, self._plan.quantity)

    @cached_property
    def _clients_served(self) -> Ints:
        return np.bincount(self._deliveries.destination, minlength=len(self.network.dcs))

    @cached_property
    def _delivered_cost(self) -> Floats:
        plan = self._plan
        return total_by(plan.client, plan.quantity * plan.unit_cost, len(self.network.clients))

    def _dcs_of(self, client: int) -> list[int]:
        start, end = self._deliveries.origin.searchsorted([client, client + 1])
        return list(self._deliveries.destination[start:end])


def _card(sites: Sites, position: int, role: str, lines: list[str]) -> str:
    name, site = site_name(sites, position), sites.ids[position]
    title = f"<b>{safe(name)}</b>" + ("" if name == site else f" ({safe(site)})")
    extra = list(_extra(sites, position, name))[:MOST_EXTRA_COLUMNS]
    return "<br>".join([f"{title} · {role}", *lines, *extra])


def _extra(sites: Sites, position: int, name: str) -> Iterator[str]:
    for column, cells in sites.extra.items():
        if cells[position].strip() and cells[position] != name:
            yield f"{safe(column, 24)}: {safe(cells[position], 40)}"
