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
    """`lanes` has the positions of their two ends, by leg. `sites` has positions, by echelon.

    `colour` names one of the palette's.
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
    sender = np.where((dc == NO_DC) & has_end, plant, NO_PLANT)
    return {
        "inbound": (np.where(has_feed, plant, NO_PLANT), dc),
        "outbound": (np.where(has_end, dc, NO_DC), client),
        "direct": (sender, client),
    }


def marked_sites(marks: Marks, placement: Placement, colours: Palette) -> Iterator[Spec]:
    """Rings, and the marks' entry in the legend."""
    colour = getattr(colours, marks.colour)
    shared = {"type": "scatter", "legendgroup": marks.name, "hoverinfo": "skip"}
    for echelon, sites in marks.sites.items():
        look = {"symbol": f"{SYMBOLS[echelon]}-open", "size": RING_SIZE, "line": {"width": 2.5}}
        points = placement.view.coordinates(getattr(placement, f"{echelon}s")[sites])
        yield (
            shared
            | points
            | {"mode": "markers", "marker": look | {"color": colour}, "showlegend": False}
        )
    line = {"color": colour, "width": 3, "dash": marks.dash}
    entry = {"x": [None], "y": [None], "mode": "lines", "line": line, "legendrank": 0}
    yield shared | entry | {"name": safe(marks.name, 40)}
