"""A small plan whose figures can be worked out by hand."""

import numpy as np

from tuflp_core.model import Clients, Dcs, Network, Plants, Result, Settings, Solution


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


def plan_of(network, is_open, flows):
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
        unit_cost=sum(network.unit_costs(plant, dc, client).values()),
    )


def worked_plan(**changes):
    flows = [(0, 0, 0, 6), (1, 1, 0, 4), (1, 1, 1, 5)]
    return plan_of(worked_network(**changes), [True, True, False], flows)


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
