"""Flows as lines whose width shows the quantity. Lanes of one width share a trace."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from tuflp_core.analysis.results import loads
from tuflp_core.model import Network
from tuflp_core.model.arrays import Floats
from tuflp_core.plots.map.layers.lanes import MOST_HOVERS, MOST_LINES, Lines
from tuflp_core.plots.map.layers.marks import Marks
from tuflp_core.plots.map.placement import Placement
from tuflp_core.plots.style import Palette, Spec, faded
from tuflp_core.plots.text import LEG_LABELS

WIDTHS = np.array([0.6, 1.0, 1.6, 2.4, 3.5, 5.0, 7.0])
MOST_CURVES = 400
SHORTEST_HOVER = 16  # pixels; the middle of a shorter lane would hide its ends' hover text


class Look(NamedTuple):
    bow: float
    dash: str
    rank: int  # in the legend


LOOKS = {
    "inbound": Look(0.12, "solid", 6),
    "outbound": Look(0, "solid", 7),
    "direct": Look(0, "5px,3px", 8),
}


def line_traces(
    legs: Mapping[str, Lines], placement: Placement, colours: Palette
) -> Iterator[Spec]:
    """All legs are on one scale: width grows with the square root of quantity."""
    heaviest = max(lines.quantity.max(initial=0) for lines in legs.values())
    for leg, lines in legs.items():
        if not len(lines.quantity):
            continue
        name, (bow, dash, rank) = LEG_LABELS[leg], LOOKS[leg]
        colour, paths = _colour(leg, colours), _paths(lines, placement, bow)
        wanted = WIDTHS[-1] * np.sqrt(lines.quantity / heaviest)
        widths = WIDTHS[np.abs(wanted[:, None] - WIDTHS).argmin(axis=1)]
        classes = np.unique(widths)
        for width in classes:
            yield {
                **_line_trace(paths[widths == width], placement, faded(colour, 0.6), width, dash),
                "name": name,
                "legendgroup": name,
                "showlegend": bool(width == classes[len(classes) // 2]),
                "legendrank": rank,
            }
        yield _hover_points(name, lines, paths, placement, colour)


def listed_lanes(network: Network, placement: Placement, colours: Palette) -> Iterator[Spec]:
    """Hairlines for the lanes in the cost tables of an unsolved network, where they are few."""
    listed = {leg: lanes.sites for leg in LOOKS if (lanes := getattr(network, leg))}
    if network.routes is not None:
        listed |= {"inbound": network.routes.sites[:2], "outbound": network.routes.sites[1:]}
    for leg, starts, stops in (
        ("inbound", placement.plants, placement.dcs),
        ("outbound", placement.dcs, placement.clients),
        ("direct", placement.plants, placement.clients),
    ):
        if leg not in listed or not 0 < len(starts) * len(stops) <= MOST_LINES:
            continue
        origin, destination = listed[leg]
        lanes = loads.lane_loads(origin, destination, np.ones(len(origin)))
        paths = np.stack([starts[lanes.origin], stops[lanes.destination]], axis=1)
        opacity = float(np.clip(4 / np.sqrt(len(lanes) + 1), 0.05, 0.6).round(2))
        colour = faded(_colour(leg, colours), opacity)
        yield _line_trace(paths, placement, colour, 0.8, LOOKS[leg].dash) | {"showlegend": False}


def marked_lanes(marks: Marks, placement: Placement, colours: Palette) -> Iterator[Spec]:
    """Over the plan's own lines."""
    ends = {"inbound": "plants dcs", "outbound": "dcs clients", "direct": "plants clients"}
    colour = getattr(colours, marks.colour)
    for leg, (origin, destination) in marks.lanes.items():
        starts, stops = (getattr(placement, table) for table in ends[leg].split())
        lanes = loads.lane_loads(origin, destination, np.ones(len(origin)))
        start, end = starts[lanes.origin[:MOST_LINES]], stops[lanes.destination[:MOST_LINES]]
        if len(start):
            paths = _paths(Lines(start, end, lanes.quantity, [], 0), placement, LOOKS[leg].bow)
            width = 3.0 if len(start) < 12 else 1.6
            trace = _line_trace(paths, placement, colour, width, marks.dash)
            yield trace | {"name": marks.name, "legendgroup": marks.name, "showlegend": False}


def _colour(leg: str, colours: Palette) -> str:
    return colours.dc if leg == "outbound" else colours.plant


def _paths(lines: Lines, placement: Placement, bow: float) -> Floats:
    """Points along each lane: an S between layers, an arc, or just its two ends."""
    start, step = lines.start[:, None], (lines.end - lines.start)[:, None]
    in_layers = placement.kind == "layers"
    is_curved = (in_layers or bow) and len(step) <= MOST_CURVES
    along = np.linspace(0, 1, 21 if is_curved else 2)[:, None]
    if in_layers:
        return start + step * np.hstack([along, along**2 * (3 - 2 * along)])
    return start + step * along + step[..., ::-1] * (-1, 1) * 2 * bow * along * (1 - along)


def _line_trace(paths: Floats, placement: Placement, colour: str, width: float, dash: str) -> Spec:
    broken = np.concatenate([paths, np.full((len(paths), 1, 2), np.nan)], axis=1)
    return {
        "type": "scatter",
        "mode": "lines",
        **placement.view.coordinates(broken.reshape(-1, 2)),
        "line": {"width": width, "color": colour, "dash": dash},
        "hoverinfo": "skip",
    }


def _hover_points(
    name: str, lines: Lines, paths: Floats, placement: Placement, colour: str
) -> Spec:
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
        "name": f"{name} details",
        **view.coordinates(before + rest[:, None] * (after - before)),
        "marker": {"size": 8, "color": colour, "opacity": 0},
        "hovertext": np.array(lines.cards, object)[lane],
        "hoverinfo": "text",
        "legendgroup": name,
        "showlegend": False,
    }
