"""Names beside markers, placed so that none covers another."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tuflp_core.model.arrays import Floats
from tuflp_core.plots.map.view import View
from tuflp_core.plots.style import Palette, Spec, halo
from tuflp_core.plots.text import LABEL_LENGTH, safe, shortened

MOST_TRIED = 150
MOST_ON_A_MAP = 32

# The browser sets the text, so its size is a guess here. Both are in shares of the font's size.
HALF_A_LETTER = 0.27
HALF_A_LINE = 0.53
MARKER_CORE = 0.3  # of a marker's size: how far from its centre no label may come

# Plotly's names for the sides, best first, each with its direction from the marker.
SIDES = {
    "top center": (0, 1),
    "middle right": (1, 0),
    "middle left": (-1, 0),
    "bottom center": (0, -1),
    "top right": (1, 1),
    "top left": (-1, 1),
    "bottom right": (1, -1),
    "bottom left": (-1, -1),
}


class Label(NamedTuple):
    """`name` is the user's text as it is. `marker` is the marker's size in pixels."""

    name: str
    point: Floats
    marker: float
    sides: Sequence[str] = tuple(SIDES)


class _TakenSpace:
    """Boxes, in pixels, that a label must not overlap."""

    def __init__(self, centres: Floats, half_sizes: Floats) -> None:
        self._centres = centres
        self._half_sizes = half_sizes

    def take(self, centre: Floats, half_size: Floats) -> bool:
        """Add this box if it is free, and say whether it was."""
        overlaps_by_axis = np.abs(self._centres - centre) < self._half_sizes + half_size
        if overlaps_by_axis.all(axis=1).any():
            return False
        self._centres = np.vstack([self._centres, centre])
        self._half_sizes = np.vstack([self._half_sizes, half_size])
        return True


def label_trace(labels: Sequence[Label], view: View, colours: Palette, size: int = 13) -> Spec:
    """Labels come most important first. One that finds no free side is left to the hover text."""
    labels = _distinct(labels[:MOST_TRIED])
    points = np.reshape([label.point for label in labels], (-1, 2))
    markers = np.array([label.marker for label in labels])
    centres = view.to_pixels(points)
    space = _TakenSpace(centres, MARKER_CORE * np.column_stack([markers, markers]))
    sides: dict[int, str] = {}  # by position in `labels`
    for position, label in enumerate(labels):
        if view.true_aspect and len(sides) == MOST_ON_A_MAP:
            break
        letters = len(shortened(label.name, LABEL_LENGTH))
        half_size = np.array([HALF_A_LETTER * letters, HALF_A_LINE]) * size
        offset = half_size + label.marker / 2 + 1
        for side in label.sides:
            if space.take(centres[position] + np.array(SIDES[side]) * offset, half_size):
                sides[position] = side
                break
    shown = list(sides)
    return {
        "type": "scatter",
        "name": "labels",
        "mode": "markers+text",  # an unseen marker keeps the text clear of the real one
        **view.coordinates(points[shown]),
        "marker": {"size": markers[shown], "opacity": 0},
        "text": [safe(labels[position].name, LABEL_LENGTH) for position in shown],
        "textposition": list(sides.values()),
        "textfont": {"size": size, "color": colours.text, "shadow": halo(colours.land)},
        "hoverinfo": "skip",
        "showlegend": False,
    }


def _distinct(labels: Sequence[Label]) -> list[Label]:
    """A plant and a DC that share a name and a spot need only one label."""
    firsts: dict[tuple[object, ...], Label] = {}
    for label in labels:
        firsts.setdefault((label.name, *label.point), label)
    return list(firsts.values())
