"""The world as plain x/y outlines in the Mercator projection. data/CREDITS.txt names the source.

The whole world is always there, but it is detailed only around the view. That keeps a figure
small, and leaves no edge to pan over.
"""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from tuflp_core.model.arrays import Floats, Ints
from tuflp_core.plots.map.view import View, X, Y
from tuflp_core.plots.style import Palette, Spec, faded

FILE = Path(__file__).parents[1] / "data" / "basemap.npz"
POLAR_LIMIT = 85.0  # degrees; the projection puts the poles infinitely far away
DETAIL = 1.8  # pixels between points, in the view
COARSEST = 2.5  # degrees between points, far from it
WIDEST_WITH_STATES = 150.0  # degrees
HALF_A_WIDE_SCREEN = 680  # pixels
HALF_A_TALL_SCREEN = 360
TURNS = (-360, 0, 360, 720)  # a view that spans the date line has longitudes of up to 540


@dataclass(frozen=True, eq=False)
class Outlines:
    """Lines laid end to end: `line` says which one each point belongs to."""

    x: Floats
    y: Floats
    line: Ints


def project(location: Floats) -> Floats:
    """(lon, lat) rows as (x, y), in degrees at the equator."""
    latitude = np.radians(np.clip(location[:, 1], -POLAR_LIMIT, POLAR_LIMIT))
    return np.column_stack([location[:, 0], np.degrees(np.arcsinh(np.tan(latitude)))])


def western_edge(longitudes: Floats) -> float:
    """Where the narrowest band that holds all the longitudes starts. It may span the date line."""
    ordered = np.sort(longitudes)
    # The band is all of the circle but its widest gap, so it starts where that gap ends.
    gap_before = np.diff(ordered, prepend=ordered[-1] - 360)
    return float(ordered[np.argmax(gap_before)])


def base_map(view: View, colours: Palette) -> list[Spec]:
    """A trace for each layer, from the bottom up."""
    styles: dict[str, Spec] = {
        "land": _area(colours.land, colours.coast),
        "states": {"line": {"color": faded(colours.border, 0.45), "width": 0.7}},
        "borders": {"line": {"color": colours.border, "width": 0.8}},
        "lakes": _area(colours.water, colours.coast),
    }
    if view.width > WIDEST_WITH_STATES:
        del styles["states"]
    common = {"type": "scatter", "mode": "lines", "hoverinfo": "skip", "showlegend": False}
    traces = []
    for layer, style in styles.items():
        points = _thinned(_world()[layer], view, is_area="fill" in style)
        traces.append({**common, **style, **points, "name": layer})
    return traces


def _area(fill: str, edge: str) -> Spec:
    return {"fill": "toself", "fillcolor": fill, "line": {"color": edge, "width": 0.7}}


@cache
def _world() -> dict[str, Outlines]:
    layers = {}
    with np.load(FILE) as arrays:
        for layer in ("land", "states", "borders", "lakes"):
            # The file has each point as a step from the one before, in whole numbers.
            degrees = np.cumsum(arrays[f"{layer}_steps"], axis=1).T / arrays["steps_per_degree"]
            lengths = arrays[f"{layer}_lengths"]
            x, y = project(degrees).T.copy()
            layers[layer] = Outlines(x, y, np.repeat(np.arange(len(lengths)), lengths))
    return layers


def _repeated(outlines: Outlines, view: View) -> Outlines:
    """Each line once for every turn of the globe at which it comes near the view."""
    starts = np.flatnonzero(np.diff(outlines.line, prepend=-1))
    west = np.minimum.reduceat(outlines.x, starts)
    east = np.maximum.reduceat(outlines.x, starts)
    middle = view.centre[X]
    reach = max(180, 0.8 * view.width)
    x, y, line = [], [], []
    for turn, shift in enumerate(TURNS):
        is_line_near = (west + shift < middle + reach) & (east + shift > middle - reach)
        is_kept = is_line_near[outlines.line]
        x.append(outlines.x[is_kept] + shift)
        y.append(outlines.y[is_kept])
        line.append(outlines.line[is_kept] + turn * len(starts))  # a copy is a line of its own
    return Outlines(np.concatenate(x), np.concatenate(y), np.concatenate(line))


def _thinned(outlines: Outlines, view: View, is_area: bool) -> Spec:
    """A trace's x and y: each line's ends, and one point for each grid cell that it enters."""
    world = _repeated(outlines, view)
    # How far out each point is, in screens: 1 at the edge of a wide or a tall one.
    screens = np.maximum(
        np.abs(world.x - view.centre[X]) / (view.pixel * HALF_A_WIDE_SCREEN),
        np.abs(world.y - view.centre[Y]) / (view.pixel * HALF_A_TALL_SCREEN),
    )
    cell = _cell_sizes(screens, view)
    is_first = np.diff(world.line, prepend=np.inf) != 0
    is_last = np.roll(is_first, -1)
    is_kept = is_first | is_last
    for coordinate in (world.x, world.y):
        enters_a_cell = np.diff(np.floor(coordinate / cell)) != 0
        is_kept[1:] |= enters_a_cell

    # A line with very few points left would be a speck, so it goes. Far out, larger ones go too.
    line = np.cumsum(is_first) - 1
    points_left = np.bincount(line[is_kept], minlength=1)
    fewest = np.where(screens > 1, 10, 6) if is_area else np.where(screens > 2, 4, 2)
    fewest_by_line = fewest[is_first]
    is_kept &= points_left[line] >= fewest_by_line[line]

    breaks = np.flatnonzero(is_first[is_kept])[1:]  # Plotly lifts its pen at a NaN
    return {
        "x": np.insert(world.x[is_kept], breaks, np.nan).astype(np.float32),
        "y": np.insert(world.y[is_kept], breaks, np.nan).astype(np.float32),
    }


def _cell_sizes(screens: Floats, view: View) -> Floats:
    """In degrees. They grow fourfold each time that the distance from the view doubles."""
    finest = DETAIL * view.pixel
    doublings = np.ceil(np.log2(np.maximum(screens, 1)))
    return np.minimum(finest * 4**doublings, max(COARSEST, finest))
