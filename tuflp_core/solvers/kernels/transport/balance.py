"""From a first flow at the caller's prices to one in which every node passes on what it gets."""

from typing import NamedTuple

import numpy as np

from tuflp_core.solvers.kernels.jit import (
    Flag,
    Floats,
    Ints,
    Matrix,
    is_raised,
    kernel,
    members,
    step,
)
from tuflp_core.solvers.kernels.transport.graph import (
    CUT_OFF,
    HALTED,
    INFEASIBLE,
    LOST,
    NONE,
    PARCEL,
    ROOT,
    SOLVED,
    STALLED,
    Graph,
    Parcels,
    Search,
)
from tuflp_core.solvers.kernels.transport.parcels import link
from tuflp_core.solvers.kernels.transport.paths import augment, push, shortest_path

NO_ORDERS = -1.0  # in place of a cost, none of which is negative


class Tree(NamedTuple):
    """The capacities. A node passes from its `least` up to its `limit` on to its `parent`.

    That is an earlier node, but for a run of *inlets*, one for each hub, whose parent is NONE:
    `feed` links them to the feeders just before them. Where no hub has a limit, each is its own
    inlet. A limit's price is negative where the node passes on just its least.
    """

    parent: Ints  # by node
    limit: Floats  # by node
    least: Floats  # by node
    prices: Floats  # by node: a first guess at the price of its limit. 0 if there is none
    first_inlet: int
    feed: Matrix  # feeders × hubs: the unit cost


class Deliveries(NamedTuple):
    """The orders, and what one unit of each costs from each hub."""

    rows: Ints  # by hub: its row of `cost` and of `floors`
    cost: Matrix  # rows × orders
    floors: Matrix  # rows × blocks of orders: the least cost
    demand: Floats  # by order
    nearest: Ints  # by order: the hub that is cheapest at the tree's prices, where it starts


class Budget(NamedTuple):
    """When a run ends."""

    most_gain: float  # CUT_OFF once the prices' bound has risen by more than this
    dust: float  # SOLVED once no node has more excess than this, which rounding could make
    spare_parcels: int  # beyond one for each order
    most_paths: int  # STALLED after so many


@step
def _place_orders(graph: Graph, parcels: Parcels, deliveries: Deliveries) -> None:
    """Put each order at its nearest hub, whole, in the parcel of its own number."""
    orders, unused = len(deliveries.demand), len(graph.rows)
    for parcel in range(len(parcels.records) - 1, orders - 1, -1):
        link(parcels, parcel, unused)
    for order in range(orders - 1, -1, -1):  # backward, as each goes to the front of its list
        link(parcels, order, deliveries.nearest[order])
        record = parcels.records[order]
        record.order = order
        record.quantity = deliveries.demand[order]
        record.sibling = NONE
        parcels.first_of_order[order] = order
        graph.excess[graph.first_hub + deliveries.nearest[order]] += deliveries.demand[order]


@step
def _start_flow(graph: Graph, tree: Tree, cheapest_head: Ints) -> None:
    """Prices from the root down, then the hubs' loads up along the cheapest arcs."""
    nodes, feeders = len(tree.parent), len(tree.feed)
    first_feeder = tree.first_inlet - feeders
    for node in range(1, nodes):
        head = tree.parent[node]
        if head != NONE:
            graph.arc[node, head] = 0.0
            graph.residual[node, head] = tree.limit[node] - tree.least[node]
            graph.price[node] = graph.price[head] + tree.prices[node]
        else:
            graph.price[node] = np.inf
            for feeder in range(first_feeder, tree.first_inlet):
                cost = tree.feed[feeder - first_feeder, node - tree.first_inlet]
                graph.arc[node, feeder] = cost
                graph.residual[node, feeder] = np.inf
                if cost + graph.price[feeder] < graph.price[node]:
                    graph.price[node] = cost + graph.price[feeder]
                    head = feeder
        cheapest_head[node] = head
    for node in range(graph.first_hub, nodes):  # the root is owed all the demand
        graph.excess[ROOT] -= graph.excess[node]
    for node in range(nodes - 1, 0, -1):
        # A limit with a price has to be full, even if that leaves its node short of load.
        limit, least = tree.limit[node], tree.least[node]
        amount = limit if tree.prices[node] > 0 else min(limit, graph.excess[node])
        if least > 0:
            amount = least if tree.prices[node] < 0 else max(least, amount)
        push(graph, node, cheapest_head[node], amount - least)  # the least cannot be sent back
        graph.excess[node] -= amount
        graph.excess[cheapest_head[node]] += amount


@step
def _bound_arcs(graph: Graph, deliveries: Deliveries, dearest: Floats) -> None:
    """First lower bounds on the arcs between hubs, most of them never to be tightened.

    Moving an order of a block costs at least the block's floor at the other hub, less the `dearest`
    of its orders at this one. Nor can it beat the prices, as each order is at its cheapest hub.
    `dearest` is working space by hub, all NO_ORDERS.
    """
    first_hub, orders = graph.first_hub, len(deliveries.demand)
    for block in range(deliveries.floors.shape[1]):
        for order in members(block, orders):
            hub = deliveries.nearest[order]
            dearest[hub] = max(dearest[hub], graph.cost[graph.rows[hub], order])
        for order in members(block, orders):
            hub = deliveries.nearest[order]
            if dearest[hub] >= 0:
                for other in range(len(graph.rows)):
                    bound = deliveries.floors[graph.rows[other], block] - dearest[hub]
                    tail, head = first_hub + hub, first_hub + other
                    bound = max(bound, graph.price[tail] - graph.price[head])
                    graph.arc[tail, head] = min(graph.arc[tail, head], bound)
                dearest[hub] = NO_ORDERS  # once for each hub and block


