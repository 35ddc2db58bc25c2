"""Turn a network into an instance."""

import math
from typing import NamedTuple

import numpy as np

from tuflp_core.model import NO_DC, NO_PLANT, Network, Plants
from tuflp_core.model.arrays import Floats, Ints
from tuflp_core.model.limits import refuse_costs
from tuflp_core.model.schema import Facilities
from tuflp_core.solvers.kernels.costs import block_floors
from tuflp_core.solvers.kernels.jit import BLOCK
from tuflp_core.solvers.problem.by_limit import ByLimit
from tuflp_core.solvers.problem.instance import Instance
from tuflp_core.solvers.problem.lane_costs import Checkpoint, chunks, fill_leg, fill_routes

# A network without plants gets this one. NO_PLANT finds its one row, counting from the end.
FREE_SOURCE = Plants(ids=["free source"])


class ProductOrders(NamedTuple):
    """A product, and the client of each of its orders, as positions in the network."""

    product: int
    clients: Ints


def prepare(network: Network, checkpoint: Checkpoint = lambda: None) -> Instance:
    """`checkpoint` is called often, and may raise to abandon the work."""
    instance = prepare_strict(network, checkpoint)
    unmet_cost = network.settings.unmet_cost
    return instance if unmet_cost is None else instance.with_unmet(unmet_cost)


def prepare_strict(network: Network, checkpoint: Checkpoint = lambda: None) -> Instance:
    """The instance in which all demand has to be met, whatever `unmet_cost` says."""
    plant_table, dc_table = network.plants or FREE_SOURCE, network.dcs
    plants = np.array([NO_PLANT])
    if network.plants:
        plants = np.flatnonzero(~plant_table.has_status("closed"))
    dcs = np.flatnonzero(~dc_table.has_status("closed"))
    # Each plant's direct lanes leave from a stand-in DC: free, unlimited and always open.
    direct_dcs = len(plants) if network.direct_leg.exists else 0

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
    inbound += (supply_cost + _site_unit_costs(plant_table, plants))[:, :, None]
    inbound[:, :, : len(dcs)] += _site_unit_costs(dc_table, dcs)
    floors, dearest_outbound = _floors(outbound, checkpoint)
    has_every_lane = max(inbound.max(initial=0), dearest_outbound) < np.inf

    capacity = ByLimit.of(
        dc=np.append(dc_table.capacity[dcs], np.full(direct_dcs, np.inf)),
        plant=plant_table.capacity[plants],
        supply=supply_capacity,
    )
    # A capacity of 0 is in the costs already, and one that holds all the demand cannot bind.
    can_bind = (capacity.flat > 0) & (capacity.flat < demand.sum())

    dc_fixed_cost = np.append(dc_table.fixed_cost[dcs], np.zeros(direct_dcs))
    is_dc_forced = np.append(dc_table.has_status("open")[dcs], np.ones(direct_dcs, bool))
    # A plant that costs nothing to run is no choice: having it open can do no harm.
    is_plant_forced = plant_table.has_status("open") | (plant_table.fixed_cost == 0)
    settings = network.settings
    return Instance(
        network=network,
        plants=plants,
        dcs=np.concatenate([dcs, np.full(direct_dcs, NO_DC)]),
        products=products,
        orders=orders,
        clients=clients,
        product=product,
        demand=demand,
        capacity=capacity.like(np.where(can_bind, capacity.flat, np.inf)),
        fixed_cost=np.concatenate([dc_fixed_cost, plant_table.fixed_cost[plants]]),
        is_forced=np.concatenate([is_dc_forced, is_plant_forced[plants]]),
        inbound=inbound,
        outbound=outbound,
        floors=floors,
        has_every_lane=bool(has_every_lane and len(dcs) and len(plants)),
        # One more than there are is as impossible as any larger number, and fits a kernel's int.
        min_dcs=min(settings.min_dcs or 0, len(dcs) + 1),
        max_dcs=len(dcs) if settings.max_dcs is None else min(settings.max_dcs, len(dcs)),
        single_source=bool(settings.single_source),
    )


def _site_unit_costs(table: Facilities, sites: Ints) -> Floats:
    """Infinite at a site with no capacity, which so loses all its lanes."""
    return np.where(table.capacity[sites] > 0, table.unit_cost[sites], np.inf)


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
