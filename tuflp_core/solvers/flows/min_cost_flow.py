"""The best flows through hubs, where the capacities nest so that it is a min-cost flow."""

import dataclasses

import numpy as np

from tuflp_core.model.arrays import Floats
from tuflp_core.solvers.flows.flow_problem import Flow, FlowProblem, FlowUnknown
from tuflp_core.solvers.kernels import transport as kernel
from tuflp_core.solvers.kernels.costs import block_floors
from tuflp_core.solvers.kernels.jit import Flag
from tuflp_core.solvers.problem.by_limit import ByLimit
from tuflp_core.solvers.problem.instance import Instance
from tuflp_core.solvers.runtime.monitor import Halted

PATHS_PER_ITEM = 200  # for each client and node, where a few are usual


def is_network_flow(instance: Instance) -> bool:
    """Not when several hubs share a DC's capacity."""
    return not instance.limits_dcs or (len(instance.inbound) == 1 and not instance.has_routes)


def min_cost_flow(
    instance: Instance, hubs: FlowProblem, prices: Floats, cutoff: float, halt: Flag
) -> Flow | None:
    """Searched from `prices`. None if there is none, or once it is sure to cost over `cutoff`.

    Raises `FlowUnknown` if the kernel reaches one of its bounds.
    """
    dual, nearest, _ = hubs.dual(instance, prices)
    if dual > cutoff or dual == np.inf:
        return None
    (products, plants, dcs), count, feed = instance.inbound.shape, len(hubs.rows), hubs.feed
    feeders = plants * (1 + products * instance.limits_supply)
    parent = np.full(1 + feeders + count * (1 + instance.limits_dcs), kernel.NONE)
    parent[: 1 + plants] = 0
    nodes, limited = np.arange(1, 1 + feeders), np.arange(dcs, dcs + feeders)
    if instance.limits_supply:
        parent[1 + plants : 1 + feeders] = 1 + np.arange(plants * products) % plants
        feed = np.where(hubs.product == np.arange(products)[:, None, None], feed, np.inf)
    if instance.limits_dcs:
        inlets = 1 + feeders + np.arange(count)
        parent[inlets + count] = inlets
        nodes, limited = np.append(nodes, inlets + count), np.append(limited, hubs.dc)
    limit, start = np.full(len(parent), np.inf), np.zeros(len(parent))
    limit[nodes], start[nodes] = instance.limits[limited], prices[limited]

    # No client has two parcels at one hub, which limits how many can be needed.
    outcome, spare_parcels = kernel.OUT_OF_PARCELS, len(parent)
    while outcome == kernel.OUT_OF_PARCELS and spare_parcels <= len(parent) + count * len(nearest):
        spare_parcels *= 4
        outcome, final, fed, places, sizes = kernel.transport(
            parent,
            limit,
            start,
            feed.reshape(-1, count),
            hubs.rows,
            hubs.cost,
            hubs.floors,
            instance.demand,
            nearest,
            cutoff - dual,
            instance.dust,
            spare_parcels,
            PATHS_PER_ITEM * (len(nearest) + len(parent)),
            halt,
        )
    if outcome == kernel.HALTED:
        raise Halted
    if outcome in (kernel.INFEASIBLE, kernel.CUT_OFF):
        return None
    if outcome != kernel.SOLVED:
        raise FlowUnknown
    prices = np.zeros(len(prices))
    prices[limited] = final[nodes]
    fed = fed.reshape(products, plants, count).sum(axis=0) if instance.limits_supply else fed
    return Flow(prices, fed, places, sizes)


def with_dc_prices(
    instance: Instance, hubs: FlowProblem, prices: Floats, cutoff: float, halt: Flag
) -> Floats | None:
    """The prices with the DCs' made optimal for the others. None if that rules out the `cutoff`.

    With plant capacity bought at its price, the DCs are the sources of a transportation problem.
    May raise `FlowUnknown`.
    """
    prices, (dcs, own) = prices.copy(), np.unique(hubs.dc, return_inverse=True)
    count, none = len(dcs), np.zeros(len(dcs))
    start, prices[dcs] = np.concatenate([none, prices[dcs], none]), 0
    through = hubs.cost[hubs.rows] + hubs.entry(instance, prices)[:, None]
    cost = np.stack([through[own == dc].min(axis=0) for dc in range(count)])
    each, feed = np.arange(count), np.where(np.eye(count), 0, np.inf)
    sources = dataclasses.replace(
        instance,
        plants=each,
        dcs=each,
        inbound=feed[None],
        fixed_cost=np.zeros(2 * count),
        capacity=ByLimit.of(
            dc=np.full(count, np.inf),
            plant=instance.capacity.dc[dcs],
            supply=np.full((1, count), np.inf),
        ),
    )
    merged = FlowProblem(feed, each, cost, block_floors(cost), each, 0 * each)
    flow = min_cost_flow(sources, merged, start, cutoff + instance.worth(prices).sum(), halt)
    if flow is None:
        return None
    prices[dcs] = flow.prices[sources.plant_part]
    return prices
