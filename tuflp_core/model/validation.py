"""What makes a network valid. Each rule stands here once, whatever built the network."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import TYPE_CHECKING

import numpy as np

from tuflp_core.model.arrays import Bools, Floats, where
from tuflp_core.model.errors import MOST_PROBLEMS_SHOWN, Problem
from tuflp_core.model.lanes import MOST_SITES, CostTable
from tuflp_core.model.leg import Leg
from tuflp_core.model.settings import LARGEST_NUMBER
from tuflp_core.model.sites import STATUSES, UNLIMITED_FROM, Sites
from tuflp_core.model.wording import number, suggestion

if TYPE_CHECKING:
    from tuflp_core.model.network import Network

Problems = Iterator[Problem]


def find_problems(network: Network) -> list[Problem]:
    """Wrong values, or else, where all are right, what leaves a lane without a price."""
    for rules in (_values, _pricing):
        if problems := list(islice(rules(network), MOST_PROBLEMS_SHOWN + 1)):
            return problems
    return []


def _values(network: Network) -> Problems:
    plants, dcs, clients = network.plants, network.dcs, network.clients
    for table, sites in (("plants", plants), ("dcs", dcs), ("clients", clients)):
        yield from _ids(table, sites)
        yield from _locations(table, sites, network.geographic)
    yield from _amounts("plants", "capacity", np.minimum(plants.capacity, 0))
    yield from _amounts("plants", "unit_cost", plants.unit_cost)
    yield from _amounts("dcs", "fixed_cost", dcs.fixed_cost)
    yield from _amounts("dcs", "unit_cost", dcs.unit_cost)
    yield from _amounts("clients", "demand", clients.demand, limit=UNLIMITED_FROM)
    for position, status in enumerate(dcs.status):
        if status not in STATUSES:
            text = f'"{status}" is not a status. Enter candidate, open or closed.'
            yield Problem(text + suggestion(status, STATUSES), "dcs", position, "status")
    for leg in (network.inbound_leg, network.outbound_leg):
        if leg.lanes is not None:
            yield from _rows(leg.name, leg.lanes, (leg.origins, leg.destinations))
            yield from _amounts(leg.name, "unit_cost", leg.lanes.unit_cost, may_be_blank=True)
            yield from _amounts(leg.name, "distance", leg.lanes.distance, may_be_blank=True)
    if network.routes is not None:
        yield from _rows("routes", network.routes, (plants, dcs, clients))
        yield from _amounts("routes", "unit_cost", network.routes.unit_cost)


def _ids(table: str, sites: Sites) -> Problems:
    if not sites and table != "plants":
        yield Problem("the table has no rows. Add at least one.", table)
    if len(sites) >= MOST_SITES:
        yield Problem(f"{len(sites):,} rows are too many: the limit is {MOST_SITES - 1:,}.", table)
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


def _rows(table: str, costs: CostTable, echelons: tuple[Sites, ...]) -> Problems:
    ends = list(zip(echelons, costs.sites, strict=True))
    stray = np.any([(column < 0) | (column >= len(sites)) for sites, column in ends], axis=0)
    for position in where(stray):
        yield Problem("the row refers to a site that does not exist.", table, position)
    if not stray.any():
        for position in costs.repeated_rows():
            path = " → ".join(f'"{sites.ids[column[position]]}"' for sites, column in ends)
            yield Problem(f"{path} appears twice. Keep one of the rows.", table, int(position))


def _pricing(network: Network) -> Problems:
    by_rate = network.settings.unlisted_lanes == "by_rate"
    if network.routes is not None:
        for leg in (network.inbound_leg, network.outbound_leg):
            if leg.lanes is not None:
                yield Problem(f"routes replaces {leg.name}. Keep only one of the two.", leg.name)
        if by_rate:
            text = "unlisted_lanes is by_rate, which a routes table cannot use. Remove one of them."
            yield Problem(text, "settings")
        return
    usable = ~network.dcs.has_status("closed")
    if network.plants:
        producing = network.plants.capacity > 0
        yield from _leg(network.inbound_leg, {"plants": producing, "dcs": usable})
    yield from _leg(network.outbound_leg, {"dcs": usable, "clients": network.clients.demand > 0})
    if by_rate and network.settings.inbound_rate is None and network.settings.outbound_rate is None:
        text = "unlisted_lanes is by_rate, but there is no rate. Set outbound_rate or inbound_rate."
        yield Problem(text, "settings")


def _leg(leg: Leg, in_use: dict[str, Bools]) -> Problems:
    """`in_use` marks, for the tables at both ends, the sites that can carry flow."""
    if leg.lanes is None and leg.rate is None:
        yield Problem(
            f"There are no {leg.name} costs. Add an {leg.name} table, "
            f"or set {leg.name}_rate (0 if that leg is free)."
        )
    if leg.lanes is not None:
        lack = f"there is no {leg.name}_rate" if leg.rate is None else "no distance is known"
        remedy = f"set {leg.name}_rate" if leg.rate is None else "give a distance or coordinates"
        for position in where(np.isnan(leg.listed_costs())):
            text = f"the lane has no cost, and {lack}. Enter a cost, {remedy}, or delete the row."
            yield Problem(text, leg.name, position, "unit_cost")
    if leg.has_every_lane and leg.rate != 0:
        yield from _unlocated(leg, in_use)


def _unlocated(leg: Leg, in_use: dict[str, Bools]) -> Problems:
    """Sites without coordinates that have an unlisted lane, which the rate has to price."""
    masks = list(in_use.values())
    for end, (table, sites) in enumerate(zip(in_use, (leg.origins, leg.destinations), strict=True)):
        unlisted = np.full(len(sites), masks[1 - end].sum())
        if leg.lanes is not None:
            listed = leg.lanes.sites[end][masks[1 - end][leg.lanes.sites[1 - end]]]
            unlisted -= np.bincount(listed, minlength=len(sites))
        lacking = masks[end] & ~sites.is_located & (unlisted > 0)
        remedy = f"Add lat and lon (or x and y), or list the lanes in an {leg.name} table."
        if lacking.any() and not sites.is_located.any():
            yield Problem(f"{leg.name}_rate needs coordinates. {remedy}", table)
            continue
        for position in where(lacking):
            text = f'"{sites.ids[position]}" has no coordinates, which {leg.name}_rate needs. '
            yield Problem(text + remedy, table, position)
