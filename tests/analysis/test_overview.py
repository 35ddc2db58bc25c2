import json

import pytest

from tests.support.worked_plan import result_of, worked_plan
from tuflp_core.analysis import gap_text, quality, summary

COST = 454


def test_summary_is_strict_json_with_the_promised_keys():
    printed = json.dumps(summary(result_of(worked_plan(), lower_bound=COST / 2)), allow_nan=False)
    promised = {
        "status": "feasible",
        "cost": COST,
        "lower_bound": 227,
        "gap": 0.5,
        "open_dcs": ["007", "7"],
        "seconds": 0.5,
        "seconds_to_best": 0.1,
        "iterations": 3,
        "method": "grasp",
        "seed": 0,
    }
    assert {key: json.loads(printed)[key] for key in promised} == promised


def test_unknown_figures_are_null():
    figures = summary(result_of(None, "infeasible", lower_bound=float("inf")))
    assert [figures[key] for key in ("cost", "lower_bound", "gap")] == [None] * 3
    assert figures["open_dcs"] == []


@pytest.mark.parametrize(
    ("gap", "text"),
    [(0, "0.0001%"), (1.01e-6, "0.00011%"), (0.002, "0.2%"), (0.00201, "0.21%"), (0.3, "30%")],
)
def test_gap_is_rounded_up(gap, text):
    assert gap_text(gap) == text


@pytest.mark.parametrize(
    ("bound", "words"),
    [
        (None, "not known"),
        (0, "not known"),
        (COST * 0.6, "at most 40% cheaper"),
        (COST * 0.998, "Within 0.2% of the best possible"),
        (COST, "Within 0.0001%"),
    ],
)
def test_unproven_plan_is_never_called_optimal(bound, words):
    sentence = quality(result_of(worked_plan(), lower_bound=bound))
    assert words in sentence
    assert "optimal" not in sentence.lower()


def test_proof_and_lack_of_a_plan_are_told_apart():
    assert "Proven optimal" in quality(result_of(worked_plan(), "optimal", COST))
    assert "No plan can" in quality(result_of(None, "infeasible"))
    assert "No plan was found" in quality(result_of(None, "unknown"))
