"""A plant pays its `fixed_cost` if it ships anything, is forced open, or is kept idle."""

from collections.abc import Iterator

from tuflp_core.model.network_data import NetworkData
from tuflp_core.model.rules.base import Rule


class PlantCosts(Rule):
    name = "plant_costs"
    rank = 110

    def applies(self, network: NetworkData) -> bool:
        return network.plants.has("fixed_cost")

    def words(self, network: NetworkData) -> Iterator[str]:
        yield "plant fixed costs"


RULE = PlantCosts()
