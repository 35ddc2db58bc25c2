"""Rates, sizes, minimums and service that are wrong or at odds are refused, with their place."""

import pytest

from tests.support.study_networks import network_of
from tuflp_core.model import InputError

RATE = {"leg": "outbound", "per_unit": 1}
HUB = {"id": "hub", "x": 0, "y": 0}
TOWN = {"id": "town", "demand": 5, "x": 3, "y": 4}
SMALL = {"dc": "hub", "size": "small", "capacity": 4}
BY_ROAD = {"dc": "hub", "client": "town", "mode": "road", "unit_cost": 1}
TABLES = {"dcs": [HUB], "clients": [TOWN], "rates": [RATE]}


def refusal(**tables):
    with pytest.raises(InputError) as caught:
        network_of(TABLES | tables)
    (problem,) = caught.value.problems
    return problem


@pytest.mark.parametrize(
    ("table", "rows", "column", "words"),
    [
        ("rates", [RATE, RATE | {"load": 0}], "load", "more than 0"),
        ("rates", [RATE | {"minimum": -5}], "minimum", "-5 is negative"),
        ("rates", [RATE, RATE | {"leg": "outbond"}], "leg", '"outbound"'),
        ("rates", [RATE | {"min_distance": 9, "max_distance": 2}], "min_distance", "swapped"),
        ("clients", [TOWN | {"load": 0}], "load", "more than 0"),
        ("clients", [TOWN | {"unmet_cost": -1}], "unmet_cost", "-1 is negative"),
        ("dcs", [HUB | {"closing_cost": -1}], "closing_cost", "-1 is negative"),
        ("dcs", [HUB | {"capacity": 4, "min_throughput": 5}], "min_throughput", "capacity of 4"),
        ("sizes", [SMALL | {"min_throughput": 5}], "min_throughput", "capacity of 4"),
        ("sizes", [SMALL, SMALL | {"size": " "}], "size", "blank"),
        ("sizes", [SMALL, SMALL | {"size": "Small"}], "", "appears twice"),
        ("outbound", [BY_ROAD, BY_ROAD | {"unit_cost": 2}], "", 'mode "road" appears twice'),
    ],
)
def test_a_wrong_last_row_is_refused_with_its_place(table, rows, column, words):
    problem = refusal(**{table: rows})
    assert (problem.table, problem.position, problem.column) == (table, len(rows) - 1, column)
    assert words in problem.text


@pytest.mark.parametrize(
    ("settings", "place", "words"),
    [
        ({"outbound_rate": 0}, 'rates, entry 1, column "leg"', "remove outbound_rate"),
        ({"service_share": 0.9}, "settings", "no service_distance"),
        ({"service_share": 95, "service_distance": 9}, "settings", "such as 0.95 or 95%"),
        ({"write_off_periods": 0}, "settings", "write_off_periods is 0"),
        ({"max_closures": 1.5}, "settings", "max_closures is 1.5"),
        ({"max_openings": -1}, "settings", "max_openings is -1"),
    ],
)
def test_a_wrong_setting_is_refused_by_name(settings, place, words):
    problem = refusal(settings=settings)
    assert problem.place == place
    assert words in problem.text


def test_a_minimum_is_refused_only_if_no_size_can_reach_it():
    dcs, large = [HUB | {"min_throughput": 5}], SMALL | {"size": "large", "capacity": 5}
    assert len(network_of(TABLES | {"dcs": dcs, "sizes": [SMALL, large]}).sizes) == 2
    assert refusal(dcs=dcs, sizes=[SMALL]).place == 'dcs, entry 1, column "min_throughput"'


@pytest.mark.parametrize(
    ("tables", "need"),
    [
        ({"rates": [RATE | {"per_distance": 1}]}, "the rates table"),
        ({"rates": [RATE | {"max_distance": 9}]}, "the rates table"),
        ({"rates": [RATE | {"co2": 1}], "settings": {"co2_price": 1}}, "co2_price"),
        ({"settings": {"service_share": 0.5, "service_distance": 9}}, "service_distance"),
    ],
)
def test_what_goes_by_distance_needs_coordinates(tables, need):
    problem = refusal(clients=[TOWN, {"id": "lost", "demand": 1}], **tables)
    assert (problem.table, problem.position) == ("clients", 1)
    assert f"which {need} needs" in problem.text


def test_product_limits_need_demand_by_product():
    problem = refusal(dc_products=[{"dc": "hub", "capacity": 1}])
    assert (problem.table, "Add a demand table" in problem.text) == ("dc_products", True)
