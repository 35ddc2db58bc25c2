"""A plan: which DCs open, and every flow."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from tuflp_core.model.arrays import Bools, Floats, Ints, assign, frozen, where
from tuflp_core.model.carriage import freight_columns
from tuflp_core.model.flows import Flows, open_plants
from tuflp_core.model.network import Network
from tuflp_core.model.one_offs import SiteChanges, dc_changes_of, plant_changes_of
from tuflp_core.model.schema import TABLE_OF_END
from tuflp_core.model.schema.sites import Dcs


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Solution(Flows):
    """A plan for its `network`: which DCs open, and every flow.

    `is_open` is by DC, `unmet` by row of `network.orders`, and the other arrays by flow. `plant`,
    `dc`, `client` and `product` are positions in the network's tables, or `NO_PLANT` and `NO_DC`.

    `size` is by DC: its row in `network.sizes`, or `NO_SIZE`. `plant_is_kept` marks plants that
    stay open even if they ship nothing. A plan that `is_today` changes nothing, and so has no
    one-off costs.
    """

    network: Network

    def __post_init__(self) -> None:
        assign(self, is_open=frozen(self.is_open, bool, (len(self.network.dcs),)))
        assign(self, unmet=frozen(self.unmet, float, (len(self.network.orders),)))
        assign(self, size=frozen(self.size, np.int64, (len(self.network.dcs),)))
        assign(self, plant_is_kept=frozen(self.plant_is_kept, bool, (len(self.network.plants),)))
        shape = (len(self.quantity),)
        for name in ("plant", "dc", "client", "product"):
            assign(self, **{name: frozen(getattr(self, name), np.int64, shape)})
        for name in ("quantity", "unit_cost"):
            assign(self, **{name: frozen(getattr(self, name), float, shape)})

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__(state)
        self.__post_init__()  # which gives the arrays that an old pickle lacks their shape

    def __repr__(self) -> str:
        return f"<Solution: cost {self.cost}, {self.is_open.sum()} open DCs>"

    @property
    def cost(self) -> float:
        """What the solvers minimise: `spend` and the `penalty`."""
        return self.spend + self.penalty

    @property
    def spend(self) -> float:
        """The money paid out: `running_cost`, and what is `written_off` of the one-off cost.

        It is added up apart from the penalty, as a large one would round it away.
        """
        return self.running_cost + self.written_off

    @property
    def running_cost(self) -> float:
        """What the network costs in a period, before one-off costs and the penalty."""
        return float(
            self.dcs.fixed_cost[self.is_open].sum()
            + self.network.plants.fixed_cost[self.plant_is_open].sum()
            + (self.quantity * self.unit_cost).sum()
        )

    @cached_property
    def one_off_cost(self) -> float:
        """What it costs, once, to get from today's sites to the plan's sites and sizes."""
        if not self.network.has_one_off_costs:
            return 0.0
        return float(self.dc_changes.cost.sum() + self.plant_changes.cost.sum())

    @property
    def written_off(self) -> float:
        """`one_off_cost` ÷ `write_off_periods`. It is 0 without that setting."""
        periods = self.network.settings.write_off_periods
        return 0.0 if periods is None else self.one_off_cost / periods

    @property
    def penalty(self) -> float:
        """`unmet_cost` on each unit that is not delivered."""
        if self.network.clients.has("unmet_cost"):
            return float(self.penalties.sum())
        return float(self.unmet.sum() * (self.network.settings.unmet_cost or 0))

    @property
    def penalties(self) -> Floats:
        """The penalty by row of `network.orders`, at each client's own `unmet_cost`."""
        unit_cost = self.network.unmet_costs[self.network.orders.client]
        return self.unmet * np.where(np.isinf(unit_cost), 0.0, unit_cost)

    @cached_property
    def dcs(self) -> Dcs:
        """The network's `dcs` table, with each DC at the size that the plan gives it."""
        return self.network.dcs_at(self.size)

    @property
    def size_names(self) -> list[str]:
        """By DC: the name of its size. Blank for one that is closed, or has no sizes."""
        sizes = self.network.sizes
        return ["" if sizes is None or row < 0 else sizes.size[row] for row in self.size.tolist()]

    @property
    def dc_changes(self) -> SiteChanges:
        """By DC: whether it `opens` anew or `closes`, and the one-off `cost` of that and a size."""
        return dc_changes_of(self.network, self)

    @property
    def plant_changes(self) -> SiteChanges:
        """As `dc_changes`, by plant."""
        return plant_changes_of(self.network, self)

    @property
    def plant_is_open(self) -> Bools:
        """By plant: whether it ships anything, is forced open, or is kept idle."""
        return open_plants(self, self.network.plants)

    @property
    def open_dcs(self) -> list[str]:
        """Their ids, in the order of the table."""
        return [self.network.dcs.ids[dc] for dc in where(self.is_open)]

    @property
    def flows(self) -> pd.DataFrame:
        """A row for each delivery. `dc` is blank for a direct one, `plant` where there are none.

        Where the network has them, names stand beside the ids, and the last columns are
        `inbound_mode` and `inbound_shipments` into the DC, and `mode` and `shipments` on the last
        lane.
        """
        network = self.network
        columns = {}
        for end, table in TABLE_OF_END.items():
            sites, positions = getattr(network, table), getattr(self, end)
            columns[end] = _ids(sites.ids, positions)
            if sites.has("name"):
                columns[f"{end}_name"] = _ids(sites.labels, positions)
        if network.products:
            columns["product"] = _ids(network.products, self.product)
        columns["quantity"] = self.quantity
        columns["unit_cost"] = self.unit_cost
        columns["cost"] = self.quantity * self.unit_cost
        return pd.DataFrame(columns | freight_columns(network, self))


def _ids(ids: Sequence[str], positions: Ints) -> Any:
    """`NO_PLANT` and `NO_DC` count from the end, where a blank is put for them."""
    return pd.array([*ids, ""], dtype="str")[positions]
