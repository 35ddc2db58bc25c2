import dataclasses

import pytest

from tests.support.small_networks import build
from tests.support.worked_plan import result_of
from tuflp_core.model import NO_PLANT, Progress, Solution


def four_short(unmet_cost, fixed=7, lane=0.1):
    """Six of ten units are delivered."""
    network = build(demand=[10], fixed=[fixed], outbound=[[lane]])
    return Solution(
        network=network.with_settings(unmet_cost=unmet_cost),
        is_open=[True],
        plant=[NO_PLANT],
        dc=[0],
        client=[0],
        quantity=[6],
        unit_cost=[lane],
        unmet=4,
    )


def test_spend_keeps_its_digits_beside_a_penalty_that_rounds_them_away():
    plan = four_short(1e18)
    assert (plan.cost, plan.penalty) == (4e18, 4e18)
    assert plan.spend == pytest.approx(7 + 0.6, rel=1e-15)


def test_the_gap_in_spend_does_not_shrink_with_the_penalty():
    result = result_of(four_short(1e6), lower_bound=4e6 + 3.8)
    assert result.gap < 1e-6
    assert result.spend_gap == pytest.approx(0.5)


def test_a_plan_that_spends_nothing_has_its_gap_as_a_share_of_cost():
    result = result_of(four_short(25, fixed=0, lane=0), lower_bound=90)
    assert result.spend_gap == pytest.approx(0.1)
    assert dataclasses.replace(result, lower_bound=None).spend_gap is None


def test_progress_still_unpacks_into_the_six_columns_of_the_trace():
    row = Progress(1, 0.5, 9.0, 8.0, 7.0, 6.0)
    row.spend = 3.0
    assert list(row) == [1, 0.5, 9, 8, 7, 6]
