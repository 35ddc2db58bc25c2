import collections

import numpy as np
import pytest

from tests.support.small_networks import INF, build, random_case
from tuflp_core.examples import generate_paper
from tuflp_core.solvers import solve


def greedy_cost(case, per_unit):
    """The article's construction at α = 0, written out plainly."""
    is_open, left, total = case.status == "open", case.capacity.astype(float), 0
    for client in np.argsort(case.demand, kind="stable"):
        wanted = case.demand[client]
        while wanted > 0:
            scores = {
                (plant, dc): (1 if per_unit else wanted) * cost + case.fixed[dc] * (not is_open[dc])
                for (plant, dc), cost in np.ndenumerate(case.cost[:, :, client])
                if cost < INF and left[plant] > 0 and case.status[dc] != "closed"
            }
            if not scores:
                return np.nan
            plant, dc = min(scores, key=scores.get)
            shipped = min(wanted, left[plant])
            total += shipped * case.cost[plant, dc, client]
            wanted, left[plant], is_open[dc] = wanted - shipped, left[plant] - shipped, True
    return total + case.fixed[is_open].sum()


@pytest.mark.slow
@pytest.mark.parametrize("score", ["total", "unit"])
@pytest.mark.parametrize("costs", ["plain", "ties"])
def test_greedy_construction_follows_the_article(score, costs):
    compared = 0
    for seed in range(150):
        case = random_case(seed, costs=costs)
        result = solve(case.network, "classic", alpha=0, iterations=1, score=score, seed=seed)
        if result.iterations:
            compared += 1
            expected = greedy_cost(case, score == "unit")
            assert result.trace.constructed[0] == pytest.approx(expected, nan_ok=True), seed
    assert compared > 80


def shares(scores, **options):
    """How often one client draws each DC, when the DCs' scores are their fixed costs."""
    network = build(demand=[1], fixed=scores, outbound=np.zeros((len(scores), 1)))
    drawn = collections.Counter(
        solve(network, "classic", iterations=4000, **options).trace.constructed
    )
    return {score: count / 4000 for score, count in drawn.items()}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"alpha": 0.3}, {10: 4 / 7, 20: 2 / 7, 40: 1 / 7}),
        ({"alpha": 0.29}, {10: 2 / 3, 20: 1 / 3}),
        ({"alpha": 1, "draw": "uniform"}, {10: 0.25, 20: 0.25, 40: 0.25, 110: 0.25}),
        ({"k_best": 2}, {10: 2 / 3, 20: 1 / 3}),
        ({"k_best": 3, "draw": "uniform"}, {10: 1 / 3, 20: 1 / 3, 40: 1 / 3}),
    ],
)
def test_draws_follow_the_list_and_its_probabilities(options, expected):
    assert shares([40, 10, 110, 20], **options) == pytest.approx(expected, abs=0.03)


@pytest.mark.slow
def test_zero_scores_take_all_the_probability():
    assert shares([5, 0, 7], alpha=1) == {0: 1}


def test_alpha_zero_gives_one_plan_for_every_seed_even_with_ties():
    network = build(demand=[1, 1], fixed=[3, 3, 3], outbound=np.ones((3, 2)))
    plans = {tuple(solve(network, "classic", alpha=0, seed=s).solution.open_dcs) for s in range(20)}
    assert plans == {("d0",)}


def test_a_dead_end_is_settled_by_the_transportation_step():
    routes = [[[1, 2]], [[9, INF]]]  # the small client takes capacity that only the big one needs
    result = solve(build(demand=[4, 10], fixed=[5], capacity=[10, 10], routes=routes), "classic")
    assert result.cost == 5 + 4 * 9 + 10 * 2
    assert result.trace.constructed.isna().all()


def test_it_stops_ten_iterations_after_its_last_improvement():
    result = solve(generate_paper(seed=3), "classic")
    assert result.iterations == result.trace.improved.idxmin() + 1 + 10
    assert (result.stopped_by, result.status, result.lower_bound) == ("stall", "feasible", None)
