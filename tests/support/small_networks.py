"""Small networks kept as plain cost arrays, and their answers worked out without the product."""

import itertools
import math
from dataclasses import dataclass, field
from fractions import Fraction

import networkx as nx
import numpy as np
from scipy.optimize import linprog

from tuflp_core.model import Clients, Dcs, Lanes, Network, Plants, Routes

INF = np.inf


def ids(letter, count):
    return [f"{letter}{number}" for number in range(count)]


def with_plants(instance, dc_is_open):
    """An open set as the solvers have it: these DCs, then every plant."""
    return np.append(dc_is_open[instance.dcs], np.ones(len(instance.plants), bool))


def lanes(costs):
    costs = np.asarray(costs, float)
    origin, destination = np.isfinite(costs).nonzero()
    return Lanes(origin=origin, destination=destination, unit_cost=costs[origin, destination])


def build(*, demand, fixed, outbound=None, inbound=None, routes=None, capacity=(), **columns):
    """Costs are dense, with INF for no lane: routes[plant, dc, client], or the two legs."""
    tables = {}
    if routes is not None:
        routes = np.asarray(routes, float)
        plant, dc, client = np.isfinite(routes).nonzero()
        cost = routes[plant, dc, client]
        tables["routes"] = Routes(plant=plant, dc=dc, client=client, unit_cost=cost)
    else:
        tables["outbound"] = lanes(outbound)
        tables["inbound"] = None if inbound is None else lanes(inbound)
    return Network(
        plants=Plants(
            ids=ids("p", len(capacity)), capacity=capacity, unit_cost=columns.get("making", 0)
        ),
        dcs=Dcs(
            ids=ids("d", len(fixed)),
            fixed_cost=fixed,
            unit_cost=columns.get("handling", 0),
            status=columns.get("status", "candidate"),
        ),
        clients=Clients(ids=ids("c", len(demand)), demand=demand),
        **tables,
    )


@dataclass
class Case:
    network: Network
    cost: np.ndarray  # plant × DC × client, site costs included
    capacity: np.ndarray
    demand: np.ndarray
    fixed: np.ndarray
    status: np.ndarray
    _total_costs: dict = field(default_factory=dict, init=False, repr=False)

    def transport_cost(self, is_open):
        """By network simplex on whole numbers, so exact for any range of costs."""
        cheapest = self.cost[:, is_open].min(axis=1, initial=INF)
        exact = {
            pair: Fraction(cheapest[pair])
            for pair in zip(*np.isfinite(cheapest).nonzero(), strict=True)
        }
        scale = math.lcm(*(cost.denominator for cost in exact.values()))
        graph = nx.DiGraph()
        graph.add_node("source", demand=-int(self.demand.sum()))
        for plant, capacity in enumerate(self.capacity):
            graph.add_edge("source", f"p{plant}", capacity=int(min(capacity, self.demand.sum())))
        for client, demand in enumerate(self.demand):
            graph.add_node(f"c{client}", demand=int(demand))
        for (plant, client), cost in exact.items():
            graph.add_edge(f"p{plant}", f"c{client}", weight=int(cost * scale))
        try:
            return float(Fraction(nx.network_simplex(graph)[0], scale))
        except nx.NetworkXUnfeasible:
            return INF

    def total_cost(self, is_open):
        """Remembered, as `optimum` tries every open set, and tests then ask for some again."""
        open_set = tuple(is_open)
        if open_set not in self._total_costs:
            self._total_costs[open_set] = self.fixed[is_open].sum() + self.transport_cost(is_open)
        return self._total_costs[open_set]

    def open_sets(self):
        choices = {"open": [True], "closed": [False], "candidate": [False, True]}
        return map(np.array, itertools.product(*(choices[status] for status in self.status)))

    def optimum(self):
        return min(map(self.total_cost, self.open_sets()))

    def relaxation(self, formulation):
        """The LP with a variable for each route, written as in the textbook."""
        plant, dc, client = np.isfinite(self.cost).nonzero()
        dcs, total = np.eye(len(self.fixed)), self.demand.sum()
        nothing = np.zeros(len(self.fixed))
        rows = [([*nothing, *-1.0 * (client == i)], -h) for i, h in enumerate(self.demand)]
        rows += [([*nothing, *(plant == m)], s) for m, s in enumerate(self.capacity) if s < INF]
        for j, x in enumerate(dcs):
            if formulation == "weak":
                rows.append(([*-total * x, *(dc == j)], 0))
            else:
                rows += [
                    ([*-h * x, *(dc == j) & (client == i)], 0) for i, h in enumerate(self.demand)
                ]
        bounds = [(status == "open", status != "closed") for status in self.status]
        costs = [*self.fixed, *self.cost[plant, dc, client]]
        matrix, limits = zip(*rows, strict=True)
        return linprog(costs, matrix, limits, bounds=bounds + [(0, None)] * len(plant)).fun


def random_case(seed, most_plants=4, most_dcs=6, most_clients=9, costs=None):
    """With missing lanes, tight capacities, ties, zeros, forced sites and wide cost ranges."""
    rng = np.random.default_rng(seed)
    plants, dcs, clients = (
        rng.integers(1, most + 1) for most in (most_plants, most_dcs, most_clients)
    )
    costs = costs or rng.choice(["ties", "plain", "plain", "tiny", "huge", "wide", "outliers"])
    missing = rng.choice([0, 0, 0.2, 0.45])

    def amounts(*shape, size=1, missing=0):
        values = (
            size
            * {
                "ties": rng.integers(0, 3, shape) * 1.0,
                "plain": rng.uniform(0, 10, shape),
                "tiny": rng.uniform(1, 10, shape) * 1e-9,
                "huge": rng.uniform(0, 10, shape) * 1e12,
                "wide": 10 ** rng.uniform(-9, 12, shape),
                "outliers": np.where(rng.random(shape) < 0.2, 1e14, rng.uniform(0, 10, shape)),
            }[costs]
        )
        return np.where(rng.random(shape) < missing, INF, values)

    demand = rng.integers(0, 12, clients) * rng.choice([1, 1, 1000], clients) ** rng.integers(2)
    capacity = rng.multinomial(
        int(demand.sum() * rng.choice([1, 1, 1.1, 1.5, 3, 0.9])), rng.dirichlet([2] * plants)
    )
    capacity = np.where(rng.random(plants) < 0.1, INF, capacity)
    fixed = amounts(dcs, size=rng.choice([0, 1, 5, 20, 20]))
    status = rng.choice(["candidate", "open", "closed"], dcs, p=[0.84, 0.08, 0.08])
    making, handling = amounts(plants) * rng.integers(2), amounts(dcs) * rng.integers(2)
    inbound, outbound = (
        amounts(plants, dcs, missing=missing),
        amounts(dcs, clients, missing=missing),
    )
    form = rng.choice(["legs", "legs", "routes", "routes", "no plants"])
    if form == "routes":
        transport = amounts(plants, dcs, clients, missing=missing * 1.5)
        tables = {"routes": transport, "capacity": capacity, "making": making}
    elif form == "legs":
        transport = inbound[:, :, None] + outbound
        tables = {"inbound": inbound, "outbound": outbound, "capacity": capacity, "making": making}
    else:
        transport, making, capacity = outbound[None], np.zeros(1), np.array([INF])
        tables = {"outbound": outbound}
    network = build(demand=demand, fixed=fixed, status=status, handling=handling, **tables)
    cost = transport + making[:, None, None] + handling[:, None]
    return Case(network, cost, capacity, demand, fixed, status)
