import csv
from pathlib import Path

import highspy
import pandas as pd
import pytest

from tests.support.table_files import folder_of

EXPECTED = (Path(__file__).parents[1] / "cases" / "expected.csv").read_text("utf-8")
CASES = list(csv.DictReader(EXPECTED.splitlines()))
ORLIB = [f"cap{size}{number}" for size in (7, 10, 13) for number in (1, 2, 3, 4)]


@pytest.mark.slow
@pytest.mark.parametrize("case", CASES, ids=lambda case: case["folder"])
def test_case_has_its_expected_outcome(tuflp, cases, case):
    run = tuflp("solve", cases / case["folder"], "--json")
    assert run.code == int(case["exit_code"])
    assert case["message_mentions"] in run.err
    if case["cost"]:
        assert run.json["cost"] == pytest.approx(float(case["cost"]), rel=1e-8)
        assert run.json["status"] == "optimal"
    assert tuflp("check", cases / case["folder"]).code == run.code


@pytest.mark.slow
@pytest.mark.parametrize("name", [*ORLIB, "capa", "capb", "capc"])
def test_published_optimum_is_reached(tuflp, public_data, name):
    folder = public_data / "orlib-uncap"
    optimum = pd.read_csv(folder / "optima.csv", index_col="name").value[name]
    method = "auto" if name in ORLIB else "grasp"
    run = tuflp("solve", folder / f"{name}.txt", "--method", method, "--json")
    assert run.json["cost"] == pytest.approx(optimum, rel=1e-8)


@pytest.mark.slow
@pytest.mark.parametrize("method", ["auto", "grasp", "classic", "milp"])
def test_capacity_equal_to_demand_is_enough(tuflp, tmp_path, method):
    net = folder_of(
        tmp_path,
        plants="id,capacity\np,0.3\n",
        clients="id,demand\nc,0.1\nd,0.2\n",
        outbound="dc,client,unit_cost\nnear,c,4\nnear,d,4\n",
    )
    cost = tuflp("solve", net, "--method", method, "--json").json["cost"]
    assert cost == pytest.approx(25 + 0.3 * (2 + 4))


@pytest.mark.parametrize("scale", [1e-9, 1, 1e14])
def test_costs_of_any_scale_give_the_same_plan(tuflp, tmp_path, scale):
    net = folder_of(
        tmp_path,
        plants=None,
        inbound=None,
        dcs=f"id,fixed_cost\nnear,{25 * scale}\nfar,{5 * scale}\n",
        outbound=f"dc,client,unit_cost\nnear,c,{4 * scale}\nfar,c,{9 * scale}\n",
    )
    result = tuflp("solve", net, "--json").json
    assert (result["open_dcs"], result["cost"] / scale) == (["near"], pytest.approx(65))


@pytest.mark.slow
@pytest.mark.parametrize(("capacity", "code"), [("0", 3), ("9.999", 3), ("", 0), ("inf", 0)])
def test_zero_capacity_is_not_unlimited(tuflp, tmp_path, capacity, code):
    assert tuflp("solve", folder_of(tmp_path, plants=f"id,capacity\np,{capacity}\n")).code == code


@pytest.mark.parametrize(
    ("flags", "cost"), [(["--close", "near"], 5 + 10 * (1 + 2 + 9)), (["--open", "far"], 95 + 5)]
)
def test_statuses_change_the_plan(tuflp, net, flags, cost):
    assert tuflp("solve", net, *flags, "--json").json["cost"] == pytest.approx(cost)


def test_set_supplies_a_missing_rate(tuflp, tmp_path):
    net = folder_of(tmp_path, outbound="dc,client,distance\nnear,c,3\nfar,c,30\n")
    cost = tuflp("solve", net, "--set", "outbound_rate=2", "--json").json["cost"]
    assert cost == pytest.approx(25 + 10 * (1 + 2 + 6))


@pytest.mark.parametrize(("formulation", "bound"), [("weak", 10), ("strong", 20)])
def test_weak_bound_opens_half_of_each_dc(tuflp, tmp_path, formulation, bound):
    net = folder_of(
        tmp_path,
        plants=None,
        inbound=None,
        dcs="id,fixed_cost\na,10\nb,10\n",
        clients="id,demand\nc,1\nd,1\n",
        outbound="dc,client,unit_cost\na,c,0\nb,d,0\n",
    )
    run = tuflp("bound", net, "--formulation", formulation, "--json")
    assert run.json["lower_bound"] == pytest.approx(bound)


@pytest.mark.slow
@pytest.mark.parametrize("formulation", ["strong", "weak"])
@pytest.mark.parametrize("suffix", ["mps", "lp"])
def test_exported_model_has_the_same_optimum(tuflp, cases, tmp_path, suffix, formulation):
    path = tmp_path / f"model.{suffix}"
    tuflp("convert", cases / "core/base", "--out", path, "--formulation", formulation)
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(path))
    highs.run()
    assert highs.getObjectiveValue() == pytest.approx(25955.25)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["copy", "copy.zip", "copy.XLSX"])
def test_converted_network_has_the_same_optimum(tuflp, cases, tmp_path, name):
    tuflp("convert", cases / "core/miles-and-circuity", "--out", tmp_path / name)
    assert tuflp("solve", tmp_path / name, "--json").json["cost"] == pytest.approx(1733.784444)
