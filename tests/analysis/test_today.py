import dataclasses

import numpy as np
import pytest

from tests.support.exact_networks import extreme_case
from tests.support.rule_networks import RULES, RuleCase, random_rules
from tests.support.small_networks import INF, build
from tuflp_core.analysis.results.today import today
from tuflp_core.model import Clients, Dcs, Network, Settings


def served_by(network, *current):
    return network.replace(clients=dataclasses.replace(network.clients, current_dc=current))


@pytest.fixture
def three_dcs():
    return build(
        demand=[4, 6],
        fixed=[10, 20, 1],
        capacity=[7, 100],
        inbound=[[1, 1, 1], [2, 5, 1]],
        outbound=[[1, 9], [8, 3], [1, INF]],
    )


def test_without_a_current_dc_there_is_no_today(three_dcs):
    assert today(three_dcs) is None


def test_clients_keep_their_dcs_and_the_scarce_plant_goes_where_it_saves_most(three_dcs):
    found = today(served_by(three_dcs, "d1", "d0"))
    assert found.cost == 10 + 20 + (4 * 8 + 6 * 9) + (4 * 1 + 3 * 1 + 3 * 2)
    assert (found.solution.open_dcs, found.notes) == (["d0", "d1"], ())


def test_a_client_with_no_current_dc_uses_one_of_todays(three_dcs):
    found = today(served_by(three_dcs, "", "d1"))
    assert found.cost == 20 + (4 * 8 + 6 * 3) + (7 * 1 + 3 * 5)
    assert '"c0"' in found.notes[0]


def test_a_current_dc_with_no_lane_leaves_no_cost(three_dcs):
    found = today(served_by(three_dcs, "d0", "d2"))
    assert found.cost is None
    assert 'Nothing reaches client "c1"' in found.notes[0]


def test_today_has_a_cost_even_where_it_breaks_the_rules():
    found = today(
        Network(
            dcs=Dcs(ids="ab", location=[(0, 0), (9, 0)], capacity=3, status=["closed", "open"]),
            clients=Clients(
                ids="xy", location=[(8, 0), (7, 0)], demand=[5, 1], current_dc=["a", "b"]
            ),
            settings=Settings(outbound_rate=1, max_dcs=1, max_distance=4, unlisted_lanes="by_rate"),
            geographic=False,
        )
    )
    assert found.cost == 5 * 8 + 1 * 2
    for breach, note in zip(
        ("closed", "max_dcs", "capacity for 3", "max_distance"), found.notes, strict=True
    ):
        assert breach in note


@pytest.mark.slow
def test_today_equals_the_reference_with_every_other_lane_taken_away():
    rules, compared = sorted(set(RULES) - {"min_dcs", "max_dcs", "max_distance", "unmet_cost"}), 0
    for seed in range(40):
        rng = np.random.default_rng(seed)
        case = random_rules(seed, rules=[rule for rule in rules if rng.random() < 0.5])
        dcs, ways = case.network.dcs, np.arange(len(case.network.dcs) + 1)
        current = rng.integers(-1, len(dcs), len(case.network.clients))
        found = today(served_by(case.network, *np.array([*dcs.ids, ""])[current]))
        status = np.where(np.isin(ways[:-1], current), "open", "closed")
        cost = np.where((ways[:, None] == current) | (current < 0), case.cost, INF)
        fixed = case.network.replace(dcs=dataclasses.replace(dcs, status=status))
        expected = RuleCase(fixed, cost, case.demand, case.supply).optimum()
        if found and expected < INF:
            assert found.cost == pytest.approx(expected, rel=2e-6, abs=2e-5), seed
            compared += 1
    assert compared > 15


@pytest.mark.slow
def test_breaches_have_the_least_total_excess_and_then_the_least_cost():
    breaking = 0
    for seed in range(70):
        case = extreme_case(seed)
        network = case.network
        if network.plants.fixed_cost.any():
            continue
        current = np.random.default_rng(seed).integers(len(network.dcs), size=len(network.clients))
        found = today(served_by(network, *np.array(network.dcs.ids)[current]))
        if (expected := case.today(current.tolist())) is None:
            assert found.cost is None, seed
            continue
        assert found.cost == pytest.approx(float(expected[1]), rel=1e-6), seed
        assert not found.solution.unmet.any()
        assert any("has capacity for" in note for note in found.notes) == (expected[0] > 0), seed
        breaking += expected[0] > 0
    assert breaking > 20


def test_every_broken_capacity_is_listed():
    network = build(demand=[2] * 8, fixed=[0] * 8, outbound=np.ones((8, 8)))
    network = network.replace(dcs=dataclasses.replace(network.dcs, capacity=[0, *[1] * 7]))
    found = today(served_by(network, *network.dcs.ids))
    assert (found.cost, len(found.notes)) == (16, 8)


@pytest.mark.parametrize(
    ("unmet_cost", "spend", "unmet"), [(None, 12 + 3 + 2, 0), (1e9, 12 + 3, 2)]
)
def test_a_client_with_no_current_dc_goes_short_rather_than_add_to_a_breach(
    unmet_cost, spend, unmet
):
    network = build(demand=[12, 0, 5], fixed=[0, 0], outbound=[[1, 1, 1], [9, 9, 1]])
    network = network.replace(dcs=dataclasses.replace(network.dcs, capacity=[10, 3]))
    found = today(served_by(network.with_settings(unmet_cost=unmet_cost), "d0", "d1", ""))
    assert (found.spend, found.solution.unmet.tolist()) == (spend, [0, 0, unmet])


def test_unmet_cost_does_not_excuse_a_client_that_its_current_dc_cannot_reach(three_dcs):
    found = today(served_by(three_dcs.with_settings(unmet_cost=5), "d0", "d2"))
    assert found.cost is None
    assert "unmet_cost" not in found.notes[0]


def test_today_pays_for_a_further_plant_before_it_overloads_one():
    network = build(demand=[10], fixed=[0], capacity=[6, 3], inbound=[[1], [2]], outbound=[[0]])
    network = network.replace(plants=dataclasses.replace(network.plants, fixed_cost=[0, 500]))
    assert today(served_by(network, "d0")).cost == 7 * 1 + 3 * 2 + 500
