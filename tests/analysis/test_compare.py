import threading

import pytest

from tests.support.worked_plan import worked_network
from tuflp_core import solvers
from tuflp_core.analysis import compare_methods
from tuflp_core.analysis.comparisons.methods import COMPARED_METHODS, Run, comparison_table
from tuflp_core.model import InputError, Plants, SolverError

# Only DC "7" opens. Both plants cost less than 22 a unit there: the unlimited one, 13, makes all.
OPTIMUM = 50 + 15 * 13 + 2 * (10 * 8 + 5 * 3)


def test_every_method_is_measured_against_the_proven_optimum():
    rows = []
    table = compare_methods(worked_network(), time_limit=60, seed=0, on_row=rows.append)
    assert [row["method"] for row in rows] == table["method"].tolist() == list(COMPARED_METHODS)
    table = table.set_index("method")
    assert table.loc[["GRASP", "Auto", "MILP"], "cost"].tolist() == pytest.approx([OPTIMUM] * 3)
    assert table.loc["Weak LP", "cost"] <= table.loc["Strong LP", "cost"] + 1e-6 <= OPTIMUM + 1e-5
    assert set(table["gap_against"]) == {"proven optimum"}
    assert table.loc[["MILP", "Strong LP"], "status"].tolist() == ["optimal", "bound"]


def test_gaps_to_a_proven_optimum():
    runs = [Run("GRASP", "feasible", 125), Run("MILP", "optimal", 100, 100)]
    table = comparison_table([*runs, Run("Weak LP", "bound", 60, 60)])
    assert table["gap"].tolist() == pytest.approx([25 / 125, 0, 40 / 100])


def test_without_a_proof_plans_meet_the_best_bound_and_bounds_the_best_plan():
    runs = [Run("GRASP", "feasible", 100), Run("MILP", "feasible", 120, 90)]
    table = comparison_table([*runs, Run("Weak LP", "bound", 60, 60)])
    assert table["gap"].tolist() == pytest.approx([10 / 100, 30 / 120, 40 / 100])
    assert table["gap_against"].tolist() == ["best lower bound"] * 2 + ["best plan found"]


def test_best_of_unproven_plans_gets_no_gap():
    table = comparison_table([Run("Classic GRASP", "feasible", 120), Run("GRASP", "feasible", 100)])
    assert table["gap"].isna().all()


def test_stop_keeps_finished_rows_and_skips_the_rest():
    stop = threading.Event()
    table = compare_methods(worked_network(), stop=stop, on_row=lambda row: stop.set())
    assert table["status"].tolist() == ["feasible"] + ["skipped"] * 5


def test_one_failed_method_does_not_lose_the_others(monkeypatch):
    def fail(*arguments, **options):
        raise SolverError("Out of memory.")

    monkeypatch.setattr(solvers, "lp_bound", fail)
    table = compare_methods(worked_network(), time_limit=60)
    assert table["note"].tolist()[4:] == ["Out of memory."] * 2
    assert table["cost"].notna().tolist() == [True] * 4 + [False] * 2


def test_infeasible_network_is_infeasible_for_every_method():
    network = worked_network(plants=Plants(ids=["small"], capacity=1, location=(0, 0)))
    assert set(compare_methods(network)["status"]) == {"infeasible"}


def test_bad_time_limit_is_an_error():
    with pytest.raises(InputError, match="time_limit"):
        compare_methods(worked_network(), time_limit=-1)


def test_classic_is_refused_by_name_and_the_others_still_run():
    table = compare_methods(worked_network().with_settings(max_dcs=1), time_limit=60)
    assert table["status"].tolist()[:4] == ["refused", "feasible", "optimal", "optimal"]
    assert "max_dcs" in table["note"][0]
    assert table["cost"].tolist()[1:4] == pytest.approx([OPTIMUM] * 3)
