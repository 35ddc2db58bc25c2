"""A network as DataFrames."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from tuflp_core.io.language.kinds import SETTINGS, TABLES
from tuflp_core.model import Network, Supply
from tuflp_core.model.arrays import Floats, Ints
from tuflp_core.model.lanes import KeyedTable
from tuflp_core.model.sites import Facilities, Sites, Table


def to_tables(network: Network) -> dict[str, pd.DataFrame]:
    """The tables that the network has. A blank number, such as no limit, is NaN."""
    plants, dcs, clients = network.plants, network.dcs, network.clients
    tables = {"plants": _facilities(network, "plants", plants)} if plants else {}
    tables["dcs"] = _facilities(network, "dcs", dcs)
    demand = {"demand": clients.demand} if network.demand is None else {}
    tables["clients"] = _sites(network, clients, **demand, current_dc=_texts(clients.current_dc))
    tables |= _by_product(network)
    settings = {key: getattr(network.settings, key) for key in SETTINGS}
    settings["single_source"] = "true" if settings["single_source"] else None
    for leg in (network.inbound_leg, network.outbound_leg, network.direct_leg):
        if (lanes := leg.lanes) is None:
            continue
        ends = _ids(leg.origins, lanes.origin), _ids(leg.destinations, lanes.destination)
        columns = dict(zip(TABLES[leg.name].required, ends, strict=True)) | _product(network, lanes)
        tables[leg.name] = _frame(
            lanes, **columns, unit_cost=lanes.unit_cost, distance=lanes.distance
        )
        if not lanes and not leg.has_every_lane:
            settings[f"{leg.name}_rate"] = None  # beside an empty table it would open every lane
    if (routes := network.routes) is not None:
        tables["routes"] = _frame(
            routes,
            plant=_ids(plants, routes.plant),
            dc=_ids(dcs, routes.dc),
            client=_ids(clients, routes.client),
            **_product(network, routes),
            unit_cost=routes.unit_cost,
        )
    values = pd.Series(["" if each is None else each for each in settings.values()], dtype=object)
    tables["settings"] = pd.DataFrame({"key": _texts(list(settings)), "value": values})
    return tables


def _facilities(network: Network, table: str, sites: Facilities) -> pd.DataFrame:
    columns = {
        "capacity": _limits(sites.capacity),
        "fixed_cost": sites.fixed_cost,
        "unit_cost": sites.unit_cost,
        "status": _texts(sites.status),
    }
    return _sites(network, sites, **{n: columns[n] for n in TABLES[table].all if n in columns})


def _by_product(network: Network) -> dict[str, pd.DataFrame]:
    """Rows of zero stand for a product that nobody needs, and for a supply of nothing."""
    if (demand := network.demand) is None:
        return {}
    clients = _ids(network.clients, demand.client)
    rows = _frame(demand, client=clients, **_product(network, demand), demand=demand.quantity)
    unasked = np.setdiff1d(np.arange(len(network.products)), demand.product)
    zeros = {"client": network.clients.ids[0], "product": _texts(network.products)[unasked]}
    tables = {"demand": pd.concat([rows, pd.DataFrame(zeros | {"demand": 0.0})], ignore_index=True)}
    if (supply := network.supply) is not None:
        if not supply and network.products:
            first = np.zeros(1, np.int64)
            supply = Supply(plant=first, product=first, capacity=np.zeros(1))
        tables["supply"] = _frame(
            supply,
            plant=_ids(network.plants, supply.plant),
            **_product(network, supply),
            capacity=_limits(supply.capacity),
            unit_cost=supply.unit_cost,
        )
    return tables


def _product(network: Network, rows: KeyedTable) -> dict[str, Any]:
    """`ANY_PRODUCT` is the last position, which is blank."""
    products = _texts([*network.products, ""])[rows.product]
    return {} if network.demand is None else {"product": products}


def _limits(capacity: Floats) -> Floats:
    return np.where(np.isinf(capacity), np.nan, capacity)


def _texts(cells: Sequence[str]) -> Any:
    return pd.array(list(cells), dtype="str")


def _ids(sites: Sites, positions: Ints | slice = slice(None)) -> Any:
    return _texts(sites.ids)[positions]


def _sites(network: Network, sites: Sites, **columns: Any) -> pd.DataFrame:
    east, north = sites.location.T
    location = {"lat": north, "lon": east} if network.geographic else {"x": east, "y": north}
    return _frame(sites, id=_ids(sites), **columns, **location)


def _frame(table: Table, /, **columns: Any) -> pd.DataFrame:
    for heading, cells in table.extra.items():
        columns.setdefault(heading, _texts(cells))
    return pd.DataFrame(columns)
