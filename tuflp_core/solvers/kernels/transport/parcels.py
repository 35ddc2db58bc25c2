"""Moves of an order's demand from hub to hub. Hubs are counted from 0 here, and not as nodes."""

from tuflp_core.solvers.kernels.jit import step
from tuflp_core.solvers.kernels.transport.graph import (
    NONE,
    OUT_OF_PARCELS,
    SOLVED,
    STALLED,
    Graph,
    Parcels,
)


@step
def find_parcel(parcels: Parcels, order: int, hub: int) -> int:
    """The order's parcel at the hub. NONE if it has none, or if the order is NONE."""
    parcel = parcels.first_of_order[order] if order != NONE else NONE
    for _ in range(len(parcels.first_at_hub) - 1):  # an order has at most one parcel at each hub
        if parcel == NONE or parcels.records[parcel].hub == hub:
            return parcel
        parcel = parcels.records[parcel].sibling
    return NONE


@step
def link(parcels: Parcels, parcel: int, hub: int) -> None:
    """Put a parcel that is in no hub's list at the front of this one's."""
    record, first = parcels.records[parcel], parcels.first_at_hub[hub]
    record.hub = hub
    record.next = first
    record.previous = NONE
    if first != NONE:
        parcels.records[first].previous = parcel
    parcels.first_at_hub[hub] = parcel


@step
def _relink(parcels: Parcels, parcel: int, hub: int) -> None:
    """Take a parcel out of its hub's list, and put it in this one's."""
    record = parcels.records[parcel]
    if record.next != NONE:
        parcels.records[record.next].previous = record.previous
    if record.previous != NONE:
        parcels.records[record.previous].next = record.next
    else:
        parcels.first_at_hub[record.hub] = record.next
    link(parcels, parcel, hub)


@step
def _release(parcels: Parcels, parcel: int) -> int:
    """Take a parcel from its hub and its order, to be used again. SOLVED or STALLED."""
    records, hubs = parcels.records, len(parcels.first_at_hub) - 1
    _relink(parcels, parcel, hubs)
    order = records[parcel].order
    before = parcels.first_of_order[order]
    if before == parcel:
        parcels.first_of_order[order] = records[parcel].sibling
        return SOLVED
    for _ in range(hubs):
        if records[before].sibling == parcel:
            records[before].sibling = records[parcel].sibling
            return SOLVED
        before = records[before].sibling
    return STALLED


@step
def _offer_moves(graph: Graph, order: int, hub: int) -> None:
    """An order has come to the hub: lower the arcs from there on which it is the cheapest move."""
    tail = graph.first_hub + hub
    cost_here = graph.cost[graph.rows[hub], order]
    for other in range(len(graph.rows)):
        change = graph.cost[graph.rows[other], order] - cost_here
        if change <= graph.arc[tail, graph.first_hub + other]:
            graph.arc[tail, graph.first_hub + other] = change
            graph.witness[hub, other] = order


@step
def move_order(
    graph: Graph, parcels: Parcels, from_hub: int, to_hub: int, amount: float, dust: float
) -> int:
    """Move an amount of the arc's witness between two hubs. SOLVED, or why it could not be done.

    If no more than `dust` would stay behind, all of it moves: such a parcel would only make later
    paths that carry next to nothing.
    """
    records, order = parcels.records, graph.witness[from_hub, to_hub]
    source = find_parcel(parcels, order, from_hub)
    target = find_parcel(parcels, order, to_hub)
    if source == NONE:
        return STALLED
    if target == NONE:
        target = parcels.first_at_hub[-1]  # an unused one
        if target == NONE:
            return OUT_OF_PARCELS
        _relink(parcels, target, to_hub)
        records[target].order = order
        records[target].quantity = 0.0
        records[target].sibling = parcels.first_of_order[order]
        parcels.first_of_order[order] = target
        _offer_moves(graph, order, to_hub)
    if records[source].quantity - amount > dust:
        records[source].quantity -= amount
        records[target].quantity += amount
        return SOLVED
    records[target].quantity += records[source].quantity
    return _release(parcels, source)
