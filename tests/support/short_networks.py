"""A network in which demand goes unmet, small enough to work out by hand."""

from tests.support.worked_plan import plan_of
from tuflp_core.model import NO_PLANT, Clients, Dcs, Lanes, Network, Settings


def short_network(unmet_cost=1e12):
    """Ten tonnes are wanted, and one DC may open. Each tonne costs 1 to deliver.

    "big" spends 20 + 8 and leaves 2 unmet, "dear" 21 + 8 and leaves 2, "small" 5 + 5 and leaves 5.
    """
    return Network(
        dcs=Dcs(ids=["big", "dear", "small"], fixed_cost=[20, 21, 5], capacity=[8, 8, 5]),
        clients=Clients(ids=["town"], demand=[10]),
        outbound=Lanes(origin=[0, 1, 2], destination=[0, 0, 0], unit_cost=[1, 1, 1]),
        settings=Settings(unmet_cost=unmet_cost, max_dcs=1, unit="t"),
    )


def short_plan(dc, unmet_cost=1e12):
    """With only that DC open, and full."""
    network = short_network(unmet_cost)
    position = network.dcs.positions[dc]
    load, is_open = network.dcs.capacity[position], [own == dc for own in network.dcs.ids]
    return plan_of(network, is_open, [(NO_PLANT, position, 0, load)], unmet=10 - load)
