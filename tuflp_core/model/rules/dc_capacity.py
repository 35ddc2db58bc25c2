"""A DC handles no more than its `capacity`, of all products together."""

from collections.abc import Iterator

from tuflp_core.model.arrays import Ints
from tuflp_core.model.flows import Flows
from tuflp_core.model.network_data import NetworkData
from tuflp_core.model.rules.base import CapacityRule, RowWords


class DcCapacity(CapacityRule):
    name = "dc_capacity"
    rank = 80
    table = "dcs"

    def rows_used(self, network: NetworkData, flows: Flows) -> Ints:
        return flows.dc

    def row_words(self, network: NetworkData, row: int) -> RowWords:
        dc = f'DC "{network.dcs.ids[row]}"'
        return RowWords(subject=f"{dc} handles", place=f"at {dc}")

    def words(self, network: NetworkData) -> Iterator[str]:
        yield "DC capacities"


RULE = DcCapacity()
