"""Each order is delivered in full. Only with an `unmet_cost` may a plan declare a shortfall."""

from collections.abc import Iterator

import numpy as np

from tuflp_core.model.arrays import where
from tuflp_core.model.flows import Flows, load_by
from tuflp_core.model.network_data import NetworkData
from tuflp_core.model.rules.base import TOLERANCE, Rule, flow_name
from tuflp_core.text import number


class Demand(Rule):
    name = "demand"
    rank = 140

    def applies(self, network: NetworkData) -> bool:
        return True

    def violations(self, network: NetworkData, flows: Flows) -> Iterator[str]:
        orders = network.orders
        order = orders.find(flows.client, product=flows.product)
        for flow in where(order < 0):
            yield f"{flow_name(network, flows, flow)} was not ordered."
        delivered = load_by(flows, order, len(orders))
        may_go_short = np.isfinite(network.unmet_costs[orders.client])
        excused = np.where(may_go_short, np.maximum(flows.unmet, 0), 0.0)
        adds_up = np.isclose(delivered + excused, orders.quantity, TOLERANCE, atol=0)
        for row in where(~adds_up | (excused != flows.unmet)):
            client = network.clients.ids[orders.client[row]]
            gets, needs = number(delivered[row], 12), number(orders.quantity[row], 12)
            yield f'Client "{client}" gets {gets} but needs {needs}.'


RULE = Demand()
