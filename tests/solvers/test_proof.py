"""A false "optimal" is the worst fault, so the proof is tried from several sides."""

import numpy as np
import pytest

from tests.support.small_networks import INF, build, random_case, with_plants
from tuflp_core.examples import generate_geo, generate_paper
from tuflp_core.io import read
from tuflp_core.solvers import lp_bound, solve
from tuflp_core.solvers.flows.evaluate import Evaluator
from tuflp_core.solvers.problem.prepare import prepare
from tuflp_core.solvers.proof import branch_and_bound
from tuflp_core.solvers.proof.relaxation import Relaxation, root
from tuflp_core.solvers.search import grasp


@pytest.fixture
def no_search(monkeypatch):
    """The proof alone has to find the optimum, from the first plan."""
    monkeypatch.setattr(grasp, "descent", lambda _, plan: iter([plan]))


def assert_valid_throughout(result, optimum, seed):
    assert result.status == "optimal", seed
    assert result.cost == pytest.approx(optimum, rel=1e-6, abs=0), seed
    assert max(result.lower_bound, result.trace.bound.max()) <= optimum * (1 + 1e-9), seed


@pytest.mark.slow
@pytest.mark.parametrize("node_bytes", [branch_and_bound.MOST_NODE_BYTES, 0])
def test_branching_alone_reaches_the_enumerated_optimum(no_search, monkeypatch, node_bytes):
    monkeypatch.setattr(branch_and_bound, "MOST_NODE_BYTES", node_bytes)
    rescued = 0
    for seed in range(1000, 1120):
        case = random_case(seed, most_dcs=7, most_clients=10)
        if (optimum := case.optimum()) < INF:
            result = solve(case.network, iterations=1, start=case.network.dcs.ids)
            assert_valid_throughout(result, optimum, seed)
            rescued += result.trace.best.max() > optimum * 1.001
    assert rescued > 25


def sparse_network(seed):
    """Few lanes and equal fixed costs leave a wide gap at the root."""
    rng = np.random.default_rng(seed)
    outbound = np.where(rng.random((22, 40)) < 0.2, rng.integers(0, 5, (22, 40)), INF)
    outbound[rng.integers(22, size=40), np.arange(40)] = 2
    inbound = np.where(rng.random((3, 22)) < 0.8, rng.integers(0, 9, (3, 22)), 50)
    return build(
        demand=np.ones(40),
        fixed=[100] * 22,
        capacity=[14, 13, 13],
        inbound=inbound,
        outbound=outbound,
    )


MID_SIZED = {
    "routes": lambda seed: generate_paper(4, 14, 25, seed),
    "tight": lambda seed: generate_geo(6, 25, 110, seed, spare=0),
    "sparse": sparse_network,
}


@pytest.mark.slow
@pytest.mark.parametrize("kind", MID_SIZED)
def test_proofs_of_mid_sized_networks_agree_with_highs(no_search, kind):
    for seed in range(3):
        network = MID_SIZED[kind](seed)
        optimum = solve(network, "milp").cost
        assert_valid_throughout(solve(network, alpha=1, iterations=1), optimum, seed)


@pytest.mark.slow
@pytest.mark.parametrize("kind", MID_SIZED)
def test_the_root_bound_comes_close_to_the_strong_lp_and_never_passes_it(kind):
    network, halt = MID_SIZED[kind](0), np.zeros(1, np.uint8)
    strong, instance = lp_bound(network).lower_bound, prepare(network)
    plan = Evaluator(instance, halt).plan(with_plants(instance, solve(network).solution.is_open))
    relaxation, node = Relaxation(instance, plan, halt), root(instance, plan)
    relaxation.cutoff = INF  # so that no DC is fixed
    for _ in range(15):
        node = relaxation.ascend(node).node
    assert strong * 0.998 < node.bound <= strong * (1 + 1e-7)


def test_a_solve_with_no_time_still_has_a_valid_bound():
    network = generate_geo(10, 100, 1000, spare=0.01)
    result = solve(network, time_limit=0)
    assert result.status == "feasible"
    assert 0 < result.lower_bound < solve(network).cost <= result.cost


@pytest.mark.parametrize(("name", "optimum"), [("MO1", 1305.95141), ("MP1", 2686.48)])
def test_published_optima_with_wide_lp_gaps_are_proven(public_data, name, optimum):
    result = solve(read(public_data / "kratica" / name))
    assert (result.status, result.cost) == ("optimal", pytest.approx(optimum, rel=1e-5))
