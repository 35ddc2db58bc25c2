"""Edits and sweeps of rates, sizes, product limits, existing sites and service."""

import math

import numpy as np
import pytest

from tests.support.study_networks import network_of, random_study
from tests.support.study_plans import study, study_tables
from tuflp_core import InputError, analysis, solve
from tuflp_core.analysis import Edit, Scenario, parse_sweep_values

INF = math.inf


@pytest.fixture
def with_products():
    tables = study_tables()
    tables["demand"] = [
        {"client": "town", "product": "ice", "demand": 20},
        {"client": "city", "product": "tea", "demand": 100},
    ]
    tables["dc_products"] = [
        {"dc": "new", "product": "ice", "capacity": 25, "unit_cost": 2},
        {"dc": "new", "product": "tea", "capacity": 0},
    ]
    return network_of(tables)


@pytest.mark.parametrize(
    ("edit", "cost"),
    [
        (Edit("transport", times=0.5), 200 + 230 + 200),
        (Edit("rates.charges", times=0.5, among=["VAN"]), 200 + 180 + 100 + 200),
        (Edit("rates.charges", times=0.5, by="leg", among=["outbound"]), 200 + 230 + 200),
        (Edit("rates.load", to=40, by="leg and mode", among=["outbound: truck"]), 860 - 50),
        (Edit("rates.max_distance", to=50, among=["van"]), 910),
        (Edit("clients.load", to=None, by="name", among=["Elko"]), 860 - 180),
        (Edit("clients.unmet_cost", to=1, among=["town"]), 150 + 100 + 20 + 850 / 5),
        (Edit("dcs.fixed_cost", times=0.5, among=["old"]), 250 + 150 + 140 + 120),
        (Edit("dcs.fixed_cost", to=0, by="existing", among=["True"]), 150 + 140 + 120),
        (Edit("dcs.capacity", times=2), 150 + 460 + 850 / 5),
        (Edit("dcs.capacity", to=110, among=["new"]), 910),
        (Edit("dcs.min_throughput", to=130, among=["old"]), 860),
        (Edit("dcs.opening_cost", times=0), 660 + 50),
        (Edit("dcs.closing_cost", to=1000), 910),
        (Edit("dcs.existing", to=True, among=["new"]), 660 + 400 / 5),
        (Edit("sizes.capacity", to=None, by="dc and size", among=["new: small"]), 780),
        (Edit("sizes.fixed_cost", times=2, by="size", among=["large"]), 910),
        (Edit("sizes.opening_cost", to=0, by="name", among=["Provo"]), 830),
        (Edit("write_off_periods", to=None), 660),
        (Edit("max_closures", to=0), 910),
        (Edit("max_openings", to=0), 1640),
        (Edit("service_share", to=0.9), 910),
    ],
    ids=str,
)
def test_edit_gives_the_cost_worked_out_by_hand(edit, cost):
    assert solve(edit.apply(study())).cost == pytest.approx(cost)


@pytest.mark.parametrize(
    ("change", "sizes", "products"),
    [
        ({"times": 2}, [200, 250], [50, 0]),
        ({"to": 250}, [200, 250], [50, 0]),
        ({"to": 110}, [100, 110], [25, 0]),
        ({"to": None}, [INF, INF], [INF, 0]),
        ({"times": 0}, [0, 0], [0, 0]),
    ],
)
def test_a_dcs_capacity_moves_its_sizes_and_product_limits(with_products, change, sizes, products):
    changed = Edit("dcs.capacity", among=["new"], **change).apply(with_products)
    assert changed.sizes.capacity.tolist() == [120, 500, *sizes]
    assert changed.dc_products.capacity.tolist() == products


def test_a_handling_cost_that_is_set_is_the_whole_cost(with_products):
    network = Edit("sizes.unit_cost", to=3).apply(with_products)
    doubled = Edit("dcs.unit_cost", times=2).apply(network)
    assert (doubled.sizes.unit_cost[3], doubled.dc_products.unit_cost[0]) == (6, 4)
    route = np.array([-1]), np.array([1]), np.array([0])
    changed = Edit("dcs.unit_cost", to=1).apply(network)
    assert changed.unit_costs(*route, 0, np.array([-1, 3]))["handling"].tolist() == [1]


def test_a_product_limit_adds_its_row_and_replaces_none_for_another_product(with_products):
    scenario = Scenario("x")
    for product, capacity in (("ice", 7), ("tea", 8), ("ice", 9)):
        edit = Edit("dc_products.capacity", to=capacity, among=["old"], product=product)
        scenario = scenario.with_edit(edit)
    limits = scenario.apply(with_products).dc_products
    found = limits.find(np.array([0, 0, 1]), product=np.array([0, 1, 0]))
    assert (len(scenario.edits), limits.capacity[found].tolist()) == (2, [9, 8, 25])


def test_an_edit_of_existing_starts_from_the_current_dcs():
    tables = study_tables()
    del tables["dcs"][0]["existing"]
    changed = Edit("dcs.existing", to=True, among=["new"]).apply(network_of(tables))
    assert changed.existing_dcs.tolist() == [True, True]


def test_a_blank_penalty_is_multiplied_as_the_setting_and_without_one_stays_blank():
    edit = Edit("clients.unmet_cost", times=3, among=["town"])
    assert edit.apply(study(unmet_cost=2)).unmet_costs.tolist() == [6, 2]
    network = Edit("clients.unmet_cost", to=5, among=["town"]).apply(study())
    assert Edit("clients.unmet_cost", times=0).apply(network).unmet_costs.tolist() == [0, INF]


