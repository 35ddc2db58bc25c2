import dataclasses
import functools
import threading

import numpy as np
import pytest

from tests.support.rule_networks import random_rules
from tests.support.small_networks import INF, build
from tuflp_core.analysis.infeasibility import remedies
from tuflp_core.analysis.infeasibility.remedies import Advice, has_plan
from tuflp_core.model import Clients, Dcs, Network, Settings
from tuflp_core.solvers import solve

advise = functools.partial(
    remedies.advise, time_limit=600
)  # so that a slow machine changes nothing


def on_a_line(dcs, clients, demand=1, capacity=INF, status="candidate", **settings):
    def at(places):
        return {"ids": list(places), "location": [(x, 0) for x in places.values()]}

    return Network(
        dcs=Dcs(**at(dcs), capacity=capacity, status=status, fixed_cost=1),
        clients=Clients(**at(clients), demand=demand),
        settings=Settings(outbound_rate=1, **settings),
        geographic=False,
    )


def texts(advice):
    return [remedy.text for remedy in advice.remedies]


def test_a_network_with_a_plan_needs_no_advice():
    advice = advise(on_a_line({"a": 0}, {"c": 5}, max_distance=5))
    assert dataclasses.astuple(advice) == dataclasses.astuple(Advice())


@pytest.mark.parametrize(("away", "limit"), [(120, 120), (120.01, 121), (98765, 98800)])
def test_the_distance_limit_rises_to_the_farthest_client(away, limit):
    advice = advise(on_a_line({"a": 0}, {"c": 50, "far": away}, max_distance=100))
    assert [remedy.settings for remedy in advice.remedies] == [{"max_distance": limit}]
    assert advice.conflict == "This rule alone leaves no plan: max_distance = 100 km."


def test_each_of_two_conflicting_rules_has_a_remedy_and_a_bystander_has_none():
    places = {"a": 0, "b": 100, "c": 200, "d": 300}
    advice = advise(on_a_line(places, places, max_dcs=1, max_distance=10, single_source=True))
    assert advice.conflict == "These rules conflict: max_dcs = 1 and max_distance = 10 km."
    assert texts(advice) == ["Raise max_dcs from 1 to 4.", "Raise max_distance from 10 to 200 km."]


def test_the_shortfall_is_added_at_one_plant():
    network = build(
        demand=[1000], fixed=[0], capacity=[23, 600], inbound=[[1], [1]], outbound=[[1]]
    )
    (remedy,) = advise(network.with_settings(unit="t")).remedies
    assert remedy.text == 'Add 377 t of capacity at plant "p1".'
    assert list(remedy.network.plants.capacity) == [23, 977]


def test_only_the_closed_dc_that_is_needed_opens():
    dcs, status = {"a": 0, "b": 50, "c": 99, "d": 150}, ["open", "closed", "closed", "closed"]
    advice = advise(on_a_line(dcs, {"x": 100}, status=status, max_distance=10))
    assert texts(advice) == ["Raise max_distance from 10 to 100 km.", 'Let DC "c" open.']


@pytest.mark.slow
def test_clients_that_do_not_pack():
    network = on_a_line({"a": 0, "b": 0}, {"x": 1, "y": 1, "z": 1}, 6, 10, single_source=True)
    advice = advise(network)
    assert advice.conflict == "These rules conflict: single_source = true and dcs.capacity."
    assert texts(advice) == ["Turn single_source off.", 'Add 2 of capacity at DC "a".']


def test_two_faults_get_one_remedy_for_both():
    advice = advise(on_a_line({"a": 0}, {"x": 30}, min_dcs=3, max_distance=10))
    assert texts(advice) == ["Lower min_dcs from 3 to 1 and raise max_distance from 10 to 30 km."]
    assert advice.unmet is None


def test_a_client_with_no_lane_can_only_go_unmet():
    advice = advise(build(demand=[4, 3], fixed=[100], outbound=[[2, INF]]))
    assert (advice.conflict, advice.remedies) == ("", ())
    assert list(solve(advice.unmet.network).solution.unmet) == [0, 3]


def test_a_stopped_search_offers_nothing_untried():
    stop = threading.Event()
    stop.set()
    assert not advise(on_a_line({"a": 0}, {"x": 30}, max_distance=10), stop=stop).remedies


@pytest.mark.slow
def test_on_random_mixes_every_remedy_works_and_no_lesser_count_does():
    offered = 0
    for seed in range(60):
        case = random_rules(seed)
        assert has_plan(case.network) == (case.optimum() < INF), seed
        advice = advise(case.network)
        for remedy in filter(None, [*advice.remedies, advice.unmet]):
            assert solve(remedy.network, "grasp", stall=1).solution, seed
            offered += 1
            for key, step in (("max_dcs", -1), ("min_dcs", 1)):
                if remedy.settings.keys() == {key} and " and " not in remedy.text:
                    lesser = case.network.with_settings(**{key: remedy.settings[key] + step})
                    assert np.isinf(dataclasses.replace(case, network=lesser).optimum()), seed
    assert offered > 12
