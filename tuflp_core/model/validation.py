"""What makes a network's values valid. Each rule stands here once, whatever built the network."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import TYPE_CHECKING

import numpy as np

from tuflp_core.model.arrays import Floats, where
from tuflp_core.model.errors import MOST_PROBLEMS_SHOWN, Problem
from tuflp_core.model.schema.lanes import ANY_PRODUCT, KeyedTable
from tuflp_core.model.schema.settings import LARGEST_NUMBER
from tuflp_core.model.schema.sites import STATUSES, UNLIMITED_FROM, Facilities, Sites
from tuflp_core.text import number, suggestion

if TYPE_CHECKING:
    from tuflp_core.model.network import Network

Problems = Iterator[Problem]
MOST_SITES = 2_000_000


def value_problems(network: Network) -> list[Problem]:
    return list(islice(_values(network), MOST_PROBLEMS_SHOWN + 1))


def _values(network: Network) -> Problems:
    plants, dcs, clients = network.plants, network.dcs, network.clients
    for table, sites in (("plants", plants), ("dcs", dcs), ("clients", clients)):
        yield from _ids(table, sites)
        yield from _locations(table, sites, network.geographic)
    yield from _facilities("plants", plants)
    yield from _facilities("dcs", dcs)
    if network.demand is None:
        yield from _amounts("clients", "demand", clients.demand, limit=UNLIMITED_FROM)
    for position, dc in enumerate(clients.current_dc):
        if dc and dc not in dcs.positions:
            hint = suggestion(dc, dcs.ids) or " Use an id from dcs, or leave it blank."
            yield Problem(f'there is no DC "{dc}".{hint}', "clients", position, "current_dc")
    for leg in (network.inbound_leg, network.outbound_leg, network.direct_leg):
        if leg.lanes is not None:
            yield from _rows(network, leg.name, leg.origins, leg.destinations)
            yield from _amounts(leg.name, "unit_cost", leg.lanes.unit_cost, may_be_blank=True)
            yield from _amounts(leg.name, "distance", leg.lanes.distance, may_be_blank=True)
    if network.routes is not None:
        yield from _rows(network, "routes", plants, dcs, clients)
        yield from _amounts("routes", "unit_cost", network.routes.unit_cost)
    yield from _products(network)


def _facilities(table: str, sites: Facilities) -> Problems:
    yield from _amounts(table, "capacity", np.minimum(sites.capacity, 0))
    yield from _amounts(table, "fixed_cost", sites.fixed_cost)
    yield from _amounts(table, "unit_cost", sites.unit_cost)
    for position, status in enumerate(sites.status):
        if status not in STATUSES:
            text = f'"{status}" is not a status. Enter candidate, open or closed.'
            yield Problem(text + suggestion(status, STATUSES), table, position, "status")


def _products(network: Network) -> Problems:
    demand, supply = network.demand, network.supply
    if demand is None:
        for table in ("supply", "inbound", "outbound", "direct", "routes"):
            if (rows := getattr(network, table)) is not None and (
                rows is supply or rows.names_products
            ):
                text = "it is by product, but demand is not. Add a demand table by product."
                yield Problem(text, table)
        return
    if len(set(network.products)) < len(network.products) or not all(network.products):
        yield Problem("each product needs an id of its own.", "demand")
    yield from _rows(network, "demand", network.clients)
    yield from _amounts("demand", "demand", demand.quantity, limit=UNLIMITED_FROM)
    if supply is not None and not network.plants:
        yield Problem("the network has no plants. Add some, or remove this table.", "supply")
    elif supply is not None:
        yield from _rows(network, "supply", network.plants)
        yield from _amounts("supply", "capacity", np.minimum(supply.capacity, 0))
        yield from _amounts("supply", "unit_cost", supply.unit_cost)
    for table, own in (("demand", demand), ("supply", supply)):
        for position in where(own.product == ANY_PRODUCT) if own else ():
            yield Problem("the product is blank. Enter one.", table, position, "product")


def _ids(table: str, sites: Sites) -> Problems:
    if not sites and table != "plants":
        yield Problem("the table has no rows. Add at least one.", table)
    if len(sites) > MOST_SITES:
        yield Problem(f"{len(sites):,} rows are too many: the limit is {MOST_SITES:,}.", table)
    seen = set()
    for position, site in enumerate(sites.ids):
        if not site.strip():
            yield Problem("the id is blank. Enter an id, or delete the row.", table, position, "id")
        elif site in seen:
            text = f'the id "{site}" appears twice. Give each row its own id, or merge them.'
            yield Problem(text, table, position, "id")
        seen.add(site)


def _locations(table: str, sites: Sites, geographic: bool) -> Problems:
    limits = {"lon": 180, "lat": 90} if geographic else dict.fromkeys("xy", LARGEST_NUMBER)
    for axis, (column, limit) in enumerate(limits.items()):
        values, other = sites.location[:, axis], sites.location[:, 1 - axis]
        for position in where(np.abs(values) > limit):
            hint = " Are lat and lon swapped?" if column == "lat" else ""
            text = (
                f'"{sites.ids[position]}" has {column} {number(values[position])}. '
                f"Enter a value from -{limit:g} to {limit:g}.{hint}"
            )
            yield Problem(text, table, position, column)
        for position in where(np.isnan(values) & ~np.isnan(other)):
            text = f'"{sites.ids[position]}" has only one coordinate. Enter both, or neither.'
            yield Problem(text, table, position, column)


def _amounts(
    table: str,
    column: str,
    values: Floats,
    may_be_blank: bool = False,
    limit: float = LARGEST_NUMBER,
) -> Problems:
    noun = column.replace("_", " ")
    for position in where((values < 0) | (values >= limit) | (np.isnan(values) > may_be_blank)):
        value = values[position]
        if np.isnan(value):
            text = f"the {noun} is blank. Enter a {noun}, or 0."
        elif value < 0:
            text = f"{number(value)} is negative. Enter a {noun} of 0 or more."
        else:
            text = f"{number(value)} is too large. Enter a {noun} below {limit:g}."
        yield Problem(text, table, position, column)


def _rows(network: Network, table: str, *echelons: Sites) -> Problems:
    rows: KeyedTable = getattr(network, table)
    ends = list(zip(echelons, rows.sites, strict=True))
    stray = np.any([(column < 0) | (column >= len(sites)) for sites, column in ends], axis=0)
    if network.demand is not None:
        stray |= (rows.product < ANY_PRODUCT) | (rows.product >= len(network.products))
    for position in where(stray):
        yield Problem("the row refers to a site or product that does not exist.", table, position)
    for position in [] if stray.any() else rows.repeated_rows().tolist():
        path = " → ".join(f'"{sites.ids[column[position]]}"' for sites, column in ends)
        if 0 <= (product := rows.product[position]) < len(network.products):
            path += f' for "{network.products[product]}"'
        yield Problem(f"{path} appears twice. Keep one of the rows.", table, position)
