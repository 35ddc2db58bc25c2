import json
import math
import zipfile
from pathlib import Path

import pytest

from tests.support.bakery import bakery
from tuflp_core import InputError, analysis, solve
from tuflp_core.analysis import Edit, Project
from tuflp_core.analysis.projects import redo_plant_edits
from tuflp_core.io import Upload
from tuflp_core.model import Supply
from tuflp_core.reports.findings import finding_caveat

NONE = math.inf
RELEASED = Path(__file__).with_name("version-1-supply.tuflp")
"""Saved while edits left `supply` alone: `bakery(total=12)`. It is never rebuilt."""


def cost(bread, cake):
    return pytest.approx(200 - 9 * bread - 8 * cake)


@pytest.mark.parametrize(
    ("total", "limits", "change", "made"),
    [
        (NONE, (4, 6), {"times": 1.5}, (6, 9)),
        (12, (4, 6), {"times": 1.5}, (6, 9)),
        (8, (4, 6), {"times": 1.5}, (6, 6)),
        (12, (4, 6), {"times": 0.5}, (2, 3)),
        (NONE, (4, NONE), {"times": 2}, (8, 10)),
        (NONE, (4, NONE), {"times": 0}, (0, 0)),
        (NONE, (4, 6), {"to": 15}, (6, 9)),
        (12, (4, 6), {"to": 18}, (6, 9)),
        (20, (4, 6), {"to": 15}, (4, 6)),
        (12, (4, 6), {"to": 5}, (4, 1)),
        (0, (4, 6), {"to": 5}, (4, 1)),
        (NONE, (4, NONE), {"to": 9}, (4, 5)),
        (12, (4, 6), {"to": None}, (10, 10)),
        (12, (4, 0), {"to": None}, (10, 0)),
    ],
)
def test_a_plants_capacity_includes_its_limits_by_product(total, limits, change, made):
    edit = Edit("plants.capacity", among=["Near"], **change)
    assert solve(edit.apply(bakery(total, limits))).cost == cost(*made)


def test_only_the_picked_plants_change():
    assert solve(Edit("plants.capacity", to=None, among="Far").apply(bakery())).cost == cost(4, 6)
    with pytest.raises(InputError, match="no limit to multiply"):
        Edit("plants.capacity", times=2, among="Far").apply(bakery())


def test_a_production_cost_that_is_set_is_the_whole_cost():
    assert solve(Edit("plants.unit_cost", to=3, among="Near").apply(bakery())).cost == 30 + 100


def test_sweeps_and_the_tornado_scale_limits_by_product():
    swept = analysis.sweep(bakery(), {"plants.capacity_factor": [0.5, 1.5]})
    swings = analysis.tornado(solve(bakery()), 0.5).set_index("target").loc["plants.capacity"]
    assert swept["cost"].tolist() == swings["cost"].tolist() == [cost(2, 3), cost(6, 9)]


@pytest.mark.parametrize(
    ("total", "limits", "row"),
    [
        (NONE, (4, 6), ["Near", 10, 9, "bread"]),
        (10, (4, 6), ["Near", 10, 9, "bread"]),
        (20, (10, 6), ["Near", 20, 8, "cake"]),
        (3, (4, 6), ["Near", 3, 9, ""]),
        (NONE, (10, 10), ["Near", 20, 0, ""]),
    ],
)
def test_one_more_unit_goes_to_the_product_that_saves_most(total, limits, row):
    table = analysis.capacity_values(solve(bakery(total, limits)))
    assert table[["site", "capacity", "saving", "product"]].to_numpy().tolist() == [row]


def test_a_remedy_raises_every_limit_that_is_in_the_way():
    network = bakery(12, (4, 10))
    only_near = network.replace(
        supply=Supply(plant=[0, 0], product=[0, 1], capacity=network.supply.capacity[:2])
    )
    (remedy,) = analysis.advise(only_near, time_limit=600).remedies
    assert remedy.network.plants.capacity[0] == 20
    assert remedy.network.supply.capacity.tolist() == [10, 10]


def test_an_earlier_project_opens_whole_with_its_stale_scenarios_solved_again(monkeypatch):
    monkeypatch.setattr(redo_plant_edits, "SECONDS", 600)
    project = Project.open(RELEASED)
    assert {name: result.cost for name, result in project.results.items()} == {
        "Base": cost(4, 6),
        "Bigger": cost(6, 9),
        "Smaller": cost(2, 3),
        "Flat cost": 10 + 100,
        "Capped": cost(4, 1),
        "Dearer": 8 + 24 + 100,
    }
    with zipfile.ZipFile(RELEASED) as archive:
        capped = json.loads(archive.read("results/4/result.json"))
    assert project.results["Capped"].seconds == capped["seconds"]

    again = Project.open(Upload("again.tuflp", project.to_bytes()))
    assert again.results["Bigger"].seconds == project.results["Bigger"].seconds
    plan = again.results["Base"].solution
    caveats = {name: finding_caveat(table, plan) for name, table in again.findings.items()}
    assert caveats == {"tornado": redo_plant_edits.CAVEAT, "losses": ""}


def test_stale_scenarios_that_take_long_are_left_unsolved(monkeypatch):
    monkeypatch.setattr(redo_plant_edits, "SECONDS", 0)
    project = Project.open(RELEASED)
    assert (list(project.results), len(project.scenarios)) == (["Base", "Capped", "Dearer"], 5)
    assert project.solved().results["Bigger"].cost == cost(6, 9)
