"""The check of sizes, minimums, product limits, service, changes and clients' own penalties."""

import dataclasses

import pytest

from tests.support.study_networks import network_of
from tuflp_core.model import NO_PLANT, NO_SIZE, Solution
from tuflp_core.model.check import violations

NORTH, SOUTH, EAST = range(3)
SMALL, LARGE = range(2)
TABLES = {
    "dcs": [
        {"id": "North", "fixed_cost": 10, "min_throughput": 2, "existing": True},
        {"id": "South", "fixed_cost": 20, "unit_cost": 1, "capacity": 3, "opening_cost": 60},
        {"id": "East", "fixed_cost": 5, "existing": True, "opening_cost": 7, "closing_cost": 30},
    ],
    "sizes": [
        {"dc": "South", "size": "small"},
        {"dc": "South", "size": "large", "capacity": 6, "fixed_cost": 25, "unit_cost": 0.5}
        | {"min_throughput": 4, "opening_cost": 10},
    ],
    "clients": [{"id": "a", "unmet_cost": 50}, {"id": "b"}],
    "demand": [
        {"client": "a", "product": "dry", "demand": 3},
        {"client": "b", "product": "dry", "demand": 4},
        {"client": "b", "product": "frozen", "demand": 3},
    ],
    "dc_products": [{"dc": "South", "product": "frozen", "capacity": 2, "unit_cost": 2}],
    "outbound": [
        {"dc": "North", "client": "a", "unit_cost": 1, "distance": 100},
        {"dc": "North", "client": "b", "unit_cost": 9, "distance": 900},
        {"dc": "South", "client": "b", "unit_cost": 1, "distance": 200},
    ],
    "settings": {
        "write_off_periods": 4,
        "max_openings": 1,
        "max_closures": 1,
        "max_changes": 2,
        "service_distance": 200,
        "service_share": 0.8,
    },
}
NETWORK = network_of(TABLES)
# It meets each limit exactly. South opens at its large size, East closes, and a goes 1 short.
RIGHT = Solution(
    network=NETWORK,
    is_open=[True, True, False],
    size=[NO_SIZE, LARGE, NO_SIZE],
    plant=NO_PLANT,
    dc=[NORTH, SOUTH, SOUTH, NORTH],
    client=[0, 1, 1, 1],
    product=[0, 0, 1, 1],
    quantity=[2, 4, 2, 1],
    unit_cost=[1, 1.5, 3.5, 9],
    unmet=[1, 0, 0],
)


def with_cell(table, row, **cells):
    rows = [own | cells if at == row else own for at, own in enumerate(TABLES[table])]
    return {"network": network_of(TABLES | {table: rows})}


def with_settings(**settings):
    return {"network": NETWORK.with_settings(**settings)}


def test_a_right_plan_passes_and_costs_what_was_worked_out_by_hand():
    assert violations(RIGHT) == []
    assert RIGHT.running_cost == 10 + 25 + 2 * 1 + 4 * 1.5 + 2 * 3.5 + 9 == 59
    assert RIGHT.one_off_cost == 60 + 10 + 30
    assert (RIGHT.spend, RIGHT.cost) == (59 + 100 / 4, 59 + 100 / 4 + 50)
    assert RIGHT.size_names == ["", "large", ""]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"size": NO_SIZE}, '"South" is open, but has none of its sizes'),
        ({"size": [SMALL, LARGE, NO_SIZE]}, '"North" has a size, but'),
        ({"size": [NO_SIZE, SMALL, NO_SIZE]}, '"South" handles 6 but has capacity for 3'),
        ({"unit_cost": [1, 2, 4, 9]}, "wrong unit cost"),  # the DC's, and not its size's
        ({"unit_cost": [1, 1.5, 1.5, 9]}, "wrong unit cost"),  # without the product's
        (with_cell("sizes", LARGE, capacity=5.999), "handles 6 but has capacity for 5.999"),
        (with_cell("sizes", LARGE, capacity=9, min_throughput=6.001), "minimum of 6.001"),
        (with_cell("dcs", NORTH, min_throughput=3.001), '"North" handles 3 but has a minimum'),
        (with_cell("dc_products", 0, capacity=1.999), 'Of "frozen", DC "South" handles 2'),
        (with_cell("dc_products", 0, capacity=0), "has capacity for 0"),
        (with_settings(service_share=0.801), "80% of demand is delivered within 200 km"),
        (with_settings(service_distance=199), "20% of demand is delivered within 199 km"),
        (with_settings(max_openings=0), "max_openings is 0"),
        (with_settings(max_closures=0), "max_closures is 0"),
        (with_settings(max_changes=1), "max_changes is 1"),
        ({"quantity": [2, 4, 2, 0.5], "unmet": [1, 0, 0.5]}, '"b" gets 2.5 but needs 3'),
    ],
)
def test_each_broken_rule_is_caught(change, words):
    assert words in " ".join(violations(dataclasses.replace(RIGHT, **change)))


def test_a_closed_dc_needs_no_minimum_but_an_idle_one_does():
    closed = dataclasses.replace(RIGHT, **with_cell("dcs", EAST, min_throughput=1))
    assert violations(closed) == []
    idle = dataclasses.replace(closed, is_open=True)
    assert violations(idle) == ['DC "East" handles 0 but has a minimum of 1.']


def test_with_no_write_off_one_off_costs_are_only_reported():
    plan = dataclasses.replace(RIGHT, **with_settings(write_off_periods=None))
    assert (plan.spend, plan.one_off_cost) == (59, 100)


def test_a_site_that_is_forced_closed_pays_its_closing_cost():
    assert dataclasses.replace(RIGHT, **with_cell("dcs", EAST, status="closed")).one_off_cost == 100


def test_an_existing_dc_pays_to_take_up_a_size_but_not_to_open():
    assert dataclasses.replace(RIGHT, **with_cell("dcs", SOUTH, existing=True)).one_off_cost == 40


def test_a_clients_own_penalty_overrides_the_setting():
    short = {"quantity": [2, 4, 2, 0.5], "unmet": [1, 0, 0.5]}
    plan = dataclasses.replace(RIGHT, **short, **with_settings(unmet_cost=8))
    assert (violations(plan), plan.penalty) == ([], 1 * 50 + 0.5 * 8)


def test_with_no_existing_column_the_current_dcs_exist():
    unmarked = [{"id": dc["id"]} for dc in TABLES["dcs"]]
    clients = [{"id": "a", "current_dc": "South"}, {"id": "b"}]
    by_clients = network_of(TABLES | {"dcs": unmarked, "clients": clients})
    assert by_clients.existing_dcs.tolist() == [False, True, False]
    assert network_of(TABLES | {"clients": clients}).existing_dcs.tolist() == [True, False, True]


@pytest.mark.parametrize(("is_kept", "running", "one_off"), [(True, 30, 0), (False, 0, 100)])
def test_an_idle_plant_pays_to_stay_or_to_close(is_kept, running, one_off):
    network = network_of({
        "plants": [{"id": "good"}, {"id": "old", "fixed_cost": 30, "closing_cost": 100}],
        "dcs": [{"id": "hub"}],
        "clients": [{"id": "town", "demand": 1}],
        "settings": {"inbound_rate": 0, "outbound_rate": 0},
    })  # fmt: skip
    flows = {"plant": 0, "dc": 0, "client": 0, "quantity": [1], "unit_cost": 0}
    plan = Solution(network=network, is_open=True, plant_is_kept=[False, is_kept], **flows)
    assert (violations(plan), plan.running_cost, plan.one_off_cost) == ([], running, one_off)
