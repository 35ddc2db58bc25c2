"""How a plan serves its clients: its key figures, cost to serve, and reach."""

import math

import numpy as np
import pandas as pd

from tuflp_core.analysis.results import loads
from tuflp_core.analysis.results.loads import ratio, total_by
from tuflp_core.analysis.results.travel import delivery_distances, emissions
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


def kpis(solution: Solution) -> dict[str, float]:
    """The figures of `KPI_LABELS`, NaN where unknown. Utilisation is of open sites with a limit."""
    network, quantity = solution.network, solution.quantity
    demand, distance = network.clients.demand.sum(), delivery_distances(solution)
    emitted = emissions(solution)
    plants = np.where(loads.closed_plants(network, solution), np.inf, network.plants.capacity)
    dcs = np.where(solution.is_open, network.dcs.capacity, np.inf)
    figures = (
        solution.cost,
        solution.is_open.sum(),
        demand,
        _share(solution.cost, demand),
        _share((quantity * distance).sum(), quantity.sum()),
        distance.max() if len(distance) else math.nan,
        sum(emitted.values()) if emitted else math.nan,
        solution.unmet.sum() if network.settings.unmet_cost is not None else math.nan,
        _utilisation(loads.production(solution), plants),
        _utilisation(loads.throughput(solution), dcs),
        solution.spend,
        _share(solution.spend, quantity.sum() if solution.unmet.any() else demand),
        solution.penalty,
    )
    return dict(zip(KPIS, map(float, figures), strict=True))


def cost_to_serve(solution: Solution) -> pd.DataFrame:
    """A row for each client, whose `total_cost` and `spend` add up to the plan's.

    A site's fixed cost is shared by the quantity through it; that of an idle site, by demand.
    `cost_per_unit` is for each unit of demand, and `spend_per_unit` for each that is delivered.
    """
    network, clients = solution.network, solution.network.clients
    paid = [
        (solution.dc, network.dcs.fixed_cost * solution.is_open),
        (solution.plant, network.plants.fixed_cost * solution.plant_is_open),
    ]
    delivery = total_by(solution.client, solution.quantity * solution.unit_cost, len(clients))
    fixed = np.add(*(_shared(solution, site, cost) for site, cost in paid))
    unmet = loads.unmet(solution)
    spend, penalty = delivery + fixed, unmet * (network.settings.unmet_cost or 0)
    delivered = total_by(solution.client, solution.quantity, len(clients))
    return pd.DataFrame(
        {
            "client": pd.array(list(clients.ids), dtype="str"),
            "demand": clients.demand,
            "delivery_cost": delivery,
            "fixed_cost": fixed,
            "unmet_cost": penalty,
            "total_cost": spend + penalty,
            "cost_per_unit": ratio(spend + penalty, clients.demand),
            "spend": spend,
            "spend_per_unit": ratio(spend, delivered),
            "unmet": unmet,
        }
    )


def reach(solution: Solution) -> pd.DataFrame:
    """The `share` of all demand that is delivered from within each `distance`.

    It is empty if a lane in use has no known distance.
    """
    distance = delivery_distances(solution)
    is_known = np.full(len(distance), not np.isnan(distance).any())
    distinct, lane = np.unique(distance[is_known], return_inverse=True)
    within = total_by(lane, solution.quantity[is_known], len(distinct)).cumsum()
    share = np.minimum(ratio(within, solution.network.clients.demand.sum()), 1)
    return pd.DataFrame({"distance": distinct, "share": share})


def share_within(solution: Solution, distance: float) -> float:
    """The share of all demand that is delivered from no further than this. NaN if unknown."""
    curve = reach(solution)
    near = curve["share"][curve["distance"] <= distance].to_numpy()
    return float(near.max(initial=0)) if len(curve) else math.nan


def _shared(solution: Solution, site: Ints, paid: Floats) -> Floats:
    demand = solution.network.clients.demand
    load = total_by(site, solution.quantity, len(paid))
    per_unit = np.append(np.nan_to_num(ratio(paid, load)), 0)  # no site is the last position
    weights = demand if demand.any() else np.ones(len(demand))
    idle = paid[load == 0].sum() * weights / weights.sum()
    return total_by(solution.client, solution.quantity * per_unit[site], len(demand)) + idle


def _utilisation(load: Floats, capacity: Floats) -> float:
    is_limited = np.isfinite(capacity)
    return _share(load[is_limited].sum(), capacity[is_limited].sum())


def _share(part: float, whole: float) -> float:
    return part / whole if whole else math.nan
