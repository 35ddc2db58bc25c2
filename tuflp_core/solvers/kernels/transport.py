"""The exact transportation problem of an open set, by successive shortest paths.

Clients hang on *hubs*, and hubs on plants. With leg costs the hubs are the open DCs; with route
costs each plant is its own hub. Paths run over plants and hubs only: the arc from one hub to
another is the cheapest move of one client. At all times every client and hub uses what is cheapest
at the current prices, so the flow is optimal once no plant is over its capacity and no plant with
a positive price has room.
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

SOLVED, INFEASIBLE, CUT_OFF, HALTED, OUT_OF_PARCELS = range(5)
NONE = -1

# A parcel is the part of a client's demand at one hub. These are the columns of `links`.
CLIENT, HUB, NEXT, PREVIOUS, SIBLING = range(5)


class Graph(NamedTuple):
    """Plants come first among the nodes, then hubs. An arc moves load away from its tail."""

    plants: int
    rows: Ints  # each hub's row of `cost`
    cost: Matrix  # rows × clients
    feed: Matrix  # plants × hubs: unit cost
    fed: Matrix  # plants × hubs: flow
    excess: Floats  # a plant's load less its capacity
    price: Floats  # by node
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
    while parcel != NONE and graph.links[parcel, HUB] != hub:
        parcel = graph.links[parcel, SIBLING]
    return parcel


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
def _move_client(graph: Graph, tail: int, head: int, amount: float, dust: float) -> bool:
    """Move load of the arc's witness from hub to hub. False when no parcel is left to hold it."""
    links, client, unused = graph.links, graph.witness[tail, head], len(graph.rows)
    source, target = _find_parcel(graph, client, tail), _find_parcel(graph, client, head)
    if target == NONE:
        target = graph.first_at_hub[unused]
        if target == NONE:
            return False
        _relink(graph, target, head)
        links[target, CLIENT], links[target, SIBLING] = client, graph.first_of_client[client]
        graph.first_of_client[client] = target
        graph.quantity[target] = 0.0
        own = graph.cost[graph.rows[head], client]
        for other in range(unused):
            change = graph.cost[graph.rows[other], client] - own
            if change <= graph.arc[graph.plants + head, graph.plants + other]:
                graph.arc[graph.plants + head, graph.plants + other] = change
                graph.witness[head, other] = client
    if graph.quantity[source] - amount > dust:
        graph.quantity[source] -= amount
        graph.quantity[target] += amount
        return True
    graph.quantity[target] += graph.quantity[source]
    _relink(graph, source, unused)
    parcel = graph.first_of_client[client]
    if parcel == source:
        graph.first_of_client[client] = links[source, SIBLING]
    else:
        while links[parcel, SIBLING] != source:
            parcel = links[parcel, SIBLING]
        links[parcel, SIBLING] = links[source, SIBLING]
    return True


@step
def _tighten(graph: Graph, tail: int, head: int) -> bool:
    """Make an arc's cost exact. False if it was already."""
    hub, other = tail - graph.plants, head - graph.plants
    if hub < 0 or other < 0 or _find_parcel(graph, graph.witness[hub, other], hub) != NONE:
        return False
    own_row, other_row = graph.rows[hub], graph.rows[other]
    least, witness = np.inf, NONE
    parcel = graph.first_at_hub[hub]
    while parcel != NONE and least > graph.arc[tail, head]:
        client = graph.links[parcel, CLIENT]
        change = graph.cost[other_row, client] - graph.cost[own_row, client]
        if change < least:
            least, witness = change, client
        parcel = graph.links[parcel, NEXT]
    graph.arc[tail, head], graph.witness[hub, other] = least, witness
    return True


@step
def _reduced_cost(graph: Graph, near: int, far: int, outward: bool) -> float:
    tail, head = (near, far) if outward else (far, near)
    return max(0.0, graph.arc[tail, head] + (graph.price[head] - graph.price[tail]))


@step
def _relax(graph: Graph, node: int, own_distance: float, outward: bool) -> None:
    for other in range(len(graph.distance)):
        through = own_distance + _reduced_cost(graph, unsigned(node), unsigned(other), outward)
        known = graph.distance[other]
        graph.previous[other] = node if through < known else graph.previous[other]
        graph.distance[other] = min(known, through)


