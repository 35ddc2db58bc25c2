"""How far a plan's flows go, and what they emit on the way."""

import numpy as np

from tuflp_core.model import Solution
from tuflp_core.model.arrays import Floats
from tuflp_core.model.schema import LEGS


def flow_distances(solution: Solution) -> dict[str, Floats]:
    """Each flow's distance on each leg: 0 on one that it does not travel, NaN where unknown."""
    distances = {name: np.zeros(len(solution.quantity)) for name in LEGS}
    legs = solution.network.legs_of(solution.plant, solution.dc, solution.client)
    for leg, is_on_leg, start, end in legs:
        distances[leg.name][is_on_leg] = leg.distance(start, end, solution.product[is_on_leg])
    return distances


def delivery_distances(solution: Solution) -> Floats:
    """The length of each flow's last lane, from a DC or direct from a plant."""
    distances = flow_distances(solution)
    return distances["outbound"] + distances["direct"]  # a flow travels only one of the two


def flow_emissions(solution: Solution) -> dict[str, Floats]:
    """Each flow's kg of CO2, on each leg that has a factor. NaN where a distance is unknown."""
    emitted = {}
    for leg, distance in flow_distances(solution).items():
        factor = getattr(solution.network.settings, f"co2_{leg}")
        if factor == 0:  # nothing is emitted, even over an unknown distance
            emitted[leg] = np.zeros(len(distance))
        elif factor is not None:
            emitted[leg] = solution.quantity * (factor * distance)
    return emitted


def uncounted_legs(solution: Solution) -> list[str]:
    """The legs that the plan uses and that have no CO2 factor."""
    legs = solution.network.legs_of(solution.plant, solution.dc, solution.client)
    return [leg.name for leg, *_ in legs if leg.co2 is None]


def emissions(solution: Solution) -> dict[str, float]:
    """The plan's kg of CO2 by leg ("inbound", "outbound", "direct"): factor × quantity × distance.

    A leg is there if it has a factor, whether or not CO2 has a price. It is NaN if it uses a lane
    with no known distance.
    """
    return {leg: float(emitted.sum()) for leg, emitted in flow_emissions(solution).items()}
