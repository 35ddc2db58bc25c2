"""A plan as a table for each echelon, with a row for every site, used or not."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from tuflp_core.analysis.results import loads
from tuflp_core.analysis.results.costs import flow_costs
from tuflp_core.analysis.results.loads import LaneLoads, lane_loads, ratio, total_by
from tuflp_core.analysis.results.travel import delivery_distances, flow_emissions
from tuflp_core.io.writing.export import as_cells
from tuflp_core.model import NO_DC, Network, Solution
from tuflp_core.model.arrays import Floats, Ints
from tuflp_core.model.check import ROUNDING
from tuflp_core.model.schema import TABLES, Sites
from tuflp_core.places.credit import CREDIT_COLUMN, has_credit

MOST_SOURCES_NAMED = 20
# Input columns that each table below shows, or leaves out, by itself.
PLACED_COLUMNS = ("capacity", "fixed_cost", "unit_cost", "status", "demand", "current_dc")
EMPTY_COLUMNS = {
    "dcs": ["id", "open", "status", "throughput", "fixed_cost", "total_cost"],
    "plants": ["id", "capacity", "production", "spare", "utilisation"],
    "clients": ["id", "demand", "served_by", "cost", "unit_cost"],
}


def dc_table(solution: Solution) -> pd.DataFrame:
    """`total_cost` is the DC's fixed cost, if it is open, and the whole cost of its flows."""
    network, dcs = solution.network, solution.network.dcs
    throughput = loads.throughput(solution)
    costs = {
        f"{part}_cost": total_by(solution.dc, cost, len(dcs))
        for part, cost in flow_costs(solution).items()
        if part != "direct"
    }
    hauled = total_by(solution.dc, solution.quantity * delivery_distances(solution), len(dcs))
    emitted = _emitted(solution, solution.dc, len(dcs))
    columns = {
        "open": solution.is_open,
        "status": _text(dcs.status),
        "throughput": throughput,
        **(_use(throughput, dcs.capacity) if np.isfinite(dcs.capacity).any() else {}),
        "demand_share": ratio(throughput, network.clients.demand.sum()),
        "clients": np.bincount(loads.outbound_loads(solution).origin, minlength=len(dcs)),
        "supplied_by": _sources(loads.inbound_loads(solution), network.plants, len(dcs)),
        "mean_distance": ratio(hauled, throughput),
        "fixed_cost": dcs.fixed_cost,
        **costs,
        "total_cost": np.where(solution.is_open, dcs.fixed_cost, 0) + sum(costs.values()),
        **{name: kg for name, kg in emitted.items() if name != "co2_direct_kg"},
    }
    return _table(network, "dcs", columns)


def plant_table(solution: Solution) -> pd.DataFrame:
    """A plant shows its `fixed_cost`, but pays it only if it is open."""
    network, plants = solution.network, solution.network.plants
    production = loads.production(solution)
    use = _use(production, plants.capacity)
    columns: dict[str, Any] = {}
    if plants.fixed_cost.any() or not plants.has_status("candidate").all():
        columns |= {"open": solution.plant_is_open, "status": _text(plants.status)}
    columns |= {"capacity": use["capacity"], "production": production}
    columns |= {"spare": use["spare"], "utilisation": use["utilisation"]}
    columns["dcs"] = np.bincount(loads.inbound_loads(solution).origin, minlength=len(plants))
    if network.direct_leg.exists:
        direct = loads.direct_loads(solution)
        columns["direct"] = total_by(direct.origin, direct.quantity, len(plants))
    if plants.fixed_cost.any():
        columns["fixed_cost"] = plants.fixed_cost
    making = flow_costs(solution).get("production", np.zeros_like(solution.quantity))
    columns["production_cost"] = total_by(solution.plant, making, len(plants))
    return _table(network, "plants", columns)


def client_table(solution: Solution) -> pd.DataFrame:
    """`cost` is that of the client's deliveries: no fixed costs, and none for unmet demand."""
    network, clients = solution.network, solution.network.clients
    columns: dict[str, Any] = {"demand": clients.demand}
    if any(clients.current_dc):
        columns["current_dc"] = _text(clients.current_dc)
    columns |= _service(solution, solution.client, loads.unmet(solution))
    return _table(network, "clients", columns)


def client_product_table(solution: Solution) -> pd.DataFrame:
    """The figures of `client_table`, for each row of the demand table."""
    network, orders = solution.network, solution.network.orders
    order = orders.find(solution.client, product=solution.product)
    columns = {
        "client": _text(network.clients.ids)[orders.client],
        "product": _text(network.products)[orders.product],
        "demand": orders.quantity,
    }
    return pd.DataFrame(columns | _service(solution, order, solution.unmet))


