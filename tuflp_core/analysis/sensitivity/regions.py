"""Groups of clients whose demand rises and falls together."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from tuflp_core.analysis.scenarios.picking import columns_to_pick_by
from tuflp_core.analysis.scenarios.targets import DEMAND
from tuflp_core.model import InputError, Network
from tuflp_core.model.arrays import Ints
from tuflp_core.places.territories import territories
from tuflp_core.text import names, suggestion

MOST_REGIONS = 100
HEADINGS = (
    "region", "región", "zone", "zona", "territory", "market", "area", "district",
    "country", "país", "pais", "state", "province", "departamento",
)  # fmt: skip
"""The headings that are taken for regions unasked, the likeliest first."""
LEAST_CLIENTS_PER_REGION = 2  # on average, in a column that is taken unasked
BLANK = "(blank)"  # the region of the clients with an empty cell
ELSEWHERE = "elsewhere"  # that of the clients with no location, and no lane to a leading DC


@dataclass(frozen=True, eq=False)
class Regions:
    """Groups of clients whose demand moves together, as `Uncertainty.regions` gives them.

    - `names`: the regions, the one with the most demand first.
    - `of_client`: for each client, the position of its region in `names`.
    - `basis`: how they were found, in words, such as "by location".
    """

    names: tuple[str, ...]
    of_client: Ints
    basis: str

    def __str__(self) -> str:
        return f"{self.basis}: {names(self.names, 6)}"


def regions_of(network: Network, column: str | None, count: int) -> Regions:
    """From a `column` of the clients; None looks for one. Else about `count` are made."""
    if column is None:
        column = usual_region_column(network)
    if column:
        return _named(network, _cells(network, column), f'by the clients\' "{column}"')
    clients = network.clients
    labels = np.full(len(clients), ELSEWHERE, object)
    is_located = clients.is_located
    bases = []
    if is_located.any():
        _label_by_location(labels, network, count)
        bases.append("by location")
    if not is_located.all():
        _label_by_dc(labels, network, count)
        bases.append("by cheapest DC")
    return _named(network, labels.tolist(), " or else ".join(bases))


def region_columns(network: Network) -> list[str]:
    """The clients' own columns that could stand for regions."""
    extra = network.clients.extra
    return [name for name, cells in extra.items() if 1 < _region_count(cells) <= MOST_REGIONS]


def usual_region_column(network: Network) -> str:
    """The column that is taken unasked, or blank. It has to put clients together."""
    clients = network.clients
    grouping = [
        column
        for column in region_columns(network)
        if LEAST_CLIENTS_PER_REGION * _region_count(clients.extra[column]) <= len(clients)
    ]
    for heading in HEADINGS:
        for column in grouping:
            if heading in column.casefold().replace("_", " ").split():
                return column
    return ""


def _region_count(cells: Sequence[str]) -> int:
    return len(set(_tidy(cells)))


def _cells(network: Network, column: str) -> list[str]:
    columns = columns_to_pick_by(network, DEMAND)
    if column not in columns:
        raise InputError(f'The clients have no column "{column}".{suggestion(column, columns)}')
    cells = _tidy(columns[column])
    count = len(set(cells))
    if count > MOST_REGIONS:
        raise InputError(
            f'The clients\' "{column}" names {count:,} regions, and the limit is {MOST_REGIONS}. '
            "Choose a column with fewer."
        )
    return cells


def _tidy(cells: Sequence[str]) -> list[str]:
    """Cells that differ only in case or spaces are one region, spelt as it is first met."""
    spellings: dict[str, str] = {}
    texts = (" ".join(cell.split()) or BLANK for cell in cells)
    return [spellings.setdefault(text.casefold(), text) for text in texts]


def _named(network: Network, labels: Sequence[str], basis: str) -> Regions:
    """The region with the most demand comes first."""
    demand = pd.Series(network.clients.demand).groupby(list(labels), sort=False).sum()
    order = demand.sort_values(ascending=False, kind="stable").index
    return Regions(tuple(order), order.get_indexer(list(labels)), basis)


def _label_by_location(labels: np.ndarray, network: Network, count: int) -> None:
    """Compact territories, each named for its largest client."""
    clients = network.clients
    located = np.flatnonzero(clients.is_located)
    demand = clients.demand[located]
    points = network.metric.points(clients.location[located]).T
    # A client with no demand needs a little weight, or its territory could be dropped.
    weight = demand + 1e-9 * (demand.max() or 1)
    for members in territories(points, weight, count):
        largest = located[members[demand[members].argmax()]]
        labels[located[members]] = f"around {clients.ids[largest]}"


def _label_by_dc(labels: np.ndarray, network: Network, count: int) -> None:
    """For the clients with no location. A region for every DC would average out again.

    So only the `count` DCs that are cheapest for the most demand have one, and a client joins the
    cheapest of those. With no lane to any of them, it is left as it is.
    """
    lanes = _last_lanes(network)
    lanes = lanes[~network.clients.is_located[lanes["client"]]]
    # In this order, a client's first lane is its cheapest, and that is the one that is kept.
    lanes = lanes.sort_values(["cost", "dc"])
    cheapest = lanes.drop_duplicates("client")
    demand = np.bincount(cheapest["dc"], network.clients.demand[cheapest["client"]])
    leading = np.argsort(-demand, kind="stable")[:count]
    chosen = lanes[lanes["dc"].isin(leading)].drop_duplicates("client")
    labels[chosen["client"]] = [f"near {network.dcs.ids[dc]}" for dc in chosen["dc"]]


def _last_lanes(network: Network) -> pd.DataFrame:
    """The listed ways from a DC to a client. No other has a price where a location is lacking."""
    if (routes := network.routes) is not None:
        dc, client, cost = routes.dc, routes.client, routes.unit_cost
    elif (lanes := network.outbound) is not None:
        dc, client, cost = lanes.origin, lanes.destination, network.outbound_leg.listed_costs()
    else:
        dc, client, cost = np.empty(0, int), np.empty(0, int), np.empty(0)
    return pd.DataFrame({"dc": dc, "client": client, "cost": cost})[np.isfinite(cost)]
