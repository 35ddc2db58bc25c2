"""Where each site is drawn: on the map, on a plane, or in layers."""

import math
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from tuflp_core.analysis.results import loads
from tuflp_core.analysis.results.loads import LaneLoads, ratio, total_by
from tuflp_core.model import Network, Solution
from tuflp_core.model.arrays import Floats, Ints
from tuflp_core.model.schema import TABLE_OF_END, TABLES
from tuflp_core.plots.map.basemap import project, western_edge
from tuflp_core.plots.map.view import View, X, Y

SWEEPS = 6  # times that the DCs and the plants are each sorted by the other
CLOSED_PER_ROW = 18
MOST_SHELF_ROWS = 6

# In layers, each echelon is a column that runs from y = 1 down to 0.
PLANTS_X, DCS_X, CLIENTS_X = 0, 1, 2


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

    def points_of(self, echelon: str) -> Floats:
        """Those of "plant", "dc" or "client"."""
        return getattr(self, TABLE_OF_END[echelon])

    def ends_of(self, leg: str) -> tuple[Floats, Floats]:
        """The points that a leg's lanes start at, and those that they end at."""
        origin, destination = TABLES[leg].ends
        return self.points_of(origin), self.points_of(destination)


def place(network: Network, solution: Solution | None, others: Floats) -> Placement:
    """The view also holds the locations `others`. A `solution` only orders sites in layers."""
    if not (network.dcs.is_located.any() or network.clients.is_located.any()):
        return _in_layers(network, solution)
    echelons = (network.plants, network.dcs, network.clients)
    points = np.vstack([*(sites.location for sites in echelons), others])
    if network.geographic:
        # Sites beyond the date line go a turn further east, next to their neighbours.
        longitude = points[:, X]
        edge = western_edge(longitude[~np.isnan(longitude)])
        points[longitude < edge, X] += 360
        points = project(points)
    echelon_ends = np.cumsum([len(sites) for sites in echelons])
    plants, dcs, clients, others = np.split(points, echelon_ends)
    kind: Literal["map", "plane"] = "map" if network.geographic else "plane"
    return Placement(kind, plants, dcs, clients, View.around(points), others)


def _in_layers(network: Network, solution: Solution | None) -> Placement:
    if solution is None:
        echelons = (network.plants, network.dcs, network.clients)
        depths = [_evenly(np.arange(len(sites))) for sites in echelons]
    else:
        depths = _untangled(solution)
    plants, dcs, clients = map(_column, (PLANTS_X, DCS_X, CLIENTS_X), depths)
    bottom = -0.02
    if solution is not None and not solution.is_open.all():
        is_closed = ~solution.is_open
        dcs[is_closed] = _shelf(int(is_closed.sum()))
        bottom = dcs[:, Y].min() - 0.04
    # There is room for names at both sides, and for headings above.
    left = PLANTS_X - 0.3 if network.plants else DCS_X - 0.28
    view = View(np.array([left, bottom]), np.array([CLIENTS_X + 0.25, 1.09]), true_aspect=False)
    return Placement("layers", plants, dcs, clients, view)


def _column(x: float, depths: Floats) -> Floats:
    """A depth is 0 at the top and 1 at the bottom."""
    return np.column_stack([np.full(len(depths), float(x)), 1 - depths])


def _untangled(solution: Solution) -> list[Floats]:
    """Each echelon's depths, with few crossings: sites go in order of their neighbours' mean."""
    network = solution.network
    inbound, outbound = loads.inbound_loads(solution), loads.outbound_loads(solution)
    upstream = LaneLoads(inbound.destination, inbound.origin, inbound.quantity)
    opened = np.flatnonzero(solution.is_open)
    plants = _evenly(np.arange(len(network.plants)))
    dcs = np.zeros(len(network.dcs))
    for _ in range(SWEEPS):
        dcs[opened] = _evenly(_barycentres(inbound, plants, len(dcs))[opened])
        plants = _evenly(_barycentres(upstream, dcs, len(plants)))
    clients = _evenly(_barycentres(outbound, dcs, len(network.clients)))
    return [plants, dcs, clients]


def _barycentres(lanes: LaneLoads, depths: Floats, sites: int) -> Floats:
    """For each destination, its origins' mean depth by quantity. NaN, which sorts last, if none."""
    moment = total_by(lanes.destination, lanes.quantity * depths[lanes.origin], sites)
    quantity = total_by(lanes.destination, lanes.quantity, sites)
    return ratio(moment, quantity).round(9)  # so that sites with the same origin tie exactly


def _evenly(keys: Floats | Ints) -> Floats:
    """Equally spaced depths between 0 and 1, in the order of `keys`."""
    rank = np.argsort(np.argsort(keys, kind="stable"))
    return (rank + 0.5) / max(len(keys), 1)


def _shelf(count: int) -> Floats:
    """Closed DCs wait in rows under the open ones."""
    per_row = min(count, max(CLOSED_PER_ROW, math.ceil(count / MOST_SHELF_ROWS)))
    row, column = np.divmod(np.arange(count), per_row)
    spacing = min(0.04, 0.5 / per_row)
    x = DCS_X + spacing * (column - (per_row - 1) / 2)
    y = -0.04 - 0.032 * row
    return np.column_stack([x, y])