def plant_product_table(solution: Solution) -> pd.DataFrame:
    """Production against capacity, for each row of the supply table."""
    network, supply = solution.network, solution.network.supply
    assert supply is not None
    row = supply.find(solution.plant, product=solution.product)
    production = total_by(row, solution.quantity, len(supply))
    columns = {
        "plant": _text(network.plants.ids)[supply.plant],
        "product": _text(network.products)[supply.product],
        "production": production,
    }
    return pd.DataFrame(columns | _use(production, supply.capacity))


def _use(load: Floats, capacity: Floats) -> dict[str, Floats]:
    """All three are blank where there is no limit."""
    limit = np.where(np.isinf(capacity), np.nan, capacity)
    return {
        "capacity": limit,
        "spare": np.where(load >= limit * (1 - ROUNDING), 0, limit - load),
        "utilisation": loads.utilisation(load, capacity),
    }


def _service(solution: Solution, row: Ints, unmet: Floats) -> dict[str, Any]:
    """How each client or order is served. `row` says which of them each flow goes to."""
    network, quantity, rows = solution.network, solution.quantity, len(unmet)
    delivered = total_by(row, quantity, rows)
    cost = total_by(row, quantity * solution.unit_cost, rows)
    hauled = total_by(row, quantity * delivery_distances(solution), rows)
    penalty = network.settings.unmet_cost
    columns: dict[str, Any] = {} if penalty is None else {"delivered": delivered, "unmet": unmet}
    columns["served_by"] = _sources(lane_loads(solution.dc, row, quantity), network.dcs, rows)
    if network.direct_leg.exists:
        columns["direct"] = total_by(row, np.where(solution.dc == NO_DC, quantity, 0), rows)
    columns |= {
        "supplied_by": _sources(lane_loads(solution.plant, row, quantity), network.plants, rows),
        "distance": ratio(hauled, delivered),
        "cost": cost,
        "unit_cost": ratio(cost, delivered),
    }
    if penalty is not None:
        columns["unmet_cost"] = unmet * penalty
    return columns | _emitted(solution, row, rows)


def _emitted(solution: Solution, row: Ints, rows: int) -> dict[str, Floats]:
    emitted = flow_emissions(solution)
    return {f"co2_{leg}_kg": total_by(row, kg, rows) for leg, kg in emitted.items()}


def _sources(lanes: LaneLoads, origins: Sites, destinations: int) -> Any:
    """The ids that supply each destination, the largest first: "Cali", or "Cali; Bogotá"."""
    order = np.lexsort((-lanes.quantity, lanes.destination))
    ids = np.array(origins.ids, object)[lanes.origin[order]]
    counts = np.bincount(lanes.destination, minlength=destinations)
    first = np.cumsum(counts) - counts  # where each destination's lanes start in `ids`
    text = np.full(destinations, "", object)
    text[counts > 0] = ids[first[counts > 0]]
    for split in np.flatnonzero(counts > 1):
        own = ids[first[split] : first[split] + counts[split]]
        named = list(own[:MOST_SOURCES_NAMED])
        if len(own) > len(named):
            named.append(f"{len(own) - len(named):,} more")
        text[split] = "; ".join(named)
    return _text(text)


def _table(network: Network, table: str, figures: Mapping[str, Any]) -> pd.DataFrame:
    """The id, the user's own columns, our figures, then the coordinates and their credit."""
    sites = getattr(network, table)
    figures = {**_further_input(table, sites), **figures}
    place = {}
    if sites.is_located.any():
        x, y = sites.location.T
        place = {"lat": y, "lon": x} if network.geographic else {"x": x, "y": y}
    extra = _users_columns(sites, ours={"id", *figures, *place})
    if has_credit(sites).any():
        place[CREDIT_COLUMN] = extra.pop(CREDIT_COLUMN)
    return pd.DataFrame({"id": _text(sites.ids), **extra, **figures, **place})


def _further_input(table: str, sites: Sites) -> dict[str, Any]:
    """Any other declared column, unless it is blank throughout."""
    return {
        name: as_cells(spec, getattr(sites, spec.field))
        for name, spec in TABLES[table].columns.items()
        if name not in PLACED_COLUMNS and sites.has(name)
    }


def _users_columns(sites: Sites, ours: set[str]) -> dict[str, Any]:
    """One that has the name of a column of `ours` gets a new one, so that both are kept."""
    taken = ours | {name.casefold() for name in sites.extra}
    columns = {}
    for name, cells in sites.extra.items():
        if name.casefold() in ours:
            while name.casefold() in taken:
                name += " (input)"
            taken.add(name.casefold())
        columns[name] = _text(cells)
    return columns


def _text(cells: Sequence[str] | np.ndarray) -> Any:
    return pd.array(list(cells), dtype="str")
