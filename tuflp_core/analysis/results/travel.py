"""How far a plan's flows go, and what they emit on the way."""

import numpy as np

from tuflp_core.model import Solution
from tuflp_core.model.arrays import Floats
from tuflp_core.model.carriage import carriages
from tuflp_core.model.rules.base import TOLERANCE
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


def is_near(solution: Solution) -> Floats:
    """By flow: 1 if its last lane is within `service_distance`, else 0. NaN if it is unknown."""
    limit = solution.network.settings.service_distance
    assert limit is not None
    distance = delivery_distances(solution)
    return np.where(np.isnan(distance), np.nan, distance <= limit * (1 + TOLERANCE))


def flow_emissions(solution: Solution) -> dict[str, Floats]:
    """Each flow's kg of CO2, on each leg that has a factor. NaN where a distance is unknown."""
    network = solution.network
    emitted = {leg.name: np.zeros(len(solution.quantity)) for leg in network.legs if leg.counts_co2}
    for each in carriages(network, solution) if emitted else ():
        if each.leg.counts_co2:
            emitted[each.leg.name][each.travels] = each.emitted
    return emitted


def uncounted_legs(solution: Solution) -> list[str]:
    """The legs on which the plan uses a lane that has no CO2 factor."""
    used = carriages(solution.network, solution)
    return [each.leg.name for each in used if np.isnan(each.freight.co2).any()]


def emissions(solution: Solution) -> dict[str, float]:
    """The plan's kg of CO2 by leg ("inbound", "outbound", "direct"): factor × quantity × distance.

    A lane has the factor of its rate, or else that of its leg; one with neither is not counted. A
    leg is there if it has any factor, whether or not CO2 has a price. It is NaN if it uses a lane
    with no known distance.
    """
    return {leg: float(emitted.sum()) for leg, emitted in flow_emissions(solution).items()}
