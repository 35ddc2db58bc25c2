import dataclasses

import numpy as np
import pytest

from tests.support.rule_networks import RULES, RuleCase, random_rules
from tests.support.small_networks import INF, build
from tuflp_core.analysis.current import today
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
