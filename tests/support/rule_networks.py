"""Random mixes of the planning rules, and their optimum from a textbook model of plain arrays."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np
from scipy.optimize import Bounds, LinearConstraint

from tests.support.small_networks import INF, ids
from tests.support.study_model import highs_minimum
from tuflp_core.model import Clients, Dcs, Demand, Lanes, Network, Plants, Routes, Settings, Supply

RULES = (
    "dc capacity",
    "min_dcs",
    "max_dcs",
    "max_distance",
    "direct",
    "unmet_cost",
    "single_source",
    "plant choice",
    "products",
    "supply",
    "co2",
    "routes",
    "missing lanes",
)


@dataclass
class RuleCase:
    network: Network
    cost: np.ndarray  # product × plant × way × client; the last way is direct
    demand: np.ndarray  # product × client
    supply: np.ndarray  # product × plant

    def optimum(self, is_integer=True):
        """With a flow for each product and route, and the links of the strong formulation."""
        network, settings = self.network, self.network.settings
        plants, dcs = network.plants, network.dcs
        columns, rows = {}, defaultdict(dict)
        limits = defaultdict(lambda: (-INF, 0))

        def column(name, cost, lower, upper, is_binary, entries):
            columns[name] = cost, lower, upper, is_binary and is_integer
            for row, value in entries:
                rows[row][name] = value

        total = self.demand.sum()
        for kind, sites in (("plant", plants), ("dc", dcs)):
            for at, status in enumerate(sites.status):
                entries = [((kind, at), -min(total, sites.capacity[at]))]
                entries += [("count", 1)] * (kind == "dc")
                bounds = status == "open", status != "closed"
                column((kind, at), sites.fixed_cost[at], *bounds, True, entries)
        limits["count"] = (
            settings.min_dcs or 0,
            INF if settings.max_dcs is None else settings.max_dcs,
        )
        for (product, client), demand in np.ndenumerate(self.demand):
            limits["demand", product, client] = demand, demand
            if demand:
                most = 0 if settings.unmet_cost is None else INF
                entries = [(("demand", product, client), 1)]
                column(
                    ("unmet", product, client), settings.unmet_cost or 0, 0, most, False, entries
                )
        for (product, plant, way, client), cost in np.ndenumerate(self.cost):
            if cost == INF or not (demand := self.demand[product, client]):
                continue
            used = [("demand", product, client), ("plant", plant), ("supply", product, plant)]
            limits["supply", product, plant] = 0, self.supply[product, plant]
            if way < len(dcs):
                used += [("dc", way), ("link", product, way, client)]
                rows["link", product, way, client]["dc", way] = -demand
            if settings.single_source:
                used.append(("way", product, way, client))
                entries = [(("way", product, way, client), -demand), (("single", client), 1)]
                column(("way", way, client), 0, 0, 1, True, entries)
                limits["single", client] = 0, 1
            column((product, plant, way, client), cost, 0, INF, False, [(row, 1) for row in used])

        cost, lower, upper, integrality = np.array(list(columns.values()), float).T
        matrix = [[row.get(name, 0) for name in columns] for row in rows.values()]
        constraints = LinearConstraint(matrix, *np.array([limits[row] for row in rows], float).T)
        bounds = Bounds(lower, upper)
        return highs_minimum(cost, integrality=integrality, bounds=bounds, constraints=constraints)


def random_rules(seed, most_plants=3, most_dcs=5, most_clients=7, rules=None):
    rng = np.random.default_rng(seed)
    share = rng.choice([0.15, 0.35, 0.6])
    rules = {rule for rule in RULES if rng.random() < share} if rules is None else set(rules)
    plants, dcs, clients = (rng.integers(1, n + 1) for n in (most_plants, most_dcs, most_clients))
    products = rng.integers(1, 4) if "products" in rules else 1
    has_ties = rng.random() < 0.25

    def amounts(*shape, size=1):
        return size * (rng.integers(0, 3, shape) * 1.0 if has_ties else rng.uniform(0, 10, shape))

    def capacities(count, total, slack):
        sizes = rng.multinomial(int(total * rng.choice(slack)), rng.dirichlet([3] * count))
        return np.where(rng.random(count) < 0.1, INF, sizes)

    def statuses(count):
        return rng.choice(["candidate", "open", "closed"], count, p=[0.88, 0.07, 0.05])

    def cost_table(*shape, least=0):
        """Dense costs by product, and rows: blank products, and some named ones that win."""
        missing = 0.2 * ("missing lanes" in rules)
        general = np.where(rng.random(shape) < missing, INF, least + amounts(*shape))
        is_named = (rng.random((products, *shape)) < 0.3) & ("products" in rules)
        layers = np.concatenate([[general], np.where(is_named, amounts(products, *shape), INF)])
        product, *sites = np.isfinite(layers).nonzero()
        columns = {"product": product - 1, "unit_cost": layers[np.isfinite(layers)]}
        return np.where(is_named, layers[1:], general), sites, columns

    def leg(name, *shape, least=0):
        dense, (origin, destination), columns = cost_table(*shape, least=least)
        tables[name] = Lanes(origin=origin, destination=destination, **columns)
        return dense

    def extras(name, starts, ends):
        distance = np.linalg.norm(starts[:, None] - ends, axis=2)
        is_far = (distance > settings.get("max_distance", INF)) & (name != "inbound")
        emitted = settings.get(f"co2_{name}", 0) * distance
        return np.where(is_far, INF, emitted * settings.get("co2_price", 0))

    demand = rng.integers(0, 12, (products, clients))
    total, tables = demand.sum(), {}
    offered = {
        "min_dcs": rng.integers(0, dcs + 1),
        "max_dcs": rng.integers(dcs > 2, dcs + 1),
        "max_distance": rng.uniform(5, 11),
        "unmet_cost": rng.choice([0, 10, 25, 40, 1000]),
        "single_source": True,
    }
    settings = {key: value for key, value in offered.items() if key in rules}
    if "co2" in rules:
        keys = ("co2_inbound", "co2_outbound", "co2_direct", "co2_price")
        settings |= {key: rng.uniform(0, 1) for key in keys if rng.random() < 0.85}
    at_plant, at_dc, at_client = (rng.uniform(0, 10, (n, 2)) for n in (plants, dcs, clients))
    making, handling = amounts(plants), amounts(dcs)

    if "routes" in rules:
        through, (plant, dc, client), columns = cost_table(plants, dcs, clients)
        tables["routes"] = Routes(plant=plant, dc=dc, client=client, **columns)
    else:
        through = leg("inbound", plants, dcs)[..., None] + leg("outbound", dcs, clients)[:, None]
    through = through + extras("inbound", at_plant, at_dc)[..., None]
    through += extras("outbound", at_dc, at_client) + handling[:, None]
    direct = np.full((products, plants, clients), INF)
    if "direct" in rules:
        direct = leg("direct", plants, clients, least=rng.choice([5, 15]))
        direct += extras("direct", at_plant, at_client)
    cost = np.concatenate([through, direct[:, :, None]], axis=2) + making[:, None, None]

    supply = np.full((products, plants), INF)
    if "products" in rules:
        product, client = demand.nonzero()
        tables["products"] = ids("k", products)
        tables["demand"] = Demand(client=client, product=product, quantity=demand[product, client])
    if {"products", "supply"} <= rules:
        supply = np.array([capacities(plants, own.sum(), [1, 1.5, 3]) for own in demand])
        extra = np.where(rng.random(supply.shape) < 0.15, INF, amounts(*supply.shape))
        cost += extra[:, :, None, None]
        product, plant = at = np.isfinite(extra).nonzero()
        tables["supply"] = Supply(
            plant=plant, product=product, capacity=supply[at], unit_cost=extra[at]
        )
    choice = {"fixed_cost": amounts(plants, size=10), "status": statuses(plants)}
    network = Network(
        plants=Plants(
            ids=ids("p", plants),
            location=at_plant,
            capacity=capacities(plants, total, [1, 1.2, 2, 3]),
            unit_cost=making,
            **(choice if "plant choice" in rules else {}),
        ),
        dcs=Dcs(
            ids=ids("d", dcs),
            location=at_dc,
            capacity=capacities(dcs, total, [1, 1.3, 2, 3]) if "dc capacity" in rules else INF,
            fixed_cost=amounts(dcs, size=rng.choice([0, 1, 5, 20])),
            unit_cost=handling,
            status=statuses(dcs),
        ),
        clients=Clients(ids=ids("c", clients), location=at_client, demand=demand.sum(axis=0)),
        settings=Settings(**settings),
        geographic=False,
        **tables,
    )
    return RuleCase(network, cost, demand, supply)
