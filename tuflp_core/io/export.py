"""A network as DataFrames, and back."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from tuflp_core.io.decode import composed
from tuflp_core.io.grid import Grid, trimmed
from tuflp_core.io.inputs import Upload
from tuflp_core.io.reader import from_grids, read
from tuflp_core.io.report import Report
from tuflp_core.io.schema import SETTINGS, TABLES
from tuflp_core.io.serialise import as_text, cell_text
from tuflp_core.model import Network
from tuflp_core.model.arrays import Ints
from tuflp_core.model.sites import Sites, Table

TEMPLATE = {
    "plants": "id,capacity,unit_cost,lat,lon\nBogotá,900,20,4.71,-74.07\nCali,,22,3.45,-76.53",
    "dcs": "id,fixed_cost,unit_cost,lat,lon\nIbagué,5000,2,4.44,-75.23\n"
    "Medellín,6000,3,6.24,-75.58",
    "clients": "id,demand,lat,lon\nNeiva,400,2.93,-75.28\nMontería,700,8.75,-75.88",
    "outbound": "dc,client,unit_cost,distance\nIbagué,Neiva,15,\nMedellín,Montería,,405",
    "settings": "key,value\ninbound_rate,0.05\noutbound_rate,0.1\ncircuity,1.3\n"
    "unlisted_lanes,by_rate",
}


def to_tables(network: Network) -> dict[str, pd.DataFrame]:
    """The tables that the network has. A blank number, such as no limit, is NaN."""
    plants, dcs, clients = network.plants, network.dcs, network.clients
    tables = {}
    if plants:
        capacity = np.where(np.isinf(plants.capacity), np.nan, plants.capacity)
        tables["plants"] = _sites(network, plants, capacity=capacity, unit_cost=plants.unit_cost)
    status = pd.array(list(dcs.status), dtype="str")
    tables["dcs"] = _sites(
        network, dcs, fixed_cost=dcs.fixed_cost, unit_cost=dcs.unit_cost, status=status
    )
    tables["clients"] = _sites(network, clients, demand=clients.demand)
    settings = {key: getattr(network.settings, key) for key in SETTINGS}
    settings["single_source"] = settings["single_source"] or None
    for leg in (network.inbound_leg, network.outbound_leg):
        if (lanes := leg.lanes) is None:
            continue
        ends = _ids(leg.origins, lanes.origin), _ids(leg.destinations, lanes.destination)
        columns = dict(zip(TABLES[leg.name].required, ends, strict=True))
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
            unit_cost=routes.unit_cost,
        )
    values = [cell_text(value) for value in settings.values()]
    tables["settings"] = pd.DataFrame({"key": list(settings), "value": values}, dtype="str")
    return tables


def from_tables(tables: Mapping[str, pd.DataFrame], name: str = "") -> Network:
    """Read DataFrames as files are read: the header is row 1, and NaN or None is blank."""
    grids = [_grid(table, frame) for table, frame in tables.items()]
    return from_grids(grids, {}, name, Report())


def template_tables() -> dict[str, pd.DataFrame]:
    """A small network to type over."""
    files = [Upload(f"{table}.csv", text.encode()) for table, text in TEMPLATE.items()]
    return to_tables(read(*files))


def _ids(sites: Sites, positions: Ints | slice = slice(None)) -> Any:
    return pd.array(list(sites.ids), dtype="str")[positions]


def _sites(network: Network, sites: Sites, **columns: Any) -> pd.DataFrame:
    east, north = sites.location.T
    location = {"lat": north, "lon": east} if network.geographic else {"x": east, "y": north}
    return _frame(sites, id=_ids(sites), **columns, **location)


def _frame(table: Table, /, **columns: Any) -> pd.DataFrame:
    for heading, cells in table.extra.items():
        columns.setdefault(heading, pd.array(list(cells), dtype="str"))
    return pd.DataFrame(columns)


def _grid(name: str, frame: pd.DataFrame) -> Grid:
    columns = []
    for heading, column in frame.items():
        text = pd.concat([pd.Series([str(heading)], dtype="str"), as_text(column)])
        if not text.str.isascii().all():
            text = text.map({cell: composed(cell) for cell in text.unique()}).astype("str")
        columns.append(text)
    return Grid(name, name, trimmed(columns))
