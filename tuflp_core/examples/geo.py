"""Random networks on a real region, with clients clustered around its cities."""

from collections import Counter

import numpy as np

from tuflp_core.examples import arguments
from tuflp_core.examples.figures import decimals, numbered, round_up, spread
from tuflp_core.examples.regions import REGIONS, Region, load_region
from tuflp_core.model import Clients, Dcs, Network, Plants, Settings
from tuflp_core.model.arrays import Floats, Ints
from tuflp_core.model.limits import refuse_costs
from tuflp_core.places.credit import credited
from tuflp_core.text import suggestion

SETTINGS = Settings(inbound_rate=0.04, outbound_rate=0.12, circuity=1.25)
CLUSTER_RADIUS = 0.02  # of the region's width
DELIVERY_DISTANCE = 0.3  # of the region's width ÷ √(open DCs); measured on solved networks


def generate_geo(
    plants: int = 4,
    dcs: int = 30,
    clients: int = 200,
    seed: int = 0,
    *,
    region: str = "europe",
    spare: float = 0.15,
    fixed_cost_level: float = 1.0,
    demand: tuple[float, float] = (10, 1000),
) -> Network:
    """A random network on a real region, with every lane priced at rate × distance.

    - `plants`, `dcs`, `clients`: how many of each. There may be no plants. Plants and DCs stand in
      real cities, and clients around them.
    - `seed`: the same one gives the same network.
    - `region`: a key of `REGIONS`.
    - `spare`: the plants share (1 + `spare`) × total demand, unevenly.
    - `fixed_cost_level`: it multiplies the DCs' fixed costs. At 1 the best plan opens a handful of
      DCs in a small network, and a few dozen in a large one.
    - `demand`: a client's lowest and highest. Most are towards the low end.

    Raises `InputError`, which lists every argument that is out of range.
    """
    arguments.require(
        arguments.count("plants", plants, least=0),
        arguments.count("dcs", dcs),
        arguments.count("clients", clients),
        arguments.seed(seed),
        _known_region(region),
        arguments.amount("spare", spare, most=1000),
        arguments.amount("fixed_cost_level", fixed_cost_level, most=1e6),
        arguments.interval("demand", demand),
    )
    # As Python's integers, since a product of numpy's can overflow.
    refuse_costs(int(dcs) * max(int(clients), int(plants)))
    area = load_region(region)
    # A stream for each echelon: changing the number of one leaves the others where they were.
    for_plants, for_dcs, for_clients = np.random.default_rng(seed).spawn(3)
    client_table = _clients(area, clients, demand, for_clients)
    total = client_table.demand.sum()
    fixed_cost = fixed_cost_level * _typical_fixed_cost(area, dcs, clients, total)
    return Network(
        name=f"Random {REGIONS[region]} {plants} × {dcs} × {clients}, seed {seed}",
        plants=credited(_plants(area, plants, (1 + spare) * total, for_plants)),
        dcs=credited(_dcs(area, dcs, fixed_cost, for_dcs)),
        clients=credited(client_table),
        settings=SETTINGS,
    )


def _known_region(region: object) -> arguments.Faults:
    if not isinstance(region, str) or region not in REGIONS:
        hint = suggestion(str(region), REGIONS)
        yield f"region is {region!r}. Choose from {', '.join(REGIONS)}.{hint}"


def _clients(
    area: Region, count: int, demand: tuple[float, float], random: np.random.Generator
) -> Clients:
    cities = random.choice(len(area.names), count, p=area.population / area.population.sum())
    return Clients(
        ids=numbered("C", count),
        location=area.scatter(cities, CLUSTER_RADIUS * area.width, random),
        demand=spread(random.beta(0.7, 4, count), demand),  # many small clients, and a few large
        extra={"near": [area.names[city] for city in cities]},
    )


def _plants(area: Region, count: int, capacity: float, random: np.random.Generator) -> Plants:
    if not count:
        return Plants()
    ids, location = _sites(area, count, random)
    running_weight = np.cumsum(random.uniform(1, 3, count))
    running_total = capacity * (running_weight / running_weight[-1])
    # Rounding the running total, not each share, keeps the sum where it was asked to be. The noise
    # in its last digits goes first, or 115.00000000000001 would be rounded up to 116.
    places = decimals(capacity / count)
    running_total = round_up(np.round(running_total, places + 9), places)
    capacities = np.diff(running_total, prepend=0).round(places)
    return Plants(ids=ids, location=location, capacity=capacities)


def _dcs(area: Region, count: int, fixed_cost: float, random: np.random.Generator) -> Dcs:
    ids, location = _sites(area, count, random)
    costs = np.round(fixed_cost * random.uniform(0.75, 1.25, count), decimals(fixed_cost))
    return Dcs(ids=ids, location=location, fixed_cost=costs)


def _sites(area: Region, count: int, random: np.random.Generator) -> tuple[list[str], Floats]:
    """Distinct cities, the larger the likelier; when they run out, places around them."""
    weight = area.population / area.population.sum()
    distinct = random.choice(len(weight), min(count, len(weight)), replace=False, p=weight)
    repeated = random.choice(len(weight), count - len(distinct), p=weight)
    around = area.scatter(repeated, 2 * CLUSTER_RADIUS * area.width, random)
    ids = _ids(area, np.concatenate([distinct, repeated]))
    return ids, np.vstack([area.location[distinct], around])


def _ids(area: Region, cities: Ints) -> list[str]:
    """Lyon, Porto, Lyon 2, ..."""
    seen: Counter[str] = Counter()
    ids = []
    for city in cities:
        name = area.names[city]
        seen[name] += 1
        ids.append(name if seen[name] == 1 else f"{name} {seen[name]}")
    return ids


def _typical_fixed_cost(area: Region, dcs: int, clients: int, demand: float) -> float:
    """The fixed cost F at which a sensible number k of DCs is best.

    With k DCs open, delivery costs about A ÷ √k, and F k + A ÷ √k is least at F = A ÷ (2 k^1.5).
    """
    assert SETTINGS.outbound_rate is not None
    # k: a good part of the candidates, with some clients for each, and never more than a few dozen.
    wanted = max(1, min(dcs / 3.5, clients / 4, 14 * dcs**0.1))
    distance = DELIVERY_DISTANCE * area.width * SETTINGS.circuity
    return float(SETTINGS.outbound_rate * distance * demand / (2 * wanted**1.5))
