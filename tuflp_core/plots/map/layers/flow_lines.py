"""Flows as lines whose width shows the quantity. Lanes of one width share a trace."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from tuflp_core.analysis.results import loads
from tuflp_core.model import Network
from tuflp_core.model.arrays import Floats, Ints
from tuflp_core.plots.map.layers.lanes import MOST_HOVERS, MOST_LINES, Lines
from tuflp_core.plots.map.layers.marks import Marks
from tuflp_core.plots.map.placement import Placement
from tuflp_core.plots.map.view import View
from tuflp_core.plots.style import Palette, Spec, faded
from tuflp_core.plots.text import LEG_LABELS, safe

WIDTHS = np.array([0.6, 1.0, 1.6, 2.4, 3.5, 5.0, 7.0])  # pixels; a trace has only one width
MOST_CURVES = 400  # more lanes than this are straight, as a curve takes ten times the points
POINTS_ON_A_CURVE = 21
FEW_MARKED_LANES = 12
SHORTEST_HOVER = 16  # pixels; the middle of a shorter lane would hide its ends' hover text
HOVER_SPACING = 30  # pixels
MOST_HOVERS_ON_A_LANE = 7


class Look(NamedTuple):
    """The middle of a lane with a `bow` lies aside by half that share of the lane's length."""

    bow: float
    dash: str
    legend_rank: int


LOOKS = {
    "inbound": Look(bow=0.12, dash="solid", legend_rank=6),
    "outbound": Look(bow=0, dash="solid", legend_rank=7),
    "direct": Look(bow=0, dash="5px,3px", legend_rank=8),
}


