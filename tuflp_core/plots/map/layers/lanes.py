"""The lanes of a plan that the map shows."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tuflp_core.analysis.results.loads import lane_loads, total_by
from tuflp_core.analysis.results.travel import flow_distances
from tuflp_core.model import NO_DC, NO_PLANT, Solution
from tuflp_core.model.arrays import Bools, Floats, Ints
from tuflp_core.plots.map.layers.clusters import Clusters
from tuflp_core.plots.map.layers.hover import Hover
from tuflp_core.plots.map.placement import Placement
from tuflp_core.plots.text import label
from tuflp_core.text import counted

MOST_LINES = 4000  # on one leg
MOST_HOVERS = 800  # on one leg


@dataclass(frozen=True, eq=False)
class Lines:
    """The lanes of one leg that can be drawn, heaviest first.

    `cards` has the hover text of the first of them. `left_out` counts those beyond `MOST_LINES`.
    """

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
        is_marker_drawn = ~np.isnan(self.points[:, 0])
        return np.append(is_marker_drawn, False)[self.of_flow]  # -1 finds the added False


def plan_lines(
    solution: Solution, placement: Placement, clients: Clusters, hover: Hover
) -> dict[str, Lines]:
    """By leg. Deliveries end at the clients' markers, which may be clusters."""
    network = solution.network

    def client_name(marker: int) -> str:
        if clients.size[marker] > 1:
            return "a group of clients"
        return label(network.clients, clients.first[marker])

    plant = End(placement.plants, solution.plant, partial(label, network.plants))
    direct_plant = replace(plant, of_flow=np.where(solution.dc == NO_DC, solution.plant, NO_PLANT))
    dc = End(placement.dcs, solution.dc, partial(label, network.dcs))
    client = End(clients.points, clients.of_site[solution.client], client_name)
    # In the order of drawing: the few inbound lanes lie on top of the many deliveries.
    ends = {"outbound": (dc, client), "direct": (direct_plant, client), "inbound": (plant, dc)}
    distances = flow_distances(solution)
    modes = _flow_modes(solution)
    return {
        leg: _lines(solution, start, end, distances[leg], modes.get(leg), hover)
        for leg, (start, end) in ends.items()
    }


def omissions(*legs: Lines) -> list[str]:
    """A note for the map, if any lanes were too many to draw."""
    left_out = sum(lines.left_out for lines in legs)
    return [f"Not drawn: the {counted(left_out, 'lightest lane')}"] if left_out else []


def _flow_modes(solution: Solution) -> dict[str, NDArray[Any]]:
    """Each flow's mode or a blank, for each leg that may have any."""
    modes = {}
    legs = solution.network.legs_of(solution.plant, solution.dc, solution.client)
    for leg, travels, start, end in legs:
        if leg.tariff is not None or (leg.lanes is not None and leg.lanes.has("mode")):
            modes[leg.name] = np.full(len(travels), "", object)
            modes[leg.name][travels] = leg.modes(leg.freight(start, end, solution.product[travels]))
    return modes


def _lines(
    solution: Solution,
    start: End,
    end: End,
    distance: Floats,
    mode: NDArray[Any] | None,
    hover: Hover,
) -> Lines:
    """A line that stands for several lanes or products gives their mean distance."""
    flows = np.flatnonzero(start.is_drawn & end.is_drawn)
    moved = solution.quantity[flows]
    pair_of_markers = start.of_flow[flows] * len(end.points) + end.of_flow[flows]
    _, first, line_of_flow = np.unique(pair_of_markers, return_index=True, return_inverse=True)

    # From here on, arrays are by line.
    count = len(first)
    origin = start.of_flow[flows[first]]
    destination = end.of_flow[flows[first]]
    quantity = total_by(line_of_flow, moved, count)
    mean_distance = total_by(line_of_flow, moved * distance[flows], count) / quantity
    product_mix = lane_loads(line_of_flow, solution.product[flows], moved)
    kept = np.argsort(-quantity, kind="stable")[:MOST_LINES]
    cards = []
    for line in kept[:MOST_HOVERS]:
        title = f"{start.name(origin[line])} → {end.name(destination[line])}"
        products = hover.products(product_mix, line)
        modes = [] if mode is None else sorted(set(mode[flows[line_of_flow == line]]) - {""})
        cards.append(hover.lane(title, quantity[line], mean_distance[line], products, modes))
    return Lines(
        start=start.points[origin[kept]],
        end=end.points[destination[kept]],
        quantity=quantity[kept],
        cards=cards,
        left_out=count - len(kept),
    )
