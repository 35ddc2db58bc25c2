"""What a lane costs under `rates` and listed modes, worked by hand."""

import itertools
import math

import numpy as np
import pytest

from tests.support.study_model import ENDS, INF, Transport
from tests.support.study_networks import network_of, random_study

TRUCK = {"mode": "truck", "load": 20, "per_distance": 2, "minimum": 150}
PART_LOAD = {"mode": "part", "load": 5, "per_shipment": 10, "per_unit_distance": 0.2, "minimum": 25}
ROAD = {"mode": "road", "per_unit_distance": 0.025, "co2": 0.1}
RAIL = {"mode": "rail", "per_unit_distance": 0.03, "co2": 0.02}


def one_lane(distance, rates=(), lanes=(), client=None, **settings):
    """A hub and a town that needs two products: "dry" is product 0, and "frozen" 1."""
    tables = {
        "dcs": [{"id": "hub", "x": 0, "y": 0}],
        "clients": [{"id": "town", "x": distance, "y": 0} | (client or {})],
        "demand": [{"client": "town", "product": name, "demand": 9} for name in ("dry", "frozen")],
        "rates": [{"leg": "outbound"} | rate for rate in rates],
        "outbound": [{"dc": "hub", "client": "town"} | lane for lane in lanes],
        "settings": settings,
    }
    return network_of({name: rows for name, rows in tables.items() if rows}).outbound_leg


def freight_of(leg, product=0):
    first = np.zeros(1, int)
    return leg.freight(first, first, product)


def cost_and_mode(leg, product=0):
    freight = freight_of(leg, product)
    return pytest.approx(freight.unit_cost[0]), leg.modes(freight)[0]


def test_every_charge_adds_to_a_shipment():
    rate = {"load": 4, "per_shipment": 10, "per_distance": 2, "per_unit": 3, "per_unit_distance": 1}
    assert freight_of(one_lane(5, [rate])).unit_cost == [(10 + 2 * 5 + 4 * (3 + 5)) / 4]


@pytest.mark.parametrize(("distance", "shipment"), [(30, 150), (75, 150), (500, 1000)])
def test_a_short_trip_pays_the_minimum(distance, shipment):
    assert freight_of(one_lane(distance, [TRUCK])).unit_cost == [shipment / 20]


@pytest.mark.parametrize(
    ("rate", "client", "units"),
    [
        ({"load": 20}, {}, 20),
        ({"load": 20}, {"load": 5}, 5),
        ({"load": 20}, {"load": 50}, 20),
        ({}, {"load": 50}, 50),
        ({}, {"load": 0.5}, 0.5),
        ({}, {}, 1),
    ],
)
def test_a_shipment_holds_the_smaller_of_the_two_loads(rate, client, units):
    leg = one_lane(30, [rate | {"per_shipment": 100}], client=client)
    assert freight_of(leg).unit_cost == [100 / units]


def test_a_drop_size_counts_on_a_direct_lane_but_not_inbound():
    network = network_of({
        "plants": [{"id": "works"}],
        "dcs": [{"id": "hub"}],
        "clients": [{"id": "town", "demand": 1, "load": 2}],
        "rates": [{"leg": leg, "load": 10, "per_shipment": 100} for leg in ENDS],
    })  # fmt: skip
    assert [freight_of(leg).unit_cost[0] for leg in network.legs] == [10, 50, 50]


def test_small_drops_go_by_part_load_and_large_ones_by_truck():
    rates = [TRUCK, PART_LOAD]
    assert cost_and_mode(one_lane(30, rates, client={"load": 2})) == (25 / 2, "part")
    assert cost_and_mode(one_lane(500, rates)) == (1000 / 20, "truck")


@pytest.mark.parametrize(
    ("distance", "cost"), [(9.99, INF), (10, 7), (29.99, 7), (30, 4), (60, 4), (60.01, INF)]
)
def test_a_band_holds_both_its_ends_and_nothing_beyond(distance, cost):
    rates = [
        {"per_unit": 7, "min_distance": 10, "max_distance": 30},
        {"per_unit": 4, "min_distance": 30, "max_distance": 60},
    ]
    assert freight_of(one_lane(distance, rates)).unit_cost == [cost]


