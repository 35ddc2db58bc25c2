"""Where each site is drawn: on the map, on a plane, or in layers."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from tuflp_core.analysis.results import loads
from tuflp_core.analysis.results.loads import LaneLoads, ratio, total_by
from tuflp_core.model import Network, Solution
from tuflp_core.model.arrays import Floats, Ints
from tuflp_core.plots.map.basemap import project, western_edge
from tuflp_core.plots.map.view import View

SWEEPS = 6
CLOSED_PER_ROW = 18


@dataclass(frozen=True, eq=False)
class Placement:
    """An (x, y) row for each site. NaN for one that cannot be drawn.

    `others` has a row for each further location that the view was asked to hold.
    """

    kind: Literal["map", "plane", "layers"]
    plants: Floats
    dcs: Floats
    clients: Floats
    view: View
    others: Floats = field(default_factory=lambda: np.empty((0, 2)))


def place(network: Network, solution: Solution | None, others: Floats) -> Placement:
    if not (network.dcs.is_located.any() or network.clients.is_located.any()):
        return _in_layers(network, solution)
    echelons = (network.plants, network.dcs, network.clients)
    points = np.vstack([*(sites.location for sites in echelons), others])
    if network.geographic:
        longitude = points[:, 0]
        longitude[longitude < western_edge(longitude[~np.isnan(longitude)])] += 360
        points = project(points)
    plants, dcs, clients, others = np.split(points, np.cumsum(list(map(len, echelons))))
    kind: Literal["map", "plane"] = "map" if network.geographic else "plane"
    return Placement(kind, plants, dcs, clients, View.around(points), others)


def _in_layers(network: Network, solution: Solution | None) -> Placement:
    """Plants at x = 0, DCs at 1 and clients at 2, each from y = 1 down to 0."""
    echelons = (network.plants, network.dcs, network.clients)
    if solution is None:
        heights = [_evenly(np.arange(len(sites))) for sites in echelons]
    else:
        heights = _untangled(solution)
    plants, dcs, clients = (
        np.column_stack([np.full(len(y), float(x)), 1 - y]) for x, y in enumerate(heights)
    )
    bottom = -0.02
    if solution is not None and not solution.is_open.all():
        dcs[~solution.is_open] = _shelf(int((~solution.is_open).sum()))
        bottom = dcs[:, 1].min() - 0.04
    low = np.array([-0.3 if network.plants else 0.72, bottom])
    return Placement("layers", plants, dcs, clients, View(low, np.array([2.25, 1.09]), False))


def _untangled(solution: Solution) -> list[Floats]:
    """Heights with few crossings: sites are sorted by the mean height of their neighbours."""
    network = solution.network
    inbound, outbound = loads.inbound_loads(solution), loads.outbound_loads(solution)
    upstream = LaneLoads(inbound.destination, inbound.origin, inbound.quantity)
    opened = np.flatnonzero(solution.is_open)
    plants = _evenly(np.arange(len(network.plants)))
    dcs = np.zeros(len(network.dcs))
    for _ in range(SWEEPS):
        dcs[opened] = _evenly(_barycentres(inbound, plants, len(dcs))[opened])
        plants = _evenly(_barycentres(upstream, dcs, len(plants)))
    return [plants, dcs, _evenly(_barycentres(outbound, dcs, len(network.clients)))]


def _barycentres(lanes: LaneLoads, heights: Floats, sites: int) -> Floats:
    """NaN, which sorts last, for a site with no lane."""
    moment = total_by(lanes.destination, lanes.quantity * heights[lanes.origin], sites)
    return ratio(moment, total_by(lanes.destination, lanes.quantity, sites)).round(9)


def _evenly(keys: Floats | Ints) -> Floats:
    """Equally spaced heights between 0 and 1, in the order of `keys`."""
    return (np.argsort(np.argsort(keys, kind="stable")) + 0.5) / max(len(keys), 1)


def _shelf(count: int) -> Floats:
    """Closed DCs wait in rows under the open ones."""
    per_row = min(count, max(CLOSED_PER_ROW, -(-count // 6)))
    row, column = np.divmod(np.arange(count), per_row)
    spacing = min(0.04, 0.5 / per_row)
    return np.column_stack([1 + spacing * (column - (per_row - 1) / 2), -0.04 - 0.032 * row])
