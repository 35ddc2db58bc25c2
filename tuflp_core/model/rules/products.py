"""Each flow is of one product, as the `demand` table has them."""

from collections.abc import Iterator

from tuflp_core.model.network_data import NetworkData
from tuflp_core.model.rules.base import Rule
from tuflp_core.text import counted


class Products(Rule):
    name = "products"
    rank = 130

    def applies(self, network: NetworkData) -> bool:
        return network.demand is not None

    def words(self, network: NetworkData) -> Iterator[str]:
        if network.products:
            yield counted(len(network.products), "product")


RULE = Products()
