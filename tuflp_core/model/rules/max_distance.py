"""No lane into a client, from a DC or direct from a plant, is longer than `max_distance`."""

from collections.abc import Iterator

import numpy as np

from tuflp_core.model.flows import Flows
from tuflp_core.model.network_data import NetworkData
from tuflp_core.model.rules.base import (
    TOLERANCE,
    Changes,
    Dial,
    Rule,
    flow_name,
    longer_distances,
    setting_dial,
)
from tuflp_core.text import number


class MaxDistance(Rule):
    name = "max_distance"
    rank = 20
    settings = ("max_distance",)

    def applies(self, network: NetworkData) -> bool:
        return network.settings.max_distance is not None

    def violations(self, network: NetworkData, flows: Flows) -> Iterator[str]:
        for leg, travels, start, end in network.legs_of(flows.plant, flows.dc, flows.client):
            if leg.max_distance is None:
                continue
            distance = leg.distance(start, end, flows.product[travels])
            is_within = distance <= leg.max_distance * (1 + TOLERANCE)  # an unknown one is not
            for flow in np.flatnonzero(travels)[~is_within].tolist():
                yield f"{flow_name(network, flows, flow)} is longer than max_distance."

    def words(self, network: NetworkData) -> Iterator[str]:
        if (longest := network.settings.max_distance) is not None:
            yield f"deliveries within {number(longest)} {network.settings.distance_unit}"

    def dials(self, network: NetworkData) -> Iterator[Dial]:
        longest, unit = network.settings.max_distance, network.settings.distance_unit
        if longest is None:
            return

        def action(to: float | None) -> str:
            if to is None:
                return "remove max_distance"
            return f"raise max_distance from {number(longest)} to {number(to)} {unit}"

        longer = longer_distances(longest)
        yield setting_dial("max_distance", f"{number(longest)} {unit}", [*longer, None], action)

    def lifted_for_today(self) -> Changes:
        return {"settings": {"max_distance": None}}


RULE = MaxDistance()
