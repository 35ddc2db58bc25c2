import math
import subprocess
import threading

import pytest

from tests.support.small_networks import INF, build
from tuflp_core import SolverError
from tuflp_core.examples import generate_geo, generate_paper
from tuflp_core.model import InputError
from tuflp_core.solvers import lp_bound, solve

ENDLESS = 10**9


@pytest.fixture(scope="module")
def network():
    return generate_paper(20, 50, 50, seed=1)


@pytest.mark.parametrize("method", ["grasp", "classic"])
def test_iteration_limit_gives_one_trace_row_each(network, method):
    result = solve(network, method, iterations=37)
    assert (result.iterations, result.stopped_by) == (37, "iterations")
    trace = result.trace
    assert list(trace.iteration) == list(range(1, 38))
    assert list(trace.best) == pytest.approx(list(trace.improved.cummin()))
    assert (trace.improved <= trace.constructed * (1 + 1e-9)).all()


@pytest.mark.parametrize("method", ["auto", "grasp", "classic"])
def test_same_seed_and_iterations_give_the_same_plan(network, method):
    first, second = (solve(network, method, iterations=12, seed=5) for _ in range(2))
    assert first.solution.flows.equals(second.solution.flows)
    assert first.trace.drop(columns="seconds").equals(second.trace.drop(columns="seconds"))


@pytest.mark.parametrize("method", ["grasp", "classic"])
def test_another_seed_takes_another_path(network, method):
    first, second = (solve(network, method, alpha=0.5, iterations=8, seed=s) for s in (1, 2))
    assert not first.trace.constructed.equals(second.trace.constructed)


def test_stall_counts_from_the_last_improvement(network):
    result = solve(network, "grasp", alpha=1, stall=7)
    assert result.iterations == result.trace.best.idxmin() + 1 + 7


@pytest.mark.parametrize("method", ["auto", "grasp", "classic", "milp"])
def test_target_stops_at_the_first_plan_that_meets_it(network, method):
    result = solve(network, method, target=1e9)
    assert result.stopped_by == "target"
    assert result.trace.best.nunique() == 1


@pytest.mark.slow
@pytest.mark.parametrize("method", ["grasp", "classic"])
def test_time_limit_ends_an_endless_search_with_a_plan(network, method):
    """A slow machine gets more time. How soon a plan comes is for the benchmarks to say."""
    for time_limit in (0.05, 0.5, 5, 50):
        result = solve(network, method, iterations=ENDLESS, time_limit=time_limit)
        assert result.stopped_by == "time_limit"
        if result.solution:
            break
    assert result.status == "feasible"


@pytest.mark.parametrize("method", ["auto", "grasp", "classic", "milp"])
def test_stop_keeps_the_best_plan_that_progress_has_seen(network, method):
    stop, seen = threading.Event(), []

    def stop_at_first_plan(progress):
        seen.append(progress)
        if progress.best > 0:
            stop.set()

    result = solve(network, method, iterations=ENDLESS, on_progress=stop_at_first_plan, stop=stop)
    assert (result.stopped_by, result.status) == ("request", "feasible")
    assert result.cost == pytest.approx(seen[-1].best)
    assert len(seen) == len(result.trace)


@pytest.mark.slow
def test_milp_without_time_has_no_plan_and_says_so():
    result = solve(generate_geo(10, 100, 2000), "milp", time_limit=0)
    assert (result.status, result.cost, result.gap) == ("unknown", None, None)
    assert "time" in result.message


def test_lp_without_time_has_no_bound():
    bound = lp_bound(generate_geo(10, 100, 2000), time_limit=0)
    assert (bound.status, bound.lower_bound) == ("unknown", None)


def test_a_warm_start_is_the_first_construction():
    network = build(demand=[1], fixed=[1, 50], outbound=[[1], [2]])
    trace = solve(network, "grasp", start=["d1"], iterations=1).trace
    assert (trace.constructed[0], trace.improved[0]) == (52, 2)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"method": "grsap"}, 'Did you mean "grasp"'),
        ({"alpha": 1.5}, "alpha is 1.5"),
        ({"alpha": float("nan")}, "alpha is nan"),
        ({"iterations": 0}, "iterations is 0"),
        ({"stall": 2.5}, "whole number"),
        ({"time_limit": -1}, "time_limit is -1"),
        ({"seed": -1}, "seed is -1"),
        ({"start": ["nowhere"]}, 'no DC "nowhere"'),
    ],
)
def test_a_wrong_option_is_refused_by_name(network, options, words):
    with pytest.raises(InputError, match=words):
        solve(network, **options)


def test_an_infinite_target_is_met_by_a_plan_and_not_by_having_none():
    network = build(demand=[1, 1], fixed=[0, 0], outbound=[[1, INF], [INF, 1]])
    assert solve(network, "grasp", target=INF).stopped_by == "target"
    assert solve(network.with_settings(max_dcs=1), "grasp", target=INF).status == "infeasible"


@pytest.mark.slow
@pytest.mark.parametrize("has_plan", [True, False])
def test_a_killed_highs_process_is_named_and_its_best_plan_kept(monkeypatch, has_plan):
    started, start = [], subprocess.Popen

    def remembered(*arguments, **options):
        started.append(start(*arguments, **options))
        if not has_plan:
            started[-1].kill()
        return started[-1]

    def kill_at_the_first_plan(progress):
        if math.isfinite(progress.best):
            started[-1].kill()

    monkeypatch.setattr(subprocess, "Popen", remembered)
    slow = generate_paper(20, 50, 50)
    if has_plan:
        result = solve(slow, "milp", formulation="weak", on_progress=kill_at_the_first_plan)
        assert (result.status, result.stopped_by) == ("feasible", "fault")
        assert "its process ended" in result.message
    else:
        with pytest.raises(SolverError, match="its process ended"):
            solve(slow, "milp")
