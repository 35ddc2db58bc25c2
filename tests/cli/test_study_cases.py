"""Small networks with rates, existing sites, sizes, minimums and service, and their optima."""

import csv
from pathlib import Path

import pytest

FOLDER = Path(__file__).parents[1] / "cases" / "costs"
CASES = list(csv.DictReader((FOLDER / "expected.csv").read_text("utf-8").splitlines()))
SOLVABLE = [case for case in CASES if case["cost"]]
BEYOND_CLASSIC = "The method classic cannot honour"

pytestmark = pytest.mark.slow


def each(cases):
    return pytest.mark.parametrize("case", cases, ids=lambda case: case["folder"])


def approx(figure):
    return pytest.approx(float(figure), rel=2e-6)


@each(CASES)
@pytest.mark.parametrize("method", ["auto", "milp"])
def test_case_has_its_expected_outcome(tuflp, case, method):
    run = tuflp("solve", FOLDER / case["folder"], "--method", method, "--json")
    assert run.code == int(case["exit_code"])
    assert case["message_mentions"] in run.err + run.out
    if case["cost"]:
        assert (run.json["status"], run.json["cost"]) == ("optimal", approx(case["cost"]))
    for key, figure in (pair.split("=") for pair in case["other_keys"].split()):
        assert run.json[key] == approx(figure), key


@each([case for case in CASES if not case["cost"]])
def test_check_refuses_as_solve_does(tuflp, case):
    assert tuflp("check", FOLDER / case["folder"]).code == int(case["exit_code"])


@each(SOLVABLE)
def test_grasp_comes_near_the_optimum(tuflp, case):
    run = tuflp("solve", FOLDER / case["folder"], "--method", "grasp", "--iterations", 8, "--json")
    assert 1 - 2e-6 < run.json["cost"] / float(case["cost"]) < 1.01


@each(SOLVABLE)
def test_classic_finds_a_plan_or_refuses(tuflp, case):
    run = tuflp("solve", FOLDER / case["folder"], "--method", "classic", "--json")
    if run.code:
        assert (run.code, BEYOND_CLASSIC in run.err) == (2, True)
    else:
        assert run.json["cost"] >= float(case["cost"]) * (1 - 2e-6)
