"""The service curve and the change curve, against sums by hand and enumeration."""

import itertools
import math
import threading
from dataclasses import replace

import numpy as np
import pytest

from tests.support.curve_networks import near_or_cheap, three_sites
from tests.support.small_networks import build
from tuflp_core.analysis import (
    Batch,
    change_curve,
    change_sentence,
    parse_shares,
    service_curve,
    service_sentence,
)
from tuflp_core.analysis.projects.stored import table_from, table_json
from tuflp_core.model import InputError, Sizes
from tuflp_core.solvers import Options


def about(*values):
    return pytest.approx(list(values), nan_ok=True, abs=1e-6)


def test_service_curve_runs_from_the_free_plan_to_all_that_is_in_range():
    # South alone: 20 + 20 × 5 + 80 × 1, with 80% near. Both: 220 + 100, with all of it near.
    network = near_or_cheap()
    table = service_curve(network)
    assert table["service_share"].tolist() == [0, 0.85, 0.9, 0.95, 1]
    assert table["cost"].tolist() == about(200, 320, 320, 320, 320)
    assert table["extra_spend"].tolist() == about(0, 120, 120, 120, 120)
    assert table["reached_share"].tolist() == about(0.8, 1, 1, 1, 1)
    assert table["step"].tolist() == ["", "open North", "", "", ""]
    assert set(table["status"]) == {"optimal"}
    assert service_sentence(table, network.settings) == (
        "With no service rule, the best plan delivers 80% of demand within 200 km. "
        "Reaching 100% costs 120 more a period."
    )


def test_service_curve_closes_in_on_the_share_that_a_capacity_allows():
    # North takes 7.3 of a's 20, which saves 4 each and makes 87.3% near.
    network = near_or_cheap()
    network = network.replace(dcs=replace(network.dcs, capacity=[7.3, np.inf]))
    *_, last, beyond = service_curve(network).itertuples()
    assert (last.reached_share, last.cost) == pytest.approx((0.873, 400 - 4 * 7.3))
    assert (beyond.service_share, beyond.status) == (0.874, "infeasible")
    assert math.isnan(beyond.cost)
    assert beyond.open_dcs == []


def test_service_curve_takes_a_distance_and_shares_of_ones_own():
    network = near_or_cheap().with_settings(service_share=None, service_distance=None)
    with pytest.raises(InputError, match="no service distance"):
        service_curve(network)
    assert service_curve(network, [1, 0.5], distance=100)["cost"].tolist() == about(200, 200, 320)
    assert service_curve(network, distance=500)["reached_share"].tolist() == [1]
    assert service_curve(network, [0.1], distance=99)["status"].tolist() == [
        "optimal",
        "infeasible",
    ]
    with pytest.raises(InputError, match="0 to 1"):
        service_curve(network, [95], distance=100)


def test_service_curve_needs_the_lanes_lengths():
    with pytest.raises(InputError, match="distance"):
        service_curve(three_sites(), distance=100)


def test_shares_are_typed_as_percentages():
    assert parse_shares("90%, 97.5, 98..100") == [0.9, 0.975, 0.98, 0.99, 1]
    for text in ("101", "most", "90,,95", "-5"):
        with pytest.raises(InputError, match="percentages up to 100"):
            parse_shares(text)


def test_change_curve_weighs_each_saving_against_its_one_off_cost():
    # Today: 900 + 500 + 300. Tulsa alone runs at 1,600, which with 600 ÷ 5 is no gain, and Reno
    # alone at 1,900. Tulsa and Provo: 700 + 200 + 300. Provo alone: 300 + 200 + 500.
    network = three_sites()
    table = change_curve(network)
    assert table["max_changes"].tolist() == [0, 1, 2, 3]
    assert table["saving"].tolist() == about(0, 0, 500, 700)
    assert table["one_off_cost"].tolist() == about(0, 0, 1500, 1800)
    assert table["payback_periods"].tolist() == about(math.nan, math.nan, 3, 1800 / 700)
    assert table["closes"].tolist() == [[], [], ["Reno"], ["Reno", "Tulsa"]]
    assert table["step"].tolist() == ["", "", "close Reno; open Provo", "close Tulsa"]
    assert change_sentence(table, network.settings) == (
        "Re-routing alone saves nothing. No single opening or closure pays. "
        "With 3 changes, the plan saves 700 a period for 1,800 once."
    )


