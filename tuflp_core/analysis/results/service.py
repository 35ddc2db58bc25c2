"""How a plan serves its clients: its key figures, cost to serve, and reach."""

import math

import numpy as np
import pandas as pd

from tuflp_core.analysis.results import loads
from tuflp_core.analysis.results.loads import ratio, total_by
from tuflp_core.analysis.results.naming import name_column
from tuflp_core.analysis.results.travel import delivery_distances, emissions, is_near
from tuflp_core.model import Solution
from tuflp_core.model.arrays import Floats, Ints

KPI_LABELS = {
    "cost": "Total cost",
    "open_dc_count": "Open DCs",
    "demand": "Demand",
    "cost_per_unit": "Cost per unit",
    "mean_distance": "Mean delivery distance",
    "longest_distance": "Longest delivery",
    "co2_kg": "CO2 (kg)",
    "unmet": "Unmet demand",
    "plant_utilisation": "Plant utilisation",
    "dc_utilisation": "DC utilisation",
    "spend": "Spend",
    "spend_per_unit": "Spend per unit delivered",
    "penalty": "Penalty on unmet demand",
}
KPIS = list(KPI_LABELS)
FURTHER_KPI_LABELS = {
    "running_cost": "Running cost",
    "one_off_cost": "One-off cost",
    "share_within": "Demand within the service distance",
}
"""The key figures that only some networks have."""


def kpis(solution: Solution) -> dict[str, float]:
    """The plan's key figures by name, in the network's units. One that is not known is NaN.

    - `cost`, and its two sides: `spend`, and the `penalty` on unmet demand.
    - `cost_per_unit` of demand, and `spend_per_unit` of what is delivered.
    - `open_dc_count`, `demand`, and `unmet`, which is NaN where no `unmet_cost` allows any.
    - `mean_distance` (weighted by quantity) and `longest_distance` of the lanes into clients.
    - `co2_kg`, on the legs that have a factor.
    - `plant_utilisation` and `dc_utilisation`: the share in use of the capacity of the open sites
      that have a limit.
    - Only where sites or sizes have one-off costs: `one_off_cost` in full, and `running_cost`,
      which is the spend without any of it.
    - Only with a `service_distance`: `share_within`, the share of all demand delivered within it.
    """
    network = solution.network
    demand = network.clients.demand.sum()
    delivered = solution.quantity.sum()
    distance = delivery_distances(solution)
    emitted = emissions(solution)
    # A closed site is given no limit, which leaves it out of the utilisation.
    is_plant_closed = loads.closed_plants(network, solution)
    plant_capacity = np.where(is_plant_closed, np.inf, network.plants.capacity)
    dc_capacity = np.where(solution.is_open, solution.dcs.capacity, np.inf)
    figures = {
        "cost": solution.cost,
        "open_dc_count": solution.is_open.sum(),
        "demand": demand,
        "cost_per_unit": _share(solution.cost, demand),
        "mean_distance": _share((solution.quantity * distance).sum(), delivered),
        "longest_distance": distance.max() if len(distance) else math.nan,
        "co2_kg": sum(emitted.values()) if emitted else math.nan,
        "unmet": solution.unmet.sum() if network.allows_unmet else math.nan,
        "plant_utilisation": _utilisation(loads.production(solution), plant_capacity),
        "dc_utilisation": _utilisation(loads.throughput(solution), dc_capacity),
        "spend": solution.spend,
        # With nothing unmet this is `cost_per_unit`, to the last digit.
        "spend_per_unit": _share(solution.spend, delivered if solution.unmet.any() else demand),
        "penalty": solution.penalty,
    }
    return {name: float(figures[name]) for name in KPIS} | further_kpis(solution)


def further_kpis(solution: Solution) -> dict[str, float]:
    """Those of `FURTHER_KPI_LABELS` that the plan's network has."""
    network = solution.network
    figures: dict[str, float] = {}
    if network.has_one_off_costs:
        figures |= {"running_cost": solution.running_cost, "one_off_cost": solution.one_off_cost}
    if network.settings.service_distance is not None:
        near = (solution.quantity * is_near(solution)).sum()
        figures["share_within"] = float(np.minimum(_share(near, network.clients.demand.sum()), 1))
    return figures


