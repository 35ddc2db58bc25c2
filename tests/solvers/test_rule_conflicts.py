"""Why service, minimums, rates or limits on changes leave no plan, and the least that mends it."""

import dataclasses

import pytest

from tuflp_core import solve
from tuflp_core.analysis import advise
from tuflp_core.model import Clients, Dcs, Lanes, Network, Rates, Settings, Sizes


def two_towns(settings=None, **dcs):
    """North is 100 km from a, which needs 20. South is 150 km from b, which needs 80."""
    return Network(
        dcs=Dcs(ids=["North", "South"], fixed_cost=10, **dcs),
        clients=Clients(ids=["a", "b"], demand=[20, 80]),
        outbound=Lanes(
            origin=[0, 0, 1, 1],
            destination=[0, 1, 0, 1],
            unit_cost=1,
            distance=[100, 900, 500, 150],
        ),
        settings=Settings(**settings or {}),
    )


def cause_and_remedies(network):
    result = solve(network)
    assert result.status == "infeasible"
    return result.message, [remedy.text for remedy in advise(network).remedies]


@pytest.mark.parametrize("share", [0.5, 1])
@pytest.mark.parametrize("unmet_cost", [None, 5])
def test_a_share_out_of_reach_names_the_client_and_both_least_changes(share, unmet_cost):
    settings = {"service_distance": 120, "service_share": share, "unmet_cost": unmet_cost}
    cause, remedies = cause_and_remedies(two_towns(settings))
    assert "only 20% of demand can be delivered within 120 km" in cause
    assert 'that near to "b"' in cause
    assert remedies == [
        f"Lower service_share from {share:.0%} to 20%.",
        "Raise service_distance from 120 to 150 km.",
    ]


def test_a_share_that_too_few_dcs_cannot_give():
    network = two_towns({"service_distance": 200, "service_share": 0.9, "max_dcs": 1})
    cause, remedies = cause_and_remedies(network)
    assert "max_dcs = 1 and service_share = 90% within 200 km" in cause
    assert remedies == [
        "Raise max_dcs from 1 to 2.",
        "Lower service_share from 90% to 80%.",
        "Raise service_distance from 200 to 500 km.",
    ]


def test_minimums_above_all_the_demand():
    cause, remedies = cause_and_remedies(two_towns(status="open", min_throughput=[70, 50]))
    assert 'at least 120 ("North" and "South"), but all the demand is 100' in cause
    assert 'Lower the minimum throughput of DC "North" from 70 to 50.' in remedies


def test_a_status_against_a_limit_on_changes():
    network = two_towns({"max_closures": 0}, existing=True, status=["closed", "candidate"])
    cause, remedies = cause_and_remedies(network)
    assert "max_closures = 0" in cause
    assert '"North" must close' in cause
    assert remedies == ["Raise max_closures from 0 to 1.", 'Let DC "North" open.']


def test_too_few_openings_for_the_demand_count_each_dc_at_its_largest():
    network = two_towns({"max_openings": 0}, existing=[True, False], capacity=[30, 50])
    network = network.replace(sizes=Sizes(dc=[0, 0], size=["S", "L"], capacity=[40, 75]))
    cause, remedies = cause_and_remedies(network)
    assert "can handle at most 75 but clients need 100: 25 short" in cause
    assert remedies == [
        "Raise max_openings from 0 to 1.",
        'Add 25 of capacity to size "L" of DC "North".',
    ]


def beyond_the_rates():
    network = two_towns()
    return network.replace(
        outbound=dataclasses.replace(network.outbound, unit_cost=float("nan")),
        rates=Rates(leg=["outbound"], per_unit=1, max_distance=120),
    )


def test_a_client_beyond_the_last_band():
    cause, remedies = cause_and_remedies(beyond_the_rates())
    assert 'No rate covers the distances on the way to client "b"' in cause
    assert remedies == ["Extend the outbound rate (entry 1) from 120 km to 150 km."]


def test_only_a_client_with_no_penalty_of_its_own_has_to_be_reached():
    network = beyond_the_rates()

    def with_penalties(penalties):
        return network.replace(clients=dataclasses.replace(network.clients, unmet_cost=penalties))

    assert 'client "b"' in solve(with_penalties([3, float("nan")])).message
    assert solve(with_penalties([float("nan"), 3])).cost == pytest.approx(10 + 20 + 3 * 80)


def test_a_remedy_may_need_unmet_demand_and_a_lower_share_together():
    network = two_towns({"service_distance": 200, "service_share": 0.5})
    only_a = Lanes(origin=[0], destination=[0], unit_cost=1, distance=100)
    _, (remedy,) = cause_and_remedies(network.replace(outbound=only_a))
    assert remedy.startswith("Allow unmet demand")
    assert remedy.endswith("Lower service_share from 50% to 20%.")


def test_a_limit_on_openings_says_so_if_no_dc_exists():
    assert "No DC is marked as existing" in solve(two_towns({"max_openings": 0})).message


def test_a_minimum_with_no_demand_at_all_has_its_remedy():
    network = two_towns(status=["open", "candidate"], min_throughput=5)
    idle = network.replace(clients=dataclasses.replace(network.clients, demand=0))
    _, remedies = cause_and_remedies(idle)
    assert remedies == ['Let DC "North" close.', 'Drop the minimum throughput of DC "North".']
