"""One shortest path from a node with too much load, and the load sent along it."""

import numpy as np

from tuflp_core.solvers.kernels.jit import Ints, step, unsigned
from tuflp_core.solvers.kernels.transport.graph import (
    LOST,
    NONE,
    ROOT,
    SOLVED,
    STALLED,
    Graph,
    Parcels,
    Search,
)
from tuflp_core.solvers.kernels.transport.parcels import find_parcel, move_order


@step
def _tighten(graph: Graph, parcels: Parcels, tail: int, head: int) -> bool:
    """Make an arc's cost exact. False if it was already."""
    hub, other = tail - graph.first_hub, head - graph.first_hub
    if hub < 0 or other < 0:  # only the arcs between hubs are lazy
        return False
    if find_parcel(parcels, graph.witness[hub, other], hub) != NONE:
        return False
    row, other_row = graph.rows[hub], graph.rows[other]
    least, witness = np.inf, NONE
    parcel = parcels.first_at_hub[hub]
    for _ in range(len(parcels.first_of_order)):  # a hub has at most one parcel of each order
        if parcel == NONE or least <= graph.arc[tail, head]:  # none is below the old bound
            break
        order = parcels.records[parcel].order
        change = graph.cost[other_row, order] - graph.cost[row, order]
        if change < least:
            least, witness = change, order
        parcel = parcels.records[parcel].next
    graph.arc[tail, head] = least
    graph.witness[hub, other] = witness
    return True


@step
def _reduced_cost(graph: Graph, tail: int, head: int) -> float:
    """Never negative, as Dijkstra's algorithm needs: less than 0 is rounding, or a loose bound."""
    tail, head = unsigned(tail), unsigned(head)
    return max(0.0, graph.arc[tail, head] + (graph.price[head] - graph.price[tail]))


@step
def _nearest_unsettled(search: Search, last: int, least: float) -> tuple[int, float]:
    """The next node to settle, or NONE, and its distance. The `last` one was at `least`."""
    distance, is_settled = search.distance, search.is_settled
    # A plant's hubs all tie with it, so the next node is usually found without a full scan.
    if not is_settled[ROOT] and distance[ROOT] <= least:
        return ROOT, least
    for node in range(last, len(distance)):
        if not (is_settled[node] or distance[node] > least):
            return node, least
    nearest, least = NONE, np.inf
    for node in range(len(distance)):
        if not is_settled[node] and distance[node] < least:
            nearest, least = node, distance[node]
    return nearest, least


@step
def shortest_path(
    graph: Graph, parcels: Parcels, search: Search, start: int, least_lack: float
) -> int:
    """The nearest node that lacks more than `least_lack`, NONE, or LOST. `search` has the path.

    Dijkstra's algorithm, in which a node is settled only by way of an exact arc. The other labels
    are then lower bounds, and none is less, so no shorter path can have been missed.
    """
    distance, previous, is_settled = search.distance, search.previous, search.is_settled
    nodes = len(distance)
    for node in range(nodes):
        distance[node] = np.inf
        is_settled[node] = False
    distance[start] = 0.0
    previous[start] = NONE
    node, least = start, 0.0
    for _ in range(nodes * nodes + nodes + 1):  # each round settles a node or tightens an arc
        node, least = _nearest_unsettled(search, node, least)
        if node == NONE:
            return NONE
        if node != start and _tighten(graph, parcels, previous[node], node):
            # Its label rested on a bound. Label it afresh, and choose again.
            distance[node] = np.inf
            for other in range(nodes):
                if is_settled[other]:
                    through = distance[other] + _reduced_cost(graph, other, node)
                    if through < distance[node]:
                        distance[node], previous[node] = through, other
            continue
        is_settled[node] = True
        if graph.excess[node] < -least_lack:
            return node
        for other in range(nodes):
            through = least + _reduced_cost(graph, node, other)
            known = distance[other]
            previous[other] = node if through < known else previous[other]
            distance[other] = min(known, through)
    return LOST


@step
def push(graph: Graph, tail: int, head: int, amount: float) -> None:
    """Send load along an arc that does not join two hubs. It can then be sent back for a refund."""
    if amount > 0:
        graph.arc[head, tail] = -graph.arc[tail, head]
    graph.residual[head, tail] += amount
    graph.residual[tail, head] -= amount
    if graph.residual[tail, head] <= 0:
        graph.arc[tail, head] = np.inf


@step
def _skip_detours(graph: Graph, previous: Ints, start: int, end: int) -> None:
    """Where the path moves one order on through a hub, move it straight to where it ends up.

    Both ways cost the same, but rounding can favour the detour. That carries only as much as the
    order has at the hub between, which may be next to nothing, and would be chosen again for ever.
    """
    first_hub, head = graph.first_hub, end
    for _ in range(len(previous)):
        tail = previous[head]
        if head == start or tail == start:
            return
        before = previous[tail]
        if min(before, tail, head) >= first_hub:
            from_hub, between, to_hub = before - first_hub, tail - first_hub, head - first_hub
            order = graph.witness[between, to_hub]
            if order == graph.witness[from_hub, between]:
                previous[head] = before
                graph.witness[from_hub, to_hub] = order
                cost_before = graph.cost[graph.rows[from_hub], order]
                graph.arc[before, head] = graph.cost[graph.rows[to_hub], order] - cost_before
                continue
        head = tail


@step
def _path_capacity(graph: Graph, parcels: Parcels, previous: Ints, start: int, end: int) -> float:
    """How much the path can carry, and its ends can use. 0 if it does not lead back to `start`."""
    first_hub, head = graph.first_hub, end
    amount = min(graph.excess[start], -graph.excess[end])
    for _ in range(len(previous)):
        if head == start:
            return amount
        tail = previous[head]
        if min(tail, head) < first_hub:
            amount = min(amount, graph.residual[tail, head])
        else:
            order = graph.witness[tail - first_hub, head - first_hub]
            parcel = find_parcel(parcels, order, tail - first_hub)
            amount = min(amount, parcels.records[parcel].quantity) if parcel != NONE else 0.0
        head = tail
    return 0.0


@step
def augment(
    graph: Graph, parcels: Parcels, previous: Ints, start: int, end: int, dust: float
) -> int:
    """Send as much along the path as it can carry. SOLVED, or why it could not be done."""
    _skip_detours(graph, previous, start, end)
    amount = _path_capacity(graph, parcels, previous, start, end)
    if not amount > 0:
        return STALLED
    first_hub, head = graph.first_hub, end
    while head != start:  # `_path_capacity` has walked this path to its end
        tail = previous[head]
        if min(tail, head) < first_hub:
            push(graph, tail, head, amount)
        else:
            outcome = move_order(graph, parcels, tail - first_hub, head - first_hub, amount, dust)
            if outcome != SOLVED:
                return outcome
        head = tail
    graph.excess[start] -= amount
    graph.excess[end] += amount
    return SOLVED
