"""Turn a network into an instance."""

from collections.abc import Callable, Iterator

import numpy as np

from tuflp_core.model import NO_PLANT, InputError, Network
from tuflp_core.model.arrays import Floats, Ints
from tuflp_core.model.leg import Leg
from tuflp_core.solvers.instance import Instance
from tuflp_core.solvers.kernels.costs import block_floors
from tuflp_core.solvers.kernels.jit import BLOCK

MOST_COSTS = 400_000_000
COSTS_PER_CHUNK = 32_768  # small enough for numpy's temporaries to stay in the cache


def prepare(network: Network, checkpoint: Callable[[], None] = lambda: None) -> Instance:
    """`checkpoint` is called often, and may raise to abandon the work."""
    plants = np.flatnonzero(network.plants.capacity > 0) if network.plants else np.array([NO_PLANT])
    dcs = np.flatnonzero(~network.dcs.has_status("closed"))
    clients = _neighbours_together(network, np.flatnonzero(network.clients.demand > 0))
    layers = 1 if network.routes is None else max(1, len(plants))
    if (size := len(dcs) * max(layers * len(clients), len(plants))) > MOST_COSTS:
        raise InputError(
            f"The network needs {size:,} lane costs, and the limit is {MOST_COSTS:,}. "
            "Use fewer candidate DCs, or merge neighbouring clients."
        )

    inbound = np.zeros((len(plants), len(dcs))) + network.dcs.unit_cost[dcs]
    if network.plants:
        inbound += network.plants.unit_cost[plants, None]
    if network.routes is not None:
        outbound = _route_costs(network, plants, dcs, clients)
        outbound[:, : len(plants)] += inbound.T[:, :, None]
        inbound[:] = 0
    else:
        if network.plants:
            inbound += _leg_costs(network.inbound_leg, plants, dcs, checkpoint)
        outbound = _leg_costs(network.outbound_leg, dcs, clients, checkpoint)[:, None]
    is_unsupplied = np.isinf(inbound).all(axis=0)
    inbound[:, is_unsupplied], outbound[is_unsupplied] = 0, np.inf  # so that entry costs are finite

    floors = np.empty((len(dcs), -(-len(clients) // BLOCK)))
    dearest = inbound.max(initial=0)
    for chunk in _chunks(len(dcs), layers * len(clients), checkpoint):
        costs = outbound[chunk]
        floors[chunk] = block_floors(costs.min(axis=1) if layers > 1 else costs[:, 0])
        dearest = costs.max(initial=dearest)
    return Instance(
        plants=plants,
        dcs=dcs,
        clients=clients,
        capacity=network.plants.capacity[plants] if network.plants else np.array([np.inf]),
        fixed_cost=network.dcs.fixed_cost[dcs],
        is_forced=network.dcs.has_status("open")[dcs],
        demand=network.clients.demand[clients],
        inbound=inbound,
        outbound=outbound,
        floors=floors,
        has_every_lane=bool(dearest < np.inf and len(dcs) and len(plants)),
    )


def _chunks(rows: int, columns: int, checkpoint: Callable[[], None]) -> Iterator[slice]:
    size = max(1, COSTS_PER_CHUNK // max(1, columns))
    for first in range(0, rows, size):
        checkpoint()
        yield slice(first, first + size)


def _places(kept: Ints, count: int) -> Ints:
    """For each row of a table, its place among the kept ones, or -1."""
    places = np.full(count, -1)
    places[kept] = np.arange(len(kept))
    return places


def _leg_costs(
    leg: Leg, origins: Ints, destinations: Ints, checkpoint: Callable[[], None]
) -> Floats:
    costs = np.empty((len(origins), len(destinations)))
    starts = leg.metric.points(leg.origins.location[origins])
    ends = leg.metric.points(leg.destinations.location[destinations])
    for chunk in _chunks(*costs.shape, checkpoint):
        if not leg.has_every_lane:
            costs[chunk] = np.inf
        elif leg.rate:
            np.multiply(leg.metric.apart(starts[:, chunk, None], ends), leg.rate, out=costs[chunk])
        else:
            costs[chunk] = 0
    if leg.lanes:
        row = _places(origins, len(leg.origins))[leg.lanes.origin]
        column = _places(destinations, len(leg.destinations))[leg.lanes.destination]
        kept = (row >= 0) & (column >= 0)
        costs[row[kept], column[kept]] = leg.listed_costs()[kept]
    return costs


def _route_costs(network: Network, plants: Ints, dcs: Ints, clients: Ints) -> Floats:
    routes = network.routes
    assert routes is not None
    costs = np.full((len(dcs), max(1, len(plants)), len(clients)), np.inf)
    if routes:
        dc = _places(dcs, len(network.dcs))[routes.dc]
        plant = _places(plants, len(network.plants))[routes.plant]
        client = _places(clients, len(network.clients))[routes.client]
        kept = (dc | plant | client) >= 0
        cell = (dc * len(plants) + plant) * len(clients) + client
        costs.reshape(-1)[cell[kept]] = routes.unit_cost[kept]
    return costs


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
