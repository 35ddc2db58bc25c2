"""A plant makes only the products that `supply` lists for it, each within its `capacity` there.

A product that is not listed has an infinite unit cost, which the rule `lanes` finds.
"""

from tuflp_core.model.arrays import Ints
from tuflp_core.model.flows import Flows
from tuflp_core.model.network_data import NetworkData
from tuflp_core.model.rules.base import CapacityRule, RowWords


class Supply(CapacityRule):
    name = "supply"
    rank = 100
    table = "supply"

    def applies(self, network: NetworkData) -> bool:
        return network.supply is not None

    def rows_used(self, network: NetworkData, flows: Flows) -> Ints:
        assert network.supply is not None
        return network.supply.find(flows.plant, product=flows.product)

    def row_words(self, network: NetworkData, row: int) -> RowWords:
        assert network.supply is not None
        plant = network.plants.ids[network.supply.plant[row]]
        product = network.products[network.supply.product[row]]
        return RowWords(
            subject=f'Of "{product}", plant "{plant}" makes',
            place=f'for "{product}" at plant "{plant}"',
        )


RULE = Supply()