def cost_to_serve(solution: Solution) -> pd.DataFrame:
    """What each client costs: a row for each, whose `total_cost` and `spend` add up to the plan's.

    - `client`, its `demand`, and how much of that is `unmet`.
    - `delivery_cost`: the whole cost of its flows, from production on.
    - `fixed_cost`: its share of the open sites' fixed costs. A site's is shared by the quantity
      through it; that of an idle site, by demand.
    - `written_off`, only where one-off costs are part of the plan's cost: its share of those, made
      in the same way. So what a closure costs is shared by demand.
    - `spend`: those together. `unmet_cost` is the penalty, and `total_cost` includes it.
    - `cost_per_unit` of demand, and `spend_per_unit` of what is delivered. NaN where that is 0.
    """
    network, clients = solution.network, solution.network.clients
    paid_for_dcs = np.where(solution.is_open, solution.dcs.fixed_cost, 0)
    paid_for_plants = np.where(solution.plant_is_open, network.plants.fixed_cost, 0)
    fixed = _shared_out(solution, solution.dc, paid_for_dcs)
    fixed += _shared_out(solution, solution.plant, paid_for_plants)
    delivery = total_by(solution.client, solution.quantity * solution.unit_cost, len(clients))
    one_off = _written_off(solution)
    spend = delivery + fixed + one_off.get("written_off", 0.0)
    unmet = loads.unmet(solution)
    penalty = total_by(network.orders.client, solution.penalties, len(clients))
    delivered = total_by(solution.client, solution.quantity, len(clients))
    return pd.DataFrame(
        {
            "client": pd.array(list(clients.ids), dtype="str"),
            **name_column("client_name", clients),
            "demand": clients.demand,
            "delivery_cost": delivery,
            "fixed_cost": fixed,
            **one_off,
            "unmet_cost": penalty,
            "total_cost": spend + penalty,
            "cost_per_unit": ratio(spend + penalty, clients.demand),
            "spend": spend,
            "spend_per_unit": ratio(spend, delivered),
            "unmet": unmet,
        }
    )


def reach(solution: Solution) -> pd.DataFrame:
    """How much demand is served from how near: a row for each length of delivery, shortest first.

    `distance` is that of the lane into the client, in the network's unit. `share` is the part of
    all demand, from 0 to 1, that is delivered from no further. The table is empty if a lane in use
    has no known distance.
    """
    distance = delivery_distances(solution)
    if np.isnan(distance).any():
        return pd.DataFrame(columns=["distance", "share"], dtype=float)
    distinct, row_of_flow = np.unique(distance, return_inverse=True)
    within = total_by(row_of_flow, solution.quantity, len(distinct)).cumsum()
    share = np.minimum(ratio(within, solution.network.clients.demand.sum()), 1)
    return pd.DataFrame({"distance": distinct, "share": share})


def share_within(solution: Solution, distance: float) -> float:
    """The share of all demand, from 0 to 1, that is delivered from no further than `distance`.

    That is in the network's unit of distance. The share is NaN where `reach` is empty.
    """
    curve = reach(solution)
    if curve.empty:
        return math.nan
    near = curve["share"][curve["distance"] <= distance].to_numpy()
    return float(near.max(initial=0))


def _written_off(solution: Solution) -> dict[str, Floats]:
    """The column of `cost_to_serve`, if it has that."""
    periods = solution.network.settings.write_off_periods
    if periods is None or not solution.network.has_one_off_costs:
        return {}
    once = _shared_out(solution, solution.dc, solution.dc_changes.cost)
    once += _shared_out(solution, solution.plant, solution.plant_changes.cost)
    return {"written_off": once / periods}


def _shared_out(solution: Solution, site: Ints, paid: Floats) -> Floats:
    """Each client's share of what is `paid` for each site. `site` says which one a flow passes."""
    demand = solution.network.clients.demand
    load = total_by(site, solution.quantity, len(paid))
    # `NO_PLANT` and `NO_DC` count from the end, where the added 0 is.
    per_unit = np.append(np.nan_to_num(ratio(paid, load)), 0)
    of_used_sites = total_by(solution.client, solution.quantity * per_unit[site], len(demand))
    weights = demand if demand.any() else np.ones(len(demand))
    of_idle_sites = paid[load == 0].sum() * weights / weights.sum()
    return of_used_sites + of_idle_sites


def _utilisation(load: Floats, capacity: Floats) -> float:
    is_limited = np.isfinite(capacity)
    return _share(load[is_limited].sum(), capacity[is_limited].sum())


def _share(part: float, whole: float) -> float:
    return part / whole if whole else math.nan
