"""A DC handles no more than its `capacity`, of all products together."""

from collections.abc import Iterator

import numpy as np

from tuflp_core.model.arrays import Ints
from tuflp_core.model.flows import Flows
from tuflp_core.model.network_data import NetworkData
from tuflp_core.model.rules.base import CapacityRule, RowWords
from tuflp_core.model.schema.lanes import cell


class DcCapacity(CapacityRule):
    name = "dc_capacity"
    rank = 80
    table = "dcs"

    def rows_used(self, network: NetworkData, flows: Flows) -> Ints:
        if network.sizes is None:
            return flows.dc
        has_own = np.isnan(cell(network.sizes.capacity, flows.size, np.nan))  # and not its size's
        return np.where(has_own[flows.dc], flows.dc, -1)

    def row_words(self, network: NetworkData, row: int) -> RowWords:
        dc = f'DC "{network.dcs.ids[row]}"'
        return RowWords(subject=f"{dc} handles", place=f"at {dc}")

    def words(self, network: NetworkData) -> Iterator[str]:
        yield "DC capacities"


RULE = DcCapacity()
