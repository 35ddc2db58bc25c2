"""What a network needs for each of its lanes to have a cost, and a distance where that counts."""

from collections.abc import Iterator

import numpy as np

from tuflp_core.model.arrays import Bools, where
from tuflp_core.model.errors import Problem
from tuflp_core.model.leg import Leg
from tuflp_core.model.network_data import NetworkData
from tuflp_core.model.schema.lanes import ANY_PRODUCT

Problems = Iterator[Problem]
InUse = dict[str, Bools]
"""For the tables at the two ends of a leg, the sites that can carry flow."""


def pricing_problems(network: NetworkData) -> Problems:
    plants, dcs = {"plants": network.plants.can_ship}, {"dcs": network.dcs.can_ship}
    clients = {"clients": network.clients.demand > 0}
    legs = [(network.inbound_leg, plants | dcs)] if network.plants else []
    legs.append((network.outbound_leg, dcs | clients))
    for leg, in_use in legs:
        yield from _leg(leg, in_use) if network.routes is None else _beside_routes(leg, in_use)
    if network.direct_leg.exists:
        yield from _leg(network.direct_leg, plants | clients)
    settings = network.settings
    if settings.unlisted_lanes == "by_rate" and settings.direct_rate is None:
        if network.routes is not None:
            text = "unlisted_lanes is by_rate, which a routes table cannot use. Remove one of them."
            yield Problem(text, "settings")
        elif settings.inbound_rate is None and settings.outbound_rate is None:
            text = "unlisted_lanes is by_rate, but there is no rate. Set one for a leg."
            yield Problem(text, "settings")


def _beside_routes(leg: Leg, in_use: InUse) -> Problems:
    if leg.lanes is not None:
        yield Problem(f"routes replaces {leg.name}. Keep only one of the two.", leg.name)
    elif leg.distance_rule:
        yield from _unlocated(leg, in_use, leg.distance_rule, "Add lat and lon (or x and y).")


def _leg(leg: Leg, in_use: InUse) -> Problems:
    if not leg.exists:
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
    if leg.lanes is not None and leg.distance_rule:
        starts, ends = in_use.values()
        used = np.flatnonzero(starts[leg.lanes.origin] & ends[leg.lanes.destination])
        unknown = used[np.isnan(leg.listed_distances(used))].tolist()
        need = f"{leg.distance_rule} needs one. Enter a distance, or give both sites coordinates."
        if unknown and len(unknown) == len(used):
            yield Problem(f"no lane has a distance, and {need}", leg.name)
        else:
            for position in unknown:
                yield Problem(
                    f"the lane has no distance, and {need}", leg.name, position, "distance"
                )
    if leg.has_every_lane and (leg.rate != 0 or leg.distance_rule):
        remedy = f"Add lat and lon (or x and y), or list the lanes in the {leg.name} table."
        yield from _unlocated(
            leg, in_use, f"{leg.name}_rate" if leg.rate else leg.distance_rule, remedy
        )


def _unlocated(leg: Leg, in_use: InUse, rule: str, remedy: str) -> Problems:
    """Sites without coordinates that have an unlisted lane, whose distance the rule needs."""
    masks = list(in_use.values())
    for end, (table, sites) in enumerate(zip(in_use, (leg.origins, leg.destinations), strict=True)):
        unlisted = np.full(len(sites), masks[1 - end].sum())
        if leg.lanes is not None:
            counts = masks[1 - end][leg.lanes.sites[1 - end]] & (leg.lanes.product == ANY_PRODUCT)
            unlisted -= np.bincount(leg.lanes.sites[end][counts], minlength=len(sites))
        lacking = masks[end] & ~sites.is_located & (unlisted > 0)
        if lacking.any() and not sites.is_located.any():
            yield Problem(f"{rule} needs coordinates. {remedy}", table)
            continue
        for position in where(lacking):
            text = f'"{sites.ids[position]}" has no coordinates, which {rule} needs. {remedy}'
            yield Problem(text, table, position)
