"""The lanes that a plan uses, each with its mode, its shipments and its freight."""

from typing import Any

import numpy as np
import pandas as pd

from tuflp_core.analysis.results.layout import text_column
from tuflp_core.model import Network, Solution
from tuflp_core.model.carriage import Carriage, carriages, has_modes
from tuflp_core.model.schema import LEGS, Sites
from tuflp_core.model.schema.lanes import plain_word

COLUMNS = (
    *("leg", "from", "from_name", "to", "to_name", "product", "mode", "distance", "quantity"),
    *("load", "shipments", "unit_cost", "cost", "co2_kg"),
)


def describes_freight(network: Network) -> bool:
    """Whether rates or modes say how goods travel on any leg."""
    return any(leg.exists and (leg.tariff is not None or has_modes(leg)) for leg in network.legs)


def lane_table(solution: Solution) -> pd.DataFrame:
    """A row for each lane in use and each product on it. `cost` is for transport alone.

    Beside `routes`, whose costs are for no single lane, it has only the direct lanes.
    """
    network = solution.network
    legs = [_rows(each, network) for each in carriages(network, solution) if each.leg.exists]
    if network.routes is not None:
        legs = [rows for rows in legs if (rows["leg"] == "direct").all()]
    table = pd.concat(legs, ignore_index=True) if legs else pd.DataFrame(columns=list(COLUMNS))
    absent = []
    if not any(sites.has("name") for sites in (network.plants, network.dcs, network.clients)):
        absent += ["from_name", "to_name"]
    if not network.products:
        absent.append("product")
    if not any(leg.counts_co2 for leg in network.legs):
        absent.append("co2_kg")
    return table.drop(columns=absent)


def mode_table(solution: Solution) -> pd.DataFrame:
    """The lanes' `quantity`, `shipments` and `cost` by `leg` and `mode`, a leg's largest first.

    `shipments` is NaN unless it is known for every lane.
    """
    lanes = lane_table(solution)
    same_mode = lanes["mode"].map(plain_word).rename("word")
    groups = lanes.groupby([lanes["leg"], same_mode], sort=False)
    table = groups[["quantity", "shipments", "cost"]].sum(skipna=False)
    table.insert(0, "mode", groups["mode"].first())
    table = table.reset_index("leg").sort_values("quantity", ascending=False, kind="stable")
    in_order_of_travel = np.argsort(list(map(LEGS.index, table["leg"])), kind="stable")
    return table.iloc[in_order_of_travel].reset_index(drop=True)


def _rows(carriage: Carriage, network: Network) -> pd.DataFrame:
    """Flows that share their ends and product on a leg share their mode and rate too."""
    leg, freight = carriage.leg, carriage.freight
    keys = np.stack([carriage.origin, carriage.destination, carriage.product])
    lanes, first, lane = np.unique(keys, axis=1, return_index=True, return_inverse=True)
    origin, destination, product = lanes
    quantity = np.bincount(lane, carriage.quantity)
    load = carriage.loads[first]
    columns = {
        "leg": text_column([leg.name] * len(first)),
        **_end("from", leg.origins, origin),
        **_end("to", leg.destinations, destination),
        "product": text_column(network.products or [""])[product],
        "mode": text_column(carriage.modes[first]),
        "distance": freight.distance[first],
        "quantity": quantity,
        "load": load,
        "shipments": quantity / load,
        "unit_cost": freight.unit_cost[first],
        "cost": quantity * freight.unit_cost[first],
        "co2_kg": quantity * freight.emitted[first],
    }
    return pd.DataFrame(columns)


def _end(column: str, sites: Sites, positions: Any) -> dict[str, Any]:
    return {
        column: text_column(sites.ids)[positions],
        f"{column}_name": text_column(sites.labels)[positions],
    }
