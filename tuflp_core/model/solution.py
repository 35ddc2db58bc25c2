"""A plan: which DCs open, and every flow."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from tuflp_core.model.arrays import Bools, Ints, assign, frozen, where
from tuflp_core.model.flows import Flows, open_plants
from tuflp_core.model.network import Network


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Solution(Flows):
    """A plan for its `network`: which DCs open, and every flow.

    `is_open` is by DC, `unmet` by row of `network.orders`, and the other arrays by flow. `plant`,
    `dc`, `client` and `product` are positions in the network's tables, or `NO_PLANT` and `NO_DC`.
    """

    network: Network

    def __post_init__(self) -> None:
        assign(self, is_open=frozen(self.is_open, bool, (len(self.network.dcs),)))
        assign(self, unmet=frozen(self.unmet, float, (len(self.network.orders),)))
        shape = (len(self.quantity),)
        for name in ("plant", "dc", "client", "product"):
            assign(self, **{name: frozen(getattr(self, name), np.int64, shape)})
        for name in ("quantity", "unit_cost"):
            assign(self, **{name: frozen(getattr(self, name), float, shape)})

    def __repr__(self) -> str:
        return f"<Solution: cost {self.cost}, {self.is_open.sum()} open DCs>"

    @property
    def cost(self) -> float:
        """What the solvers minimise: `spend` and the `penalty`."""
        return self.spend + self.penalty

    @property
    def spend(self) -> float:
        """The money paid out. It is added up apart, as a large penalty would round it away."""
        network = self.network
        return float(
            network.dcs.fixed_cost[self.is_open].sum()
            + network.plants.fixed_cost[self.plant_is_open].sum()
            + (self.quantity * self.unit_cost).sum()
        )

    @property
    def penalty(self) -> float:
        """`unmet_cost` on each unit that is not delivered."""
        return float(self.unmet.sum() * (self.network.settings.unmet_cost or 0))

    @property
    def plant_is_open(self) -> Bools:
        """By plant: whether it ships anything, or is forced open."""
        return open_plants(self, self.network.plants)

    @property
    def open_dcs(self) -> list[str]:
        """Their ids, in the order of the table."""
        return [self.network.dcs.ids[dc] for dc in where(self.is_open)]

    @property
    def flows(self) -> pd.DataFrame:
        """A row for each delivery. `dc` is blank for a direct one, `plant` where there are none."""
        network = self.network
        columns = {
            "plant": _ids(network.plants.ids, self.plant),
            "dc": _ids(network.dcs.ids, self.dc),
            "client": _ids(network.clients.ids, self.client),
        }
        if network.products:
            columns["product"] = _ids(network.products, self.product)
        columns["quantity"] = self.quantity
        columns["unit_cost"] = self.unit_cost
        columns["cost"] = self.quantity * self.unit_cost
        return pd.DataFrame(columns)


def _ids(ids: Sequence[str], positions: Ints) -> Any:
    """`NO_PLANT` and `NO_DC` count from the end, where a blank is put for them."""
    return pd.array([*ids, ""], dtype="str")[positions]
