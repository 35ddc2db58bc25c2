"""Why nothing reaches some orders: lanes that are too long, unpriced or missing."""

from collections.abc import Iterator

import numpy as np

from tuflp_core.model import Network
from tuflp_core.model.arrays import Floats, Ints
from tuflp_core.model.rules.base import changed_tables
from tuflp_core.solvers.flows.shortage import plants_in_reach
from tuflp_core.solvers.problem.prepare import prepare
from tuflp_core.solvers.proof.cause_words import SET_UNMET_COST, who_orders
from tuflp_core.text import Message, Remedy, number

MOST_DISTANT_CLIENTS_SHOWN = 5


def why_unreached(network: Network, orders: Ints) -> Iterator[Message]:
    """Why no plant reaches these orders: `max_distance`, or else a lack of lanes."""
    is_closed = network.dcs.has_status("closed")
    if is_closed.all() and not network.direct_leg.exists:
        text = "Every DC is closed, so nothing reaches the clients."
        yield Message(text, "all_closed", remedies=(Remedy("open_a_dc", "let at least one open"),))
        return
    if network.settings.max_distance is not None:
        distance = _nearest_usable(network, orders)
        has_lane = distance < np.inf
        yield from _out_of_range(network, orders[has_lane], distance[has_lane])
        orders = orders[distance == np.inf]
    if not len(orders):
        return
    if network.rates:
        wider = changed_tables(network, [{"rates": {"min_distance": 0, "max_distance": np.inf}}])
        is_unpriced = np.isin(orders, _reached(network.replace(**wider)))
        if is_unpriced.any():
            who = who_orders(network, orders[is_unpriced])
            yield Message(
                f"No rate covers the distances on the way to {who}.",
                "beyond_the_rates",
                remedies=(
                    Remedy("widen_rates", "widen a rate's band of distances"),
                    Remedy("add_candidates", "add a DC nearby"),
                    SET_UNMET_COST,
                ),
            )
        if not len(orders := orders[~is_unpriced]):
            return
    conditions = []
    if is_closed.any():
        conditions.append("is not closed")
    if network.plants:
        conditions.append("a plant with capacity can supply")
    if network.dc_products and not network.dc_products.capacity.all():
        conditions.append("may handle the product")
    source = f"a DC that {' and that '.join(conditions)}" if conditions else "a DC"
    lane = "a route" if network.routes is not None else "an outbound lane"
    remedies = (Remedy("add_lanes", f"add {lane} from {source}"), SET_UNMET_COST)
    yield Message(f"Nothing reaches {who_orders(network, orders)}.", "unreached", remedies=remedies)


def _reached(network: Network) -> Ints:
    """The orders that some plant can reach."""
    instance = prepare(network)
    return np.asarray(instance.orders[plants_in_reach(instance).any(axis=1)])


def _nearest_usable(network: Network, orders: Ints) -> Floats:
    """For each order, the shortest last lane that could serve it but for max_distance."""
    free = prepare(network.with_settings(max_distance=None))
    position_in_free = np.empty(len(network.orders), np.int64)
    position_in_free[free.orders] = np.arange(len(free.orders))
    entry, reach, _ = free.priced(free.zero_prices())
    client, product = network.orders.client[orders], network.orders.product[orders]
    nearest = np.full(len(orders), np.inf)
    for dc in np.flatnonzero(entry < np.inf).tolist():
        if dc < free.real_dcs:
            leg, origin = network.outbound_leg, free.dcs[dc]
        else:  # after the real DCs, one stands in for the direct lanes of each plant
            leg, origin = network.direct_leg, free.plants[dc - free.real_dcs]
        serves = reach[dc, position_in_free[orders]] < np.inf
        distance = leg.distance(np.full(serves.sum(), origin), client[serves], product[serves])
        nearest[serves] = np.minimum(nearest[serves], distance)
    return nearest


def _out_of_range(network: Network, orders: Ints, distance: Floats) -> Iterator[Message]:
    """The farthest few, a line each, then the others, and then the remedies for them all."""
    unit = network.settings.distance_unit
    limit = network.settings.max_distance or 0
    farthest_first = np.argsort(-distance, kind="stable")
    source = "DC or plant" if network.direct_leg.exists else "DC"
    for at in farthest_first[:MOST_DISTANT_CLIENTS_SHOWN].tolist():
        yield Message(
            f"The nearest usable {source} for {who_orders(network, orders[at : at + 1])} is "
            f"{number(distance[at], 4)} {unit} away, and max_distance is {number(limit)} {unit}.",
            "out_of_range",
            values={"distance": float(distance[at]), "max_distance": limit},
        )
    others = orders[farthest_first[MOST_DISTANT_CLIENTS_SHOWN:]]
    if len(others):
        yield Message(f"Also out of range: {who_orders(network, others)}.", "out_of_range")
    if len(orders):
        farther = Remedy("raise_max_distance", "raise max_distance")
        nearer = Remedy("add_candidates", "add a DC nearby")
        yield Message("", "out_of_range", remedies=(farther, nearer, SET_UNMET_COST))
