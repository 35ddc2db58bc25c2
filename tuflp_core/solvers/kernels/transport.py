"""The exact flows of an open set, as a min-cost flow solved by successive shortest paths.

Load travels against the goods: from clients to *hubs* (usually the open DCs), from hubs to feeders
(the plants, or their products), and on to one root. Paths never visit clients: the arc from one
hub to another is the cheapest move of one client. At all times each node uses what is cheapest at
the current potentials and a priced capacity is full, so the flow is optimal once every node passes
on exactly what it receives.

That argument needs exact arithmetic. So every loop here has a bound that exact arithmetic would not
reach, and a run that reaches one ends as STALLED, for the caller to solve in another way.
"""

from typing import NamedTuple

import numpy as np

from tuflp_core.solvers.kernels.jit import (
    Bools,
    Flag,
    Floats,
    IntMatrix,
    Ints,
    Matrix,
    is_raised,
    kernel,
    members,
    step,
    unsigned,
)

SOLVED, INFEASIBLE, CUT_OFF, HALTED, OUT_OF_PARCELS, STALLED = range(6)
NONE = -1
LOST = -2  # in place of a node, from a search that reached its bound

# A parcel is the part of a client's demand at one hub. These are the columns of `links`.
CLIENT, HUB, NEXT, PREVIOUS, SIBLING = range(5)


class Graph(NamedTuple):
    """The root is node 0, and the hubs come last. An arc moves load away from its tail."""

    upper: int  # the number of nodes that are not hubs
    rows: Ints  # each hub's row of `cost`
    cost: Matrix  # rows × clients
    excess: Floats  # load that a node has not passed on; negative where it lacks some
    price: Floats  # the node potentials
    room: Matrix  # what an arc that does not join two hubs can still carry
    arc: Matrix  # between hubs only a lower bound, until `witness` attains it
    witness: IntMatrix  # hubs × hubs: the client whose move costs `arc`
    quantity: Floats  # by parcel
    links: IntMatrix  # by parcel
    first_at_hub: Ints  # its last entry heads the list of unused parcels
    first_of_client: Ints
    distance: Floats
    previous: Ints
    settled: Bools


@step
def _find_parcel(graph: Graph, client: int, hub: int) -> int:
    parcel = graph.first_of_client[client] if client != NONE else NONE
    for _ in range(len(graph.rows)):  # a client has at most one parcel at each hub
        if parcel == NONE or graph.links[parcel, HUB] == hub:
            return parcel
        parcel = graph.links[parcel, SIBLING]
    return NONE


@step
def _link(graph: Graph, parcel: int, hub: int) -> None:
    first = graph.first_at_hub[hub]
    graph.links[parcel, HUB] = hub
    graph.links[parcel, NEXT] = first
    graph.links[parcel, PREVIOUS] = NONE
    if first != NONE:
        graph.links[first, PREVIOUS] = parcel
    graph.first_at_hub[hub] = parcel


@step
def _relink(graph: Graph, parcel: int, hub: int) -> None:
    after, before = graph.links[parcel, NEXT], graph.links[parcel, PREVIOUS]
    if after != NONE:
        graph.links[after, PREVIOUS] = before
    if before != NONE:
        graph.links[before, NEXT] = after
    else:
        graph.first_at_hub[graph.links[parcel, HUB]] = after
    _link(graph, parcel, hub)


@step
def _move_client(graph: Graph, tail: int, head: int, amount: float, dust: float) -> int:
    """Move load of the arc's witness from hub to hub. SOLVED, or why it could not be done."""
    links, client, unused = graph.links, graph.witness[tail, head], len(graph.rows)
    source, target = _find_parcel(graph, client, tail), _find_parcel(graph, client, head)
    if source == NONE:
        return STALLED
    if target == NONE:
        target = graph.first_at_hub[unused]
        if target == NONE:
            return OUT_OF_PARCELS
        _relink(graph, target, head)
        links[target, CLIENT], links[target, SIBLING] = client, graph.first_of_client[client]
        graph.first_of_client[client] = target
        graph.quantity[target] = 0.0
        own = graph.cost[graph.rows[head], client]
        for other in range(unused):
            change = graph.cost[graph.rows[other], client] - own
            if change <= graph.arc[graph.upper + head, graph.upper + other]:
                graph.arc[graph.upper + head, graph.upper + other] = change
                graph.witness[head, other] = client
    if graph.quantity[source] - amount > dust:
        graph.quantity[source] -= amount
        graph.quantity[target] += amount
        return SOLVED
    graph.quantity[target] += graph.quantity[source]
    _relink(graph, source, unused)
    parcel = graph.first_of_client[client]
    if parcel == source:
        graph.first_of_client[client] = links[source, SIBLING]
        return SOLVED
    for _ in range(len(graph.rows)):
        if links[parcel, SIBLING] == source:
            links[parcel, SIBLING] = links[source, SIBLING]
            return SOLVED
        parcel = links[parcel, SIBLING]
    return STALLED


