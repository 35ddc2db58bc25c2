"""The network: everything that a plan is made for and checked against."""

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from tuflp_core.model.arrays import Floats, Ints
from tuflp_core.model.distance import Metric
from tuflp_core.model.errors import InputError
from tuflp_core.model.lanes import Lanes, Routes
from tuflp_core.model.leg import Leg
from tuflp_core.model.settings import Settings
from tuflp_core.model.sites import Clients, Dcs, Plants
from tuflp_core.model.validation import find_problems
from tuflp_core.model.wording import suggestion

NO_PLANT = -1
"""The plant position of a flow from the free, unlimited source of a network without plants."""


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Network:
    """Sites, lanes and settings. It is immutable, and valid: a wrong one raises `InputError`.

    `geographic` says whether locations are (lon, lat) or (x, y).
    """

    dcs: Dcs
    clients: Clients
    plants: Plants = field(default_factory=Plants)
    inbound: Lanes | None = None
    outbound: Lanes | None = None
    routes: Routes | None = None
    settings: Settings = field(default_factory=Settings)
    geographic: bool = True
    name: str = ""

    def __post_init__(self) -> None:
        if problems := find_problems(self):
            raise InputError(problems)

    def __repr__(self) -> str:
        sizes = f"{len(self.plants)} plants, {len(self.dcs)} DCs, {len(self.clients)} clients"
        return f"<Network {self.name!r}: {sizes}>"

    def replace(self, **changes: Any) -> "Network":
        """A copy with some fields changed."""
        return dataclasses.replace(self, **changes)

    def with_settings(self, **changes: Any) -> "Network":
        """A copy with some settings changed, such as `with_settings(outbound_rate=0.2)`."""
        keys = [setting.name for setting in dataclasses.fields(Settings)]
        for key in changes.keys() - keys:
            raise InputError(f'There is no setting "{key}".{suggestion(key, keys)}')
        return self.replace(settings=dataclasses.replace(self.settings, **changes))

    def with_status(self, statuses: Mapping[str, str]) -> "Network":
        """A copy with some DCs made "open", "closed" or "candidate", by id."""
        status = list(self.dcs.status)
        for dc, new_status in statuses.items():
            status[self.dc_position(dc)] = new_status
        return self.replace(dcs=dataclasses.replace(self.dcs, status=status))

    def dc_position(self, dc: str) -> int:
        if dc not in self.dcs.positions:
            hint = suggestion(str(dc), self.dcs.ids) or " Use an id from the dcs table."
            raise InputError(f'There is no DC "{dc}".{hint}')
        return self.dcs.positions[dc]

    @property
    def metric(self) -> Metric:
        return Metric(self.geographic, self.settings.distance_unit, self.settings.circuity)

    @property
    def inbound_leg(self) -> Leg:
        rate = self.settings.inbound_rate
        return Leg("inbound", self.plants, self.dcs, self.inbound, rate, self.metric, self._by_rate)

    @property
    def outbound_leg(self) -> Leg:
        rate, lanes = self.settings.outbound_rate, self.outbound
        return Leg("outbound", self.dcs, self.clients, lanes, rate, self.metric, self._by_rate)

    @property
    def _by_rate(self) -> bool:
        return self.settings.unlisted_lanes == "by_rate"

    def unit_costs(self, plant: Ints, dc: Ints, client: Ints) -> dict[str, Floats]:
        """The parts of one unit's cost on each given route. Infinite where there is no lane.

        The parts that the network has, in order of travel: "production", "inbound", "handling",
        "outbound"; with a routes table, "transport" stands for the two legs.
        """
        parts = {}
        if self.plants:
            parts["production"] = self.plants.unit_cost[plant]
        if self.plants and self.routes is None:
            parts["inbound"] = self.inbound_leg.unit_cost(plant, dc)
        parts["handling"] = self.dcs.unit_cost[dc]
        if self.routes is None:
            parts["outbound"] = self.outbound_leg.unit_cost(dc, client)
        else:
            row = self.routes.find(plant, dc, client)
            parts["transport"] = np.full(row.shape, np.inf)
            parts["transport"][row >= 0] = self.routes.unit_cost[row[row >= 0]]
        return parts
