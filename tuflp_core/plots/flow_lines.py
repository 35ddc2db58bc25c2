"""Flows as lines whose width shows the quantity. Lanes of one width share a trace."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from tuflp_core.analysis import loads
from tuflp_core.model import Solution
from tuflp_core.model.arrays import Floats
from tuflp_core.plots.clusters import Clusters
from tuflp_core.plots.hover import Hover
from tuflp_core.plots.placement import Placement
from tuflp_core.plots.style import Palette, Spec, faded
from tuflp_core.plots.text import counted, label

WIDTHS = np.array([0.6, 1.0, 1.6, 2.4, 3.5, 5.0, 7.0])
MOST_LINES = 4000  # on one leg
MOST_CURVES = 400
MOST_HOVERS = 800
SHORTEST_HOVER = 16  # pixels; the middle of a shorter lane would hide its ends' hover text
BOW = 0.12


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
    drawn = marker >= 0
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


def line_traces(
    outbound: Lines, inbound: Lines, placement: Placement, colours: Palette
) -> Iterator[Spec]:
    """Both legs are on one scale: width grows with the square root of quantity."""
    heaviest = max(lines.quantity.max(initial=0) for lines in (outbound, inbound))
    for lines, colour, bow in ((outbound, colours.dc, 0), (inbound, colours.plant, BOW)):
        if not len(lines.quantity):
            continue
        paths = _paths(lines, placement, bow)
        wanted = WIDTHS[-1] * np.sqrt(lines.quantity / heaviest)
        widths = WIDTHS[np.abs(wanted[:, None] - WIDTHS).argmin(axis=1)]
        classes = np.unique(widths)
        for width in classes:
            own = paths[widths == width]
            broken = np.concatenate([own, np.full((len(own), 1, 2), np.nan)], axis=1)
            yield {
                "type": "scatter",
                "mode": "lines",
                "name": lines.name,
                **placement.view.coordinates(broken.reshape(-1, 2)),
                "line": {"width": width, "color": faded(colour, 0.6)},
                "hoverinfo": "skip",
                "legendgroup": lines.name,
                "showlegend": bool(width == classes[len(classes) // 2]),
                "legendrank": 6 if bow else 7,
            }
        yield _hover_points(lines, paths, placement, colour)


def omissions(*legs: Lines) -> list[str]:
    left_out = sum(lines.left_out for lines in legs)
    return [f"Not drawn: the {counted(left_out, 'lightest lane')}"] if left_out else []


def _heaviest(lanes: loads.LaneLoads, starts: Floats, ends: Floats) -> tuple[loads.LaneLoads, int]:
    order = np.argsort(-lanes.quantity, kind="stable")
    order = order[~np.isnan(starts[lanes.origin[order], 0] + ends[lanes.destination[order], 0])]
    kept = order[:MOST_LINES]
    heaviest = loads.LaneLoads(lanes.origin[kept], lanes.destination[kept], lanes.quantity[kept])
    return heaviest, len(order) - len(kept)


def _paths(lines: Lines, placement: Placement, bow: float) -> Floats:
    """Points along each lane: an S between layers, an arc, or just its two ends."""
    start, step = lines.start[:, None], (lines.end - lines.start)[:, None]
    in_layers = placement.kind == "layers"
    is_curved = (in_layers or bow) and len(step) <= MOST_CURVES
    along = np.linspace(0, 1, 21 if is_curved else 2)[:, None]
    if in_layers:
        return start + step * np.hstack([along, along**2 * (3 - 2 * along)])
    return start + step * along + step[..., ::-1] * (-1, 1) * 2 * bow * along * (1 - along)


def _hover_points(lines: Lines, paths: Floats, placement: Placement, colour: str) -> Spec:
    """Plotly shows hover text only at points, so lanes get unseen ones along their length."""
    view, count = placement.view, len(lines.cards)
    length = np.hypot(*(view.to_pixels(lines.end) - view.to_pixels(lines.start))[:count].T)
    stops = np.where(length < SHORTEST_HOVER, 0, np.clip(length // 30, 1, 7)).astype(int)
    stops = np.minimum(stops, max(1, MOST_HOVERS // count))
    lane = np.repeat(np.arange(count), stops)
    nth = np.arange(len(lane)) - (np.cumsum(stops) - stops)[lane] + 1
    point, rest = np.divmod(nth / (stops[lane] + 1) * (paths.shape[1] - 1), 1)
    before, after = paths[lane, point.astype(int)], paths[lane, point.astype(int) + 1]
    return {
        "type": "scatter",
        "mode": "markers",
        "name": f"{lines.name} details",
        **view.coordinates(before + rest[:, None] * (after - before)),
        "marker": {"size": 8, "color": colour, "opacity": 0},
        "hovertext": np.array(lines.cards, object)[lane],
        "hoverinfo": "text",
        "legendgroup": lines.name,
        "showlegend": False,
    }
