"""All of a client's deliveries come through one DC, or all come direct."""

from collections.abc import Iterator

import numpy as np

from tuflp_core.model.arrays import where
from tuflp_core.model.flows import Flows
from tuflp_core.model.network_data import NetworkData
from tuflp_core.model.rules.base import Dial, Rule, setting_dial


class SingleSource(Rule):
    name = "single_source"
    rank = 30
    settings = ("single_source",)

    def applies(self, network: NetworkData) -> bool:
        return bool(network.settings.single_source)

    def violations(self, network: NetworkData, flows: Flows) -> Iterator[str]:
        clients = network.clients
        client_of_way, _ = np.unique(np.stack([flows.client, flows.dc]), axis=1)
        ways = np.bincount(client_of_way, minlength=len(clients))
        for client in where(ways > 1):
            yield f'Client "{clients.ids[client]}" is served in two ways, despite single_source.'

    def words(self, network: NetworkData) -> Iterator[str]:
        yield "one DC for each client"

    def dials(self, network: NetworkData) -> Iterator[Dial]:
        yield setting_dial("single_source", "true", [False], lambda _: "turn single_source off")


RULE = SingleSource()
