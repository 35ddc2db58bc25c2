"""Plants may ship straight to clients, by a `direct` table, at `direct_rate` or by `rates`."""

from collections.abc import Iterator

from tuflp_core.model.network_data import NetworkData
from tuflp_core.model.rules.base import Rule, in_money


class Direct(Rule):
    name = "direct"
    rank = 50
    settings = ("direct_rate",)

    def applies(self, network: NetworkData) -> bool:
        return network.direct is not None or network.direct_leg.has_rate

    def words(self, network: NetworkData) -> Iterator[str]:
        if (rate := network.settings.direct_rate) is not None:
            unit = network.settings.distance_unit
            yield f"direct at {in_money(network, rate)} per unit and {unit}"


RULE = Direct()
