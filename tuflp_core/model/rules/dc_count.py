"""From `min_dcs` to `max_dcs` DCs are open, with or without flow."""

from collections.abc import Iterator

from tuflp_core.model.flows import Flows
from tuflp_core.model.network_data import NetworkData
from tuflp_core.model.rules.base import Changes, Dial, Rule, setting_dial
from tuflp_core.text import counted


class DcCount(Rule):
    name = "dc_count"
    rank = 10
    settings = ("min_dcs", "max_dcs")

    def applies(self, network: NetworkData) -> bool:
        return network.settings.min_dcs is not None or network.settings.max_dcs is not None

    def violations(self, network: NetworkData, flows: Flows) -> Iterator[str]:
        least, most = network.settings.min_dcs, network.settings.max_dcs
        count = flows.is_open.sum()
        if least is not None and count < least:
            yield f"{count} DCs are open, but min_dcs is {least}."
        if most is not None and count > most:
            yield f"{count} DCs are open, but max_dcs is {most}."

    def words(self, network: NetworkData) -> Iterator[str]:
        if (least := network.settings.min_dcs) is not None:
            yield f"at least {counted(least, 'DC')}"
        if (most := network.settings.max_dcs) is not None:
            yield f"at most {counted(most, 'DC')}"

    def dials(self, network: NetworkData) -> Iterator[Dial]:
        least, most = network.settings.min_dcs, network.settings.max_dcs
        candidates = len(network.dcs)
        if most is not None and most < candidates:
            higher = range(most + 1, candidates + 1)
            yield setting_dial(
                "max_dcs", most, higher, lambda to: f"raise max_dcs from {most} to {to}"
            )
        if least:
            lower = range(min(least - 1, candidates), -1, -1)
            yield setting_dial(
                "min_dcs", least, lower, lambda to: f"lower min_dcs from {least} to {to}"
            )

    def lifted_for_today(self) -> Changes:
        return {"settings": {"min_dcs": None, "max_dcs": None}}


RULE = DcCount()
