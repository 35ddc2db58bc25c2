"""Costs from 1e-6 to 1e12 in one network, against a reference in whole numbers."""

import dataclasses
import functools

import networkx as nx
import numpy as np
import pytest

from tests.support.exact_networks import MICRO, STYLES, extreme_case, faults_of
from tests.support.rule_networks import random_rules
from tests.support.small_networks import INF, build
from tuflp_core import lp_bound, read, solve
from tuflp_core.model import Lanes
from tuflp_core.model.result import OPTIMALITY_GAP


@functools.cache
def solved_cases(style, count=30):
    cases = [extreme_case(seed, style, most_dcs=3, most_clients=3) for seed in range(count)]
    return [(seed, case, case.optimum()) for seed, case in enumerate(cases)]


def by_network_simplex(case):
    """With every site open, for one product on legs, where the flows are a network's."""
    network, total = case.network, int(case.demand.sum())
    graph = nx.MultiDiGraph()
    graph.add_node("source", demand=-total)
    for plant, most in enumerate(network.plants.capacity):
        graph.add_edge("source", ("plant", plant), capacity=int(min(most, total)))
    for client, quantity in enumerate(case.demand[0]):
        graph.add_node(("client", client), demand=int(quantity))
        graph.add_edge("source", ("client", client), weight=10**12 * MICRO)
    for route in case.routes:
        graph.add_edge(("plant", route.plant), ("client", route.client), weight=route.cost)
    return nx.network_simplex(graph)[0]


def test_the_reference_agrees_with_network_simplex():
    compared = 0
    for seed in range(80):
        case = extreme_case(seed, "wide").with_settings(unmet_cost=1e12)
        if len(case.demand) == 1 and np.isinf(case.network.dcs.capacity).all():
            assert case.figures(case.routes, 0).cost * MICRO == by_network_simplex(case), seed
            compared += 1
    assert compared >= 5


@pytest.mark.slow
@pytest.mark.parametrize("style", STYLES)
def test_auto_makes_no_false_claim_and_nearly_always_proves(style):
    undecided = 0
    for seed, case, optimum in solved_cases(style):
        result = solve(case.network)
        assert not faults_of(result, case, optimum), seed
        if result.status == "optimal":
            assert result.spend_gap <= OPTIMALITY_GAP, seed
        undecided += result.status in ("feasible", "unknown")
    assert undecided <= 1


@pytest.mark.slow
@pytest.mark.parametrize("style", STYLES)
def test_highs_makes_no_false_claim(style):
    for seed, case, optimum in solved_cases(style)[:2]:
        assert not faults_of(solve(case.network, "milp"), case, optimum), seed
        if optimum is not None:
            assert lp_bound(case.network).lower_bound <= optimum.cost * (1 + 1e-9), seed


@pytest.mark.slow
@pytest.mark.parametrize("method", ["auto", "grasp"])
@pytest.mark.parametrize("unmet_cost", [1e3, 999999, 1e9, 1e15, 1e25])
def test_the_size_of_a_prohibitive_penalty_changes_nothing(cases, method, unmet_cost):
    network = read(cases / "faults" / "penalty-hides-money").with_settings(unmet_cost=unmet_cost)
    result = solve(network, method)
    assert result.spend == pytest.approx(66338.75694, rel=1e-9)
    assert result.status == ("optimal" if method == "auto" else "feasible")
    assert result.trace.best.iloc[-1] == pytest.approx(result.cost)


@pytest.mark.slow
@pytest.mark.parametrize("unmet_cost", [1e9, 1e14])
def test_the_lp_bound_stays_just_below_the_optimum_under_a_huge_penalty(cases, unmet_cost):
    network = read(cases / "faults" / "penalty-hides-money").with_settings(unmet_cost=unmet_cost)
    assert 60_000 < lp_bound(network).lower_bound - 132 * unmet_cost <= 66338.76


def remote_client(unmet_cost):
    """One unit can only be delivered from a DC of its own, which costs 5 million."""
    network = build(demand=[10**6, 1], fixed=[100, 5e6], outbound=[[1, INF], [INF, 2]])
    return network.with_settings(unmet_cost=unmet_cost)


