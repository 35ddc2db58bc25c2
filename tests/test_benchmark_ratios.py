"""The benchmark's ratios, on made-up times: against the best rival, and like against like."""

import math

import pandas as pd
import pytest

from benchmarks import measures
from benchmarks.suites import Suite

SUITE = Suite("made up", [], seconds=60, speed_up=100)
POINTS = pd.DataFrame(
    [  # the optimum is 100
        ("auto", 0.02, 100, 100),
        ("grasp", 0.005, 100, 0),
        ("grasp", 0.01, 100, 0),  # `solve` returns
        ("HiGHS strong", 0.9, 100, 90),
        ("HiGHS strong", 3.0, 100, 100),
        ("HiGHS weak", 0.3, 100, 50),
        ("HiGHS weak", 2.9, 100, 60),
        ("SCIP", 0.1, 120, 90),
        ("glpsol", 0.5, 100, 95),
        ("glpsol", 1.0, 100, 100),
    ],
    columns=["solver", "seconds", "cost", "bound"],
).assign(suite=SUITE.name, network="one", published=math.nan)


def test_a_proof_is_set_against_the_fastest_rival_s_proof():
    lead = measures.lead_over_best_rival(measures.times_to_goal(SUITE, POINTS), "auto")
    assert (lead.rival, lead.ratios["one"]) == ("glpsol", pytest.approx(1.0 / 0.02))


def test_reaching_the_optimum_is_set_against_a_rival_s_first_plan_at_that_cost():
    lead = measures.lead_over_best_rival(measures.times_to_optimum(SUITE, POINTS), "grasp")
    assert (lead.rival, lead.ratios["one"]) == ("HiGHS", pytest.approx(0.3 / 0.01))