@step
def _most_overloaded(excess: Floats, dust: float) -> int:
    """The node with most excess, or NONE. The root comes last: its paths are the longest."""
    start, worst = NONE, dust
    for node in range(1, len(excess)):
        if excess[node] > worst:
            start, worst = node, excess[node]
    return ROOT if start == NONE and excess[ROOT] > dust else start


@step
def _balance(
    graph: Graph, parcels: Parcels, search: Search, budget: Budget, has_minimums: bool, halt: Flag
) -> int:
    """Pass on every excess, one shortest path at a time. Returns the outcome."""
    nodes, gain_left = len(graph.excess), budget.most_gain
    # The excesses add up to 0. So while one is above `dust`, some node lacks a node's share of
    # that. A quarter of it leaves a margin for rounding, and still ignores the merest traces.
    least_lack = budget.dust / (4 * nodes)
    for _ in range(budget.most_paths + 1):
        start = _most_overloaded(graph.excess, budget.dust)
        if start == NONE:
            return SOLVED
        if is_raised(halt):
            return HALTED
        end = shortest_path(graph, parcels, search, start, least_lack)
        if end == LOST:
            return STALLED
        if end == NONE:
            # But for minimums, the root reaches all that send it load: its excess is only rounding.
            return SOLVED if start == ROOT and not has_minimums else INFEASIBLE
        # These rises bring the path's reduced costs to 0, and make none negative.
        for node in range(nodes):
            if search.is_settled[node]:
                rise = search.distance[end] - search.distance[node]
                graph.price[node] += rise
                gain_left -= rise * graph.excess[node]  # what it adds to the prices' bound
        if gain_left < 0:
            return CUT_OFF
        outcome = augment(graph, parcels, search.previous, start, end, budget.dust)
        if outcome != SOLVED:
            return outcome
    return STALLED


@step
def _read_tree(graph: Graph, tree: Tree, prices: Floats, fed: Matrix) -> None:
    """Fill in the price of each limit that binds, and the flow from each feeder to each hub."""
    for node in range(1, len(prices)):
        parent = tree.parent[node]
        if parent != NONE and graph.residual[node, parent] <= 0:
            prices[node] = max(0.0, graph.price[node] - graph.price[parent])
        if tree.least[node] > 0 and graph.residual[parent, node] <= 0:
            prices[node] += min(0.0, graph.price[node] - graph.price[parent])
    feeders, hubs = fed.shape
    first_feeder = tree.first_inlet - feeders
    for feeder in range(feeders):
        for hub in range(hubs):  # what could be sent back is what was sent
            fed[feeder, hub] = graph.residual[first_feeder + feeder, tree.first_inlet + hub]


@step
def _read_parcels(parcels: Parcels, hubs: Ints, orders: Ints, quantity: Floats) -> int:
    """Fill in the parcels in use, hub by hub. Returns their number."""
    count = 0
    for hub in range(len(parcels.first_at_hub) - 1):
        parcel = parcels.first_at_hub[hub]
        while parcel != NONE and count < len(quantity):
            record = parcels.records[parcel]
            hubs[count] = hub
            orders[count] = record.order
            quantity[count] = record.quantity
            count += 1
            parcel = record.next
    return count


@kernel
def transport(
    tree: Tree, deliveries: Deliveries, budget: Budget, halt: Flag
) -> tuple[int, Floats, Matrix, Ints, Ints, Floats]:
    """The outcome, and if that is SOLVED the cheapest flow.

    The flow is the price of each node's limit, the quantities on `tree.feed`, and the parcels'
    hubs, orders and quantities, sorted by hub. The better the first prices, the fewer the paths.
    """
    nodes, hubs, orders = len(tree.parent), len(deliveries.rows), len(deliveries.demand)
    most_parcels = orders + budget.spare_parcels
    graph = Graph(
        first_hub=nodes - hubs,
        rows=deliveries.rows,
        cost=deliveries.cost,
        excess=np.zeros(nodes),
        price=np.zeros(nodes),
        arc=np.full((nodes, nodes), np.inf),
        residual=np.zeros((nodes, nodes)),
        witness=np.full((hubs, hubs), NONE),
    )
    parcels = Parcels(
        records=np.empty(most_parcels, PARCEL),
        first_at_hub=np.full(hubs + 1, NONE),
        first_of_order=np.empty(orders, np.int64),
    )
    search = Search(
        distance=np.zeros(nodes),
        previous=np.empty(nodes, np.int64),
        is_settled=np.zeros(nodes, np.bool_),
    )
    _place_orders(graph, parcels, deliveries)
    _start_flow(graph, tree, search.previous)
    outcome = SOLVED
    if _most_overloaded(graph.excess, budget.dust) != NONE:
        _bound_arcs(graph, deliveries, np.full(hubs, NO_ORDERS))
        outcome = _balance(graph, parcels, search, budget, tree.least.max() > 0, halt)

    prices, fed = np.zeros(nodes), np.empty(tree.feed.shape)
    hub, order = np.empty(most_parcels, np.int64), np.empty(most_parcels, np.int64)
    quantity = np.empty(most_parcels)
    count = 0
    if outcome == SOLVED:
        _read_tree(graph, tree, prices, fed)
        count = _read_parcels(parcels, hub, order, quantity)
    return outcome, prices, fed, hub[:count], order[:count], quantity[:count]
