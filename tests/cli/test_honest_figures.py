"""Spend, today's cost and the saving, as `solve --json` gives them."""

import pytest

EXPECTED = {
    # Both DCs open, and the plants run full.
    "large-penalty": {"cost": 691063515.24, "spend": 64206.24, "unmet": 691},
    # The plants are short whatever opens. By a plain MILP, at a penalty of 1,000.
    "penalty-hides-money": {"cost": 1320000066338.76, "spend": 66338.75694, "unmet": 132},
    # Today is one unit over capacity, at the cheap plant.
    "today-lifts-every-capacity": {"cost": 1089, "today_cost": 8 + 11 + 900 + 101, "saving": -69},
    # Today delivers all 101 through a DC of 80.
    "today-breach-with-unmet-cost": {"cost": 151, "today_cost": 8 + 101, "saving": -42},
}


@pytest.mark.slow
@pytest.mark.parametrize("method", ["auto", "milp"])
@pytest.mark.parametrize("folder", EXPECTED)
def test_case_is_proven_at_its_figures(tuflp, cases, folder, method):
    found = tuflp("solve", cases / "faults" / folder, "--method", method, "--json").json
    assert found["status"] == "optimal"
    assert {key: found[key] for key in EXPECTED[folder]} == pytest.approx(EXPECTED[folder], 1e-9)


def test_figures_with_no_meaning_are_null(tuflp, net):
    found = tuflp("solve", net, "--json").json
    assert found["spend"] == found["cost"]
    for key in ("today_cost", "saving", "one_off_cost", "payback_periods"):
        assert found[key] is None


def test_today_has_a_cost_and_its_breach_where_no_plan_exists(tuflp, cases):
    folder = cases / "faults" / "today-breach-with-unmet-cost"
    run = tuflp("solve", folder, "--close", "new", "--set", "unmet_cost=", "--json")
    assert (run.code, run.json["today_cost"], run.json["saving"]) == (3, 109, None)
    assert run.json["today_notes"] == [
        'Today breaks a rule: DC "old" handles 101 but has capacity for 80.'
    ]
