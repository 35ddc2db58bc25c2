"""Sites whose coordinates are in doubt, and where the fix would put them."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from tuflp_core.model import Network
from tuflp_core.model.arrays import Floats
from tuflp_core.places import Doubt
from tuflp_core.plots.map.placement import Placement
from tuflp_core.plots.style import Palette, Spec, faded
from tuflp_core.plots.text import safe, site_name

MOST_MARKS = 400  # for one doubt in one table
MOST_LINKS = 12  # dotted lines from where a site is to where it would be


def mended_locations(network: Network, doubts: Sequence[Doubt]) -> Floats:
    """Where each marked site would be after its fix; NaN where it would have no coordinates."""
    mended = [
        doubt.fix.apply(table, getattr(network, table).location[sites])
        for doubt, table, sites in _marked(network, doubts)
    ]
    return np.vstack([np.empty((0, 2)), *mended])


def doubt_traces(
    network: Network, doubts: Sequence[Doubt], placement: Placement, colours: Palette
) -> list[Spec]:
    """`placement.others` has to hold the `mended_locations`."""
    marked = list(_marked(network, doubts))
    if not marked:
        return []
    now = np.vstack([getattr(placement, table)[sites] for _, table, sites in marked])
    mended = placement.others
    names, fixes = [], []
    for doubt, table, sites in marked:
        for site in sites:
            names.append(safe(site_name(getattr(network, table), site)))
            fixes.append(doubt.fix.label)
    is_few = len(now) <= MOST_LINKS
    pen = {"color": colours.warning, "line": {"width": 2.2 if is_few else 1}}

    def marks(name: str, points: Floats, remark: str, symbol: str, size: int) -> Spec:
        cards = [
            f"<b>{site}</b>: {remark}<br>Fix: {fix}" for site, fix in zip(names, fixes, strict=True)
        ]
        return {
            "type": "scatter",
            "mode": "markers",
            "name": name,
            **placement.view.coordinates(points),
            "hovertext": cards,
            "hoverinfo": "text",
            "marker": pen | {"symbol": symbol, "size": size},
        }

    rings = marks("In doubt", now, "probably not here", "circle-open", 22 if is_few else 13)
    if np.isnan(mended).all():  # the fixes only take coordinates away
        return [rings]
    crosses = marks("After the fix", mended, "would be here", "x-thin-open", 12 if is_few else 7)
    pen_lifts = np.full_like(now, np.nan)
    links = np.stack([now, mended, pen_lifts], axis=1)[:: _stride(len(now), MOST_LINKS)]
    dashes = {
        "type": "scatter",
        "mode": "lines",
        **placement.view.coordinates(links.reshape(-1, 2)),
        "line": {
            "color": faded(colours.warning, 0.8 if is_few else 0.3),
            "width": 1.3,
            "dash": "dot",
        },
        "hoverinfo": "skip",
        "showlegend": False,
    }
    return [dashes, rings, crosses]


def _marked(network: Network, doubts: Sequence[Doubt]) -> Iterator[tuple[Doubt, str, list[int]]]:
    """Each doubt with each of its tables, and the positions there of the sites that get a mark."""
    for doubt in doubts:
        for table, sites in doubt.sites.items():
            is_located = getattr(network, table).is_located
            located = [site for site in sites if is_located[site]]
            if located:
                yield doubt, table, located[:: _stride(len(located), MOST_MARKS)]


def _stride(count: int, most: int) -> int:
    """The least step that takes no more than `most` of `count` items."""
    return math.ceil(count / most)
