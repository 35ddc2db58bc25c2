"""The best flows through hubs, where the capacities nest so that it is a min-cost flow."""

import dataclasses
import functools
from typing import NamedTuple

import numpy as np

from tuflp_core.model.arrays import Floats, Ints
from tuflp_core.solvers.flows.flow_problem import Flow, FlowProblem, FlowUnknown
from tuflp_core.solvers.kernels.costs import block_floors
from tuflp_core.solvers.kernels.jit import Flag
from tuflp_core.solvers.kernels.transport import (
    CUT_OFF,
    HALTED,
    INFEASIBLE,
    NONE,
    OUT_OF_PARCELS,
    ROOT,
    SOLVED,
    Budget,
    Deliveries,
    Tree,
    transport,
)
from tuflp_core.solvers.problem.by_limit import ByLimit
from tuflp_core.solvers.problem.instance import Instance
from tuflp_core.solvers.runtime.monitor import Halted

PATHS_PER_ITEM = 200  # for each order and node, where a few are usual
PARCEL_GROWTH = 4  # the spare parcels for each node at first, and their factor after running out


class LimitNodes(NamedTuple):
    """The tree's nodes that stand for capacities, and the instance's limit for each."""

    node: Ints
    limit: Ints


def is_network_flow(instance: Instance) -> bool:
    """Not when several hubs share a limit at a DC, or one hub has two."""
    if instance.limits_dc_products:
        return not (instance.limits_dcs or instance.has_routes)
    return not instance.limits_dcs or (len(instance.inbound) == 1 and not instance.has_routes)


def min_cost_flow(
    instance: Instance, problem: FlowProblem, prices: Floats, cutoff: float, halt: Flag
) -> Flow | None:
    """Searched from `prices`. None if there is none, or once it is sure to cost over `cutoff`.

    Raises `FlowUnknown` if the kernel reaches one of its bounds.
    """
    bound, nearest, _ = problem.dual(instance, prices)
    if bound > cutoff or bound == np.inf:
        return None
    tree, limited = _capacity_tree(instance, problem, prices)
    deliveries = Deliveries(problem.rows, problem.cost, problem.floors, instance.demand, nearest)
    nodes, hubs, orders = len(tree.parent), len(problem.rows), len(nearest)
    most_paths = PATHS_PER_ITEM * (orders + nodes)

    # Few orders are ever split. None has two parcels at one hub, which limits what can be needed.
    outcome, spare_parcels = OUT_OF_PARCELS, nodes
    while outcome == OUT_OF_PARCELS and spare_parcels <= nodes + hubs * orders:
        spare_parcels *= PARCEL_GROWTH
        budget = Budget(cutoff - bound, instance.dust, spare_parcels, most_paths)
        outcome, node_prices, fed, hub, order, quantity = transport(tree, deliveries, budget, halt)
    if outcome == HALTED:
        raise Halted
    if outcome in (INFEASIBLE, CUT_OFF):
        return None
    if outcome != SOLVED:
        raise FlowUnknown

    prices = np.zeros(len(prices))
    prices[limited.limit] = node_prices[limited.node]
    if instance.limits_supply:  # from each supply, to from each plant
        fed = fed.reshape(len(instance.inbound), -1, hubs).sum(axis=0)
    return Flow(prices, fed, hub, order, quantity)


def _capacity_tree(
    instance: Instance, problem: FlowProblem, prices: Floats
) -> tuple[Tree, LimitNodes]:
    """The kernel's tree, with the instance's capacities and these prices on its nodes."""
    products, plants, _ = instance.inbound.shape
    hubs, feed, index = len(problem.rows), problem.feed, instance.limit_index
    limits_hubs = instance.limits_dcs or instance.limits_dc_products
    parent, first_inlet, node = _tree_shape(
        products, plants, hubs, instance.limits_supply, limits_hubs
    )
    limit = index.plant
    if instance.limits_supply:
        limit = np.concatenate([limit, index.supply.ravel()])
        is_its_product = problem.product == np.arange(products)[:, None, None]
        feed = np.where(is_its_product, feed, np.inf).reshape(-1, hubs)
    if instance.limits_dcs:
        limit = np.concatenate([limit, index.dc[problem.dc]])
    elif instance.limits_dc_products:
        limit = np.concatenate([limit, index.dc_product[problem.product, problem.dc]])

    capacity, first_prices = np.full(len(parent), np.inf), np.zeros(len(parent))
    capacity[node] = instance.capacity.flat[limit]
    first_prices[node] = prices[limit]
    least = np.zeros(len(parent))
    if instance.least is not None:
        least[node] = instance.least.flat[limit]
    return Tree(parent, capacity, least, first_prices, first_inlet, feed), LimitNodes(node, limit)