@step
def _shortest_path(graph: Graph, start: int, outward: bool, dust: float) -> tuple[int, float]:
    """The other end of the cheapest way to mend plant `start`, and its reduced cost.

    Outward, load leaves for a plant with room. Inward, it comes from a plant whose price can fall
    to zero, which may be `start` itself.
    """
    distance, previous, settled = graph.distance, graph.previous, graph.settled
    nodes = len(distance)
    for node in range(nodes):
        distance[node], settled[node] = np.inf, False
    distance[start], previous[start] = 0.0, NONE
    end, length, node, least = NONE, np.inf, start, 0.0
    while True:
        # A plant's hubs all tie with it, so the next node is usually found without a full scan.
        while node < nodes and (settled[node] or distance[node] > least):
            node += 1
        if node == nodes:
            node, least = NONE, np.inf
            for other in range(nodes):
                if not settled[other] and distance[other] < least:
                    node, least = other, distance[other]
        if least >= length:
            return end, length
        tail, head = (previous[node], node) if outward else (node, previous[node])
        if node != start and _tighten(graph, tail, head):
            distance[node] = np.inf
            for other in range(nodes):
                if settled[other]:
                    through = distance[other] + _reduced_cost(graph, other, node, outward)
                    if through < distance[node]:
                        distance[node], previous[node] = through, other
            continue
        settled[node] = True
        if node < graph.plants:
            if outward and graph.excess[node] < -dust:
                return node, least
            if not outward and least + graph.price[node] < length:
                end, length = node, least + graph.price[node]
        if outward:  # spelt out twice, so that each loop is compiled for its own memory order
            _relax(graph, node, least, True)
        else:
            _relax(graph, node, least, False)


@step
def _augment(graph: Graph, start: int, end: int, outward: bool, dust: float) -> bool:
    """Send as much along the path as it can carry. False when no parcel is left."""
    plants = graph.plants
    giver, taker = (start, end) if outward else (end, start)
    amount = min(graph.excess[start], -graph.excess[end]) if outward else -graph.excess[start]
    for is_sending in (False, True):
        node = end
        while node != start:
            tail, head = (graph.previous[node], node) if outward else (node, graph.previous[node])
            node = graph.previous[node]
            if tail < plants and is_sending:
                graph.fed[tail, head - plants] -= amount
                if graph.fed[tail, head - plants] <= 0:
                    graph.arc[tail, head] = np.inf
            elif tail < plants:
                amount = min(amount, graph.fed[tail, head - plants])
            elif head < plants and is_sending:
                graph.fed[head, tail - plants] += amount
                graph.arc[head, tail] = -graph.feed[head, tail - plants]
            elif head >= plants and is_sending:
                if not _move_client(graph, tail - plants, head - plants, amount, dust):
                    return False
            elif head >= plants:
                client = graph.witness[tail - plants, head - plants]
                amount = min(amount, graph.quantity[_find_parcel(graph, client, tail - plants)])
    graph.excess[giver] -= amount
    graph.excess[taker] += amount
    return True


@step
def _balance(graph: Graph, headroom: float, dust: float, halt: Flag) -> int:
    """Mend the overloaded plants, then the overpriced. Give up once the dual gains `headroom`."""
    for outward in (True, False):
        sign = 1.0 if outward else -1.0
        while True:
            start, worst = NONE, dust
            for plant in range(graph.plants):
                if sign * graph.excess[plant] > worst and (outward or graph.price[plant] > 0):
                    start, worst = plant, sign * graph.excess[plant]
            if start == NONE:
                break
            if is_raised(halt):
                return HALTED
            end, length = _shortest_path(graph, start, outward, dust)
            if end == NONE:
                return INFEASIBLE
            for node in range(len(graph.price)):
                if graph.settled[node] and graph.distance[node] < length:
                    change = sign * (length - graph.distance[node])
                    graph.price[node] = max(0.0, graph.price[node] + change)
                    if node < graph.plants:
                        headroom -= change * graph.excess[node]
            if headroom < 0:
                return CUT_OFF
            if not outward:
                graph.price[end] = 0.0
            if end != start and not _augment(graph, start, end, outward, dust):
                return OUT_OF_PARCELS
    return SOLVED


@step
def _bound_arcs(graph: Graph, floors: Matrix, dearest: Floats) -> None:
    """First arc costs. Between hubs they are bounds from `floors`, most never to be tightened."""
    plants, hubs, clients = graph.plants, len(graph.rows), len(graph.first_of_client)
    for hub in range(hubs):
        for plant in range(plants):
            graph.arc[plants + hub, plant] = graph.feed[plant, hub]
            if graph.fed[plant, hub] > 0:
                graph.arc[plant, plants + hub] = -graph.feed[plant, hub]
    for block in range(floors.shape[1]):
        for client in members(block, clients):
            hub = graph.links[client, HUB]
            dearest[hub] = max(dearest[hub], graph.cost[graph.rows[hub], client])
        for client in members(block, clients):
            hub = graph.links[client, HUB]
            if dearest[hub] >= 0:
                for other in range(hubs):
                    bound = floors[graph.rows[other], block] - dearest[hub]
                    tail, head = plants + hub, plants + other
                    bound = max(bound, graph.price[tail] - graph.price[head])
                    graph.arc[tail, head] = min(graph.arc[tail, head], bound)
                dearest[hub] = -1.0


