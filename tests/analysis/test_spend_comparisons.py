"""A penalty neither hides money nor passes for it. The figures are those of `short_network`."""

from dataclasses import replace

import numpy as np
import pytest

from tests.support.short_networks import short_network, short_plan
from tests.support.worked_plan import result_of
from tuflp_core import analysis, solve
from tuflp_core.analysis.comparisons.methods import Run, comparison_table
from tuflp_core.analysis.sensitivity.sweeps import spend_of
from tuflp_core.reports.findings import regret_sentence

PENALTY = 1e7  # a billionth of the cost is then 0.02, and a millionth 20


def proven(dc, unmet_cost=1e12):
    plan = short_plan(dc, unmet_cost)
    return result_of(plan, "optimal", plan.cost)


def test_plans_differ_in_spend_and_in_unmet_demand():
    table = analysis.compare_plans({dc: proven(dc) for dc in ("big", "dear", "small")})
    assert table["spend_change"].tolist() == [0, 1, -18]
    assert table["unmet_change"].tolist() == [0, 0, 3]
    assert table["cost_change"].tolist() == [0, 1, 3e12 - 18]
    assert not table["within_gap"].any()


def test_a_plan_that_may_not_go_short_has_no_unmet_demand(two_dcs):
    skipping = solve(two_dcs.with_settings(unmet_cost=1))  # all 5 units, for 5 against 33
    row = analysis.compare_plans({"all": solve(two_dcs), "none": skipping}).iloc[1]
    assert (row["spend_change"], row["unmet_change"], row["cost_change"]) == (-33, 5, -28)


def test_a_dearer_penalty_alone_changes_cost_but_not_spend():
    row = analysis.compare_plans({"a": proven("big", 100), "b": proven("big", 150)}).iloc[1]
    assert (row["spend_change"], row["unmet_change"], row["cost_change"]) == (0, 0, 100)


@pytest.mark.parametrize(("dc", "gap", "is_marked"), [("big", 5, True), ("dear", 0.5, False)])
def test_a_gap_that_is_tiny_beside_the_penalty_still_counts(dc, gap, is_marked):
    plan = short_plan(dc)
    results = {"first": proven("big"), "other": result_of(plan, "feasible", plan.cost - gap)}
    assert analysis.compare_plans(results)["within_gap"].tolist() == [False, is_marked]


def test_figures_per_unit_are_for_what_is_delivered():
    plan = short_plan("big")
    figures, client = analysis.kpis(plan), analysis.cost_to_serve(plan).iloc[0]
    assert (figures["spend"], figures["spend_per_unit"], figures["penalty"]) == (28, 3.5, 2e12)
    assert (client["spend"], client["spend_per_unit"], client["unmet"]) == (28, 3.5, 2)
    assert figures["cost"] == client["total_cost"] == 2e12 + 28


def test_an_alternative_is_no_tie_for_being_small_beside_the_penalty():
    result = replace(proven("big"), runners_up=[short_plan("dear"), short_plan("small")])
    table = analysis.alternatives_table(result)
    assert table["extra_cost"].tolist() == [1, 3e12 - 18]
    assert table["extra_spend_share"].tolist() == pytest.approx([1 / 28, -18 / 28])
    assert table["extra_unmet"].tolist() == [0, 3]


def test_methods_are_measured_in_shares_of_spend():
    best = 2e12 + 28
    runs = [
        Run("GRASP", "feasible", best + 1, spend=29, unmet=2),
        Run("Auto", "optimal", best, best, spend=28, unmet=2),
        Run("Weak LP", "bound", best - 7, best - 7),
    ]
    table = comparison_table(runs)
    assert table["spend_gap"].tolist() == pytest.approx([1 / 29, 0, 7 / 28])
    assert table["spend"].tolist() == [29, 28, 21]
    assert table["gap"].max() < 1e-11


def test_costs_that_round_alike_are_told_apart_and_a_bound_above_them_is_not_believed():
    runs = [
        Run("GRASP", "feasible", 2e18 + 29, spend=29, unmet=2),
        Run("Auto", "optimal", 2e18 + 28, 2e18 + 28, spend=28, unmet=2),
        Run("Weak LP", "bound", 2e18 + 1024, 2e18 + 1024),
    ]
    table = comparison_table(runs)
    np.testing.assert_allclose(table["spend_gap"], [1 / 29, 0, np.nan])
    np.testing.assert_allclose(table["spend"], [29, 28, np.nan])


def sides(table, suffix=""):
    return table[[f"extra_spend{suffix}", f"extra_unmet{suffix}"]].to_numpy().round(9).tolist()


def test_each_question_is_answered_in_spend_and_unmet_demand():
    result = proven("big", PENALTY)
    assert sides(analysis.dc_values(result)) == [[1, 0], [1, 0], [-18, 3]]
    capacity, lost = analysis.capacity_values(result), analysis.losses(result)
    assert sides(capacity) == [[1, -1]]
    assert capacity["saving"].tolist() == pytest.approx([PENALTY - 1], abs=1e-6)
    assert (sides(lost), sides(lost, "_at_once")) == ([[1, 0]], [[-28, 8]])
    swings = analysis.tornado(result, 0.1).set_index("target")
    assert sides(swings.loc["demand"]) == [[0, -1], [0, 1]]
    assert sides(swings.loc["dcs.fixed_cost"]) == [[-2, 0], [2, 0]]


def test_a_sweep_has_spend_even_if_it_was_stored_without():
    network = short_network()
    table = analysis.sweep(network, {"unmet_cost": [None, 1, 5, 100]})
    expected = [np.nan, 0, 10, 28]  # no plan, no DC, "small" and "big"
    np.testing.assert_allclose(table["spend"], expected)
    np.testing.assert_allclose(spend_of(table.drop(columns="spend"), network.settings), expected)


def test_regret_is_a_share_of_spend():
    steady = analysis.Uncertainty(client=0, market=0.1, rates=0)
    samples = analysis.robustness(proven("dear", PENALTY), 3, steady)
    assert sides(samples) == [[1, 0]] * 3
    assert analysis.regret_summary(samples)["worst_extra_spend"] == pytest.approx(1 / 28)
    assert "costs 3.6% more on average" in regret_sentence(samples)


def test_sites_that_deliver_less_have_their_regret_in_units():
    steady = analysis.Uncertainty(client=0, market=0.1, rates=0)
    samples = analysis.robustness(proven("small", PENALTY), 3, steady)
    assert sides(samples) == [[-18, 3]] * 3
    assert regret_sentence(samples, "t").endswith(
        "In 3 they leave more demand unmet, by up to 3 t."
    )
