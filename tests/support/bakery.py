"""Two plants whose limits are by product, with costs that can be worked out by hand."""

import math

from tuflp_core.model import Clients, Dcs, Demand, Lanes, Network, Plants, Supply


def bakery(total=math.inf, limits=(4, 6)):
    """A client needs 10 bread and 10 cake, and only making them costs anything.

    Near makes bread at 1 and cake at 2, within `limits` and `total`. Far makes any amount at 10.
    So each bread from Near saves 9 of 200, and each cake 8: as it stands, 200 − 36 − 48 = 116.
    """
    return Network(
        name="Bakery",
        plants=Plants(ids=["Near", "Far"], capacity=[total, math.inf], unit_cost=[1, 10]),
        dcs=Dcs(ids=["Hub"]),
        clients=Clients(ids=["Town"]),
        products=["bread", "cake"],
        demand=Demand(client=[0, 0], product=[0, 1], quantity=10),
        supply=Supply(
            plant=[0, 0, 1, 1],
            product=[0, 1, 0, 1],
            capacity=[*limits, math.inf, math.inf],
            unit_cost=[0, 1, 0, 0],
        ),
        inbound=Lanes(origin=[0, 1], destination=[0, 0], unit_cost=0),
        outbound=Lanes(origin=[0], destination=[0], unit_cost=0),
    )
