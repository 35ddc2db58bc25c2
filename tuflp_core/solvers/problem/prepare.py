"""Turn a network into an instance."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tuflp_core.model import NO_DC, NO_SIZE, Network
from tuflp_core.model.arrays import Bools, Floats, Ints
from tuflp_core.model.limits import refuse_costs
from tuflp_core.model.schema.lanes import cell
from tuflp_core.solvers.kernels.costs import block_floors
from tuflp_core.solvers.kernels.jit import BLOCK
from tuflp_core.solvers.problem.by_limit import ABSENT, ByLimit
from tuflp_core.solvers.problem.candidates import Candidates, dc_candidates, plant_candidates
from tuflp_core.solvers.problem.instance import ClosingCosts, Instance
from tuflp_core.solvers.problem.lane_costs import (
    Checkpoint,
    chunks,
    fill_far,
    fill_leg,
    fill_routes,
)
from tuflp_core.solvers.problem.siting import Siting


class ProductOrders(NamedTuple):
    """A product, and the client of each of its orders, as positions in the network."""

    product: int
    clients: Ints


def prepare(network: Network, checkpoint: Checkpoint = lambda: None) -> Instance:
    """`checkpoint` is called often, and may raise to abandon the work."""
    instance = prepare_strict(network, checkpoint)
    unmet_cost = highest_penalty(network)
    return instance if unmet_cost is None else instance.with_unmet(unmet_cost)


def highest_penalty(network: Network) -> float | None:
    """On a unit of unmet demand. None if all has to be met, as it has for a service share of 1."""
    if network.settings.service_share == 1:
        return None
    if not network.clients.has("unmet_cost"):
        return network.settings.unmet_cost
    penalties = network.unmet_costs[network.clients.demand > 0]
    finite = penalties[penalties < np.inf]
    return float(finite.max()) if len(finite) else None


def prepare_strict(network: Network, checkpoint: Checkpoint = lambda: None) -> Instance:
    """The instance in which all demand has to be met, whatever `unmet_cost` says."""
    plant_sites = plant_candidates(network)
    dc_sites, siting = dc_candidates(network)
    plants, dcs = plant_sites.position, dc_sites.position
    # Each plant's direct lanes leave from a stand-in DC: free, unlimited and always open.
    direct_dcs = len(plants) if network.direct_leg.exists else 0

    def by_dc(values: NDArray[Any], of_stand_ins: Any) -> NDArray[Any]:
        return np.append(values, np.full(direct_dcs, of_stand_ins))

    orders = _orders(network)
    clients, demand = network.orders.client[orders], network.orders.quantity[orders]
    products, product = np.unique(network.orders.product[orders], return_inverse=True)
    if not len(products):  # the arrays keep their shape where nothing is ordered
        products = np.zeros(1, np.int64)
    by_product = [
        ProductOrders(position, clients[product == place])
        for place, position in enumerate(products.tolist())
    ]

    supply_cost, supply_capacity = _supply(network, plants, products)
    inbound, outbound = _transport(network, plants, dcs, direct_dcs, by_product, checkpoint)
    handling, product_capacity = _dc_products(network, dcs, direct_dcs, products)
    inbound += (supply_cost + _site_unit_costs(plant_sites))[:, :, None]
    inbound[:, :, : len(dcs)] += (handling + _site_unit_costs(dc_sites))[:, None]

    is_far, most_far = None, ABSENT
    share = network.settings.service_share
    if share and len(orders):
        is_far = _far_lanes(network, plants[:direct_dcs], dcs, by_product, checkpoint)
        most_far = np.array([(1 - share) * demand.sum()])
        if share == 1:  # as with a capacity of 0, that is no limit but a lack of lanes
            np.copyto(outbound, np.inf, where=is_far[:, None])
            is_far, most_far = None, ABSENT
    floors, dearest_outbound = _floors(outbound, checkpoint)
    has_every_lane = max(inbound.max(initial=0), dearest_outbound) < np.inf

    capacity = ByLimit.of(
        dc=by_dc(dc_sites.capacity, np.inf),
        plant=plant_sites.capacity,
        supply=supply_capacity,
        dc_product=product_capacity,
        far=most_far,
    )
    # A capacity of 0 is in the costs already, and one that holds all the demand cannot bind.
    can_bind = (capacity.flat > 0) & (capacity.flat < demand.sum())
    capacity.like(can_bind).far[:] = True
    least = capacity.like(np.zeros(len(can_bind)))
    least.dc[: len(dcs)] = dc_sites.least

    keeping = np.append(by_dc(dc_sites.keeping_cost, 0.0), plant_sites.keeping_cost)
    closing = np.append(by_dc(dc_sites.closing_cost, 0.0), plant_sites.closing_cost)
    sunk_cost = dc_sites.sunk_cost + plant_sites.sunk_cost
    fixed_cost = keeping - closing
    return Instance(
        network=network,
        plants=plants,
        dcs=by_dc(dcs, NO_DC),
        sizes=by_dc(dc_sites.size, NO_SIZE),
        products=products,
        orders=orders,
        clients=clients,
        product=product,
        demand=demand,
        capacity=capacity.like(np.where(can_bind, capacity.flat, np.inf)),
        least=least if dc_sites.least.any() else None,
        fixed_cost=fixed_cost,
        closing=ClosingCosts(keeping, closing, sunk_cost) if sunk_cost or closing.any() else None,
        is_forced=np.append(by_dc(dc_sites.is_forced, True), plant_sites.is_forced),
        inbound=inbound,
        outbound=outbound,
        floors=floors,
        is_far=is_far,
        has_every_lane=bool(has_every_lane and len(dcs) and len(plants)),
        min_dcs=siting.min_dcs,
        max_dcs=siting.max_dcs if siting.max_dcs < len(siting.exists) else len(dcs),
        siting=siting if _needs_siting(siting, dc_sites) else None,
        single_source=bool(network.settings.single_source),
        unmet_weights=_unmet_weights(network, clients),
    )


def _needs_siting(siting: Siting, dcs: Candidates) -> bool:
    """Without one, any DC can make up the number for `min_dcs`, and none is worth keeping idle."""
    if siting.has_sizes.any() or siting.limits_changes:
        return True
    return bool((dcs.keeping_cost < dcs.closing_cost).any() or (siting.min_dcs and dcs.least.any()))


def _site_unit_costs(sites: Candidates) -> Floats:
    """Infinite at a site with no capacity, which so loses all its lanes."""
    return np.where(sites.capacity > 0, sites.unit_cost, np.inf)


def _unmet_weights(network: Network, clients: Ints) -> Floats | None:
    """By order, its penalty as a share of the highest. None if they are all alike."""
    penalties, highest = network.unmet_costs[clients], highest_penalty(network)
    if highest is None or (penalties == highest).all():
        return None
    return penalties / highest if highest else np.where(penalties == 0, 1.0, np.inf)


def _dc_products(
    network: Network, dcs: Ints, direct_dcs: int, products: Ints
) -> tuple[Floats, Floats]:
    """Products × DCs: the added unit cost, infinite where it is forbidden, and the capacity.

    The capacities cover the stand-in DCs too, and are absent if no product has a positive limit.
    """
    if not (table := network.dc_products):
        return np.zeros((len(products), len(dcs))), ABSENT
    row = table.find(dcs[None, :], product=products[:, None])
    capacity = cell(table.capacity, row, np.inf)
    handling = np.where(capacity > 0, cell(table.unit_cost, row, 0.0), np.inf)
    if not np.isfinite(capacity[capacity > 0]).any():
        return handling, ABSENT
    return handling, np.pad(capacity, [(0, 0), (0, direct_dcs)], constant_values=np.inf)


def _far_lanes(
    network: Network,
    direct_plants: Ints,
    dcs: Ints,
    by_product: list[ProductOrders],
    checkpoint: Checkpoint,
) -> Bools:
    """DCs × orders: whether the last lane is longer than the service distance."""
    parts = []
    for product, clients in by_product:
        is_far = np.empty((len(dcs) + len(direct_plants), len(clients)), bool)
        fill_far(is_far[: len(dcs)], network.outbound_leg, dcs, clients, product, checkpoint)
        fill_far(
            is_far[len(dcs) :], network.direct_leg, direct_plants, clients, product, checkpoint
        )
        parts.append(is_far)
    return np.hstack(parts)


def _supply(network: Network, plants: Ints, products: Ints) -> tuple[Floats, Floats]:
    """Products × plants: the added unit cost, infinite where it is not made, and the capacity."""
    shape = len(products), len(plants)
    if (supply := network.supply) is None:
        return np.zeros(shape), np.full(shape, np.inf)
    # The spare row is for the placeholder product of a network in which nothing is ordered.
    costs = np.full((len(network.products) + 1, len(network.plants)), np.inf)
    capacity = costs.copy()
    costs[supply.product, supply.plant] = np.where(supply.capacity > 0, supply.unit_cost, np.inf)
    capacity[supply.product, supply.plant] = supply.capacity
    return costs[products][:, plants], capacity[products][:, plants]


def _transport(
    network: Network,
    plants: Ints,
    dcs: Ints,
    direct_dcs: int,
    by_product: list[ProductOrders],
    checkpoint: Checkpoint,
) -> tuple[Floats, Floats]:
    """The inbound and outbound arrays, before site costs."""
    layers = 1 if network.routes is None else max(1, len(plants))
    orders = sum(len(own.clients) for own in by_product)
    all_dcs = len(dcs) + direct_dcs
    refuse_costs(all_dcs * max(layers * orders, len(by_product) * len(plants)))
    inbound = np.zeros((len(by_product), len(plants), all_dcs))
    outbound = np.empty((all_dcs, layers, orders))
    real, direct = slice(0, len(dcs)), slice(len(dcs), all_dcs)
    first_order = 0
    for feeding, (product, clients) in zip(inbound, by_product, strict=True):
        delivering = outbound[:, :, first_order : first_order + len(clients)]
        first_order += len(clients)
        if network.routes is not None:  # a route's whole cost is outbound, in its plant's layer
            fill_routes(delivering[real], network, dcs, plants, clients, product)
        else:
            fill_leg(delivering[real, 0], network.outbound_leg, dcs, clients, product, checkpoint)
            if network.plants:
                fill_leg(feeding[:, real], network.inbound_leg, plants, dcs, product, checkpoint)
        if direct_dcs:  # only its own plant feeds a stand-in, so its layers can all be alike
            feeding[:, direct] = np.where(np.eye(direct_dcs), 0, np.inf)
            first_layer = delivering[direct, 0]
            fill_leg(first_layer, network.direct_leg, plants, clients, product, checkpoint)
            delivering[direct] = first_layer[:, None]
    return inbound, outbound


def _floors(outbound: Floats, checkpoint: Checkpoint) -> tuple[Floats, float]:
    """`Instance.floors` and the dearest outbound cost, in one pass over what may be gigabytes."""
    dcs, layers, orders = outbound.shape
    floors = np.empty((dcs, math.ceil(orders / BLOCK)))
    dearest = 0.0
    for chunk in chunks(dcs, layers * orders, checkpoint):
        costs = outbound[chunk]
        floors[chunk] = block_floors(costs.min(axis=1) if layers > 1 else costs[:, 0])
        dearest = costs.max(initial=dearest)
    return floors, dearest


def _orders(network: Network) -> Ints:
    """Those with demand, by product, and then with neighbouring clients together."""
    orders = np.flatnonzero(network.orders.quantity > 0)
    clients = _neighbours_together(network, np.flatnonzero(network.clients.demand > 0))
    rank = np.empty(len(network.clients), np.int64)
    rank[clients] = np.arange(len(clients))
    return orders[np.lexsort((rank[network.orders.client[orders]], network.orders.product[orders]))]


def _neighbours_together(network: Network, clients: Ints) -> Ints:
    """An order in which each block of clients is compact, by halving along the widest axis.

    A compact block's floor is close to all its costs, so the kernels can skip it for far DCs.
    """
    if len(clients) <= 2 * BLOCK or not network.clients.is_located[clients].all():
        return clients
    points = network.metric.points(network.clients.location)

    def halve(group: Ints) -> list[Ints]:
        if len(group) <= BLOCK:
            return [group]
        own = points[:, group]
        widest_axis = np.ptp(own, axis=1).argmax()
        group = group[np.argsort(own[widest_axis], kind="stable")]
        middle = BLOCK * math.ceil(len(group) / (2 * BLOCK))  # so that no block is cut in two
        return halve(group[:middle]) + halve(group[middle:])

    return np.concatenate(halve(clients))