@step
def _tighten(graph: Graph, tail: int, head: int) -> bool:
    """Make an arc's cost exact. False if it was already."""
    hub, other = tail - graph.upper, head - graph.upper
    if hub < 0 or other < 0 or _find_parcel(graph, graph.witness[hub, other], hub) != NONE:
        return False
    own_row, other_row = graph.rows[hub], graph.rows[other]
    least, witness = np.inf, NONE
    parcel = graph.first_at_hub[hub]
    for _ in range(len(graph.first_of_client)):  # a hub has at most one parcel of each client
        if parcel == NONE or least <= graph.arc[tail, head]:
            break
        client = graph.links[parcel, CLIENT]
        change = graph.cost[other_row, client] - graph.cost[own_row, client]
        if change < least:
            least, witness = change, client
        parcel = graph.links[parcel, NEXT]
    graph.arc[tail, head], graph.witness[hub, other] = least, witness
    return True


@step
def _reduced_cost(graph: Graph, tail: int, head: int) -> float:
    tail, head = unsigned(tail), unsigned(head)
    return max(0.0, graph.arc[tail, head] + (graph.price[head] - graph.price[tail]))


@step
def _shortest_path(graph: Graph, start: int, trace: float) -> int:
    """The nearest node that lacks more than a `trace` of load, NONE, or LOST."""
    distance, previous, settled = graph.distance, graph.previous, graph.settled
    nodes = len(distance)
    for node in range(nodes):
        distance[node], settled[node] = np.inf, False
    distance[start], previous[start] = 0.0, NONE
    node, least = start, 0.0
    for _ in range(nodes * nodes + nodes + 1):  # each round settles a node or tightens an arc
        # A plant's hubs all tie with it, so the next node is usually found without a full scan.
        if not settled[0] and distance[0] <= least:
            node = 0
        while node < nodes and (settled[node] or distance[node] > least):
            node += 1
        if node == nodes:
            node, least = NONE, np.inf
            for other in range(nodes):
                if not settled[other] and distance[other] < least:
                    node, least = other, distance[other]
        if node == NONE:
            return NONE
        if node != start and _tighten(graph, previous[node], node):
            distance[node] = np.inf
            for other in range(nodes):
                if settled[other]:
                    through = distance[other] + _reduced_cost(graph, other, node)
                    if through < distance[node]:
                        distance[node], previous[node] = through, other
            continue
        settled[node] = True
        if graph.excess[node] < -trace:
            return node
        for other in range(nodes):
            through, known = least + _reduced_cost(graph, node, other), distance[other]
            previous[other] = node if through < known else previous[other]
            distance[other] = min(known, through)
    return LOST


@step
def _push(graph: Graph, tail: int, head: int, amount: float) -> None:
    graph.arc[head, tail] = -graph.arc[tail, head] if amount > 0 else graph.arc[head, tail]
    graph.room[head, tail] += amount
    graph.room[tail, head] -= amount
    if graph.room[tail, head] <= 0:
        graph.arc[tail, head] = np.inf


@step
def _skip_detours(graph: Graph, start: int, end: int) -> None:
    """Where the path moves one client on through a hub, move it straight to where it ends up.

    Both ways cost the same, but rounding can favour the detour. That carries only as much as the
    client has at the hub between, which may be a speck, and would be chosen again for ever.
    """
    upper, head = graph.upper, end
    for _ in range(len(graph.excess)):
        tail = graph.previous[head]
        if head == start or tail == start:
            return
        before = graph.previous[tail]
        if min(before, tail, head) >= upper:
            client = graph.witness[tail - upper, head - upper]
            if client == graph.witness[before - upper, tail - upper]:
                graph.previous[head], graph.witness[before - upper, head - upper] = before, client
                own = graph.cost[graph.rows[before - upper], client]
                graph.arc[before, head] = graph.cost[graph.rows[head - upper], client] - own
                continue
        head = tail


