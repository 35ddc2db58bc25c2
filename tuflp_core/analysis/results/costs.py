"""Where a plan's money goes."""

from collections.abc import Mapping
from types import MappingProxyType

import numpy as np

from tuflp_core.model import Solution
from tuflp_core.model.arrays import Floats

COST_LABELS: Mapping[str, str] = MappingProxyType(
    {
        "fixed": "DC fixed costs",
        "plant_fixed": "Plant fixed costs",
        "production": "Production",
        "inbound": "Inbound transport",
        "handling": "DC handling",
        "outbound": "Outbound transport",
        "transport": "Transport",
        "direct": "Direct transport",
        "co2": "CO2 charge",
        "one_off": "One-off costs written off",
        "unmet": "Unmet demand",
    }
)
"""The name on screen of each key of `cost_parts`."""


def flow_costs(solution: Solution) -> dict[str, Floats]:
    """Each flow's cost, in the parts of `Network.unit_costs`."""
    route = (solution.plant, solution.dc, solution.client)
    parts = solution.network.unit_costs(*route, solution.product, solution.size)
    return {part: solution.quantity * unit_cost for part, unit_cost in parts.items()}


def spend_parts(solution: Solution) -> dict[str, float]:
    """The `cost_parts` that are money paid out."""
    return {part: cost for part, cost in cost_parts(solution).items() if part != "unmet"}


def cost_parts(solution: Solution) -> dict[str, float]:
    """The plan's cost in parts, which add up to it. It has only the parts that the network has.

    - "fixed", "plant_fixed": the fixed costs of the open DCs, and of the open plants.
    - "production", "handling": the unit costs of the plants, and of the DCs.
    - "inbound", "outbound", "direct": transport on each leg. With a routes table, "transport"
      stands for the first two.
    - "co2": emissions × `co2_price`.
    - "one_off": the costs of opening and closing ÷ `write_off_periods`, if that is set.
    - "unmet": unmet demand × `unmet_cost`.

    The fixed costs come first, then the others in order of travel, then "one_off" and "unmet".
    """
    network = solution.network
    parts = {"fixed": solution.dcs.fixed_cost[solution.is_open]}
    if network.plants.fixed_cost.any():
        parts["plant_fixed"] = network.plants.fixed_cost[solution.plant_is_open]
    parts |= flow_costs(solution)
    if network.has_one_off_costs and network.settings.write_off_periods is not None:
        parts["one_off"] = np.array([solution.written_off])
    if network.allows_unmet:
        parts["unmet"] = solution.penalties
    return {part: float(costs.sum()) for part, costs in parts.items()}
