"""Emissions cost `co2_price`. That is part of a flow's unit cost, which the rule `lanes` tests."""

from collections.abc import Iterator

from tuflp_core.model.network_data import NetworkData
from tuflp_core.model.rules.base import Rule, in_money


class Co2(Rule):
    name = "co2"
    rank = 60
    settings = ("co2_price", "co2_inbound", "co2_outbound", "co2_direct")

    def applies(self, network: NetworkData) -> bool:
        return network.settings.co2_price is not None

    def words(self, network: NetworkData) -> Iterator[str]:
        if (price := network.settings.co2_price) is not None:
            yield f"CO2 at {in_money(network, price)} per kg"


RULE = Co2()
