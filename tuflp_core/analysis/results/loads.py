"""A plan's flows, added up by site and by lane."""

from dataclasses import dataclass

import numpy as np

from tuflp_core.model import NO_DC, Network, Solution
from tuflp_core.model.arrays import Bools, Floats, Ints


@dataclass(frozen=True, eq=False)
class LaneLoads:
    """The lanes in use on one leg, with the quantity on each. Ends are site positions."""

    origin: Ints
    destination: Ints
    quantity: Floats

    def __len__(self) -> int:
        return len(self.quantity)


def total_by(site: Ints, values: Floats, sites: int) -> Floats:
    """The sum of `values` at each of `sites` positions, leaving out `NO_PLANT` and `NO_DC`."""
    is_site = site >= 0
    return np.bincount(site[is_site], values[is_site], sites).astype(float)


def ratio(part: Floats, whole: Floats | float) -> Floats:
    """NaN where the whole is zero or unlimited."""
    is_defined = np.isfinite(whole) & (np.asarray(whole) > 0)
    return np.divide(part, whole, out=np.full(len(part), np.nan), where=is_defined)


def lane_loads(origin: Ints, destination: Ints, quantity: Floats) -> LaneLoads:
    """Flows with the same two ends as one lane, leaving out `NO_PLANT` and `NO_DC`."""
    has_lane = (origin >= 0) & (destination >= 0)
    # A lane's key is its cell in a table of origins by destinations, so the lanes come out sorted.
    width = destination.max(initial=0) + 1
    keys, lane = np.unique((origin * width + destination)[has_lane], return_inverse=True)
    return LaneLoads(
        origin=keys // width,
        destination=keys % width,
        quantity=total_by(lane, quantity[has_lane], len(keys)),
    )


def inbound_loads(solution: Solution) -> LaneLoads:
    """From plants to DCs."""
    return lane_loads(solution.plant, solution.dc, solution.quantity)


def outbound_loads(solution: Solution) -> LaneLoads:
    """From DCs to clients."""
    return lane_loads(solution.dc, solution.client, solution.quantity)


def direct_loads(solution: Solution) -> LaneLoads:
    """From plants to clients, past no DC."""
    is_direct = solution.dc == NO_DC
    plant, client = solution.plant[is_direct], solution.client[is_direct]
    return lane_loads(plant, client, solution.quantity[is_direct])


def production(solution: Solution) -> Floats:
    """What each plant makes."""
    return total_by(solution.plant, solution.quantity, len(solution.network.plants))


def throughput(solution: Solution) -> Floats:
    """What passes each DC."""
    return total_by(solution.dc, solution.quantity, len(solution.network.dcs))


def unmet(solution: Solution) -> Floats:
    """What each client goes without."""
    network = solution.network
    return total_by(network.orders.client, solution.unmet, len(network.clients))


def closed_plants(network: Network, solution: Solution | None) -> Bools:
    """Those ruled out, and those that the plan leaves shut where opening one has a cost."""
    plants = network.plants
    if solution is None or not chooses_plants(network):
        return plants.has_status("closed")
    return ~solution.plant_is_open


def chooses_plants(network: Network) -> bool:
    """Whether it matters which plants are open, and not only what they make."""
    plants = network.plants
    return any(map(plants.has, ("fixed_cost", "existing", "opening_cost", "closing_cost")))


def is_full(load: Floats, capacity: Floats) -> Bools:
    """Whether each capacity is used up, but for rounding. One of zero or no limit never is."""
    return np.isclose(utilisation(load, capacity), 1, rtol=1e-9, atol=0)


def utilisation(load: Floats, capacity: Floats) -> Floats:
    """The share of each capacity in use. NaN where that is zero or unlimited."""
    return np.minimum(ratio(load, capacity), 1)
