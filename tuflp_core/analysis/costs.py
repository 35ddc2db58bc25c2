"""Where a plan's money goes."""

from collections.abc import Mapping
from types import MappingProxyType

from tuflp_core.model import Solution
from tuflp_core.model.arrays import Floats

COST_LABELS: Mapping[str, str] = MappingProxyType(
    {
        "fixed": "DC fixed costs",
        "production": "Production",
        "inbound": "Inbound transport",
        "handling": "DC handling",
        "outbound": "Outbound transport",
        "transport": "Transport",
    }
)
"""The name on screen of each key of `cost_parts`."""


def flow_costs(solution: Solution) -> dict[str, Floats]:
    """Each flow's cost, in the parts of `Network.unit_costs`."""
    parts = solution.network.unit_costs(solution.plant, solution.dc, solution.client)
    return {part: solution.quantity * unit_cost for part, unit_cost in parts.items()}


def cost_parts(solution: Solution) -> dict[str, float]:
    """The total cost in the parts that the network has: "fixed", then in order of travel."""
    fixed = solution.network.dcs.fixed_cost[solution.is_open].sum()
    variable = {part: float(costs.sum()) for part, costs in flow_costs(solution).items()}
    return {"fixed": float(fixed), **variable}
