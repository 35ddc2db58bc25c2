import numpy as np

from tuflp_core.hosting import START_NETWORK
from tuflp_core.io import write
from tuflp_core.model import SolverError
from tuflp_core.solvers import Options
from tuflp_ui.state.background import jobs
from tuflp_ui.state.visitors.start_network import StartNetwork
from tuflp_ui.state.visitors.workspace import Workspace
from tuflp_ui.state.work.draft import Window
from tuflp_ui.state.work.loaded_network import LoadedNetwork

GRASP = Options(method="grasp", iterations=3)


def settled(loaded):
    assert loaded.job.wait(60)
    return loaded


def solved_by_grasp(network):
    loaded = LoadedNetwork(network)
    loaded.solve(GRASP)
    return settled(loaded)


def edit_south(loaded, **cells):
    Window(loaded.draft, "dcs", np.arange(2)).write({"edited_rows": {1: cells}})


def test_applied_edits_are_solved_as_last_time(two_dcs):
    loaded = solved_by_grasp(two_dcs)
    edit_south(loaded, status="closed")
    assert loaded.has_unapplied_edits
    assert loaded.solved.result.cost == 33
    loaded.apply_edits()
    assert settled(loaded).solved.result.cost == 39
    assert loaded.solved.options == GRASP


def test_wrong_edits_leave_the_network_and_its_plan(two_dcs):
    loaded = solved_by_grasp(two_dcs)
    edit_south(loaded, fixed_cost=-1)
    loaded.apply_edits()
    assert loaded.network is two_dcs
    assert loaded.solved.result.cost == 33
    assert loaded.has_unapplied_edits


def test_a_failed_solve_keeps_the_plan_before_it(two_dcs, monkeypatch):
    def fail(*arguments, **options):
        raise SolverError("HiGHS ended early.")

    loaded = solved_by_grasp(two_dcs)
    monkeypatch.setattr(jobs, "solve", fail)
    loaded.solve(Options(method="milp"))
    assert "HiGHS ended early." in settled(loaded).job.error
    assert loaded.solved.result.cost == 33


def test_the_plan_of_an_earlier_network_is_not_passed_off_as_current(two_dcs):
    loaded = solved_by_grasp(two_dcs.with_status({"North": "closed"}))
    edit_south(loaded, status="closed")
    loaded.apply_edits()
    assert settled(loaded).attempt.result.status == "infeasible"
    assert loaded.solved is None


def test_going_back_finds_the_previous_network_with_its_edits(two_dcs):
    workspace = Workspace(solved_by_grasp(two_dcs), "me")
    edit_south(workspace.loaded, fixed_cost=1)
    workspace.load(two_dcs.with_status({"South": "closed"}))
    assert settled(workspace.loaded).solved.result.cost == 39
    workspace.go_back()
    assert workspace.loaded.solved.result.cost == 33
    assert list(workspace.loaded.draft.tables["dcs"]["fixed_cost"]) == [10, 1]


def test_the_start_network_is_solved_once_and_edited_apart(two_dcs, tmp_path, monkeypatch):
    write(two_dcs, tmp_path / "start.zip")
    monkeypatch.setenv(START_NETWORK, str(tmp_path / "start.zip"))
    start_network = StartNetwork()
    first = settled(start_network.load())
    second = start_network.load()
    assert second.solved is first.solved
    edit_south(first, status="closed")
    first.apply_edits()
    assert settled(first).solved.result.cost == 39
    assert second.solved.result.cost == 33


def test_a_start_network_that_is_gone_is_reported(tmp_path, monkeypatch):
    monkeypatch.setenv(START_NETWORK, str(tmp_path / "gone.zip"))
    loaded = StartNetwork().load()
    loaded.stop()
    assert "gone.zip" in settled(loaded).warnings[1]
