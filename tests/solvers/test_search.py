import itertools

import numpy as np
import pytest

from tests.support.small_networks import INF, build, random_case, with_plants
from tuflp_core.examples import generate_geo, generate_paper
from tuflp_core.io import read
from tuflp_core.solvers import compile_kernels, solve
from tuflp_core.solvers.flows.evaluate import Evaluator
from tuflp_core.solvers.problem.plan import Plan
from tuflp_core.solvers.problem.prepare import prepare
from tuflp_core.solvers.runtime import workers
from tuflp_core.solvers.runtime.elite import POOL_SIZE, difference, with_member
from tuflp_core.solvers.search.local_search import BATCH_FROM_OPEN_DCS
from tuflp_core.solvers.search.reactive import ALPHAS, ReactiveAlpha
from tuflp_core.solvers.search.relinking import path
from tuflp_core.solvers.search.tabu import Tabu


def evaluator_of(network):
    compile_kernels()
    return Evaluator(prepare(network), np.zeros(1, np.uint8))


@pytest.mark.slow
@pytest.mark.parametrize("method", ["auto", "grasp", "classic"])
@pytest.mark.parametrize("plants", [0, 8])
def test_any_number_of_threads_gives_the_same_run(monkeypatch, method, plants):
    monkeypatch.setattr(workers, "usable_cores", lambda: 8)
    monkeypatch.setattr(workers, "SMALL_INSTANCE", 0)
    monkeypatch.setattr(workers, "GLANCE_INTERVAL", None)  # a glance adds a row, not a decision
    network = generate_geo(plants, 60, 400, seed=1, spare=0.01)
    one, *others = (
        solve(network, method, iterations=24, threads=n, time_limit=600) for n in (1, 2, 7)
    )
    for other in others:
        assert other.solution.flows.equals(one.solution.flows)
        assert other.trace.drop(columns="seconds").equals(one.trace.drop(columns="seconds"))


def test_a_path_leads_toward_its_guide_one_move_at_a_time():
    evaluator = evaluator_of(generate_geo(4, 30, 200))
    ends = (with_plants(evaluator.instance, np.arange(30) % 3 == rest) for rest in (0, 1))
    start, guide = map(evaluator.plan, ends)
    steps = [start, *path(evaluator, start, guide)]
    left = [difference(step, guide) for step in steps]
    assert len(steps) > 5
    assert all(after < before for before, after in itertools.pairwise(left))
    assert 0 < left[-1] <= 2
    assert not any(step.is_open[2:30:3].any() for step in steps)


def test_a_full_pool_gives_up_the_dearer_member_most_like_the_newcomer():
    def plan(cost, *dcs):
        return Plan(np.isin(np.arange(40), dcs), cost, *[np.zeros(0)] * 5)

    pool = [plan(10 + n, 2 * n, 2 * n + 1) for n in range(POOL_SIZE)]
    assert with_member(pool, plan(99, 39)) == pool
    assert with_member(pool, plan(10, 0, 1)) == pool
    costs = [member.cost for member in with_member(pool, plan(11.5, 8, 9, 39))]
    assert costs == [10, 11, 11.5, 12, 13, 15, 16, 17, 18, 19]


def test_the_alpha_with_the_best_plans_is_drawn_most():
    alphas, rng = ReactiveAlpha(), np.random.default_rng(0)
    for alpha in ALPHAS:
        alphas.learn(alpha, 100 + abs(alpha - 0.5))
    draws = [alphas.draw(rng) for _ in range(1000)]
    assert max(ALPHAS, key=draws.count) == 0.5
    assert set(draws) == set(ALPHAS)


@pytest.mark.slow
def test_tabu_search_reaches_the_enumerated_optimum_from_any_start():
    for seed in range(30):
        rng = np.random.default_rng(seed)
        outbound = np.where(rng.random((11, 25)) < 0.6, rng.uniform(0, 9, (11, 25)), INF)
        outbound[0] = 20
        fixed, sets = rng.uniform(5, 30, 11), itertools.product([False, True], repeat=11)
        optimum = min(
            fixed[list(own)].sum() + outbound[list(own)].min(axis=0, initial=INF).sum()
            for own in sets
        )
        evaluator = evaluator_of(build(demand=np.ones(25), fixed=fixed, outbound=outbound))
        tabu = Tabu(evaluator.instance)
        start = with_plants(evaluator.instance, rng.random(11) < 0.5)
        found = (tabu.search(start, 300, rng, evaluator.halt) for _ in range(8))
        assert min(evaluator.plan(own).cost for own in found) == pytest.approx(optimum), seed


def test_the_search_finds_a_published_optimum_that_descent_misses(public_data):
    network = read(public_data / "kochetov-gap-c" / "533GapCS.txt")
    assert solve(network, "grasp", iterations=1).cost > 39177
    assert solve(network, "grasp", iterations=1000, target=39177).cost == 39177


def test_batched_moves_end_near_the_proven_bound():
    network = generate_geo(5, 250, 2500, fixed_cost_level=0.02)
    result = solve(network, "grasp", iterations=1, alpha=1)
    assert len(result.solution.open_dcs) > BATCH_FROM_OPEN_DCS
    bound = solve(network, iterations=2, time_limit=600).lower_bound
    assert bound <= result.cost < 1.001 * bound < result.trace.constructed.max()


@pytest.mark.slow
def test_alternatives_are_distinct_right_and_ordered():
    offered = 0
    for seed in range(200):
        case = random_case(seed, most_dcs=10, most_clients=20, costs="plain")
        result = solve(case.network, "grasp", alpha=1, iterations=5)
        plans = [result.solution, *result.alternatives] if result.solution else []
        costs = [plan.cost for plan in plans]
        assert costs == sorted(costs)
        assert len({tuple(plan.open_dcs) for plan in plans}) == len(plans)
        for plan in result.alternatives:
            assert plan.cost == pytest.approx(case.total_cost(plan.is_open))
            assert plan.cost <= 1.05 * result.cost
            offered += 1
    assert offered > 50


def test_an_error_in_the_callback_ends_the_solve_and_its_threads(monkeypatch):
    monkeypatch.setattr(workers, "SMALL_INSTANCE", 0)

    def fail(progress):
        if progress.iteration == 3:
            raise KeyError("from the callback")

    with pytest.raises(KeyError, match="from the callback"):
        solve(generate_paper(), "grasp", iterations=10**9, on_progress=fail)
