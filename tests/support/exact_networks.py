"""Small networks with costs of any size, and their optimum in whole numbers.

HiGHS cannot be the reference where costs run from 1e-6 to 1e12. Here every choice of sites is
enumerated, and its flows come from a simplex method on Python's integers.
"""

import dataclasses
import itertools
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from tests.support.small_networks import INF, ids, lanes
from tuflp_core.model import Clients, Dcs, Demand, Network, Plants, Routes, Settings, Supply

MICRO = 10**6  # every cost is a whole number of millionths
PROHIBITIVE = 10**80
STYLES = ("wide", "never", "cents", "penalty")


def simplex(costs, matrix, limits):
    """The x ≥ 0 that minimises costs · x with matrix · x ≤ limits, for limits of 0 or more.

    Fraction-free pivots (Edmonds) keep every entry whole, and Bland's rule prevents cycles.
    """
    rows, columns = len(limits), len(costs)
    table = np.zeros((rows + 1, columns + rows + 1), object)
    table[:rows, :columns], table[:rows, -1], table[-1, :columns] = matrix, limits, costs
    table[range(rows), range(columns, columns + rows)] = 1
    basis, divisor = list(range(columns, columns + rows)), 1
    while len(improving := np.flatnonzero(table[-1, :-1] < 0)):
        column = improving[0]
        row = min(
            np.flatnonzero(table[:rows, column] > 0),
            key=lambda row: (Fraction(table[row, -1], table[row, column]), basis[row]),
        )
        pivot_row = table[row].copy()
        table = (table * pivot_row[column] - np.outer(table[:, column], pivot_row)) // divisor
        table[row], divisor, basis[row] = pivot_row, pivot_row[column], column
    values = dict(zip(basis, table[:rows, -1], strict=True))
    return [Fraction(values.get(column, 0), divisor) for column in range(columns)]


class Route(NamedTuple):
    product: int
    plant: int
    dc: int
    client: int
    cost: int  # in millionths


class Figures(NamedTuple):
    cost: Fraction
    spend: Fraction
    unmet: Fraction


def whole(cost):
    return round(Fraction(repr(float(cost))) * MICRO)


@dataclass
class ExactCase:
    network: Network
    routes: list
    demand: np.ndarray  # product × client
    supply: np.ndarray  # product × plant

    def capacities(self, routes):
        """Each finite capacity, with which of the routes use it."""
        network = self.network
        rows = [
            (most, [r.dc == at for r in routes]) for at, most in enumerate(network.dcs.capacity)
        ]
        for at, most in enumerate(network.plants.capacity):
            rows.append((most, [r.plant == at for r in routes]))
        for at, most in np.ndenumerate(self.supply):
            rows.append((most, [(r.product, r.plant) == at for r in routes]))
        return [(int(most), uses) for most, uses in rows if most < INF]

    def orders(self, routes):
        return [
            (int(quantity), [(r.product, r.client) == at for r in routes])
            for at, quantity in np.ndenumerate(self.demand)
        ]

    def figures(self, routes, fixed_cost):
        """The best flows on these routes. Each unit delivered earns the penalty that it avoids."""
        unmet_cost = self.network.settings.unmet_cost
        penalty = PROHIBITIVE if unmet_cost is None else whole(unmet_cost)
        rows = self.orders(routes) + self.capacities(routes)
        matrix = [[int(used) for used in uses] for _, uses in rows]
        flows = simplex([r.cost - penalty for r in routes], matrix, [most for most, _ in rows])
        unmet = int(self.demand.sum()) - sum(flows)
        if unmet and unmet_cost is None:
            return None
        spend = fixed_cost + sum(flow * r.cost for flow, r in zip(flows, routes, strict=True))
        return Figures(Fraction(spend + penalty * unmet, MICRO), Fraction(spend, MICRO), unmet)

    def at_sites(self, dcs, plants):
        """The best plan that pays for these sites, or None."""
        network, clients = self.network, len(self.network.clients)
        fixed = [*network.dcs.fixed_cost[list(dcs)], *network.plants.fixed_cost[list(plants)]]
        routes = [r for r in self.routes if r.dc in dcs and r.plant in plants]
        choices = [routes]
        if network.settings.single_source and dcs:
            assignments = itertools.product(dcs, repeat=clients)
            choices = [[r for r in routes if r.dc == dc[r.client]] for dc in assignments]
        plans = (self.figures(choice, sum(map(whole, fixed))) for choice in choices)
        return min(filter(None, plans), default=None)

    def optimum(self):
        network = self.network
        dcs, plants = range(len(network.dcs)), range(len(network.plants))
        plant_sets = subsets(plants) if network.plants.fixed_cost.any() else [plants]
        dc_sets = [own for own in subsets(dcs) if len(own) <= (network.settings.max_dcs or INF)]
        plans = (self.at_sites(*sites) for sites in itertools.product(dc_sets, plant_sets))
        return min(filter(None, plans), default=None)

    def today(self, current):
        """The least total excess with each client at its `current` DC, and then the least cost."""
        routes = [r for r in self.routes if r.dc == current[r.client]]
        orders, capacities = self.orders(routes), self.capacities(routes)
        excess = -np.eye(len(orders) + len(capacities), dtype=int)[:, len(orders) :]
        matrix = np.hstack([[uses for _, uses in orders + capacities], excess]).astype(int)
        costs = [r.cost - PROHIBITIVE**2 for r in routes] + [PROHIBITIVE] * len(capacities)
        values = simplex(costs, matrix.tolist(), [most for most, _ in orders + capacities])
        flows = values[: len(routes)]
        if sum(flows) < self.demand.sum():
            return None
        spend = sum(flow * r.cost for flow, r in zip(flows, routes, strict=True))
        spend += sum(map(whole, self.network.dcs.fixed_cost[sorted(set(current))]))
        return sum(values[len(routes) :]), Fraction(spend, MICRO)

    def with_settings(self, **settings):
        return dataclasses.replace(self, network=self.network.with_settings(**settings))


