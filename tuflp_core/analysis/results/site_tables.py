"""A plan as a table for each echelon, with a row for every site, used or not."""

import dataclasses
import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from tuflp_core.analysis.results import loads
from tuflp_core.analysis.results.changes import (
    dc_change_words,
    describes_changes,
    plant_change_words,
)
from tuflp_core.analysis.results.costs import flow_costs
from tuflp_core.analysis.results.layout import site_table, text_column
from tuflp_core.analysis.results.loads import LaneLoads, lane_loads, ratio, total_by
from tuflp_core.analysis.results.naming import name_column
from tuflp_core.analysis.results.travel import delivery_distances, flow_emissions, is_near
from tuflp_core.model import NO_DC, Dcs, Network, Solution
from tuflp_core.model.arrays import Floats, Ints
from tuflp_core.model.carriage import freight_columns
from tuflp_core.model.check import ROUNDING
from tuflp_core.model.one_offs import SiteChanges
from tuflp_core.model.schema.dc_options import OVERRIDDEN
from tuflp_core.model.schema.lanes import cell

MOST_SOURCES_NAMED = 20
EMPTY_COLUMNS = {
    "dcs": ["id", "open", "status", "throughput", "fixed_cost", "total_cost"],
    "plants": ["id", "capacity", "production", "spare", "utilisation"],
    "clients": ["id", "demand", "served_by", "cost", "unit_cost"],
}


def dc_table(solution: Solution) -> pd.DataFrame:
    """`total_cost` is the DC's fixed cost, if it is open, and the whole cost of its flows.

    A DC has the figures of its size. For a closed one, those that depend on the size are blank.
    """
    network, dcs = solution.network, _dcs_as_shown(solution)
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
        "status": text_column(dcs.status),
        **({"size": text_column(solution.size_names)} if network.sizes else {}),
        "throughput": throughput,
        **(_use(throughput, dcs.capacity) if np.isfinite(dcs.capacity).any() else {}),
        "demand_share": ratio(throughput, network.clients.demand.sum()),
        "clients": np.bincount(loads.outbound_loads(solution).origin, minlength=len(dcs)),
        "supplied_by": _sources(loads.inbound_loads(solution), network.plants.ids, len(dcs)),
        "mean_distance": ratio(hauled, throughput),
        "fixed_cost": dcs.fixed_cost,
        **costs,
        "total_cost": np.where(solution.is_open, dcs.fixed_cost, 0) + sum(costs.values()),
        **_changes(network, dc_change_words(solution), solution.dc_changes),
        **{name: kg for name, kg in emitted.items() if name != "co2_direct_kg"},
    }
    return site_table(network, "dcs", dcs, columns)


def plant_table(solution: Solution) -> pd.DataFrame:
    """A plant shows its `fixed_cost`, but pays it only if it is open."""
    network, plants = solution.network, solution.network.plants
    production = loads.production(solution)
    use = _use(production, plants.capacity)
    columns: dict[str, Any] = {}
    if loads.chooses_plants(network) or not plants.has_status("candidate").all():
        columns |= {"open": solution.plant_is_open, "status": text_column(plants.status)}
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
    columns |= _changes(network, plant_change_words(solution), solution.plant_changes)
    return site_table(network, "plants", plants, columns)


def client_table(solution: Solution) -> pd.DataFrame:
    """`cost` is that of the client's deliveries: no fixed costs, and none for unmet demand."""
    network, clients = solution.network, solution.network.clients
    columns: dict[str, Any] = {"demand": clients.demand}
    if any(clients.current_dc):
        columns["current_dc"] = text_column(clients.current_dc)
    columns |= _service(solution, solution.client, np.arange(len(clients)), loads.unmet(solution))
    return site_table(network, "clients", clients, columns)


def client_product_table(solution: Solution) -> pd.DataFrame:
    """The figures of `client_table`, for each row of the demand table."""
    network, orders = solution.network, solution.network.orders
    order = orders.find(solution.client, product=solution.product)
    columns = {
        "client": text_column(network.clients.ids)[orders.client],
        **name_column("client_name", network.clients, orders.client),
        "product": text_column(network.products)[orders.product],
        "demand": orders.quantity,
    }
    return pd.DataFrame(columns | _service(solution, order, orders.client, solution.unmet))


def plant_product_table(solution: Solution) -> pd.DataFrame:
    """Production against capacity, for each row of the supply table."""
    network, supply = solution.network, solution.network.supply
    assert supply is not None
    row = supply.find(solution.plant, product=solution.product)
    production = total_by(row, solution.quantity, len(supply))
    columns = {
        "plant": text_column(network.plants.ids)[supply.plant],
        **name_column("plant_name", network.plants, supply.plant),
        "product": text_column(network.products)[supply.product],
        "production": production,
    }
    return pd.DataFrame(columns | _use(production, supply.capacity))


