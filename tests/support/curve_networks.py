"""Two networks whose service curve and change curve can be worked out by hand."""

from tests.support.small_networks import lanes
from tuflp_core.model import Clients, Dcs, Lanes, Network, Settings


def near_or_cheap():
    """South is cheap, but only North is near the smaller client."""
    return Network(
        dcs=Dcs(ids=["North", "South"], fixed_cost=[200, 20]),
        clients=Clients(ids=["a", "b"], demand=[20, 80]),
        outbound=Lanes(
            origin=[0, 0, 1, 1],
            destination=[0, 1, 0, 1],
            unit_cost=[1, 9, 5, 1],
            distance=[100, 900, 500, 100],
        ),
        settings=Settings(service_distance=200, service_share=0.9),
    )


def three_sites():
    """Reno and Tulsa run today, and Provo could take the place of both. No lane has a length."""
    return Network(
        dcs=Dcs(
            ids=["Reno", "Tulsa", "Provo"],
            fixed_cost=[500, 400, 300],
            existing=[True, True, False],
            opening_cost=[0, 0, 900],
            closing_cost=[600, 300, 0],
        ),
        clients=Clients(ids=["west", "south"], demand=100, current_dc=["Reno", "Tulsa"]),
        outbound=lanes([[5, 9], [9, 3], [2, 5]]),
        settings=Settings(write_off_periods=5),
    )
