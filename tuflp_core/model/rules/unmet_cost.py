"""Demand may go unmet, at `unmet_cost` a unit. The rule `demand` tests a plan for both."""

from collections.abc import Iterator

from tuflp_core.model.network_data import NetworkData
from tuflp_core.model.rules.base import Changes, Rule, in_money


class UnmetCost(Rule):
    name = "unmet_cost"
    rank = 40
    settings = ("unmet_cost",)

    def applies(self, network: NetworkData) -> bool:
        return network.settings.unmet_cost is not None

    def words(self, network: NetworkData) -> Iterator[str]:
        if (cost := network.settings.unmet_cost) is not None:
            yield f"unmet demand at {in_money(network, cost)} per unit"

    def lifted_for_today(self) -> Changes:
        return {"settings": {"unmet_cost": None}}


RULE = UnmetCost()