@step
def _pair_flows(graph: Graph, dust: float, sites: IntMatrix, quantity: Floats) -> int:
    """Share each hub's supply among its clients, as (plant, hub, client) flows. Their number."""
    flows = 0
    for hub in range(len(graph.rows)):
        last = NONE  # the largest supplier comes last, and absorbs the rounding
        for plant in range(graph.plants):
            if graph.feed[plant, hub] < np.inf and (
                last == NONE or graph.fed[plant, hub] > graph.fed[last, hub]
            ):
                last = plant
        plant, parcel = 0, graph.first_at_hub[hub]
        while parcel != NONE:
            while plant < graph.plants and (plant == last or graph.fed[plant, hub] <= dust):
                plant += 1
            supplier, amount = plant if plant < graph.plants else last, graph.quantity[parcel]
            if supplier != last and amount > graph.fed[supplier, hub] + dust:
                amount = graph.fed[supplier, hub]
            sites[0, flows], sites[1, flows] = supplier, hub
            sites[2, flows], quantity[flows] = graph.links[parcel, CLIENT], amount
            flows += 1
            graph.fed[supplier, hub] -= amount
            graph.quantity[parcel] -= amount
            if graph.quantity[parcel] <= 0:
                parcel = graph.links[parcel, NEXT]
    return flows


@kernel
def transport(
    feed: Matrix,
    rows: Ints,
    cost: Matrix,
    floors: Matrix,
    demand: Floats,
    capacity: Floats,
    prices: Floats,
    nearest: Ints,
    headroom: float,
    dust: float,
    spare_parcels: int,
    halt: Flag,
) -> tuple[int, float, Floats, IntMatrix, Floats]:
    """The outcome, cost, plant prices, (plant, hub, client) rows and quantities of the best flow.

    It starts with each client at its `nearest` hub, the cheapest at `prices`. If INFEASIBLE, the
    plants with an infinite price cannot make enough for the clients that depend on them.
    """
    plants, hubs, clients = len(capacity), len(rows), len(demand)
    nodes, parcels = plants + hubs, clients + spare_parcels
    graph = Graph(
        plants,
        rows,
        cost,
        feed,
        np.zeros((plants, hubs)),
        np.zeros(plants),
        np.zeros(nodes),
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
    load = np.zeros(hubs)
    for parcel in range(parcels - 1, clients - 1, -1):
        _link(graph, parcel, hubs)
    for client in range(clients - 1, -1, -1):
        _link(graph, client, nearest[client])
        graph.links[client, CLIENT], graph.links[client, SIBLING] = client, NONE
        graph.first_of_client[client], graph.quantity[client] = client, demand[client]
        load[nearest[client]] += demand[client]
    for hub in range(hubs):
        supplier = 0
        for plant in range(plants):
            if feed[plant, hub] + prices[plant] < feed[supplier, hub] + prices[supplier]:
                supplier = plant
        graph.price[plants + hub] = feed[supplier, hub] + prices[supplier]
        graph.fed[supplier, hub] = load[hub]
        graph.excess[supplier] += load[hub]
    is_balanced = True
    for plant in range(plants):
        graph.price[plant] = prices[plant]
        graph.excess[plant] -= capacity[plant]
        is_balanced &= graph.excess[plant] <= dust and prices[plant] == 0

    outcome, flows, total = SOLVED, 0, 0.0
    if not is_balanced:
        _bound_arcs(graph, floors, np.full(hubs, -1.0))
        outcome = _balance(graph, headroom, dust, halt)
    most_flows = parcels + plants * hubs if outcome == SOLVED else 0
    sites, quantity = np.empty((3, most_flows), np.int64), np.empty(most_flows)
    if outcome == SOLVED:
        flows = _pair_flows(graph, dust, sites, quantity)
    for flow in range(flows):
        plant, hub, client = sites[0, flow], sites[1, flow], sites[2, flow]
        total += quantity[flow] * (feed[plant, hub] + cost[rows[hub], client])
    if outcome == INFEASIBLE:
        for plant in range(plants):
            graph.price[plant] = np.inf if graph.settled[plant] else 0.0
    return outcome, total, graph.price[:plants], sites[:, :flows], quantity[:flows]
