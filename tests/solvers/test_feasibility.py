import re
from itertools import combinations

import numpy as np
import pytest

from tests.support.small_networks import INF, build
from tuflp_core.solvers import lp_bound, solve, why_infeasible


@pytest.mark.parametrize("method", ["auto", "grasp", "classic", "milp"])
def test_a_total_shortfall_is_given_in_the_networks_unit(method):
    network = build(demand=[10150], fixed=[0], capacity=[9400], inbound=[[1]], outbound=[[1]])
    result = solve(network.with_settings(unit="t"), method)
    assert (result.status, result.solution, result.lower_bound) == ("infeasible", None, None)
    assert "make 9,400 t but clients need 10,150 t: 750 t short" in result.message


def test_a_hairline_shortfall_shows_enough_digits():
    network = build(demand=[1e9 + 0.001], fixed=[0], capacity=[1e9], inbound=[[1]], outbound=[[1]])
    assert "1,000,000,000 but clients need 1,000,000,000.001" in why_infeasible(network)


@pytest.mark.parametrize(
    "cut",
    [
        {"outbound": [[1, INF], [1, INF]]},
        {"status": ["candidate", "closed"]},
        {"inbound": [[1, INF], [1, INF]]},
        {"capacity": [9, 0]},
    ],
)
def test_a_client_that_nothing_reaches_is_named(cut):
    whole = {"capacity": [9, 9], "inbound": [[1, INF], [1, 1]], "outbound": [[1, INF], [1, 1]]}
    assert not why_infeasible(build(demand=[1, 1], fixed=[0, 0], **whole))
    cause = why_infeasible(build(demand=[1, 1], fixed=[0, 0], **whole | cut))
    assert 'Nothing reaches client "c1".' in cause


def test_a_regional_shortfall_names_its_plants_and_clients():
    network = build(
        demand=[4, 5, 1],
        fixed=[0, 0],
        capacity=[7, 100],
        inbound=[[1, 1], [INF, 1]],
        outbound=[[1, 1, 1], [INF, INF, 1]],
    )
    cause = lp_bound(network).message
    assert 'Only plant "p0" can supply 2 clients ("c0" and "c1")' in cause
    assert "capacity of 7 for a demand of 9: 2 short" in cause


def test_closing_every_dc_is_said_plainly():
    network = build(demand=[1], fixed=[0], outbound=[[1]], status="closed")
    assert "Every DC is closed" in why_infeasible(network)


@pytest.mark.parametrize("method", ["auto", "grasp", "classic", "milp"])
def test_without_demand_only_forced_dcs_are_paid(method):
    network = build(demand=[0], fixed=[3, 5], outbound=[[INF], [1]], status=["open", "candidate"])
    result = solve(network, method)
    assert (result.status, result.cost, result.solution.open_dcs) == ("optimal", 3, ["d0"])
    assert result.solution.flows.empty


@pytest.mark.slow
@pytest.mark.parametrize("method", ["auto", "grasp"])
def test_too_few_dcs_to_reach_everyone_equals_enumeration(method):
    infeasible = 0
    for seed in range(30):
        reaches = np.random.default_rng(seed).random((9, 14)) < 0.3
        reaches[seed % 9, ~reaches.any(axis=0)] = True
        network = build(demand=[1] * 14, fixed=range(9), outbound=np.where(reaches, 1, INF))
        has_cover = any(reaches[list(dcs)].any(axis=0).all() for dcs in combinations(range(9), 4))
        result = solve(network.with_settings(max_dcs=4), method, iterations=1)
        assert (result.solution is not None) == has_cover, seed
        if not has_cover:
            infeasible += 1
            named = [int(client) for client in re.findall(r'"c(\d+)"', result.message)]
            assert "With max_dcs = 4, no choice of DCs reaches" in result.message
            for dcs in combinations(range(9), 4):
                assert not reaches[list(dcs)][:, named].any(axis=0).all(), seed
    assert 5 < infeasible < 25
