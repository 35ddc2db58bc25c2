"""Turn a network into an instance."""

import numpy as np

from tuflp_core.model import NO_DC, NO_PLANT, Network
from tuflp_core.model.arrays import Floats, Ints
from tuflp_core.model.limits import refuse_costs
from tuflp_core.model.sites import Plants
from tuflp_core.solvers.kernels.costs import block_floors
from tuflp_core.solvers.kernels.jit import BLOCK
from tuflp_core.solvers.problem.by_limit import ByLimit
from tuflp_core.solvers.problem.instance import Instance
from tuflp_core.solvers.problem.lane_costs import Checkpoint, chunks, fill_leg, fill_routes

FREE_SOURCE = Plants(ids=["free source"])  # NO_PLANT finds its one row, counting from the end


def prepare(network: Network, checkpoint: Checkpoint = lambda: None) -> Instance:
    """`checkpoint` is called often, and may raise to abandon the work."""
    instance, unmet_cost = prepare_strict(network, checkpoint), network.settings.unmet_cost
    return instance if unmet_cost is None else instance.with_unmet(unmet_cost)


def prepare_strict(network: Network, checkpoint: Checkpoint = lambda: None) -> Instance:
    """The instance in which all demand has to be met, whatever `unmet_cost` says."""
    makers, stores, settings = network.plants or FREE_SOURCE, network.dcs, network.settings
    plants = (
        np.flatnonzero(~makers.has_status("closed")) if network.plants else np.array([NO_PLANT])
    )
    dcs = np.flatnonzero(~stores.has_status("closed"))
    orders = _orders(network)
    products, product = np.unique(network.orders.product[orders], return_inverse=True)
    products = products if len(products) else np.zeros(1, np.int64)
    clients, demand = network.orders.client[orders], network.orders.quantity[orders]
    direct = len(plants) if network.direct_leg.exists else 0

    making, supply = _supply(network, plants, products)
    making = np.where(makers.capacity[plants] > 0, making + makers.unit_cost[plants], np.inf)
    groups = [(own, clients[product == at]) for at, own in enumerate(products.tolist())]
    inbound, outbound = _transport(network, plants, dcs, direct, groups, checkpoint)
    inbound += making[:, :, None]
    inbound[:, :, : len(dcs)] += np.where(stores.capacity[dcs] > 0, stores.unit_cost[dcs], np.inf)

    floors = np.empty((len(outbound), -(-len(orders) // BLOCK)))
    dearest = inbound.max(initial=0)
    for chunk in chunks(len(outbound), outbound[:1].size, checkpoint):
        costs = outbound[chunk]
        floors[chunk] = block_floors(costs.min(axis=1) if costs.shape[1] > 1 else costs[:, 0])
        dearest = costs.max(initial=dearest)
    capacity = ByLimit.of(
        dc=np.append(stores.capacity[dcs], np.full(direct, np.inf)),
        plant=makers.capacity[plants],
        supply=supply,
    )
    # A capacity of 0 is in the costs already, and one that holds all the demand cannot bind.
    can_bind = (capacity.flat > 0) & (capacity.flat < demand.sum())
    always = np.ones(direct, bool)
    needs_no_choice = makers.has_status("open") | (makers.fixed_cost == 0)
    return Instance(
        network=network,
        plants=plants,
        dcs=np.concatenate([dcs, np.full(direct, NO_DC)]),
        products=products,
        orders=orders,
        clients=clients,
        product=product,
        demand=demand,
        capacity=capacity.like(np.where(can_bind, capacity.flat, np.inf)),
        fixed_cost=np.concatenate([stores.fixed_cost[dcs], ~always, makers.fixed_cost[plants]]),
        is_forced=np.concatenate([stores.has_status("open")[dcs], always, needs_no_choice[plants]]),
        inbound=inbound,
        outbound=outbound,
        floors=floors,
        has_every_lane=bool(dearest < np.inf and len(dcs) and len(plants)),
        min_dcs=min(settings.min_dcs or 0, len(dcs) + 1),
        max_dcs=len(dcs) if settings.max_dcs is None else min(settings.max_dcs, len(dcs)),
        single_source=bool(settings.single_source),
    )


def _supply(network: Network, plants: Ints, products: Ints) -> tuple[Floats, Floats]:
    """Products × plants: the added unit cost, infinite where it is not made, and the capacity."""
    shape = len(products), len(plants)
    if (supply := network.supply) is None:
        return np.zeros(shape), np.full(shape, np.inf)
    costs = np.full((len(network.products) + 1, len(network.plants)), np.inf)
    capacity = costs.copy()
    costs[supply.product, supply.plant] = np.where(supply.capacity > 0, supply.unit_cost, np.inf)
    capacity[supply.product, supply.plant] = supply.capacity
    return costs[products][:, plants], capacity[products][:, plants]


def _transport(
    network: Network,
    plants: Ints,
    dcs: Ints,
    direct: int,
    groups: list[tuple[int, Ints]],
    checkpoint: Checkpoint,
) -> tuple[Floats, Floats]:
    """The inbound and outbound arrays, before site costs. `groups` has each product's clients."""
    layers = 1 if network.routes is None else max(1, len(plants))
    orders, outlets = sum(len(clients) for _, clients in groups), len(dcs) + direct
    refuse_costs(outlets * max(layers * orders, len(groups) * len(plants)))
    inbound = np.zeros((len(groups), len(plants), outlets))
    outbound, first = np.empty((outlets, layers, orders)), 0
    for at, (product, clients) in enumerate(groups):
        own = outbound[:, :, first : first + len(clients)]
        first += len(clients)
        if network.routes is not None:
            fill_routes(own[: len(dcs)], network, dcs, plants, clients, product)
        else:
            fill_leg(own[: len(dcs), 0], network.outbound_leg, dcs, clients, product, checkpoint)
        if network.routes is None and network.plants:
            fill_leg(
                inbound[at, :, : len(dcs)], network.inbound_leg, plants, dcs, product, checkpoint
            )
        if direct:  # each plant has a stand-in DC that only it feeds
            inbound[at, :, len(dcs) :] = np.where(np.eye(direct), 0, np.inf)
            fill_leg(own[len(dcs) :, 0], network.direct_leg, plants, clients, product, checkpoint)
            own[len(dcs) :] = own[len(dcs) :, :1]
    return inbound, outbound


def _orders(network: Network) -> Ints:
    """Those with demand, by product, and then with neighbouring clients together."""
    orders = np.flatnonzero(network.orders.quantity > 0)
    clients = _neighbours_together(network, np.flatnonzero(network.clients.demand > 0))
    rank = np.empty(len(network.clients), np.int64)
    rank[clients] = np.arange(len(clients))
    return orders[np.lexsort((rank[network.orders.client[orders]], network.orders.product[orders]))]


def _neighbours_together(network: Network, clients: Ints) -> Ints:
    """An order in which each block of clients is compact, by halving along the widest axis."""
    if len(clients) <= 2 * BLOCK or not network.clients.is_located[clients].all():
        return clients
    points = network.metric.points(network.clients.location)

    def halve(group: Ints) -> list[Ints]:
        if len(group) <= BLOCK:
            return [group]
        own = points[:, group]
        middle = BLOCK * -(-len(group) // (2 * BLOCK))
        group = group[np.argsort(own[np.ptp(own, axis=1).argmax()], kind="stable")]
        return halve(group[:middle]) + halve(group[middle:])

    return np.concatenate(halve(clients))
