"""Every method on small random networks, against all their open sets enumerated."""

import functools

import numpy as np
import pytest

from tests.support.small_networks import INF, random_case
from tuflp_core.solvers import lp_bound, solve, why_infeasible

pytestmark = pytest.mark.slow


@functools.cache
def solved_cases(count, **sizes):
    cases = [random_case(seed, **sizes) for seed in range(count)]
    return [(seed, case, case.optimum()) for seed, case in enumerate(cases)]


def feasible_cases(count, **sizes):
    return [entry for entry in solved_cases(count, **sizes) if entry[2] < INF]


def exactly(cost):
    return pytest.approx(cost, rel=1e-9, abs=0)


def assert_proven(result, optimum, seed):
    assert result.status == "optimal", seed
    assert result.cost == pytest.approx(optimum, rel=1e-6, abs=0), seed
    assert result.lower_bound <= optimum * (1 + 1e-9), seed


def test_a_network_is_infeasible_exactly_when_no_open_set_has_a_flow():
    verdicts = [(optimum == INF, case) for _, case, optimum in solved_cases(400)]
    assert 40 < sum(is_infeasible for is_infeasible, _ in verdicts) < 200
    for is_infeasible, case in verdicts:
        assert bool(why_infeasible(case.network)) == is_infeasible
        assert (solve(case.network, "grasp", iterations=1).status == "infeasible") == is_infeasible


@pytest.mark.parametrize("method", ["grasp", "classic"])
def test_a_plan_costs_what_an_independent_solver_finds_for_its_open_set(method):
    results = [
        (case, solve(case.network, method, iterations=3)) for _, case, _ in feasible_cases(400)
    ]
    planned = [(case, result) for case, result in results if result.solution]
    assert len(planned) >= len(results) * (1 if method == "grasp" else 0.95)
    for case, result in planned:
        assert result.cost == exactly(case.total_cost(result.solution.is_open))


def test_auto_proves_the_optimum():
    for seed, case, optimum in feasible_cases(400):
        assert_proven(solve(case.network), optimum, seed)


@pytest.mark.parametrize("formulation", ["strong", "weak"])
def test_milp_proves_the_optimum(formulation):
    for seed, case, optimum in feasible_cases(400)[:30]:
        assert_proven(solve(case.network, "milp", formulation=formulation), optimum, seed)


@pytest.mark.parametrize("formulation", ["strong", "weak"])
def test_lp_bound_equals_the_textbook_relaxation(formulation):
    for seed, case, optimum in feasible_cases(20, costs="plain"):
        bound = lp_bound(case.network, formulation).lower_bound
        assert bound == pytest.approx(case.relaxation(formulation), rel=1e-7), seed
        assert bound <= optimum * (1 + 1e-9), seed


def test_one_grasp_iteration_ends_in_a_true_local_optimum():
    for seed, case, _ in feasible_cases(400):
        result = solve(case.network, "grasp", alpha=1, iterations=1, seed=seed)
        for is_open in case.open_sets():
            change = is_open.astype(int) - result.solution.is_open
            if np.sum(change > 0) <= 1 and np.sum(change < 0) <= 1:
                assert case.total_cost(is_open) >= result.cost * (1 - 1e-8), seed
