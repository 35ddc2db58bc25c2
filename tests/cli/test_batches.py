import pandas as pd
import pytest

from tests.analysis.test_project import VERSION_1
from tuflp_core import InputError, SolverError
from tuflp_core.analysis import Project
from tuflp_core.analysis.runs import executors, trials


def test_sweep_writes_a_row_for_each_combination(tuflp, net, tmp_path):
    over = ["--over", "min_dcs=1..3", "--over", "demand_factor=0.5,1"]
    assert tuflp("sweep", net, *over, "--out", tmp_path / "out").code == 0
    assert [file.name for file in (tmp_path / "out").iterdir()] == ["sweep.csv"]
    table = pd.read_csv(tmp_path / "out" / "sweep.csv").astype(object).fillna("")
    keys = ["min_dcs", "demand_factor"]
    assert list(table)[:6] == [*keys, "status", "cost", "lower_bound", "open_dcs"]
    assert table["cost"].tolist() == [60, 95, 65, 100, "", ""]
    assert table["open_dcs"].tolist() == ["near", "near", "near; far", "near; far", "", ""]
    assert table["status"].tolist()[3:5] == ["optimal", "infeasible"]


@pytest.mark.parametrize(
    ("over", "code"),
    [("max_dcs", 2), ("max_dsc=1", 2), ("max_dcs=x", 2), ("max_distance=5", 2), ("min_dcs=7", 3)],
)
def test_sweep_with_no_plan_says_why_in_its_exit_code(tuflp, net, over, code):
    assert tuflp("sweep", net, "--over", over).code == code


@pytest.mark.slow
@pytest.mark.parametrize(("error", "code"), [(SolverError, 1), (KeyError, 1), (InputError, 2)])
def test_one_failed_run_fails_the_sweep_and_is_redone(
    tuflp, net, tmp_path, monkeypatch, error, code
):
    solved, failing, solve = [], [2], trials.solve_with

    def solve_or_fail(network, *arguments, **keywords):
        if network.settings.min_dcs in failing:
            raise error("no luck")
        solved.append(network.settings.min_dcs)
        return solve(network, *arguments, **keywords)

    monkeypatch.setattr(trials, "solve_with", solve_or_fail)
    command = ["sweep", net, "--over", "min_dcs=1,2", "--out", tmp_path / "out"]
    run = tuflp(*command)
    assert (run.code, "no luck" in run.err) == (code, True)
    assert pd.read_csv(tmp_path / "out/sweep.csv")["status"].tolist() == ["optimal", "failed"]
    failing.clear()
    assert (tuflp(*command).code, solved) == (0, [1, 2])
    assert pd.read_csv(tmp_path / "out/sweep.csv")["cost"].tolist() == [95, 100]


@pytest.mark.parametrize("done", [0, 1])
def test_study_on_a_lost_cluster_writes_what_it_has(tuflp, tmp_path, monkeypatch, done):
    def lose_cluster(self, work, network, tasks, stop):
        for key in list(tasks)[len(tasks) - done :]:
            yield key, work(network, tasks[key], stop)
        raise executors.ClusterLost("Every worker was lost.")

    monkeypatch.setattr(executors.ClusterExecutor, "map", lose_cluster)
    flags = ["--sizes", "2x3x5", "--replicas", 1, "--scheduler", "tcp://127.0.0.1:1"]
    run = tuflp("study", *flags, "--out", tmp_path)
    assert (run.code, f"{9 - done} of the runs failed. Every worker" in run.err) == (1, True)
    assert pd.read_csv(tmp_path / "runs.csv")["cost"].count() == done


@pytest.mark.slow
def test_study_writes_its_runs_and_tables(tuflp, tmp_path):
    run = tuflp("study", "--sizes", "2x3x5", "--replicas", 1, "--out", tmp_path)
    assert (run.code, "α = 0.1 gives the lowest cost" in run.out) == (0, True)
    tables = {"runs", "claims", "times", "cost_against_alpha"}
    tables |= {"deviation_stall_10", "deviation_stall_50"}
    assert {file.stem for file in tmp_path.iterdir()} == tables
    assert len(pd.read_csv(tmp_path / "runs.csv")) == 5 + 1 + 3


@pytest.mark.parametrize(
    ("flags", "cost"),
    [
        ([], 38),
        (["--scenario", "No South"], 39),
        (["--scenario", "Cheap to skip", "--set", "unmet_cost="], 38),
    ],
)
def test_project_is_an_input(tuflp, flags, cost):
    assert tuflp("solve", VERSION_1, *flags, "--json").json["cost"] == cost


def test_report_solves_a_projects_scenarios_on_a_changed_base(tuflp, tmp_path):
    out = tmp_path / "new.tuflp"
    assert tuflp("report", VERSION_1, "--open", "North", "--out", out).code == 0
    costs = {name: result.cost for name, result in Project.open(out).results.items()}
    assert costs == {"Base": 39, "No South": 39, "Cheap to skip": 10 + 2 + 15, "Impossible": None}


def test_report_of_an_unknown_kind_is_refused(tuflp, net, tmp_path):
    assert tuflp("report", net, "--out", tmp_path / "report.pdf").code == 2
