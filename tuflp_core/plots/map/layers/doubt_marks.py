"""Sites whose coordinates are in doubt, and where the fix would put them."""

from collections.abc import Iterator, Sequence

import numpy as np

from tuflp_core.model import Network
from tuflp_core.model.arrays import Floats
from tuflp_core.places import Doubt
from tuflp_core.plots.map.placement import Placement
from tuflp_core.plots.style import Palette, Spec, faded
from tuflp_core.plots.text import safe, site_name

MOST_MARKS = 400  # for one doubt in one table
MOST_LINKS = 12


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
    names = [
        (safe(site_name(getattr(network, table), site)), doubt.fix.label)
        for doubt, table, sites in marked
        for site in sites
    ]
    is_few, view = len(now) <= MOST_LINKS, placement.view
    pen = {"color": colours.warning, "line": {"width": 2.2 if is_few else 1}}

    def marks(name: str, points: Floats, remark: str, **marker: object) -> Spec:
        return {
            "type": "scatter",
            "mode": "markers",
            "name": name,
            **view.coordinates(points),
            "hovertext": [f"<b>{site}</b>: {remark}<br>Fix: {fix}" for site, fix in names],
            "hoverinfo": "text",
            "marker": pen | marker,
        }

    ring, cross = (22, 12) if is_few else (13, 7)
    rings = marks("In doubt", now, "probably not here", symbol="circle-open", size=ring)
    if np.isnan(placement.others).all():
        return [rings]
    after = marks(
        "After the fix", placement.others, "would be here", symbol="x-thin-open", size=cross
    )
    links = np.stack([now, placement.others, np.full_like(now, np.nan)], axis=1)
    dashes = {
        "type": "scatter",
        "mode": "lines",
        **view.coordinates(links[:: -(-len(now) // MOST_LINKS)].reshape(-1, 2)),
        "line": {
            "color": faded(colours.warning, 0.8 if is_few else 0.3),
            "width": 1.3,
            "dash": "dot",
        },
        "hoverinfo": "skip",
        "showlegend": False,
    }
    return [dashes, rings, after]


def _marked(network: Network, doubts: Sequence[Doubt]) -> Iterator[tuple[Doubt, str, list[int]]]:
    for doubt in doubts:
        for table, sites in doubt.sites.items():
            is_located = getattr(network, table).is_located
            if located := [site for site in sites if is_located[site]]:
                yield doubt, table, located[:: -(-len(located) // MOST_MARKS)]