def test_no_change_shows_what_rerouting_saves_and_one_names_the_best_move():
    # With each client at the other's DC, today is 900 + 900 + 900.
    network = three_sites().with_settings(write_off_periods=None)
    network = network.replace(clients=replace(network.clients, current_dc=["Tulsa", "Reno"]))
    table = change_curve(network, [1, 0])
    assert table["saving"].tolist() == about(1000, 1100)
    assert change_sentence(table, network.settings) == (
        "Re-routing alone saves 1,000 a period. "
        "The best single move is to close Reno. "
        "With re-routing, that saves 1,100 a period for 600 once."
    )


def test_limits_on_openings_and_closures_hold_but_that_on_changes_is_replaced():
    table = change_curve(three_sites().with_settings(max_closures=1, max_changes=0))
    assert table["saving"].tolist() == about(0, 0, 500)


def test_a_count_too_low_for_the_rules_has_no_plan():
    network = three_sites().with_settings(max_dcs=1)
    table = change_curve(network)
    assert table["status"].tolist() == ["infeasible", "optimal", "optimal", "optimal"]
    assert table["saving"].tolist() == about(math.nan, 100, 100, 700)
    assert "cannot be kept with fewer than 1 change" in change_sentence(table, network.settings)


def test_a_new_size_is_no_change_but_is_named():
    # At its lean size Reno saves 200 a period, for 100 once.
    sizes = Sizes(dc=[0, 0], size=["old", "lean"], fixed_cost=[500, 300], opening_cost=[0, 100])
    row = change_curve(three_sites().replace(sizes=sizes), [0]).iloc[0]
    assert (row["moves"], row["changes"]) == ("resize Reno (lean)", 0)
    assert (row["saving"], row["payback_periods"]) == pytest.approx((200, 0.5))


@pytest.mark.parametrize("seed", range(4))
def test_change_curve_agrees_with_enumeration(seed):
    random = np.random.default_rng(seed)
    fixed, lanes = random.uniform(20, 120, 6), random.uniform(1, 40, (6, 9))
    network = build(demand=np.full(9, 2), fixed=fixed, outbound=lanes)
    is_today = np.arange(6) < 3
    costs = {}
    for is_open in map(np.array, itertools.product([False, True], repeat=6)):
        if is_open.any():
            cost = fixed[is_open].sum() + 2 * lanes[is_open].min(axis=0).sum()
            costs.setdefault((is_open != is_today).sum(), []).append(cost)
    best = np.minimum.accumulate([min(costs[count]) for count in range(7)])
    with pytest.raises(InputError, match="No DC is known to run today"):
        change_curve(network)
    table = change_curve(network, dcs=["d0", "d1", "d2"])
    assert table["saving"].tolist() == about(*(best[0] - best[: best.argmin() + 1]))
    assert table["one_off_cost"].isna().all()


def test_points_with_no_proof_are_not_called_optimal_or_best():
    network = three_sites().with_settings(write_off_periods=None)
    table = change_curve(network, options=Options(method="grasp", iterations=3))
    assert set(table["status"]) == {"feasible"}
    said = change_sentence(table, network.settings)
    assert "best single move found" in said
    assert said.endswith("Not proven optimal: 4 points.")


def test_rounds_count_as_one_batch_which_resumes_from_its_journal(tmp_path):
    stop, counts = threading.Event(), []

    def stop_after_the_first(done, total):
        counts.append((done, total))
        if done == 1:
            stop.set()

    batch = Batch(journal=tmp_path / "runs", stop=stop, on_progress=stop_after_the_first)
    stopped = change_curve(three_sites(), batch=batch)
    assert stopped["status"].tolist() == ["stopped"] * 3 + ["optimal"]
    assert counts[-1] == (1, 4)
    counts.clear()
    batch = Batch(journal=tmp_path / "runs", on_progress=lambda *count: counts.append(count))
    whole = change_curve(three_sites(), batch=batch)
    assert (counts[0], counts[-1]) == ((1, 1), (4, 4))
    assert table_from(table_json(whole)).equals(whole)
