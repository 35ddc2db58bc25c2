import itertools

import pandas as pd
import pytest

from tuflp_core import classroom, generate_paper, lp_bound, read, solve
from tuflp_core.classroom.lab import times_to_target
from tuflp_core.plots.classroom import experiments

TEACHING = read("example:teaching")


def test_a_students_choice_pays_for_every_dc_chosen(two_dcs):
    choices = (["North"], ["South"], ["North", "South"], [])
    assert [classroom.cost_of(two_dcs, dcs).cost for dcs in choices] == [39, 33, 35, None]


def test_optimum_is_the_best_of_all_choices_and_greedy_is_not():
    choices = (dcs for size in range(1, 6) for dcs in itertools.combinations("ABCDE", size))
    best = min(classroom.cost_of(TEACHING, dcs).cost for dcs in choices)
    rivals = classroom.rivals(TEACHING)
    assert rivals["Optimum"].cost == best == 3650 < rivals["Greedy"].cost


def test_weak_lp_opens_each_dc_by_its_share_of_demand(two_dcs):
    found = classroom.bounds(two_dcs)
    assert found.weak.open_shares == pytest.approx({"North": 2 / 5, "South": 3 / 5})
    assert found.strong.open_shares == pytest.approx({"South": 1})
    assert list(found.costs.values())[:4] == pytest.approx([5 + 4 + 12, 33, 33, 33])


def test_lab_counts_plans_and_times_runs():
    lab = classroom.alpha_lab(TEACHING, [0, 1], seeds=3, iterations=8)
    summary = classroom.lab_summary(lab).set_index(["method", "alpha"])
    assert len(lab) == 2 * 2 * 3 * 8
    assert summary["different_plans"]["classic", 0] == 1 < summary["different_plans"]["classic", 1]
    direct = solve(TEACHING, "classic", alpha=1, seed=2, iterations=8).trace["constructed"]
    own = lab.query("method == 'classic' and alpha == 1 and seed == 2")["constructed"]
    assert own.tolist() == direct.tolist()
    reached = times_to_target(lab, 3650).groupby(["method", "alpha"])["seconds"].count()
    assert (reached["classic", 0], reached["grasp", 1]) == (0, 3)
    assert len(experiments.time_to_target(lab, 3650).data) == 4


@pytest.mark.slow
def test_study_tables_are_the_means_of_direct_solves():
    design = classroom.Design(sizes=[(2, 4, 8)], replicas=2, networks=2)
    tables = classroom.study_tables(classroom.study(design))
    above = {"optimum": [], "LP": []}
    for network in (generate_paper(2, 4, 8, seed=seed) for seed in range(2)):
        references = solve(network, "milp").cost, lp_bound(network, "weak").lower_bound
        for seed in range(2):
            cost = solve(network, "classic", alpha=0.5, stall=50, seed=seed).cost
            for name, reference in zip(above, references, strict=True):
                above[name].append(100 * (cost / reference - 1))
    for name, values in above.items():
        assert tables["deviation_stall_50"][f"α 0.5 vs {name}"][0] == pytest.approx(sum(values) / 4)
    assert len(tables["runs"]) == 2 * (2 * (5 + 1) + 3)


def test_claims_are_counted_by_network_with_wilsons_interval():
    above = {(0.1, 10): [0, 1, 5, 12], (0.5, 10): [3, 3, 3, 30], (0.1, 50): [0, 0, 3, 9]}
    rows = [
        {"network": at, "method": "classic", "alpha": alpha, "stall": stall, "above_optimum": value}
        for (alpha, stall), values in above.items()
        for at, value in enumerate(values)
    ]
    runs = pd.DataFrame(rows).assign(size="s", cost=1.0, seconds=1.0, above_lp=0.0)
    claims = classroom.study_tables(runs)["claims"].to_numpy()[:, 1:].tolist()
    assert claims[0] == ["3 of 4 networks", "30% to 95%", "did not hold"]
    assert claims[1] == ["1 of 4 networks", "5% to 70%", "consistent"]
    # The gains are 0, 1, 2 and 3: their mean is 1.5, and 3.182 × 1.291 ÷ 2 = 2.05.
    assert claims[4] == ["1.5 points below stall 10", "-0.6 to 3.6", "no clear gain"]
    assert claims[5][0] == "not tried"
