"""A small plan whose figures can be worked out by hand."""

from dataclasses import replace

import numpy as np

from tuflp_core.model import (
    NO_DC,
    Clients,
    Dcs,
    Demand,
    Network,
    Plants,
    Result,
    Settings,
    Solution,
    Supply,
)
from tuflp_core.model.check import checked


def worked_network(**changes):
    """Everything lies on the x axis. Inbound costs 1 a unit of distance, and outbound 2."""
    parts = {
        "plants": Plants(
            ids=["full", "unlimited", "shut"],
            capacity=[6, np.inf, 0],
            unit_cost=[1, 3, 0],
            location=[(0, 0), (30, 0), (5, 0)],
        ),
        "dcs": Dcs(
            ids=["007", "7", "idle"],
            fixed_cost=[100, 50, 999],
            unit_cost=[0.5, 0, 0],
            location=[(10, 0), (20, 0), (50, 0)],
        ),
        "clients": Clients(
            ids=["split", "whole", "none"], demand=[10, 5, 0], location=[(12, 0), (23, 0), (40, 0)]
        ),
        "settings": Settings(inbound_rate=1, outbound_rate=2, currency="USD", unit="t"),
    }
    return Network(geographic=False, **parts | changes)


def plan_of(network, is_open, flows, product=0, unmet=0):
    """`flows` are (plant, dc, client, quantity), by position."""
    table = np.reshape(flows, (-1, 4))
    plant, dc, client = table[:, :3].astype(int).T
    return Solution(
        network=network,
        is_open=is_open,
        plant=plant,
        dc=dc,
        client=client,
        quantity=table[:, 3],
        product=product,
        unmet=unmet,
        unit_cost=sum(network.unit_costs(plant, dc, client, np.array(product)).values()),
    )


def worked_plan(**changes):
    flows = [(0, 0, 0, 6), (1, 1, 0, 4), (1, 1, 1, 5)]
    return plan_of(worked_network(**changes), [True, True, False], flows)


def ruled_plan(**settings):
    """The worked network with two products, and a plan that uses every kind of flow.

    "split" gets 6 dry through "007", 3 cold through "7", and goes without 1 cold. "whole" gets 5
    dry direct from "unlimited", 7 away. Plant "full" makes only dry, and "shut" stays closed.
    """
    plain = worked_network()
    rules = {"direct_rate": 4, "unmet_cost": 70, "co2_outbound": 2, "co2_direct": 3}
    network = plain.replace(
        plants=replace(plain.plants, fixed_cost=[20, 30, 500]),
        dcs=replace(plain.dcs, capacity=[8, np.inf, 40]),
        products=["dry", "cold"],
        demand=Demand(client=[0, 0, 1], product=[0, 1, 0], quantity=[6, 4, 5]),
        supply=Supply(
            plant=[0, 1, 1], product=[0, 0, 1], capacity=[12, np.inf, 3], unit_cost=[0, 0, 2]
        ),
    ).with_settings(**rules | settings)
    flows = [(0, 0, 0, 6), (1, 1, 0, 3), (1, NO_DC, 1, 5)]
    return checked(plan_of(network, [True, True, False], flows, [0, 1, 0], unmet=[0, 1, 0]))


def result_of(solution, status="feasible", lower_bound=None):
    return Result(
        status=status,
        solution=solution,
        lower_bound=lower_bound,
        method="grasp",
        seed=0,
        seconds=0.5,
        seconds_to_best=None if solution is None else 0.1,
        iterations=3,
        stopped_by="stall",
    )
