"""Random networks as in the experiment of Montoya-Torres, Aponte and Rosas (2010)."""

import numpy as np

from tuflp_core.examples import arguments
from tuflp_core.examples.figures import decimals, numbered, round_up, spread
from tuflp_core.model import Clients, Dcs, InputError, Network, Plants, Routes

MOST_ROUTES = 10_000_000


def generate_paper(
    plants: int = 10,
    dcs: int = 16,
    clients: int = 50,
    seed: int = 0,
    *,
    fixed_cost: tuple[float, float] = (7500, 25000),
    unit_cost: tuple[float, float] = (25, 150),
    demand: tuple[float, float] = (0, 200),
) -> Network:
    """A random network as in Montoya-Torres, Aponte and Rosas (2010), with no coordinates.

    `plants`, `dcs` and `clients` say how many of each, and the same `seed` gives the same network.
    Every plant → DC → client route has a cost of its own.

    The DCs' `fixed_cost`, the routes' `unit_cost` and the clients' `demand` are uniform over their
    (lowest, highest) intervals. A plant's capacity is (total demand ÷ plants) × (1 + U(0, 1)), so a
    plan always exists.

    Raises `InputError` for arguments that are out of range, and above ten million routes.
    """
    arguments.require(
        arguments.count("plants", plants),
        arguments.count("dcs", dcs),
        arguments.count("clients", clients),
        arguments.seed(seed),
        arguments.interval("fixed_cost", fixed_cost),
        arguments.interval("unit_cost", unit_cost),
        arguments.interval("demand", demand),
    )
    routes = int(plants) * int(dcs) * int(clients)
    if routes > MOST_ROUTES:
        raise InputError(
            f"{plants:,} plants × {dcs:,} DCs × {clients:,} clients make {routes:,} routes, and "
            f"the limit is {MOST_ROUTES:,}. Choose smaller sizes, or the geo generator."
        )
    random = np.random.default_rng(seed)
    fixed_costs = spread(random.random(dcs), fixed_cost)
    demands = spread(random.random(clients), demand)
    fair_share = demands.sum() / plants
    capacity = round_up(fair_share * (1 + random.random(plants)), decimals(fair_share))
    plant, dc, client = np.indices((plants, dcs, clients)).reshape(3, -1)  # every combination
    costs = spread(random.random(routes), unit_cost)
    return Network(
        name=f"Random {plants} × {dcs} × {clients}, seed {seed}",
        plants=Plants(ids=numbered("P", plants), capacity=capacity),
        dcs=Dcs(ids=numbered("D", dcs), fixed_cost=fixed_costs),
        clients=Clients(ids=numbered("C", clients), demand=demands),
        routes=Routes(plant=plant, dc=dc, client=client, unit_cost=costs),
    )