@functools.lru_cache  # a search asks for the same few, many thousands of times
def _tree_shape(
    products: int, plants: int, hubs: int, limits_supply: bool, limits_hubs: bool
) -> tuple[Ints, int, Ints]:
    """Each node's parent, the first inlet, and the nodes that stand for capacities. Do not write.

    The nodes are the root, the plants, their supplies, the hubs' inlets, and the hubs. Supplies are
    left out if none is limited, and so are the inlets if no hub is.
    """
    first_plant = ROOT + 1
    first_supply = first_plant + plants
    first_inlet = first_supply + (products * plants if limits_supply else 0)
    first_hub = first_inlet + (hubs if limits_hubs else 0)

    parent = np.full(first_hub + hubs, NONE)
    parent[:first_supply] = ROOT
    limited = np.arange(first_plant, first_inlet)
    if limits_supply:
        parent[first_supply:first_inlet] = first_plant + np.arange(products * plants) % plants
    if limits_hubs:
        parent[first_hub:] = np.arange(first_inlet, first_hub)
        limited = np.concatenate([limited, np.arange(first_hub, len(parent))])
    return parent, first_inlet, limited


def with_dc_prices(
    instance: Instance, problem: FlowProblem, prices: Floats, cutoff: float, halt: Flag
) -> Floats | None:
    """The prices with the DCs' made optimal for the others. None if that rules out the `cutoff`.

    With plant capacity bought at its price, the DCs are the sources of a transportation problem.
    That is solved by the kernel, and leaves the LP far less to do. May raise `FlowUnknown`.
    """
    prices = prices.copy()
    dc_prices = instance.by_limit(prices).dc
    dcs, source_of_hub = np.unique(problem.dc, return_inverse=True)
    sources = _dcs_as_plants(instance, dcs)
    first_prices = sources.by_limit(sources.zero_prices())
    first_prices.plant[:] = dc_prices[dcs]
    dc_prices[dcs] = 0

    by_hub = problem.cost[problem.rows] + problem.entry(instance, prices)[:, None]
    cost = np.stack([by_hub[source_of_hub == source].min(axis=0) for source in range(len(dcs))])
    each = np.arange(len(dcs))
    merged = FlowProblem(
        feed=sources.inbound[0],
        rows=each,
        cost=cost,
        floors=block_floors(cost),
        dc=each,
        product=np.zeros_like(each),
    )
    # These costs include the other prices, which are paid back as the worth of their capacities.
    cutoff += instance.worth(prices).sum()
    flow = min_cost_flow(sources, merged, first_prices.flat, cutoff, halt)
    if flow is None:
        return None
    dc_prices[dcs] = sources.by_limit(flow.prices).plant
    return prices


def _dcs_as_plants(instance: Instance, dcs: Ints) -> Instance:
    """For `min_cost_flow` alone: each DC's limits are those of a plant which feeds only it."""
    count = len(dcs)
    capacity = ByLimit.of(
        dc=np.full(count, np.inf),
        plant=instance.capacity.dc[dcs],
        supply=np.full((1, count), np.inf),
    )
    least = capacity.like(np.zeros(len(capacity.flat)))
    least.plant[:] = instance.minimums.dc[dcs]
    return dataclasses.replace(
        instance,
        plants=np.arange(count),
        dcs=np.arange(count),
        inbound=np.where(np.eye(count), 0, np.inf)[None],
        fixed_cost=np.zeros(2 * count),
        capacity=capacity,
        least=least if least.flat.any() else None,
        is_far=None,
    )
