"""The world as plain x/y outlines in the Mercator projection. data/CREDITS.txt names the source.

The whole world is always there, but it is detailed only around the view. That keeps a figure
small, and leaves no edge to pan over.
"""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from tuflp_core.model.arrays import Floats, Ints
from tuflp_core.plots.map.view import View
from tuflp_core.plots.style import Palette, Spec, faded

FILE = Path(__file__).parents[1] / "data" / "basemap.npz"
POLAR_LIMIT = 85.0
DETAIL = 1.8  # pixels between points, in the view
COARSEST = 2.5  # degrees between points, far from it
WIDEST_WITH_STATES = 150.0  # degrees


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
    gap_before = np.diff(ordered, prepend=ordered[-1] - 360)
    return float(ordered[np.argmax(gap_before)])


def base_map(view: View, colours: Palette) -> list[Spec]:
    styles: dict[str, Spec] = {
        "land": _area(colours.land, colours.coast),
        "states": {"line": {"color": faded(colours.border, 0.45), "width": 0.7}},
        "borders": {"line": {"color": colours.border, "width": 0.8}},
        "lakes": _area(colours.water, colours.coast),
    }
    if view.width > WIDEST_WITH_STATES:
        del styles["states"]
    common = {"type": "scatter", "mode": "lines", "hoverinfo": "skip", "showlegend": False}
    return [
        {**common, **style, **_thinned(_world()[layer], view, "fill" in style), "name": layer}
        for layer, style in styles.items()
    ]


def _area(fill: str, edge: str) -> Spec:
    return {"fill": "toself", "fillcolor": fill, "line": {"color": edge, "width": 0.7}}


@cache
def _world() -> dict[str, Outlines]:
    layers = {}
    with np.load(FILE) as arrays:
        for layer in ("land", "states", "borders", "lakes"):
            degrees = np.cumsum(arrays[f"{layer}_steps"], axis=1).T / arrays["steps_per_degree"]
            lengths = arrays[f"{layer}_lengths"]
            x, y = project(degrees).T.copy()
            layers[layer] = Outlines(x, y, np.repeat(np.arange(len(lengths)), lengths))
    return layers


def _repeated(outlines: Outlines, view: View) -> Outlines:
    """Each line once for every turn of the globe at which it comes near the view."""
    starts = np.flatnonzero(np.diff(outlines.line, prepend=-1))
    west, east = np.minimum.reduceat(outlines.x, starts), np.maximum.reduceat(outlines.x, starts)
    reach = max(180, 0.8 * view.width)
    copies = []
    for shift in (-360, 0, 360, 720):
        is_near = (west + shift < view.centre[0] + reach) & (east + shift > view.centre[0] - reach)
        own = is_near[outlines.line]
        copies.append((outlines.x[own] + shift, outlines.y[own], outlines.line[own] + shift * 1000))
    return Outlines(*map(np.concatenate, zip(*copies, strict=True)))


def _thinned(outlines: Outlines, view: View, is_area: bool) -> Spec:
    """One point for each grid cell that a line enters. Cells grow with distance from the view."""
    world = _repeated(outlines, view)
    # How far out each point is, in screens: 1 at the edge of a wide or a tall one.
    screens = np.maximum(
        np.abs(world.x - view.centre[0]) / (view.pixel * 680),
        np.abs(world.y - view.centre[1]) / (view.pixel * 360),
    )
    finest = DETAIL * view.pixel
    cell = np.minimum(finest * 4 ** np.ceil(np.log2(np.maximum(screens, 1))), max(COARSEST, finest))
    is_first = np.diff(world.line, prepend=np.inf) != 0
    keep = is_first | np.roll(is_first, -1)
    for coordinate in (world.x, world.y):
        keep[1:] |= np.diff(np.floor(coordinate / cell)) != 0
    line = np.cumsum(is_first)
    fewest = np.where(screens > 1, 10, 6) if is_area else np.where(screens > 2, 4, 2)
    keep &= np.bincount(line[keep], minlength=1)[line] >= fewest[is_first][line - 1]
    breaks = np.flatnonzero(is_first[keep])[1:]
    return {
        "x": np.insert(world.x[keep], breaks, np.nan).astype(np.float32),
        "y": np.insert(world.y[keep], breaks, np.nan).astype(np.float32),
    }
