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


def label_trace(labels: Sequence[Label], view: View, colours: Palette, size: int = 13) -> Spec:
    """Labels come most important first. One that finds no free side is left to the hover text."""
    distinct: dict[tuple[object, ...], Label] = {}
    for label in labels[:MOST_TRIED]:
        distinct.setdefault((label.name, *label.point), label)
    points = np.reshape([label.point for label in distinct.values()], (-1, 2))
    markers = np.array([label.marker for label in distinct.values()])
    centres = view.to_pixels(points)
    # Boxes are rows of centre x, centre y, half width and half height.
    taken = np.column_stack([centres, 0.3 * markers, 0.3 * markers])
    shown: list[int] = []
    texts, sides = [], []
    for index, label in enumerate(distinct.values()):
        if view.true_aspect and len(shown) == MOST_ON_A_MAP:
            break
        half = np.array([0.27 * len(shortened(label.name, LABEL_LENGTH)), 0.53]) * size
        for side in label.sides:
            centre = centres[index] + np.array(SIDES[side]) * (half + label.marker / 2 + 1)
            if not (np.abs(taken[:, :2] - centre) < taken[:, 2:] + half).all(axis=1).any():
                taken = np.vstack([taken, [*centre, *half]])
                shown.append(index)
                texts.append(safe(label.name, LABEL_LENGTH))
                sides.append(side)
                break
    return {
        "type": "scatter",
        "name": "labels",
        "mode": "markers+text",  # an unseen marker keeps the text clear of the real one
        **view.coordinates(points[shown]),
        "marker": {"size": markers[shown], "opacity": 0},
        "text": texts,
        "textposition": sides,
        "textfont": {"size": size, "color": colours.text, "shadow": halo(colours.land)},
        "hoverinfo": "skip",
        "showlegend": False,
    }
