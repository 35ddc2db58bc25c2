"""Lanes and sites that a map draws attention to."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np

from tuflp_core.model import NO_DC, NO_PLANT
from tuflp_core.model.arrays import Bools, Ints
from tuflp_core.plots.map.placement import Placement
from tuflp_core.plots.style import SYMBOLS, Palette, Spec
from tuflp_core.plots.text import safe

RING_SIZE = 24


@dataclass(frozen=True, eq=False)
class Marks:
    """Lanes and sites for `network_map` to draw attention to, under one `name` in the legend.

    `lanes` has, for any of "inbound", "outbound" and "direct", the positions of the lanes' origins
    and those of their destinations. `sites` has positions to ring, for any of "plant", "dc" and
    "client". `colour` is "warning", "text", "muted" or one of those three echelons, and follows the
    light or dark page. `dash` is one of Plotly's, such as "dot".
    """

    name: str
    lanes: Mapping[str, tuple[Ints, Ints]] = field(default_factory=dict)
    sites: Mapping[str, Ints] = field(default_factory=dict)
    colour: str = "warning"
    dash: str = "solid"


def route_lanes(
    plant: Ints, dc: Ints, client: Ints, has_feed: Bools | bool = True, has_end: Bools | bool = True
) -> dict[str, tuple[Ints, Ints]]:
    """The lanes of routes: into the DC where it `has_feed`, to the client where it `has_end`."""
    # Every leg keeps a row for every route. One with `NO_PLANT` or `NO_DC` at an end is not drawn.
    direct_plant = np.where((dc == NO_DC) & has_end, plant, NO_PLANT)
    return {
        "inbound": (np.where(has_feed, plant, NO_PLANT), dc),
        "outbound": (np.where(has_end, dc, NO_DC), client),
        "direct": (direct_plant, client),
    }


def marked_sites(marks: Marks, placement: Placement, colours: Palette) -> Iterator[Spec]:
    """Rings, and the marks' entry in the legend."""
    colour = getattr(colours, marks.colour)
    shared = {"type": "scatter", "legendgroup": safe(marks.name), "hoverinfo": "skip"}
    for echelon, sites in marks.sites.items():
        points = placement.points_of(echelon)[sites]
        ring = {
            "symbol": f"{SYMBOLS[echelon]}-open",
            "size": RING_SIZE,
            "line": {"width": 2.5},
            "color": colour,
        }
        yield {
            **shared,
            **placement.view.coordinates(points),
            "mode": "markers",
            "marker": ring,
            "showlegend": False,
        }
    # A line with no points shows only in the legend, where rank 0 puts it first.
    yield {
        **shared,
        "name": safe(marks.name, 40),
        "x": [None],
        "y": [None],
        "mode": "lines",
        "line": {"color": colour, "width": 3, "dash": marks.dash},
        "legendrank": 0,
    }
