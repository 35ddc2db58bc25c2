"""The choice of DCs under sizes, minimums and limits on changes, held against enumeration."""

import dataclasses
import itertools

import numpy as np
import pytest

from tuflp_core.model import Clients, Dcs, Lanes, Network, Settings, Sizes
from tuflp_core.solvers import compile_kernels
from tuflp_core.solvers.flows.evaluate import Evaluator
from tuflp_core.solvers.kernels.lagrangian import CLOSED, FREE, OPEN
from tuflp_core.solvers.problem.prepare import prepare
from tuflp_core.solvers.problem.siting import Siting
from tuflp_core.solvers.proof.relaxation import Relaxation, root

NEVER = np.zeros(1, np.uint8)


def every_set(count):
    return map(np.array, itertools.product([False, True], repeat=count))


def keeps_to(siting, is_open):
    copies = [is_open[siting.place == place].sum() for place in range(len(siting.exists))]
    is_used = np.array(copies) > 0
    opened, closed = (is_used & ~siting.exists).sum(), (siting.exists & ~is_used).sum()
    return (
        max(copies) <= 1
        and is_used[siting.is_required].all()
        and siting.min_dcs <= is_used.sum() <= siting.max_dcs
        and opened <= siting.max_openings
        and closed <= siting.max_closures
        and opened + closed <= siting.max_changes
    )


def test_the_cheapest_allowed_set_is_the_enumerated_one():
    rng, without_a_set = np.random.default_rng(0), 0
    for _ in range(60):
        place = np.repeat(np.arange(4), rng.integers(1, 3, 4))
        limits = ("max_dcs", "max_openings", "max_closures", "max_changes")
        siting = Siting(
            place=place,
            is_required=rng.random(4) < 0.2,
            exists=rng.random(4) < 0.5,
            min_dcs=rng.integers(3),
            **{limit: rng.integers(5) for limit in limits},
        )
        cost = rng.normal(size=len(place))
        totals = [cost[each].sum() for each in every_set(len(place)) if keeps_to(siting, each)]
        found = siting.cheapest_set(cost)
        if totals:
            assert keeps_to(siting, found)
            assert cost[found].sum() == pytest.approx(min(totals))
        else:
            assert found is None
            without_a_set += 1
    assert 0 < without_a_set < 40


def network_with_choices(rng):
    """Five DCs, two of them with two sizes, and a few of the limits."""
    origin, destination = np.indices((5, 6)).reshape(2, -1)
    offered = {"min_dcs": 2, "max_dcs": 3, "max_openings": 1, "max_closures": 1, "max_changes": 2}
    return Network(
        dcs=Dcs(
            ids=list("abcde"),
            fixed_cost=rng.uniform(0, 60, 5),
            min_throughput=rng.choice([0, 0, 8, 100], 5),
            existing=rng.random(5) < 0.5,
            closing_cost=rng.uniform(0, 60, 5),
        ),
        sizes=Sizes(
            dc=[1, 1, 3, 3],
            size=list("SLSL"),
            fixed_cost=rng.uniform(0, 60, 4),
            capacity=[9, np.inf, 12, 200],
        ),
        clients=Clients(ids=list("uvwxyz"), demand=rng.integers(1, 9, 6)),
        outbound=Lanes(origin=origin, destination=destination, unit_cost=rng.uniform(0, 10, 30)),
        settings=Settings(
            write_off_periods=1,
            **{key: most for key, most in offered.items() if rng.random() < 0.4},
        ),
    )


@pytest.mark.slow
def test_an_ascent_bounds_every_set_that_it_keeps_or_rules_out():
    """Each set's flows are those of the flow solvers, which other tests hold to the textbook."""
    compile_kernels()
    rng, ruled_out = np.random.default_rng(1), 0
    for _ in range(40):
        instance = prepare(network_with_choices(rng))
        evaluator = Evaluator(instance, NEVER)
        sets = [np.append(dcs, True) for dcs in every_set(len(instance.dcs))]
        plans = [(each, evaluator.plan(each)) for each in sets if instance.allows(each)]
        plans = [(each, plan) for each, plan in plans if plan is not None]
        if not plans:
            continue
        _, incumbent = plans[rng.integers(len(plans))]
        start = root(instance, incumbent)
        ascent = Relaxation(instance, incumbent, NEVER).ascend(start)
        for is_open, plan in plans:
            cost = plan.cost - instance.site_costs(plan.is_open) + instance.site_costs(is_open)
            state = np.where(is_open, OPEN, CLOSED)
            if ((ascent.node.state == FREE) | (ascent.node.state == state)).all():
                assert ascent.node.bound <= cost + 1e-7
            else:
                assert min(ascent.discarded, ascent.node.bound) <= cost + 1e-7
                assert cost >= incumbent.cost * (1 - 1e-6)
                ruled_out += 1
    assert ruled_out > 50


@pytest.mark.parametrize("unusable", range(3))
def test_a_dc_that_cannot_reach_its_minimum_leaves_the_others_to_make_up_min_dcs(unusable):
    compile_kernels()
    network = Network(
        dcs=Dcs(ids=list("abc"), fixed_cost=100),
        clients=Clients(ids=["x"], demand=10),
        outbound=Lanes(origin=[0, 1, 2], destination=[0, 0, 0], unit_cost=1),
        settings=Settings(min_dcs=2),
    )
    least = np.where(np.arange(3) == unusable, 50, 0)
    instance = prepare(network.replace(dcs=dataclasses.replace(network.dcs, min_throughput=least)))
    plan = Evaluator(instance, NEVER).plan(np.append(least == 0, True))
    assert plan.cost == 210
    assert Relaxation(instance, plan, NEVER).ascend(root(instance, plan)).node.bound <= 210
