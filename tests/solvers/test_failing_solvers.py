"""A solver that stalls, fails or errs may cost a proof, but must never produce one."""

import dataclasses
import math

import numpy as np
import pytest

from tests.support.exact_networks import extreme_case, faults_of
from tests.support.small_networks import INF, build, random_case
from tuflp_core import SolverError, read, solve
from tuflp_core.solvers import compile_kernels, why_infeasible
from tuflp_core.solvers.flows import evaluate, flow_program, min_cost_flow
from tuflp_core.solvers.flows.evaluate import Evaluator
from tuflp_core.solvers.flows.flow_problem import FlowUnknown
from tuflp_core.solvers.milp import method
from tuflp_core.solvers.problem.prepare import prepare


def give_up(*_):
    raise FlowUnknown


def test_the_kernel_does_not_zigzag_on_a_speck_of_one_client(monkeypatch):
    """From these prices, rounding made it shuttle 1e-14 of a unit without end."""
    network = build(
        demand=[29.47, 106.08, 15.24],
        fixed=[0, 0, 0],
        capacity=[INF, 148.63, 91.41],
        inbound=[[6.2, 1e9, 9.2], [4.3, 2.2, 1e9], [6.6, 1e9, 1.3]],
        outbound=[[1e9, 8.3, 9.7], [7.5, 9.5, 1e9], [1e9, 7.1, 1.4]],
    )
    network = network.replace(dcs=dataclasses.replace(network.dcs, capacity=[65.92, INF, 25.66]))
    compile_kernels()
    monkeypatch.setattr(evaluate, "flow_lp", give_up)
    prices = np.array([4.9, 0, 0, 0, 7.7, 1e9, 0, 0, 0])
    plan = Evaluator(prepare(network), np.zeros(1, np.uint8)).plan(np.ones(6, bool), prices)
    through_d2 = 15.24 * (1.3 + 1.4) + 10.42 * (1.3 + 7.1)
    assert plan.cost == pytest.approx(through_d2 + 29.47 * (2.2 + 7.5) + 95.66 * (2.2 + 9.5))


@pytest.mark.slow
def test_the_lp_takes_over_when_the_kernel_reaches_its_bound(monkeypatch):
    monkeypatch.setattr(min_cost_flow, "PATHS_PER_ITEM", 0)
    runs, run = [], flow_program.FlowProgram.solve
    monkeypatch.setattr(flow_program.FlowProgram, "solve", lambda *on: runs.append(1) or run(*on))
    for seed in range(60):
        case = random_case(seed)
        result, optimum = solve(case.network), case.optimum()
        assert result.status == ("infeasible" if optimum == INF else "optimal"), seed
        assert (result.cost or 0) == pytest.approx(optimum if result.solution else 0, rel=1e-6)
    assert len(runs) > 30


@pytest.mark.slow
@pytest.mark.parametrize("verdict", ["failure", "infeasible"])
def test_an_lp_that_fails_on_the_best_sites_leaves_them_unproven(monkeypatch, cases, verdict):
    run = flow_program.FlowProgram._run

    def fail_with_both_dcs(program, halt):
        if {0, 1} <= set(program.problem.dc) and program.instance.fixed_cost.any():
            return give_up() if verdict == "failure" else False
        return run(program, halt)

    monkeypatch.setattr(flow_program.FlowProgram, "_run", fail_with_both_dcs)
    result = solve(read(cases / "faults" / "large-penalty"), stall=3)
    assert result.cost > 691063515.24 >= result.lower_bound
    assert (result.status, result.stopped_by) == ("feasible", "precision")


def test_a_failed_test_of_feasibility_is_an_error_and_not_a_verdict(monkeypatch):
    network = build(
        demand=[5, 5], fixed=[1, 1], capacity=[4, 9], inbound=[[1, INF], [INF, 1]],
        outbound=[[1, INF], [INF, 1]],
    )  # fmt: skip
    monkeypatch.setattr(evaluate, "flow_lp", give_up)
    monkeypatch.setattr(evaluate, "min_cost_flow", give_up)
    with pytest.raises(SolverError, match="arithmetic"):
        why_infeasible(network)


@pytest.mark.parametrize("claim", [("bound", 40.0), ("infeasible", math.inf)])
def test_a_claim_of_highs_that_a_known_plan_refutes_is_dropped(monkeypatch, two_dcs, claim):
    def mistaken(*_):
        yield "solution", (np.array([True, False, True]), None)  # North, which costs 39
        yield claim

    monkeypatch.setattr(method, "run_highs", mistaken)
    result = solve(two_dcs, "milp")
    assert (result.status, result.cost, result.lower_bound) == ("feasible", 39, 0)


@pytest.mark.slow
def test_a_solve_with_no_time_makes_no_false_claim():
    for seed in range(20):
        case = extreme_case(seed, most_dcs=3, most_clients=2)
        assert not faults_of(solve(case.network, time_limit=0), case, case.optimum()), seed