@step
def _path_capacity(graph: Graph, start: int, end: int) -> float:
    """How much the shortest path can carry. 0 if it does not lead back to `start`."""
    upper, amount = graph.upper, min(graph.excess[start], -graph.excess[end])
    head = end
    for _ in range(len(graph.excess)):
        if head == start:
            return amount
        tail = graph.previous[head]
        if min(tail, head) < upper:
            amount = min(amount, graph.room[tail, head])
        else:
            parcel = _find_parcel(graph, graph.witness[tail - upper, head - upper], tail - upper)
            amount = min(amount, graph.quantity[parcel]) if parcel != NONE else 0.0
        head = tail
    return 0.0


@step
def _augment(graph: Graph, start: int, end: int, dust: float) -> int:
    """Send as much along the path as it can carry. SOLVED, or why it could not be done."""
    _skip_detours(graph, start, end)
    upper, amount = graph.upper, _path_capacity(graph, start, end)
    if not amount > 0:
        return STALLED
    head = end
    while head != start:  # `_path_capacity` has walked this path to its end
        tail = graph.previous[head]
        if min(tail, head) < upper:
            _push(graph, tail, head, amount)
        else:
            outcome = _move_client(graph, tail - upper, head - upper, amount, dust)
            if outcome != SOLVED:
                return outcome
        head = tail
    graph.excess[start] -= amount
    graph.excess[end] += amount
    return SOLVED


@step
def _overloaded(graph: Graph, dust: float) -> int:
    """The node with most excess. The root comes last: its paths are the longest to find."""
    start, worst = NONE, dust
    for node in range(1, len(graph.excess)):
        if graph.excess[node] > worst:
            start, worst = node, graph.excess[node]
    return 0 if start == NONE and graph.excess[0] > dust else start


@step
def _balance(graph: Graph, headroom: float, dust: float, most_paths: int, halt: Flag) -> int:
    """Pass on every excess. Give up once the dual bound has gained `headroom`."""
    for _ in range(most_paths + 1):
        start = _overloaded(graph, dust)
        if start == NONE:
            return SOLVED
        if is_raised(halt):
            return HALTED
        end = _shortest_path(graph, start, dust / (4 * len(graph.excess)))
        if end == LOST:
            return STALLED
        if end == NONE:
            return INFEASIBLE if start else SOLVED  # the root's excess is then only rounding
        for node in range(len(graph.price)):
            if graph.settled[node]:
                rise = graph.distance[end] - graph.distance[node]
                graph.price[node] += rise
                headroom -= rise * graph.excess[node]
        if headroom < 0:
            return CUT_OFF
        outcome = _augment(graph, start, end, dust)
        if outcome != SOLVED:
            return outcome
    return STALLED


@step
def _bound_arcs(graph: Graph, floors: Matrix, dearest: Floats) -> None:
    """First costs between hubs: bounds from `floors`, most of them never to be tightened."""
    upper, clients = graph.upper, len(graph.first_of_client)
    for block in range(floors.shape[1]):
        for client in members(block, clients):
            hub = graph.links[client, HUB]
            dearest[hub] = max(dearest[hub], graph.cost[graph.rows[hub], client])
        for client in members(block, clients):
            hub = graph.links[client, HUB]
            if dearest[hub] >= 0:
                for other in range(len(graph.rows)):
                    bound = floors[graph.rows[other], block] - dearest[hub]
                    tail, head = upper + hub, upper + other
                    bound = max(bound, graph.price[tail] - graph.price[head])
                    graph.arc[tail, head] = min(graph.arc[tail, head], bound)
                dearest[hub] = -1.0


