"""A plan: which DCs open, and every flow."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from tuflp_core.model.arrays import Bools, Floats, Ints, assign, frozen, where
from tuflp_core.model.network import Network


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Solution:
    """`is_open` has an entry for each DC; the other arrays have one for each flow.

    `plant`, `dc` and `client` are positions in the network's tables.
    """

    network: Network
    is_open: Bools
    plant: Ints
    dc: Ints
    client: Ints
    quantity: Floats
    unit_cost: Floats

    def __post_init__(self) -> None:
        assign(self, is_open=frozen(self.is_open, bool, (len(self.network.dcs),)))
        shape = (len(self.quantity),)
        for name in ("plant", "dc", "client"):
            assign(self, **{name: frozen(getattr(self, name), np.int64, shape)})
        for name in ("quantity", "unit_cost"):
            assign(self, **{name: frozen(getattr(self, name), float, shape)})

    def __repr__(self) -> str:
        return f"<Solution: cost {self.cost}, {self.is_open.sum()} open DCs>"

    @property
    def cost(self) -> float:
        fixed = self.network.dcs.fixed_cost[self.is_open].sum()
        return float(fixed + (self.quantity * self.unit_cost).sum())

    @property
    def open_dcs(self) -> list[str]:
        return [self.network.dcs.ids[dc] for dc in where(self.is_open)]

    @property
    def flows(self) -> pd.DataFrame:
        """A row for each delivery. `plant` is blank in a network without plants."""
        network = self.network
        plant_ids = [*network.plants.ids, ""]  # NO_PLANT counts from the end
        return pd.DataFrame(
            {
                "plant": pd.array(plant_ids, dtype="str")[self.plant],
                "dc": pd.array(list(network.dcs.ids), dtype="str")[self.dc],
                "client": pd.array(list(network.clients.ids), dtype="str")[self.client],
                "quantity": self.quantity,
                "unit_cost": self.unit_cost,
                "cost": self.quantity * self.unit_cost,
            }
        )
