"""Words beside the points of a rising curve, placed so that none covers another."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tuflp_core.model.arrays import Floats
from tuflp_core.plots.style import Palette, Spec, halo
from tuflp_core.plots.text import safe, shortened

FONT_SIZE = 12
MOST_LINES = 5
LONGEST_LINE = 28  # characters

# Pixels. The browser sets the text and the plot's size, so these are guesses on the safe side.
PLOT_WIDTH = 600
LETTER_WIDTH = 5.8
LINE_HEIGHT = 15
GAP = 4

# A rising line never passes above and to the left of a point of its own, or below and to the right.
SIDES = ((-1, 1), (1, -1))


class Frame(NamedTuple):
    """The ranges of the two axes, and the plot's height in pixels."""

    x_range: Sequence[float]
    y_range: Sequence[float]
    height: float


def point_labels(
    points: Floats, words: Sequence[Sequence[str]], frame: Frame, colours: Palette
) -> list[Spec]:
    """An annotation for each (x, y), of its lines of `words`, which are not yet `safe`.

    The points come most important first. One that finds no room is left to its hover text.
    """
    low, high = np.transpose([frame.x_range, frame.y_range])
    plot = np.array([PLOT_WIDTH, frame.height])
    taken: list[tuple[Floats, Floats]] = []
    labels = []
    for point, lines in zip(points, map(_fitted, words), strict=True):
        if not lines:
            continue
        size = np.array([LETTER_WIDTH * max(map(len, lines)), LINE_HEIGHT * len(lines)])
        for side in SIDES:
            centre = (point - low) / (high - low) * plot + np.array(side) * (size / 2 + GAP)
            is_inside = (np.abs(centre - plot / 2) <= (plot - size) / 2).all()
            is_covered = any((np.abs(centre - at) < (size + own) / 2).all() for at, own in taken)
            if is_inside and not is_covered:
                taken.append((centre, size))
                labels.append(_label(point, lines, side, colours))
                break
    return labels


def _fitted(lines: Sequence[str]) -> list[str]:
    shown = [shortened(line, LONGEST_LINE) for line in lines if line]
    if len(shown) <= MOST_LINES:
        return shown
    return [*shown[: MOST_LINES - 1], f"and {len(shown) - MOST_LINES + 1:,} more"]


def _label(point: Floats, lines: list[str], side: tuple[int, int], colours: Palette) -> Spec:
    across, up = side
    anchor = "left" if across > 0 else "right"
    return {
        "x": float(point[0]),
        "y": float(point[1]),
        "text": "<br>".join(map(safe, lines)),
        "showarrow": False,
        "xanchor": anchor,
        "align": anchor,
        "yanchor": "bottom" if up > 0 else "top",
        "xshift": across * GAP,
        "yshift": up * GAP / 2,
        "font": {"size": FONT_SIZE, "color": colours.text, "shadow": halo(colours.panel)},
    }