@step
def _start_flow(graph: Graph, parent: Ints, limit: Floats, prices: Floats, feed: Matrix) -> None:
    """Potentials from the root down, then the hubs' loads up along the cheapest arcs."""
    (feeders, hubs), nodes = feed.shape, len(parent)
    first_inlet = 1
    while first_inlet < nodes and parent[first_inlet] != NONE:
        first_inlet += 1
    for node in range(1, nodes):
        above = parent[node]
        if above != NONE:
            graph.arc[node, above], graph.room[node, above] = 0.0, limit[node]
            graph.price[node] = graph.price[above] + prices[node]
        else:
            graph.price[node] = np.inf
            for feeder in range(first_inlet - feeders, first_inlet):
                cost = feed[feeder - first_inlet + feeders, node - first_inlet]
                graph.arc[node, feeder], graph.room[node, feeder] = cost, np.inf
                if cost + graph.price[feeder] < graph.price[node]:
                    graph.price[node], above = cost + graph.price[feeder], feeder
        graph.previous[node] = above
    for node in range(nodes - hubs, nodes):
        graph.excess[0] -= graph.excess[node]
    for node in range(nodes - 1, 0, -1):
        amount = limit[node] if prices[node] > 0 else min(limit[node], graph.excess[node])
        _push(graph, node, graph.previous[node], amount)
        graph.excess[node] -= amount
        graph.excess[graph.previous[node]] += amount


@kernel
def transport(
    parent: Ints,
    limit: Floats,
    prices: Floats,
    feed: Matrix,
    rows: Ints,
    cost: Matrix,
    floors: Matrix,
    demand: Floats,
    nearest: Ints,
    headroom: float,
    dust: float,
    spare_parcels: int,
    most_paths: int,
    halt: Flag,
) -> tuple[int, Floats, Matrix, IntMatrix, Floats]:
    """The outcome, the nodes' prices, the flow on `feed`, and the parcels' (hub, client) and size.

    A node passes up to `limit` on to its `parent`, an earlier node. The exception is a run of
    inlets, one for each hub, whose parent is NONE: `feed` links them to the feeders just before
    them. A hub without a limit is its own inlet. Each client starts at its `nearest` hub, the
    cheapest at `prices`.
    """
    (feeders, hubs), nodes, clients = feed.shape, len(parent), len(demand)
    parcels = clients + spare_parcels
    graph = Graph(
        nodes - hubs,
        rows,
        cost,
        np.zeros(nodes),
        np.zeros(nodes),
        np.zeros((nodes, nodes)),
        np.full((nodes, nodes), np.inf),
        np.full((hubs, hubs), NONE),
        np.zeros(parcels),
        np.empty((parcels, 5), np.int64),
        np.full(hubs + 1, NONE),
        np.empty(clients, np.int64),
        np.zeros(nodes),
        np.empty(nodes, np.int64),
        np.zeros(nodes, np.bool_),
    )
    for parcel in range(parcels - 1, clients - 1, -1):
        _link(graph, parcel, hubs)
    for client in range(clients - 1, -1, -1):
        _link(graph, client, nearest[client])
        graph.links[client, CLIENT], graph.links[client, SIBLING] = client, NONE
        graph.first_of_client[client], graph.quantity[client] = client, demand[client]
        graph.excess[graph.upper + nearest[client]] += demand[client]
    _start_flow(graph, parent, limit, prices, feed)
    outcome = SOLVED
    if _overloaded(graph, dust) != NONE:
        _bound_arcs(graph, floors, np.full(hubs, -1.0))
        outcome = _balance(graph, headroom, dust, most_paths, halt)

    final, fed = np.zeros(nodes), np.empty((feeders, hubs))
    first_inlet = graph.upper if parent[nodes - 1] == NONE else graph.upper - hubs
    for node in range(1, nodes):
        if parent[node] != NONE and graph.room[node, parent[node]] <= 0:
            final[node] = max(0.0, graph.price[node] - graph.price[parent[node]])
    places, quantity, count = np.empty((2, parcels), np.int64), np.empty(parcels), 0
    for hub in range(hubs if outcome == SOLVED else 0):
        for feeder in range(feeders):
            fed[feeder, hub] = graph.room[first_inlet - feeders + feeder, first_inlet + hub]
        parcel = graph.first_at_hub[hub]
        while parcel != NONE and count < parcels:
            places[0, count], places[1, count] = hub, graph.links[parcel, CLIENT]
            quantity[count], parcel = graph.quantity[parcel], graph.links[parcel, NEXT]
            count += 1
    return outcome, final, fed, places[:, :count].copy(), quantity[:count]
