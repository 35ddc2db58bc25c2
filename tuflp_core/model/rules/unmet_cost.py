"""Demand may go unmet, at `unmet_cost` a unit: the client's own, or else the setting.

The rule `demand` tests a plan for it.
"""

import math
from collections.abc import Iterator

from tuflp_core.model.network_data import NetworkData
from tuflp_core.model.rules.base import Changes, Rule, in_money


class UnmetCost(Rule):
    name = "unmet_cost"
    rank = 40
    settings = ("unmet_cost",)

    def applies(self, network: NetworkData) -> bool:
        return network.allows_unmet

    def words(self, network: NetworkData) -> Iterator[str]:
        if (cost := network.settings.unmet_cost) is not None:
            yield f"unmet demand at {in_money(network, cost)} per unit"
        if network.clients.has("unmet_cost"):
            yield "clients' own costs of unmet demand"

    def lifted_for_today(self) -> Changes:
        return {"settings": {"unmet_cost": None}, "clients": {"unmet_cost": math.nan}}


RULE = UnmetCost()
