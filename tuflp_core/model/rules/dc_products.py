"""A DC handles no more of a product than its `capacity` in `dc_products`.

That table's unit cost is part of a flow's, which the rule `lanes` tests.
"""

from collections.abc import Iterator

from tuflp_core.model.arrays import Ints
from tuflp_core.model.flows import Flows
from tuflp_core.model.network_data import NetworkData
from tuflp_core.model.rules.base import CapacityRule, RowWords


class ProductsAtDcs(CapacityRule):
    name = "dc_products"
    rank = 84
    table = "dc_products"

    def applies(self, network: NetworkData) -> bool:
        return bool(network.dc_products)

    def rows_used(self, network: NetworkData, flows: Flows) -> Ints:
        assert network.dc_products is not None
        return network.dc_products.find(flows.dc, product=flows.product)

    def row_words(self, network: NetworkData, row: int) -> RowWords:
        assert network.dc_products is not None
        dc = network.dcs.ids[network.dc_products.dc[row]]
        product = network.products[network.dc_products.product[row]]
        return RowWords(
            subject=f'Of "{product}", DC "{dc}" handles', place=f'for "{product}" at DC "{dc}"'
        )

    def words(self, network: NetworkData) -> Iterator[str]:
        yield "DC limits and costs by product"


RULE = ProductsAtDcs()
