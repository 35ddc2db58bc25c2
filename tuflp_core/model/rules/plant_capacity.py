"""A plant makes no more than its `capacity`, of all products together."""

from tuflp_core.model.arrays import Ints
from tuflp_core.model.flows import Flows
from tuflp_core.model.network_data import NetworkData
from tuflp_core.model.rules.base import CapacityRule, RowWords


class PlantCapacity(CapacityRule):
    name = "plant_capacity"
    rank = 90
    table = "plants"

    def rows_used(self, network: NetworkData, flows: Flows) -> Ints:
        return flows.plant

    def row_words(self, network: NetworkData, row: int) -> RowWords:
        plant = network.plants.ids[row]
        return RowWords(subject=f'Plant "{plant}" makes', place=f'at plant "{plant}"')


RULE = PlantCapacity()