def subsets(sites):
    return [own for size in range(len(sites) + 1) for own in itertools.combinations(sites, size)]


def extreme_case(seed, style=None, most_dcs=4, most_clients=4):
    """Mostly short of capacity, with several products, and costs of very different sizes."""
    rng = np.random.default_rng(seed)
    style = style or rng.choice(STYLES)
    single_source = rng.random() < 0.15
    sizes = (3, 3, 3, 2) if single_source else (3, most_dcs, most_clients, 3)
    plants, dcs, clients, products = (int(rng.integers(1, most + 1)) for most in sizes)
    missing = rng.choice([0, 0, 0.25])

    def costs(*shape, size=1, missing=0):
        ordinary = np.round(rng.uniform(0.5, 10, shape) * size, 2)
        never = rng.choice([999999, 1e9, 1e12], shape)
        values = {
            "wide": np.round(10 ** rng.uniform(-6, 12, shape), 6),
            "never": np.where(rng.random(shape) < 0.25, never, ordinary),
            "cents": np.where(rng.random(shape) < 0.1, never, np.round(ordinary * 1e-4, 6)),
            "penalty": ordinary,
        }[style]
        return np.where(rng.random(shape) < missing, INF, values)

    def capacities(count, total):
        total = int(total * rng.choice([0.6, 0.95, 1, 1.3, 2]))
        return np.where(rng.random(count) < 0.1, INF, rng.multinomial(total, [1 / count] * count))

    scale = rng.choice([10, 1000, 100_000])
    demand = rng.integers(1, scale, (products, clients))
    if rng.random() < 0.2:  # one order is tiny beside the others
        demand[0, 0] = 1
    total, tables = demand.sum(), {}
    making = costs(plants) * rng.integers(2)
    if rng.random() < 0.2:
        parts = [costs(plants, dcs, clients, missing=missing)]
        plant, dc, client = np.isfinite(parts[0]).nonzero()
        cost = parts[0][plant, dc, client]
        tables["routes"] = Routes(plant=plant, dc=dc, client=client, unit_cost=cost)
    else:
        inbound, outbound = (
            costs(plants, dcs, missing=missing),
            costs(dcs, clients, missing=missing),
        )
        tables |= {"inbound": lanes(inbound), "outbound": lanes(outbound)}
        parts = [inbound[:, :, None], outbound[None]]
    parts = np.stack(np.broadcast_arrays(*parts, making[:, None, None]), axis=-1)
    routes = [
        Route(product, *sites, sum(map(whole, parts[sites])))
        for product in range(products)
        for sites in np.ndindex(plants, dcs, clients)
        if np.isfinite(parts[sites]).all()
    ]

    supply = np.full((products, plants), INF)
    if products > 1:
        product, client = demand.nonzero()
        tables["products"] = ids("k", products)
        tables["demand"] = Demand(client=client, product=product, quantity=demand[product, client])
        if rng.random() < 0.3:
            supply = np.array([capacities(plants, 1.2 * own.sum()) for own in demand])
            product, plant = np.indices(supply.shape).reshape(2, -1)
            tables["supply"] = Supply(plant=plant, product=product, capacity=supply.ravel())
    penalties = [None, 30, 999999, 999999, 1e9, 1e9, 1e10, 1e12]
    network = Network(
        plants=Plants(
            ids=ids("p", plants),
            capacity=capacities(plants, total),
            unit_cost=making,
            fixed_cost=costs(plants, size=scale) * (rng.random() < 0.15),
        ),
        dcs=Dcs(
            ids=ids("d", dcs),
            capacity=capacities(dcs, 1.3 * total) if rng.random() < 0.7 else INF,
            fixed_cost=costs(dcs, size=scale),
        ),
        clients=Clients(ids=ids("c", clients), demand=demand.sum(axis=0)),
        settings=Settings(
            unmet_cost=penalties[rng.integers(len(penalties))],
            max_dcs=int(rng.integers(1, dcs + 1)) if rng.random() < 0.25 else None,
            single_source=bool(single_source),
        ),
        **tables,
    )
    return ExactCase(network, routes, demand, supply)


def faults_of(result, case, optimum):
    """Each claim of a result that the exact optimum refutes."""
    if optimum is None:
        return [] if result.solution is None else ["a plan for a network that has none"]
    if result.solution is None:
        return ["called infeasible"] if result.status == "infeasible" else []
    faults, plan = [], result.solution
    # What a plan leaves unmet is exact only to the rounding of its quantities.
    short = Fraction(float(plan.unmet.sum())) - optimum.unmet
    short = 0 if abs(short) <= 1e-12 * case.demand.sum() else short
    penalty = Fraction(case.network.settings.unmet_cost or 0)
    extra = Fraction(plan.spend) - optimum.spend + penalty * short
    if extra < -1e-9 * plan.spend:
        faults.append(f"{float(-extra)} cheaper than the optimum")
    if result.status == "optimal" and extra > 1e-6 * (plan.spend or plan.cost):
        faults.append(f"called optimal, but {float(extra)} dearer")
    rounding = 1e-9 * plan.spend + 1e-12 * float(penalty) * case.demand.sum() * bool(optimum.unmet)
    if (result.lower_bound or 0) > float(optimum.cost) + rounding:
        faults.append(f"a bound of {result.lower_bound}, above {float(optimum.cost)}")
    return faults
