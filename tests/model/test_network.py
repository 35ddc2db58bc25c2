import math

import numpy as np
import pytest

from tests.support.small_networks import INF, build
from tuflp_core.model import Clients, Dcs, InputError, Lanes, Network, Settings
from tuflp_core.model.distance import Metric
from tuflp_core.solvers import solve
from tuflp_core.text import number


def on_a_plane(lanes=None, **settings):
    """One DC, with clients 5, 10 and 13 away."""
    return Network(
        dcs=Dcs(ids=["d"], location=[[0, 0]]),
        clients=Clients(ids="abc", demand=1, location=[[3, 4], [6, 8], [5, 12]]),
        outbound=lanes,
        settings=Settings(**settings),
        geographic=False,
    )


def outbound_costs(network):
    return network.outbound_leg.unit_cost(np.zeros(3, int), np.arange(3)).tolist()


@pytest.mark.parametrize(
    ("start", "end", "share_of_equator"),
    [((0, 0), (0, 90), 1 / 4), ((179, 0), (-179, 0), 2 / 360), ((0, 60), (180, 60), 1 / 6)],
)
def test_great_circles(start, end, share_of_equator):
    kilometres = share_of_equator * 2 * math.pi * 6371.0088
    start, end = np.array(start), np.array(end)
    assert Metric().between(start, end) == pytest.approx(kilometres)
    assert Metric(True, "mi", 1.2).between(start, end) == pytest.approx(kilometres / 1.609344 * 1.2)


def test_a_rate_prices_every_lane_with_circuity():
    assert outbound_costs(on_a_plane(outbound_rate=2, circuity=1.5)) == [15, 30, 39]


def test_a_table_lists_the_only_lanes_and_its_distances_take_no_circuity():
    lanes = Lanes(origin=[0, 0], destination=[0, 1], distance=[100, np.nan])
    assert outbound_costs(on_a_plane(lanes, outbound_rate=2, circuity=1.5)) == [200, 30, INF]


def test_unlisted_lanes_can_exist_by_rate():
    lanes = Lanes(origin=[0], destination=[1], unit_cost=[0.0], distance=[100])
    network = on_a_plane(lanes, outbound_rate=2, unlisted_lanes="by_rate")
    assert outbound_costs(network) == [10, 0, 26]
    assert solve(network).cost == 36


def test_a_lane_that_cannot_be_priced_is_refused():
    with pytest.raises(InputError, match="no cost, and there is no outbound_rate"):
        on_a_plane(Lanes(origin=[0], destination=[0], distance=[7]))


def test_only_clients_with_demand_need_coordinates():
    def with_demand(demand):
        clients = Clients(ids=["here", "lost"], demand=[1, demand], location=[[3, 4], [np.nan] * 2])
        return on_a_plane(outbound_rate=1).replace(clients=clients)

    assert solve(with_demand(0)).cost == 5
    with pytest.raises(InputError, match='"lost" has no coordinates'):
        with_demand(1)


def test_edits_give_a_new_network_and_leave_the_old():
    network = build(demand=[1], fixed=[1, 5], outbound=[[1], [1]])
    assert solve(network.with_status({"d0": "closed"})).cost == 6
    assert solve(network.with_status({"d1": "open"})).cost == 6
    assert solve(network).cost == 2
    with pytest.raises(ValueError, match="read-only"):
        network.dcs.fixed_cost[0] = 0


def test_a_misspelt_setting_gets_a_suggestion():
    with pytest.raises(InputError, match='Did you mean "circuity"'):
        on_a_plane(outbound_rate=1).with_settings(circuty=2)


@pytest.mark.parametrize(
    ("value", "text"),
    [(0, "0"), (1500, "1,500"), (25955.25, "25,955.25"), (0.00125, "0.00125"), (1e-9, "1e-09")],
)
def test_numbers_in_messages(value, text):
    assert number(value) == text