def test_a_share_and_its_distance_may_be_set_or_removed_in_any_order():
    both = [Edit("service_share", to=0.9), Edit("service_distance", to=50)]
    network = Scenario("x", both).apply(study(service_distance=None))
    assert (network.settings.service_share, str(both[0])) == (0.9, "service_share = 90%")
    neither = Scenario("x", [Edit("service_distance"), Edit("service_share")]).apply(network)
    assert neither.settings.service_distance is None


@pytest.mark.parametrize(
    ("edit", "why"),
    [
        (Edit("rates.load", to=5, among=["trukc"]), 'No rate has the mode "trukc". Did you mean'),
        (Edit("rates.load", times=2, among=["van"]), "blank, so they cannot be multiplied"),
        (Edit("sizes.capacity", to=5, among=["Reno"]), 'No size has the DC "Reno"'),
        (Edit("dc_products.capacity", to=0), "no products"),
        (Edit("outbound_rate", to=1), "Keep one"),
        (Edit("sizes.min_throughput", to=101), "above the capacity of 100"),
    ],
    ids=str,
)
def test_edit_that_does_not_fit_says_why(edit, why):
    with pytest.raises(InputError, match=why):
        edit.apply(study())


@pytest.mark.parametrize(
    "fields",
    [
        {"target": "rates.load", "to": 0},
        {"target": "rates.charges", "to": 5},
        {"target": "service_share", "to": 95},
        {"target": "dcs.existing", "to": "perhaps"},
        {"target": "sizes.capacity", "to": 5, "product": "ice"},
    ],
)
def test_senseless_edit_is_refused(fields):
    with pytest.raises(InputError):
        Edit(**fields)


def test_only_what_the_network_has_is_offered(two_dcs):
    targets = analysis.targets_for(study())
    assert {"rates.load", "sizes.capacity", "clients.load"} <= set(targets)
    assert not {"outbound_rate", "dc_products.capacity"} & set(targets)
    assert not {"rates.load", "sizes.capacity"} & set(analysis.targets_for(two_dcs))
    assert not {"service_share", "dcs.closing_cost_factor"} & set(analysis.sweep_keys(two_dcs))
    assert {"service_share", "dcs.closing_cost_factor"} <= set(analysis.sweep_keys(study()))


@pytest.mark.slow
def test_doubling_every_cost_doubles_the_optimum():
    targets = ["transport", "dcs.fixed_cost", "dcs.unit_cost", "dcs.opening_cost"]
    targets += ["dcs.closing_cost", "plants.fixed_cost", "plants.unit_cost", "plants.opening_cost"]
    targets += ["plants.closing_cost", "clients.unmet_cost", "co2_price"]
    for seed in range(16):
        case = random_study(seed)
        # An edit does not fit where the network has no such cost.
        doubled, _ = Scenario("x", [Edit(each, times=2) for each in targets]).fit(case.network)
        cost = solve(doubled).cost
        assert (INF if cost is None else cost) == pytest.approx(2 * case.optimum(), 3e-6), seed


@pytest.mark.parametrize(
    ("key", "text", "values"),
    [
        ("service_share", "95%, 0.5", [0.95, 0.5]),
        ("service_share", "80%:100%:5%", [0.8, 0.85, 0.9, 0.95, 1]),
        ("service_share", "97%..99%", [0.97, 0.98, 0.99]),
        ("service_share", "0.8:1:0.1", [0.8, 0.9, 1]),
        ("rates.charges_factor", "90%..110%:10%", [0.9, 1, 1.1]),
        ("max_changes", "0..2,none", [0, 1, 2, None]),
    ],
)
def test_sweep_values(key, text, values):
    assert parse_sweep_values(key, text) == values


@pytest.mark.parametrize(
    ("key", "text"),
    [
        ("service_share", "95"),
        ("service_share", "0.8..100%"),
        ("service_share", "90%..110%:10%"),
        ("max_dcs", "5%"),
        ("demand_factor", "+10%"),
    ],
)
def test_doubtful_sweep_values_are_refused(key, text):
    with pytest.raises(InputError):
        parse_sweep_values(key, text)


def test_a_sweep_is_measured_against_today_at_the_same_values():
    table = analysis.sweep(study(), {"transport_factor": [1, 2]})
    # At twice the rates today costs 500 + 2,280, and both DCs together 650 + 280.
    assert table["saving"].tolist() == pytest.approx([980, 1850])
    assert table["payback_periods"].tolist() == pytest.approx([1000 / 980, 600 / 1850])
    assert table["closes"].tolist() == [["old"], []]
    assert table["sizes"].tolist() == [{"new": "large"}, {"old": "small", "new": "small"}]


def test_a_sweep_sets_a_share_before_its_distance_and_keeps_a_point_with_no_plan():
    over = {"service_share": [0.9], "service_distance": [5, 50]}
    table = analysis.sweep(study(service_distance=None), over)
    assert table["status"].tolist() == ["infeasible", "optimal"]
    assert (table["opens"].tolist(), table["share_within"][1]) == ([[], ["new"]], 1)
    assert analysis.flat_table(table)["sizes"].tolist() == ["", "old: small; new: small"]
