"""Each figure against the textbook model of `rule_networks`, solved directly for that change."""

import dataclasses

import numpy as np
import pytest

from tests.support.rule_networks import random_rules
from tuflp_core import InputError, analysis, read, solve
from tuflp_core.analysis.sensitivity.sweeps import parse_sweep_values

RULES = ("dc capacity", "direct", "products", "plant choice")


def optimum(case, table="dcs", site=None, settings=None, **cells):
    sites = getattr(case.network, table)
    columns = {name: list(getattr(sites, name)) for name in cells}
    for name, value in cells.items():
        columns[name][sites.positions[site]] = value
    network = case.network.replace(**{table: dataclasses.replace(sites, **columns)})
    return dataclasses.replace(case, network=network.with_settings(**settings or {})).optimum()


def as_it_stands(case, plan):
    dcs, plants = case.network.dcs, case.network.plants
    paid = np.where(plan.plant_is_open, "open", "closed")
    network = case.network.replace(
        dcs=dataclasses.replace(dcs, status=np.where(plan.is_open, "open", "closed")),
        plants=dataclasses.replace(plants, status=np.where(plants.fixed_cost, paid, plants.status)),
    )
    return dataclasses.replace(case, network=network)


def known(costs):
    return pytest.approx(np.nan_to_num(np.asarray(costs, float), nan=np.inf), abs=1e-6)


@pytest.fixture(params=[3, 4, 7, 10], scope="module")
def solved(request):
    case = random_rules(request.param, 3, 5, 9, RULES[: request.param % 4 + 1])
    result = solve(case.network)
    assert result.status == "optimal"
    return case, result


@pytest.mark.slow
def test_cost_of_closing_or_opening_each_dc(solved):
    case, result = solved
    table = analysis.dc_values(result)
    flipped = [
        optimum(case, site=row.dc, status="closed" if row.open else "open")
        for row in table.itertuples()
    ]
    assert np.array(flipped) - case.optimum() == known(table["extra_cost"])


@pytest.mark.slow
def test_closed_dc_opens_just_below_its_break_even_cost():
    network = read("example:teaching")
    table = analysis.dc_values(solve(network)).query("not open").dropna(subset="break_even")
    assert len(table) > 1
    for row in table.itertuples():
        for change, opens in ((-0.5, True), (0.5, False)):
            edit = analysis.Edit("dcs.fixed_cost", to=row.break_even + change, among=[row.dc])
            assert (row.dc in solve(edit.apply(network), "milp").solution.open_dcs) == opens


@pytest.mark.slow
def test_worth_of_one_more_unit(solved):
    case, result = solved
    table, kept = analysis.capacity_values(result), as_it_stands(case, result.solution)
    roomier = [
        optimum(kept, f"{row.kind.lower()}s", row.site, capacity=row.capacity + 1)
        for row in table.itertuples()
    ]
    assert case.optimum() - np.array(roomier) == known(table["saving"])


def test_only_a_full_plant_is_worth_more():
    table = analysis.capacity_values(solve(read("example:europe")))
    assert table["site"][table["saving"] > 0].tolist() == ["Lille", "Hannover"]


@pytest.mark.slow
def test_cost_of_losing_each_site(solved):
    case, result = solved
    table = analysis.losses(result)
    for own, column in (
        (case, "extra_cost"),
        (as_it_stands(case, result.solution), "extra_cost_at_once"),
    ):
        lost = [
            optimum(own, f"{r.kind.lower()}s", r.site, status="closed") for r in table.itertuples()
        ]
        assert np.array(lost) - case.optimum() == known(table[column])


@pytest.mark.slow
def test_sweep_points_and_those_with_no_plan(solved):
    case, _ = solved
    table = analysis.sweep(case.network, {"dc_count": range(7), "unmet_cost": [None, 20]})
    direct = [
        optimum(case, settings={"min_dcs": count, "max_dcs": count, "unmet_cost": cost})
        for count in range(7)
        for cost in (None, 20)
    ]
    assert np.array(direct) == known(table["cost"])
    assert table["status"].tolist() == ["optimal" if x < np.inf else "infeasible" for x in direct]


def test_tornado_by_hand(two_dcs):
    table = analysis.tornado(solve(two_dcs), 0.1).groupby("target", sort=False)["extra_cost"]
    assert table.agg(lambda costs: costs.round(9).tolist()).to_dict() == {
        "demand": [-1.3, 1.3],
        "transport.outbound": [-1.3, 1.3],
        "dcs.fixed_cost": [-2, 2],
    }


def test_regret_is_that_of_each_sample_by_hand(two_dcs):
    result, spread = solve(two_dcs), analysis.Uncertainty(client=1)
    samples = analysis.robustness(result, 25, spread, seed=3)
    south, best = [], []
    for number in range(25):
        network = spread.sample(two_dcs, 3, number)
        costs = network.outbound.unit_cost.reshape(2, 2) * network.clients.demand
        south.append(20 + costs[1].sum())
        best.append(min(south[-1], 10 + costs[0].sum(), 30 + costs.min(axis=0).sum()))
    regret = np.subtract(south, best)
    assert regret == known(samples["regret"])
    assert 0 < analysis.regret_summary(samples)["still_best"] == (regret == 0).sum() < 25
    shares = analysis.dc_frequency(samples, result.solution).set_index("dc")["share"]
    assert shares["North"] == (regret > 0).mean()


@pytest.mark.parametrize(
    ("key", "text", "values"),
    [
        ("dc_count", "1, 3..5", [1, 3, 4, 5]),
        ("co2_price", "0..0.3:0.1", [0, 0.1, 0.2, 0.3]),
        ("max_distance", "none,500", [None, 500]),
        ("single_source", "false,true", [False, True]),
        ("demand_factor", "0.9,1.1", [0.9, 1.1]),
    ],
)
def test_values_are_read_as_typed(key, text, values):
    assert parse_sweep_values(key, text) == values


@pytest.mark.parametrize(
    ("key", "text"),
    [
        ("max_dc", "1"),
        ("max_dcs", "1.5"),
        ("max_dcs", "1,,2"),
        ("circuity", "5..1"),
        ("max_dcs", "1..99999999"),
    ],
)
def test_bad_values_are_refused(key, text):
    with pytest.raises(InputError):
        parse_sweep_values(key, text)