def line_traces(
    legs: Mapping[str, Lines], placement: Placement, colours: Palette
) -> Iterator[Spec]:
    """All legs are on one scale: width grows with the square root of quantity."""
    heaviest = max(lines.quantity.max(initial=0) for lines in legs.values())
    for leg, lines in legs.items():
        if not len(lines.quantity):
            continue
        name = LEG_LABELS[leg]
        look = LOOKS[leg]
        colour = _colour(leg, colours)
        paths = _paths(lines.start, lines.end, placement, look.bow)
        widths = _nearest_widths(WIDTHS[-1] * np.sqrt(lines.quantity / heaviest))
        widths_used = np.unique(widths)
        width_in_legend = widths_used[len(widths_used) // 2]
        for width in widths_used:
            own_paths = paths[widths == width]
            yield {
                **_line_trace(own_paths, placement, faded(colour, 0.6), width, look.dash),
                "name": name,
                "legendgroup": name,
                "showlegend": bool(width == width_in_legend),
                "legendrank": look.legend_rank,
            }
        yield _hover_points(name, lines, paths, placement, colour)


def listed_lanes(network: Network, placement: Placement, colours: Palette) -> Iterator[Spec]:
    """Hairlines for the lanes in the cost tables of an unsolved network, where they are few."""
    for leg, look in LOOKS.items():
        listed = _listed_ends(network, leg)
        starts, ends = placement.ends_of(leg)
        if listed is None or not 0 < len(starts) * len(ends) <= MOST_LINES:
            continue
        lanes = _distinct_lanes(*listed)
        paths = np.stack([starts[lanes.origin], ends[lanes.destination]], axis=1)
        # The more lanes there are, the fainter each is.
        opacity = float(np.clip(4 / np.sqrt(len(lanes) + 1), 0.05, 0.6).round(2))
        colour = faded(_colour(leg, colours), opacity)
        yield _line_trace(paths, placement, colour, 0.8, look.dash) | {"showlegend": False}


def marked_lanes(marks: Marks, placement: Placement, colours: Palette) -> Iterator[Spec]:
    """Over the plan's own lines."""
    colour = getattr(colours, marks.colour)
    for leg, (origin, destination) in marks.lanes.items():
        starts, ends = placement.ends_of(leg)
        lanes = _distinct_lanes(origin, destination)
        if not len(lanes):
            continue
        start = starts[lanes.origin[:MOST_LINES]]
        end = ends[lanes.destination[:MOST_LINES]]
        paths = _paths(start, end, placement, LOOKS[leg].bow)
        width = 3.0 if len(lanes) < FEW_MARKED_LANES else 1.6
        trace = _line_trace(paths, placement, colour, width, marks.dash)
        name = safe(marks.name)
        yield trace | {"name": name, "legendgroup": name, "showlegend": False}


def _nearest_widths(wanted: Floats) -> Floats:
    return WIDTHS[np.abs(wanted[:, None] - WIDTHS).argmin(axis=1)]


def _listed_ends(network: Network, leg: str) -> tuple[Ints, Ints] | None:
    """The origin and the destination in each row of the table that prices the leg, if one does."""
    routes = network.routes
    if routes is not None and leg == "inbound":
        return routes.plant, routes.dc
    if routes is not None and leg == "outbound":
        return routes.dc, routes.client
    lanes = getattr(network, leg)
    return (lanes.origin, lanes.destination) if lanes else None


def _distinct_lanes(origin: Ints, destination: Ints) -> loads.LaneLoads:
    return loads.lane_loads(origin, destination, np.ones(len(origin)))


def _colour(leg: str, colours: Palette) -> str:
    """That of the echelon which the leg starts from."""
    return colours.dc if leg == "outbound" else colours.plant


def _paths(start: Floats, end: Floats, placement: Placement, bow: float) -> Floats:
    """By lane, point and axis: an S between layers, an arc, or just the lane's two ends."""
    in_layers = placement.kind == "layers"
    is_curved = (in_layers or bow != 0) and len(start) <= MOST_CURVES
    along = np.linspace(0, 1, POINTS_ON_A_CURVE if is_curved else 2)[:, None]
    first = start[:, None]
    step = (end - start)[:, None]
    if in_layers:
        eased = along**2 * (3 - 2 * along)  # from 0 to 1, and level at both ends
        return first + step * np.hstack([along, eased])
    to_the_left = step[..., ::-1] * (-1, 1)  # (x, y) turned a quarter is (−y, x)
    return first + step * along + to_the_left * 2 * bow * along * (1 - along)


def _line_trace(paths: Floats, placement: Placement, colour: str, width: float, dash: str) -> Spec:
    pen_lifts = np.full((len(paths), 1, 2), np.nan)
    broken = np.concatenate([paths, pen_lifts], axis=1)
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
    counts = _hover_counts(lines, placement.view)

    # From here on, arrays are by hover point. A lane's points cut it into equal parts.
    lane = np.repeat(np.arange(len(counts)), counts)
    first_of_lane = np.cumsum(counts) - counts
    number_on_lane = np.arange(len(lane)) - first_of_lane[lane] + 1
    share_of_lane = number_on_lane / (counts[lane] + 1)
    segments = paths.shape[1] - 1
    segment, share_of_segment = np.divmod(share_of_lane * segments, 1)
    before = paths[lane, segment.astype(int)]
    after = paths[lane, segment.astype(int) + 1]
    points = before + share_of_segment[:, None] * (after - before)
    return {
        "type": "scatter",
        "mode": "markers",
        "name": f"{name} details",
        **placement.view.coordinates(points),
        "marker": {"size": 8, "color": colour, "opacity": 0},
        "hovertext": np.array(lines.cards, object)[lane],
        "hoverinfo": "text",
        "legendgroup": name,
        "showlegend": False,
    }


def _hover_counts(lines: Lines, view: View) -> Ints:
    """How many points each lane with a card gets: more on a long one, and `MOST_HOVERS` in all."""
    lanes = len(lines.cards)
    across, up = (view.to_pixels(lines.end) - view.to_pixels(lines.start))[:lanes].T
    length = np.hypot(across, up)
    by_length = np.clip(length // HOVER_SPACING, 1, MOST_HOVERS_ON_A_LANE)
    counts = np.where(length < SHORTEST_HOVER, 0, by_length).astype(int)
    return np.minimum(counts, max(1, MOST_HOVERS // lanes))
