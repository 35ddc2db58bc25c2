"""An open DC that has rows in `sizes` takes exactly one, and handles no more than that holds.

The size's unit cost is tested by the rule `lanes`, and its minimum by `min_throughput`.
"""

from collections.abc import Iterator

import numpy as np

from tuflp_core.model.arrays import Ints, where
from tuflp_core.model.flows import Flows
from tuflp_core.model.network_data import NO_DC, NetworkData
from tuflp_core.model.rules.base import CapacityRule, RowWords
from tuflp_core.model.schema.dc_options import NO_SIZE


class DcSizes(CapacityRule):
    name = "sizes"
    rank = 82
    table = "sizes"

    def applies(self, network: NetworkData) -> bool:
        return bool(network.sizes)

    def violations(self, network: NetworkData, flows: Flows) -> Iterator[str]:
        assert network.sizes is not None
        ids, has_one = network.dcs.ids, flows.size != NO_SIZE
        for dc in where(flows.is_open & network.has_sizes & ~has_one):
            yield f'DC "{ids[dc]}" is open, but has none of its sizes.'
        is_anothers = network.sizes.dc[flows.size] != np.arange(len(ids))
        for dc in where(has_one & (is_anothers | ~flows.is_open)):
            yield f'DC "{ids[dc]}" has a size, but is closed or has no such size.'
        yield from super().violations(network, flows)

    def rows_used(self, network: NetworkData, flows: Flows) -> Ints:
        return np.where(flows.dc == NO_DC, -1, flows.size[flows.dc])

    def row_words(self, network: NetworkData, row: int) -> RowWords:
        assert network.sizes is not None
        dc, size = network.dcs.ids[network.sizes.dc[row]], network.sizes.size[row]
        return RowWords(
            subject=f'At size "{size}", DC "{dc}" handles', place=f'to size "{size}" of DC "{dc}"'
        )

    def words(self, network: NetworkData) -> Iterator[str]:
        yield "DC sizes"


RULE = DcSizes()
