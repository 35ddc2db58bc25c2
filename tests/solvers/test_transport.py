import numpy as np
import pytest

from tests.support.small_networks import INF, build, random_case, with_plants
from tuflp_core.model.check import violations
from tuflp_core.solvers import compile_kernels, solve
from tuflp_core.solvers.flows.evaluate import Evaluator
from tuflp_core.solvers.problem.plan import to_solution
from tuflp_core.solvers.problem.prepare import prepare


def evaluations(count):
    """Random open sets of mid-sized networks, with every DC paid for."""
    compile_kernels()
    for seed in range(count):
        case = random_case(seed, most_plants=7, most_dcs=12, most_clients=120)
        instance, rng = prepare(case.network), np.random.default_rng(seed)
        if len(instance.clients) and len(instance.plants):
            is_open = (rng.random(len(case.fixed)) < 0.7) & (case.status != "closed")
            yield case, Evaluator(instance, np.zeros(1, np.uint8)), is_open, rng


def transport_cost(plan, instance):
    return plan.quantity @ instance.unit_cost(plan.plant, plan.dc, plan.order)


@pytest.mark.slow
@pytest.mark.parametrize("start", ["cold", "warm"])
def test_flows_equal_network_simplex_from_any_starting_prices(start):
    for case, evaluator, is_open, rng in evaluations(120):
        instance, prices = evaluator.instance, None
        if start == "warm":
            typical = np.median(case.cost[case.cost < INF]) if (case.cost < INF).any() else 1
            limits = instance.capacity.flat
            prices = rng.uniform(0, typical, len(limits)) * (limits < INF)
        plan = evaluator.plan(with_plants(instance, is_open), prices)
        expected = case.transport_cost(is_open)
        assert (plan is None) == (expected == INF)
        if plan is not None:
            assert not violations(to_solution(plan, instance, case.network))
            assert transport_cost(plan, instance) == pytest.approx(expected, rel=1e-9, abs=0)


@pytest.mark.slow
def test_a_cutoff_rejects_dearer_sets_only():
    for case, evaluator, is_open, _ in evaluations(60):
        if 0 < (cost := case.total_cost(is_open)) < INF:
            sites = with_plants(evaluator.instance, is_open)
            assert evaluator.plan(sites, cutoff=cost * 1.0001)
            assert not evaluator.plan(sites, cutoff=cost * 0.9999)


def test_full_plant_sends_the_rest_to_the_next_cheapest():
    network = build(demand=[10], fixed=[0], capacity=[6, 10], inbound=[[1], [3]], outbound=[[0]])
    flows = solve(network).solution.flows
    assert flows[["plant", "quantity", "cost"]].to_numpy().tolist() == [["p0", 6, 6], ["p1", 4, 12]]


@pytest.mark.parametrize("method", ["auto", "grasp", "classic", "milp"])
def test_capacity_equal_to_demand_is_enough_despite_rounding(method):
    assert 0.1 + 0.2 > 0.3
    network = build(
        demand=[0.1, 0.2], fixed=[1], capacity=[0.3, 5], inbound=[[1], [1e14]], outbound=[[1, 1]]
    )
    assert solve(network, method).cost == pytest.approx(1 + 0.3 * 2)