def test_a_product_with_rates_of_its_own_takes_no_other():
    rates = [{"per_unit": 1}, {"product": "frozen", "per_unit": 3, "max_distance": 50}]
    assert [freight_of(one_lane(50, rates), product).unit_cost for product in (0, 1)] == [1, 3]
    assert [freight_of(one_lane(51, rates), product).unit_cost for product in (0, 1)] == [1, INF]


def test_the_price_of_co2_picks_the_mode():
    assert cost_and_mode(one_lane(100, [ROAD, RAIL])) == (2.5, "road")
    priced = one_lane(100, [ROAD, RAIL], co2_price=0.1)  # road 2.5 + 1, rail 3 + 0.2
    assert cost_and_mode(priced) == (3, "rail")
    assert freight_of(priced).emitted == [2]


def test_a_rate_with_no_co2_and_a_lane_with_its_own_cost_take_the_legs_factor():
    assert freight_of(one_lane(100, [TRUCK], co2_outbound=0.5)).emitted == [50]
    listed = one_lane(100, [RAIL], [{"mode": "rail", "unit_cost": 1}], co2_outbound=0.5)
    assert freight_of(listed).emitted == [50]


def test_a_listed_mode_takes_rates_of_that_mode_or_of_none():
    by_rail = [{"mode": "rail"}]
    assert cost_and_mode(one_lane(100, [ROAD, RAIL], by_rail)) == (3, "rail")
    assert cost_and_mode(one_lane(100, [ROAD, RAIL, {"per_unit": 2.8}], by_rail)) == (2.8, "rail")
    assert cost_and_mode(one_lane(100, [ROAD, RAIL], [{}])) == (2.5, "road")
    assert freight_of(one_lane(100, [ROAD], by_rail)).unit_cost == [INF]


def test_a_lane_takes_its_cheapest_listed_mode_within_max_distance():
    lanes = [
        {"mode": "sea", "unit_cost": 1, "distance": 900},
        {"mode": "air", "unit_cost": 9, "distance": 300},
        {"mode": "road", "unit_cost": 4, "distance": 400},
    ]
    assert cost_and_mode(one_lane(0, lanes=lanes)) == (1, "sea")
    assert cost_and_mode(one_lane(0, lanes=lanes, max_distance=400)) == (4, "road")


@pytest.mark.parametrize("order", [1, -1])
def test_of_two_modes_at_one_cost_the_shorter_is_taken(order):
    lanes = [
        {"mode": "sea", "unit_cost": 4, "distance": 900},
        {"mode": "road", "unit_cost": 4, "distance": 400},
    ]
    assert cost_and_mode(one_lane(0, lanes=lanes[::order])) == (4, "road")


def test_a_products_own_rows_replace_all_of_a_lanes_others():
    lanes = [
        {"mode": "rail", "unit_cost": 1},
        {"mode": "road", "unit_cost": 5, "product": "frozen"},
    ]
    leg = one_lane(100, lanes=lanes)
    assert [cost_and_mode(leg, product) for product in (0, 1)] == [(1, "rail"), (5, "road")]


@pytest.mark.slow
def test_random_lanes_cost_what_they_do_when_priced_one_by_one():
    rules = ["rates", "drop sizes", "modes", "products", "co2", "direct", "missing lanes"]
    for seed in range(40):
        case = random_study(seed, rules, most_dcs=3, most_clients=4)
        transport, products = Transport(case.tables), case.network.products
        for leg in case.network.legs:
            ends = [case.tables[f"{end}s"] for end in ENDS[leg.name]]
            hauls = [transport.lane(leg.name, *lane) for lane in itertools.product(*ends, products)]
            freight = leg.freight(*np.indices((*map(len, ends), len(products))).reshape(3, -1))
            costs = freight.unit_cost + freight.co2_cost(leg.co2_price)
            assert costs == pytest.approx([haul.cost if haul else math.inf for haul in hauls]), seed
