"""A network's lanes as dense arrays, with CO2 priced in and long lanes cut."""

from collections.abc import Callable, Iterator

import numpy as np

from tuflp_core.model import ANY_PRODUCT, Network
from tuflp_core.model.arrays import Bools, Floats, Ints
from tuflp_core.model.leg import Leg

COSTS_PER_CHUNK = 32_768  # small enough for numpy's temporaries to stay in the cache
ROUNDING = 1e-12  # a lane of exactly max_distance is allowed

Checkpoint = Callable[[], None]


def chunks(rows: int, columns: int, checkpoint: Checkpoint) -> Iterator[slice]:
    """Slices of an array's rows, with a call to `checkpoint` before each."""
    size = max(1, COSTS_PER_CHUNK // max(1, columns))
    for first in range(0, rows, size):
        checkpoint()
        yield slice(first, first + size)


def fill_leg(
    costs: Floats, leg: Leg, origins: Ints, destinations: Ints, product: int, checkpoint: Checkpoint
) -> None:
    """Write one product's costs into the origins × destinations array."""
    if _has_copies(origins) or _has_copies(destinations):
        sources, source = np.unique(origins, return_inverse=True)
        targets, target = np.unique(destinations, return_inverse=True)
        once = np.empty((len(sources), len(targets)))  # the sizes of a DC all have its lanes
        fill_leg(once, leg, sources, targets, product, checkpoint)
        costs[...] = once[np.ix_(source, target)]
        return

    starts = leg.metric.points(leg.origins.location[origins])
    ends = leg.metric.points(leg.destinations.location[destinations])
    for chunk in chunks(len(origins), len(destinations), checkpoint):
        if not leg.has_every_lane:
            costs[chunk] = np.inf
        elif leg.tariff is not None:
            distance = leg.metric.apart(starts[:, chunk, None], ends)
            drop = np.tile(leg.drops(destinations), len(distance))
            cost = leg.tariff.quote(distance.ravel(), drop, product).with_co2
            costs[chunk] = _within_reach(leg, cost.reshape(distance.shape), distance)
        elif leg.rate or leg.distance_rule:
            distance = leg.metric.apart(starts[:, chunk, None], ends)
            costs[chunk] = _with_rules(leg, distance * (leg.rate or 0), distance)
        else:
            costs[chunk] = 0
    if lanes := leg.lanes:
        row = _places(origins, len(leg.origins))[lanes.origin]
        column = _places(destinations, len(leg.destinations))[lanes.destination]
        has_both_ends = (row >= 0) & (column >= 0)
        for listed_for in _general_then_own(product, lanes.names_products):
            kept = np.flatnonzero(has_both_ends & (lanes.product == listed_for))
            for chunk in chunks(len(kept), 1, checkpoint):
                some = kept[chunk]
                costs[row[some], column[some]] = _listed_costs(leg, some, product)


def _listed_costs(leg: Leg, rows: Ints, product: int) -> Floats:
    """For the lanes of these rows of the lane table."""
    assert leg.lanes is not None
    if leg.has_choices:
        freight = leg.freight(leg.lanes.origin[rows], leg.lanes.destination[rows], product)
        cost = freight.unit_cost + freight.co2_cost(leg.co2_price)
        return _within_reach(leg, np.where(np.isnan(cost), np.inf, cost), freight.distance)
    cost = leg.listed_costs(rows)
    return _with_rules(leg, cost, leg.listed_distances(rows)) if leg.distance_rule else cost


def fill_far(
    is_far: Bools, leg: Leg, origins: Ints, clients: Ints, product: int, checkpoint: Checkpoint
) -> None:
    """Mark the lanes beyond the service distance, in one product's origins × clients array."""
    longest = (leg.service_distance or 0.0) * (1 + ROUNDING)
    for chunk in chunks(len(origins), len(clients), checkpoint):
        is_far[chunk] = ~(leg.distance(origins[chunk, None], clients[None, :], product) <= longest)


def fill_routes(
    costs: Floats, network: Network, dcs: Ints, plants: Ints, clients: Ints, product: int
) -> None:
    """Write one product's costs into the DCs × plants × clients array."""
    costs[...] = np.inf
    routes = network.routes
    if not routes or not len(plants):
        return
    if _has_copies(dcs):  # the sizes of a DC all have its routes
        places = np.unique(dcs)
        once = np.empty((len(places), *costs.shape[1:]))
        fill_routes(once, network, places, plants, clients, product)
        costs[...] = once[np.searchsorted(places, dcs)]
        return
    dc = _places(dcs, len(network.dcs))[routes.dc]
    plant = _places(plants, len(network.plants))[routes.plant]
    client = _places(clients, len(network.clients))[routes.client]
    has_all_stops = (dc >= 0) & (plant >= 0) & (client >= 0)
    for listed_for in _general_then_own(product, routes.names_products):
        kept = has_all_stops & (routes.product == listed_for)
        costs[dc[kept], plant[kept], client[kept]] = routes.unit_cost[kept]
    for leg, start, end in (
        (network.inbound_leg, plants[None, :, None], dcs[:, None, None]),
        (network.outbound_leg, dcs[:, None, None], clients[None, None, :]),
    ):
        if leg.distance_rule:
            costs[...] = _with_rules(leg, costs, leg.distance(start, end))


def _has_copies(sites: Ints) -> bool:
    """Whether a DC stands there more than once, as its sizes do, side by side."""
    return bool((sites[1:] == sites[:-1]).any())


def _general_then_own(product: int, names_products: bool) -> list[int]:
    """The rows for any product are written first, so that a product's own rows replace them."""
    return [ANY_PRODUCT, product] if names_products else [ANY_PRODUCT]


def _with_rules(leg: Leg, cost: Floats, distance: Floats) -> Floats:
    """With the price of CO2 added, and infinite beyond `max_distance`."""
    if not leg.distance_rule:
        return cost
    return _within_reach(leg, cost + leg.co2_cost * distance, distance)


def _within_reach(leg: Leg, cost: Floats, distance: Floats) -> Floats:
    """Infinite beyond `max_distance`, and where a rule needs a distance that is not known."""
    if not leg.distance_rule:
        return cost
    limit = np.inf if leg.max_distance is None else leg.max_distance * (1 + ROUNDING)
    return np.where(distance <= limit, cost, np.inf)


def _places(kept: Ints, count: int) -> Ints:
    """For each row of a table, its place among the kept ones, or -1."""
    places = np.full(count, -1)
    places[kept] = np.arange(len(kept))
    return places
