"""The lanes of a plan that the map shows."""

from dataclasses import dataclass

import numpy as np

from tuflp_core.analysis import loads
from tuflp_core.model import Solution
from tuflp_core.model.arrays import Floats
from tuflp_core.plots.clusters import NOT_DRAWN, Clusters
from tuflp_core.plots.hover import Hover
from tuflp_core.plots.placement import Placement
from tuflp_core.plots.text import counted, label

MOST_LINES = 4000  # on one leg
MOST_HOVERS = 800


@dataclass(frozen=True, eq=False)
class Lines:
    """The lanes of one leg that can be drawn, heaviest first."""

    name: str
    start: Floats
    end: Floats
    quantity: Floats
    cards: list[str]
    left_out: int


def plan_lines(
    solution: Solution, placement: Placement, clients: Clusters, hover: Hover
) -> tuple[Lines, Lines]:
    """Outbound and inbound. Outbound lines end at the clients' markers, which may be clusters."""
    network = solution.network
    marker = clients.of_site[solution.client]
    drawn = marker != NOT_DRAWN
    lanes = loads.lane_loads(solution.dc[drawn], marker[drawn], solution.quantity[drawn])
    lanes, left_out = _heaviest(lanes, placement.dcs, clients.points)
    client, size = clients.first[lanes.destination], clients.size[lanes.destination]
    distance = np.where(size == 1, network.outbound_leg.distance(lanes.origin, client), np.nan)
    cards = [
        hover.lane(
            label(network.dcs, lanes.origin[lane]),
            label(network.clients, client[lane]) if size[lane] == 1 else "a group of clients",
            lanes.quantity[lane],
            distance[lane],
        )
        for lane in range(min(len(lanes), MOST_HOVERS))
    ]
    ends = placement.dcs[lanes.origin], clients.points[lanes.destination]
    outbound = Lines("DC → client", *ends, lanes.quantity, cards, left_out)

    lanes, left_out = _heaviest(loads.inbound_loads(solution), placement.plants, placement.dcs)
    distance = network.inbound_leg.distance(lanes.origin, lanes.destination)
    cards = [
        hover.lane(
            label(network.plants, lanes.origin[lane]),
            label(network.dcs, lanes.destination[lane]),
            lanes.quantity[lane],
            distance[lane],
        )
        for lane in range(min(len(lanes), MOST_HOVERS))
    ]
    ends = placement.plants[lanes.origin], placement.dcs[lanes.destination]
    return outbound, Lines("Plant → DC", *ends, lanes.quantity, cards, left_out)


def omissions(*legs: Lines) -> list[str]:
    left_out = sum(lines.left_out for lines in legs)
    return [f"Not drawn: the {counted(left_out, 'lightest lane')}"] if left_out else []


def _heaviest(lanes: loads.LaneLoads, starts: Floats, ends: Floats) -> tuple[loads.LaneLoads, int]:
    order = np.argsort(-lanes.quantity, kind="stable")
    order = order[~np.isnan(starts[lanes.origin[order], 0] + ends[lanes.destination[order], 0])]
    kept = order[:MOST_LINES]
    heaviest = loads.LaneLoads(lanes.origin[kept], lanes.destination[kept], lanes.quantity[kept])
    return heaviest, len(order) - len(kept)
