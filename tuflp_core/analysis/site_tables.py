"""A plan as a table for each echelon, with a row for every site, used or not."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from tuflp_core.analysis import loads
from tuflp_core.analysis.costs import flow_costs
from tuflp_core.analysis.loads import LaneLoads, ratio, total_by
from tuflp_core.model import Solution
from tuflp_core.model.check import ROUNDING
from tuflp_core.model.sites import Sites

MOST_SOURCES_NAMED = 20
EMPTY_COLUMNS = {
    "dcs": ["id", "open", "status", "throughput", "fixed_cost", "total_cost"],
    "plants": ["id", "capacity", "production", "spare", "utilisation"],
    "clients": ["id", "demand", "served_by", "cost", "unit_cost"],
}


def dc_table(solution: Solution) -> pd.DataFrame:
    """`total_cost` is the DC's fixed cost, if it is open, and the whole cost of its flows."""
    network, dcs = solution.network, solution.network.dcs
    throughput = loads.throughput(solution)
    outbound = loads.outbound_loads(solution)
    costs = {
        f"{part}_cost": total_by(solution.dc, cost, len(dcs))
        for part, cost in flow_costs(solution).items()
    }
    distance = network.outbound_leg.distance(outbound.origin, outbound.destination)
    hauled = total_by(outbound.origin, outbound.quantity * distance, len(dcs))
    columns = {
        "open": solution.is_open,
        "status": _text(dcs.status),
        "throughput": throughput,
        "demand_share": ratio(throughput, network.clients.demand.sum()),
        "clients": np.bincount(outbound.origin, minlength=len(dcs)),
        "supplied_by": _sources(loads.inbound_loads(solution), network.plants, len(dcs)),
        "mean_distance": ratio(hauled, throughput),
        "fixed_cost": dcs.fixed_cost,
        **costs,
        "total_cost": dcs.fixed_cost * solution.is_open + sum(costs.values()),
    }
    return _table(dcs, columns, network.geographic)


def plant_table(solution: Solution) -> pd.DataFrame:
    """An unlimited plant has a blank capacity, spare and utilisation."""
    plants = solution.network.plants
    production = loads.production(solution)
    capacity = np.where(np.isinf(plants.capacity), np.nan, plants.capacity)
    columns = {
        "capacity": capacity,
        "production": production,
        "spare": np.where(production >= capacity * (1 - ROUNDING), 0, capacity - production),
        "utilisation": loads.utilisation(solution),
        "dcs": np.bincount(loads.inbound_loads(solution).origin, minlength=len(plants)),
        "production_cost": production * plants.unit_cost,
    }
    return _table(plants, columns, solution.network.geographic)


def client_table(solution: Solution) -> pd.DataFrame:
    """`cost` is that of the client's flows, with no share of the fixed costs."""
    network, clients = solution.network, solution.network.clients
    outbound = loads.outbound_loads(solution)
    supply = loads.lane_loads(solution.plant, solution.client, solution.quantity)
    distance = network.outbound_leg.distance(outbound.origin, outbound.destination)
    hauled = total_by(outbound.destination, outbound.quantity * distance, len(clients))
    cost = total_by(solution.client, solution.quantity * solution.unit_cost, len(clients))
    columns = {
        "demand": clients.demand,
        "served_by": _sources(outbound, network.dcs, len(clients)),
        "supplied_by": _sources(supply, network.plants, len(clients)),
        "distance": ratio(hauled, clients.demand),
        "cost": cost,
        "unit_cost": ratio(cost, clients.demand),
    }
    return _table(clients, columns, network.geographic)


def _sources(lanes: LaneLoads, origins: Sites, destinations: int) -> Any:
    """The ids that supply each destination, the largest first: "Cali", or "Cali; Bogotá"."""
    order = np.lexsort((-lanes.quantity, lanes.destination))
    ids = np.array(origins.ids, object)[lanes.origin[order]]
    counts = np.bincount(lanes.destination, minlength=destinations)
    first = np.cumsum(counts) - counts
    text = np.full(destinations, "", object)
    text[counts > 0] = ids[first[counts > 0]]
    for split in np.flatnonzero(counts > 1):
        own = ids[first[split] : first[split] + counts[split]]
        rest = [f"{len(own) - MOST_SOURCES_NAMED:,} more"] * (len(own) > MOST_SOURCES_NAMED)
        text[split] = "; ".join([*own[:MOST_SOURCES_NAMED], *rest])
    return _text(text)


def _table(sites: Sites, figures: Mapping[str, Any], geographic: bool) -> pd.DataFrame:
    """The id, the user's own columns, our figures, then the coordinates."""
    place = {}
    if sites.is_located.any():
        x, y = sites.location.T
        place = {"lat": y, "lon": x} if geographic else {"x": x, "y": y}
    ours = {"id", *figures, *place}
    taken = ours | {name.casefold() for name in sites.extra}
    extra = {}
    for name, cells in sites.extra.items():
        if name.casefold() in ours:
            while name.casefold() in taken:
                name += " (input)"
            taken.add(name.casefold())
        extra[name] = _text(cells)
    return pd.DataFrame({"id": _text(sites.ids), **extra, **figures, **place})


def _text(cells: Sequence[str] | np.ndarray) -> Any:
    return pd.array(list(cells), dtype="str")
