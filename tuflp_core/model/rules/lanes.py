"""Goods go only by lanes that exist and through DCs that are open, at their true cost."""

from collections.abc import Iterator

import numpy as np

from tuflp_core.model.arrays import where
from tuflp_core.model.errors import Problem
from tuflp_core.model.flows import Flows
from tuflp_core.model.network_data import NO_DC, NO_PLANT, NetworkData
from tuflp_core.model.pricing import pricing_problems
from tuflp_core.model.rules.base import TOLERANCE, Dial, Rule, flow_name, setting_dial


class Lanes(Rule):
    name = "lanes"
    rank = 120

    def applies(self, network: NetworkData) -> bool:
        return True

    def problems(self, network: NetworkData) -> Iterator[Problem]:
        return pricing_problems(network)

    def violations(self, network: NetworkData, flows: Flows) -> Iterator[str]:
        parts = network.unit_costs(flows.plant, flows.dc, flows.client, flows.product, flows.size)
        true_cost = sum(parts.values())
        # The free source is there only for a network without plants.
        lacks_source = flows.plant == NO_PLANT if network.plants else flows.plant != NO_PLANT
        faults = {
            "has no positive quantity": ~(flows.quantity > 0),  # nor has NaN
            "has no proper source": lacks_source,
            "passes a DC that is not open": ~flows.is_open[flows.dc] & (flows.dc != NO_DC),
            "uses a lane or supply that does not exist": np.isinf(true_cost),
            "has the wrong unit cost": ~np.isclose(flows.unit_cost, true_cost, TOLERANCE, atol=0),
        }
        for fault, is_faulty in faults.items():
            for flow in where(is_faulty):
                yield f"{flow_name(network, flows, flow)} {fault}."

    def words(self, network: NetworkData) -> Iterator[str]:
        if network.direct is not None:
            yield "direct lanes"

    def dials(self, network: NetworkData) -> Iterator[Dial]:
        if any(leg.has_rate and not leg.has_every_lane for leg in network.legs):
            action = "allow unlisted lanes at rate × distance (unlisted_lanes = by_rate)"
            yield setting_dial("unlisted_lanes", "forbidden", ["by_rate"], lambda _: action)


RULE = Lanes()