@pytest.mark.slow
@pytest.mark.parametrize("options", [{}, {"method": "milp"}, {"method": "grasp", "iterations": 1}])
@pytest.mark.parametrize(
    ("unmet_cost", "spend", "unmet"),
    [(4.9e6, 1_000_100, 1), (5.1e6, 6_000_102, 0), (1e12, 6_000_102, 0)],
)
def test_a_lowered_penalty_never_decides_what_is_worth_delivering(
    options, unmet_cost, spend, unmet
):
    result = solve(remote_client(unmet_cost), **options)
    assert (result.spend, result.solution.unmet.sum()) == (spend, unmet)
    assert result.status == ("feasible" if "iterations" in options else "optimal")
    assert result.iterations <= options.get("iterations", INF)


def test_a_shortage_that_only_max_dcs_forces_is_proven_at_any_penalty():
    network = build(
        demand=[5, 7, 7],
        fixed=[1, 30, 20],
        outbound=[[1, INF, INF], [INF, 1, INF], [INF, INF, 2]],
    ).with_settings(max_dcs=1, unmet_cost=1e20)
    result = solve(network)
    assert (result.status, result.solution.open_dcs, result.spend) == ("optimal", ["d2"], 20 + 14)


def test_a_proof_that_the_arithmetic_cannot_carry_is_not_claimed():
    """Each leg is below the penalty and their sum above it, so no rule can set the route aside."""
    network = build(
        demand=[1e6, 1],
        fixed=[1, 1],
        capacity=[INF],
        inbound=[[6e14, 1]],
        outbound=[[6e14, INF], [INF, 1]],
    ).with_settings(unmet_cost=1e15)
    result = solve(network)
    assert (result.status, result.stopped_by, result.spend) == ("feasible", "precision", 3)
    assert "penalty on unmet demand is so large" in result.message


def test_alternatives_are_near_the_best_in_spend(cases):
    result = solve(read(cases / "faults" / "penalty-hides-money"), "grasp")
    spends = [plan.spend for plan in result.alternatives]
    assert spends == sorted(spends)
    assert result.spend <= spends[0] <= spends[-1] <= 1.05 * result.spend


def test_a_target_is_not_met_by_a_plan_that_the_penalty_hides(cases):
    network = read(cases / "faults" / "penalty-hides-money")
    result = solve(network, "grasp", target=132 * 1e10 + 66_300, iterations=4)
    assert result.stopped_by == "iterations"


def test_never_as_a_lane_cost_gives_the_plan_without_those_lanes():
    network = read("example:rules").with_settings(max_distance=None)
    dc, client = np.indices((len(network.dcs), len(network.clients))).reshape(2, -1)
    cost, is_never = network.outbound_leg.unit_cost(dc, client), (dc + client) % 3 == 0

    def with_lanes(kept, cost):
        lanes = Lanes(origin=dc[kept], destination=client[kept], unit_cost=cost[kept])
        settings = dataclasses.replace(network.settings, unlisted_lanes="forbidden")
        return solve(network.replace(outbound=lanes, settings=settings))

    without = with_lanes(~is_never, cost)
    never = with_lanes(dc >= 0, np.where(is_never, 1e9, cost))
    assert (never.status, never.cost) == ("optimal", pytest.approx(without.cost, rel=1e-6))


@pytest.mark.slow
def test_a_huge_penalty_beside_any_rules_gives_the_plan_of_a_merely_large_one():
    """The reference's costs are below 10 and its quantities whole, so 100,000 is prohibitive."""
    short = 0
    for seed in range(60):
        case = random_rules(seed)
        case.network = case.network.with_settings(unmet_cost=1e5)
        result, optimum = solve(case.network.with_settings(unmet_cost=1e13)), case.optimum()
        assert result.status == ("optimal" if optimum < INF else "infeasible"), seed
        if result.solution:
            unmet = result.solution.unmet.sum()
            assert result.spend == pytest.approx(optimum - 1e5 * unmet, rel=2e-6, abs=1e-4), seed
            short += unmet > 0
    assert short > 10
