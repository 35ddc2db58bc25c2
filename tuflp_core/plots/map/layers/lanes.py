"""The lanes of a plan that the map shows."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from tuflp_core.analysis.results.loads import lane_loads, total_by
from tuflp_core.analysis.results.travel import flow_distances
from tuflp_core.model import NO_DC, NO_PLANT, Solution
from tuflp_core.model.arrays import Bools, Floats, Ints
from tuflp_core.plots.map.layers.clusters import Clusters
from tuflp_core.plots.map.layers.hover import Hover
from tuflp_core.plots.map.placement import Placement
from tuflp_core.plots.text import counted, label

MOST_LINES = 4000  # on one leg
MOST_HOVERS = 800


@dataclass(frozen=True, eq=False)
class Lines:
    """The lanes of one leg that can be drawn, heaviest first."""

    start: Floats
    end: Floats
    quantity: Floats
    cards: list[str]
    left_out: int


@dataclass(frozen=True, eq=False)
class End:
    """One end of a leg: its markers, and the one that each flow touches, or -1."""

    points: Floats
    of_flow: Ints
    name: Callable[[int], str]

    @property
    def is_drawn(self) -> Bools:
        """By flow."""
        return np.append(~np.isnan(self.points[:, 0]), False)[self.of_flow]


def plan_lines(
    solution: Solution, placement: Placement, clients: Clusters, hover: Hover
) -> dict[str, Lines]:
    """By leg. Deliveries end at the clients' markers, which may be clusters."""
    network = solution.network

    def client_name(marker: int) -> str:
        is_one = clients.size[marker] == 1
        return label(network.clients, clients.first[marker]) if is_one else "a group of clients"

    plant = End(placement.plants, solution.plant, partial(label, network.plants))
    sender = End(plant.points, np.where(solution.dc == NO_DC, plant.of_flow, NO_PLANT), plant.name)
    dc = End(placement.dcs, solution.dc, partial(label, network.dcs))
    client = End(clients.points, clients.of_site[solution.client], client_name)
    ends = {"outbound": (dc, client), "direct": (sender, client), "inbound": (plant, dc)}
    distances = flow_distances(solution)
    return {leg: _lines(solution, *ends[leg], distances[leg], hover) for leg in ends}


def omissions(*legs: Lines) -> list[str]:
    left_out = sum(lines.left_out for lines in legs)
    return [f"Not drawn: the {counted(left_out, 'lightest lane')}"] if left_out else []


def _lines(solution: Solution, start: End, end: End, distance: Floats, hover: Hover) -> Lines:
    """A line that stands for several lanes or products gives their mean distance."""
    flows = np.flatnonzero(start.is_drawn & end.is_drawn)
    origin, destination, moved = start.of_flow[flows], end.of_flow[flows], solution.quantity[flows]
    _, first, lane = np.unique(origin * len(end.points) + destination, True, True)
    origin, destination = origin[first], destination[first]
    quantity = total_by(lane, moved, len(first))
    length = total_by(lane, moved * distance[flows], len(first)) / quantity
    mix = lane_loads(lane, solution.product[flows], moved)
    kept = np.argsort(-quantity, kind="stable")[:MOST_LINES]
    cards = [
        hover.lane(
            f"{start.name(origin[at])} → {end.name(destination[at])}",
            quantity[at],
            length[at],
            hover.products(mix, at),
        )
        for at in kept[:MOST_HOVERS]
    ]
    points = start.points[origin[kept]], end.points[destination[kept]]
    return Lines(*points, quantity[kept], cards, len(first) - len(kept))