def dc_product_table(solution: Solution) -> pd.DataFrame:
    """Throughput against capacity, for each row of `dc_products` and each other pair in use.

    `handling_cost` is the DC's own and the product's together.
    """
    network, limits = solution.network, solution.network.dc_products
    assert limits is not None
    shape = (len(network.dcs), len(network.products))
    # A pair is its cell in a table of DCs by products. A direct flow's is negative, so in no row.
    pair = solution.dc * shape[1] + solution.product
    throughput = total_by(pair, solution.quantity, math.prod(shape)).reshape(shape)
    handling = total_by(pair, flow_costs(solution)["handling"], math.prod(shape)).reshape(shape)
    is_shown = throughput > 0
    is_shown[limits.dc, limits.product] = True
    dc, product = is_shown.nonzero()
    capacity = cell(limits.capacity, limits.find(dc, product=product), np.inf)
    columns = {
        "dc": text_column(network.dcs.ids)[dc],
        **name_column("dc_name", network.dcs, dc),
        "product": text_column(network.products)[product],
        "throughput": throughput[is_shown],
        **_use(throughput[is_shown], capacity),
        "handling_cost": handling[is_shown],
    }
    return pd.DataFrame(columns)


def _dcs_as_shown(solution: Solution) -> Dcs:
    dcs, sizes = solution.dcs, solution.network.sizes
    if sizes is None:
        return dcs
    columns: dict[str, Any] = {}
    for name in OVERRIDDEN:
        varies = np.isin(np.arange(len(dcs)), sizes.dc[~np.isnan(getattr(sizes, name))])
        columns[name] = np.where(varies & ~solution.is_open, np.nan, getattr(dcs, name))
    return dataclasses.replace(dcs, **columns)


def _changes(network: Network, words: np.ndarray, changes: SiteChanges) -> dict[str, Any]:
    if not describes_changes(network):
        return {}
    once = {"one_off_cost": changes.cost} if network.has_one_off_costs else {}
    return {"change": text_column(words), **once}


def _use(load: Floats, capacity: Floats) -> dict[str, Floats]:
    """All three are blank where there is no limit."""
    limit = np.where(np.isinf(capacity), np.nan, capacity)
    return {
        "capacity": limit,
        "spare": np.where(load >= limit * (1 - ROUNDING), 0, limit - load),
        "utilisation": loads.utilisation(load, capacity),
    }


def _service(solution: Solution, row: Ints, client: Ints, unmet: Floats) -> dict[str, Any]:
    """How each client or order is served.

    `row` says which of them each flow goes to. `client` and `unmet` are by row.
    """
    network, quantity, rows = solution.network, solution.quantity, len(unmet)
    delivered = total_by(row, quantity, rows)
    cost = total_by(row, quantity * solution.unit_cost, rows)
    hauled = total_by(row, quantity * delivery_distances(solution), rows)
    columns: dict[str, Any] = {}
    if network.allows_unmet:
        columns |= {"delivered": delivered, "unmet": unmet}
    from_dcs = lane_loads(solution.dc, row, quantity)
    columns["served_by"] = _sources(from_dcs, network.dcs.ids, rows)
    if network.dcs.has("name"):
        columns["served_by_name"] = _sources(from_dcs, network.dcs.labels, rows)
    if network.direct_leg.exists:
        columns["direct"] = total_by(row, np.where(solution.dc == NO_DC, quantity, 0), rows)
    columns |= {
        "supplied_by": _sources(
            lane_loads(solution.plant, row, quantity), network.plants.ids, rows
        ),
        "distance": ratio(hauled, delivered),
        "cost": cost,
        "unit_cost": ratio(cost, delivered),
    }
    if network.allows_unmet:
        penalty = np.where(np.isinf(network.unmet_costs), np.nan, network.unmet_costs)[client]
        if network.clients.has("unmet_cost"):
            columns["unmet_unit_cost"] = penalty
        columns["unmet_cost"] = unmet * np.nan_to_num(penalty)
    if network.settings.service_distance is not None:
        near = total_by(row, quantity * is_near(solution), rows)
        columns["share_within"] = np.minimum(ratio(near, delivered + unmet), 1)
    return columns | _last_freight(solution, row, rows) | _emitted(solution, row, rows)


def _last_freight(solution: Solution, row: Ints, rows: int) -> dict[str, Any]:
    """The modes into each client or order, the largest first, and its shipments."""
    by_flow = freight_columns(solution.network, solution)
    columns = {}
    if "mode" in by_flow:
        mode, words = pd.factorize(by_flow["mode"])
        mode[by_flow["mode"] == ""] = -1  # which leaves the flow out
        columns["mode"] = _sources(lane_loads(mode, row, solution.quantity), list(words), rows)
    if "shipments" in by_flow:
        columns["shipments"] = total_by(row, by_flow["shipments"], rows)
    return columns


def _emitted(solution: Solution, row: Ints, rows: int) -> dict[str, Floats]:
    emitted = flow_emissions(solution)
    return {f"co2_{leg}_kg": total_by(row, kg, rows) for leg, kg in emitted.items()}


def _sources(lanes: LaneLoads, origins: Sequence[str], destinations: int) -> Any:
    """The ids that supply each destination, the largest first: "Cali", or "Cali; Bogotá"."""
    order = np.lexsort((-lanes.quantity, lanes.destination))
    ids = np.array(origins, object)[lanes.origin[order]]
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
    return text_column(text)
