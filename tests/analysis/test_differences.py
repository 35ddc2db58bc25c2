import dataclasses

import numpy as np
import pytest

from tests.support.rule_networks import random_rules
from tuflp_core import analysis, solve


@pytest.fixture
def results(two_dcs):
    return {"best": solve(two_dcs), "both": solve(two_dcs.with_settings(min_dcs=2))}


def test_two_plans_differ_as_worked_out(results):
    south, both = (result.solution for result in results.values())
    row = analysis.compare_plans(results).iloc[1]
    assert (row["cost_change"], row["open_dc_count_change"], row["within_gap"]) == (2, 1, False)
    assert analysis.cost_changes(south, both) == {"fixed": 10, "handling": 0, "outbound": -8}
    assert analysis.dc_changes(south, both) == (["North"], [])
    moved = analysis.moved_clients(south, both)[["client", "dc_before", "dc_after"]]
    assert moved.to_numpy().tolist() == [["007", "South", "North"]]
    grid = analysis.dc_grid({"best": south, "both": both})
    np.testing.assert_equal(grid.to_numpy(), [[np.nan, 2], [5, 3]])


@pytest.mark.parametrize(("bound", "is_marked"), [(32, True), (34, False), (None, True)])
def test_difference_smaller_than_the_gap_is_marked(results, bound, is_marked):
    unproven = dataclasses.replace(results["both"], status="feasible", lower_bound=bound)
    table = analysis.compare_plans(results | {"both": unproven})
    assert table["within_gap"].tolist() == [False, is_marked]


def test_plan_that_does_not_exist_keeps_its_row(results, two_dcs):
    table = analysis.compare_plans(results | {"none": solve(two_dcs.with_settings(max_dcs=0))})
    assert (table["status"].iloc[2], table["cost_change"].isna().iloc[2]) == ("infeasible", True)


def test_marked_dcs_are_todays_network(two_dcs):
    today = analysis.today(two_dcs.with_settings(max_dcs=1), ["North", "South"])
    assert today.cost == 35
    assert "max_dcs is 1" in today.notes[0]


def test_cost_to_serve_shares_a_fixed_cost_by_quantity(results):
    table = analysis.cost_to_serve(results["best"].solution)
    assert table["total_cost"].tolist() == [2 * 5 + 20 * 2 / 5, 3 * 1 + 20 * 3 / 5]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(30))
def test_cost_to_serve_adds_up_to_the_optimum(seed):
    case = random_rules(seed)
    plan = solve(case.network).solution
    total = np.inf if plan is None else analysis.cost_to_serve(plan)["total_cost"].sum()
    assert total == pytest.approx(case.optimum())


def test_reach_and_mean_distance_are_weighted_by_demand(two_dcs):
    lanes = dataclasses.replace(two_dcs.outbound, distance=[100, 900, 500, 100])
    plan = solve(two_dcs.replace(outbound=lanes)).solution
    shares = [analysis.share_within(plan, km) for km in (99, 100, 499, 500)]
    assert shares == [0, 3 / 5, 3 / 5, 1]
    assert analysis.kpis(plan)["mean_distance"] == (2 * 500 + 3 * 100) / 5
    assert np.isnan(analysis.share_within(solve(two_dcs).solution, 1e9))
