import dataclasses

import numpy as np
import pytest

from tests.support.rule_networks import random_rules
from tuflp_core import InputError, read, solve
from tuflp_core.analysis import Edit, Scenario


@pytest.mark.parametrize(
    ("edit", "cost"),
    [
        (Edit("dcs.status", to="closed", among=["South"]), 39),
        (Edit("min_dcs", to=2), 35),
        (Edit("demand", times=2), 30 + 2 * 5),
        (Edit("demand", times=0, among=["NA"]), 10 + 2),
        (Edit("demand", times=0, by="region", among=["west"]), 20 + 3),
        (Edit("transport", times=0.5), 10 + 14.5),
        (Edit("dcs.fixed_cost", times=0.1), 3 + 5),
        (Edit("dcs.fixed_cost", to=5, among=["North"]), 25 + 5),
        (Edit("dcs.capacity", to=4, among=["South"]), 35),
    ],
    ids=str,
)
def test_edit_gives_the_cost_worked_out_by_hand(two_dcs, edit, cost):
    clients = dataclasses.replace(two_dcs.clients, extra={"region": ["west", "east"]})
    assert solve(edit.apply(two_dcs.replace(clients=clients))).cost == pytest.approx(cost)


def test_demand_of_one_product_changes_alone():
    base = read("example:rules")
    changed = Edit("demand", times=1.2, product="chilled", among=["Cali"]).apply(base)
    (row,) = np.flatnonzero(changed.orders.quantity != base.orders.quantity)
    assert base.clients.ids[base.orders.client[row]] == "Cali"
    assert base.products[base.orders.product[row]] == "chilled"
    assert changed.orders.quantity[row] == pytest.approx(1.2 * base.orders.quantity[row])


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_doubling_every_cost_doubles_the_optimum(seed):
    case = random_rules(seed)
    targets = ["transport", "dcs.fixed_cost", "dcs.unit_cost", "plants.fixed_cost"]
    targets += ["plants.unit_cost"]
    targets += [key for key in ("unmet_cost", "co2_price") if getattr(case.network.settings, key)]
    doubled = Scenario("x", [Edit(target, times=2) for target in targets]).apply(case.network)
    cost = solve(doubled).cost
    assert (np.inf if cost is None else cost) == pytest.approx(2 * case.optimum())


def test_rate_changes_with_its_legs_listed_costs():
    changed = Edit("transport.outbound", times=2).apply(read("example:colombia")).settings
    assert (changed.inbound_rate, changed.outbound_rate) == (0.07, 0.42)


@pytest.mark.parametrize(
    ("edit", "why"),
    [
        (Edit("dcs.status", to="closed", among=["South", "West"]), 'No DC has the id "West"'),
        (Edit("demand", times=2, by="region", among=["x"]), 'no column "region"'),
        (Edit("demand", times=2, product="ice"), 'no product "ice"'),
        (Edit("plants.capacity", times=2), "no plants"),
        (Edit("dcs.capacity", times=2), "no limit to multiply"),
        (Edit("outbound_rate", times=2), "is not set"),
        (Edit("transport.direct", times=2), "no separate direct costs"),
        (Edit("max_distance", to=5), "distance"),
    ],
    ids=str,
)
def test_edit_that_does_not_fit_says_why(two_dcs, edit, why):
    scenario = Scenario("x", [Edit("min_dcs", to=1), edit])
    assert why in scenario.fit(two_dcs)[1][1]
    with pytest.raises(InputError, match="does not fit"):
        scenario.apply(two_dcs)


@pytest.mark.parametrize(
    "fields",
    [
        {"target": "demnad", "times": 1},
        {"target": "demand", "times": -1},
        {"target": "demand", "times": float("nan")},
        {"target": "demand", "to": 5},
        {"target": "demand", "times": 1, "among": []},
        {"target": "dcs.status", "to": "shut"},
        {"target": "dcs.fixed_cost"},
        {"target": "max_dcs", "to": "four"},
        {"target": "max_dcs", "to": 2, "among": ["a"]},
    ],
)
def test_senseless_edit_is_refused(fields):
    with pytest.raises(InputError):
        Edit(**fields)


def test_second_flip_of_a_dc_takes_the_first_back():
    once = Scenario("x").with_dc_flipped("a", is_open=True)
    assert list(map(str, once.edits)) == ['Close DC "a"']
    assert once.with_dc_flipped("a", is_open=False).edits == ()
