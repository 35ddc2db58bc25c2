import dataclasses

import pytest

from tests.ui.driving import opened, words
from tests.ui.test_workspace import settled, solved_by_grasp
from tuflp_core.analysis import Edit
from tuflp_ui import shell
from tuflp_ui.state.visitors.workspace import Workspace


@pytest.fixture
def loaded(two_dcs):
    return solved_by_grasp(two_dcs)


def cost(scenario_set):
    assert scenario_set.current().job.wait(60)
    return scenario_set.current().solved.result.cost


def test_clicks_force_dcs_and_undo_takes_them_back(loaded):
    scenario_set = loaded.scenario_set
    scenario_set.touch("dcs", 0)
    assert cost(scenario_set) == 35
    assert scenario_set.selected == "Unsaved changes"
    scenario_set.touch("dcs", 1)
    assert cost(scenario_set) == 39
    scenario_set.undo()
    assert cost(scenario_set) == 35
    scenario_set.touch("dcs", 0)
    assert cost(scenario_set) == 33
    assert scenario_set.names == ["Base"]
    assert loaded.solved.result.cost == 33


def test_a_change_to_the_base_keeps_the_unsaved_changes_before_it(loaded):
    scenario_set = loaded.scenario_set
    scenario_set.touch("dcs", 0)
    scenario_set.select("Base")
    scenario_set.touch("dcs", 1)
    assert [list(map(str, each.edits)) for each in scenario_set.scenarios] == [
        ['Open DC "North"'],
        ['Close DC "South"'],
    ]


def test_scenarios_are_copied_renamed_and_deleted(loaded):
    scenario_set = loaded.scenario_set
    scenario_set.add_edit(Edit("min_dcs", to=2))
    scenario_set.rename("Both")
    scenario_set.copy()
    scenario_set.add_edit(Edit("demand", times=2))
    assert scenario_set.names == ["Base", "Both", "Both, copy 1"]
    assert cost(scenario_set) == 40
    for taken in ("Both", "Today", " "):
        scenario_set.rename(taken)
        assert scenario_set.selected == "Both, copy 1"
        assert scenario_set.refusal
    scenario_set.delete()
    assert scenario_set.names == ["Base", "Both"]


def test_scenarios_apply_to_a_new_base_and_say_when_they_do_not_fit(loaded, two_dcs):
    workspace = Workspace(loaded, "me")
    loaded.scenario_set.touch("dcs", 1)
    assert cost(loaded.scenario_set) == 39
    workspace.load(Edit("dcs.fixed_cost", to=1).apply(two_dcs))
    assert list(settled(workspace.loaded).project().results) == ["Base"]
    assert cost(workspace.loaded.scenario_set) == 1 + 29
    workspace.load(two_dcs.replace(dcs=dataclasses.replace(two_dcs.dcs, ids=["North", "West"])))
    shown = words(opened(settled(workspace.loaded), shell.SCENARIOS))
    assert "No DC has the id &quot;South&quot;" in shown


@pytest.mark.slow
@pytest.mark.parametrize("page", [shell.SCENARIOS, shell.EXPLORE])
def test_pages_explain_a_base_with_no_plan(two_dcs, page):
    loaded = solved_by_grasp(two_dcs.with_settings(max_dcs=0))
    assert "No plan can meet all demand" in words(opened(loaded, page))
