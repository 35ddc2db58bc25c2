"""Every rule, alone and in random mixes, against a model that shares no code with the product."""

import highspy
import pytest

from tests.support.rule_networks import RULES, random_rules
from tests.support.small_networks import INF
from tuflp_core.model import InputError
from tuflp_core.model.check import violations
from tuflp_core.solvers import lp_bound, solve, write_model
from tuflp_core.solvers.search import grasp

pytestmark = pytest.mark.slow


def approx(cost):
    return pytest.approx(cost, rel=2e-6, abs=2e-5)  # the reference has HiGHS's tolerances


def assert_exact(case, method, seed, **options):
    optimum, result = case.optimum(), solve(case.network, method, **options)
    if optimum == INF:
        assert (result.status, bool(result.message)) == ("infeasible", True), seed
    else:
        assert (result.status, result.cost) == ("optimal", approx(optimum)), seed
        assert not (result.trace.bound > optimum * (1 + 1e-6) + 1e-5).any(), seed
    return optimum


@pytest.mark.parametrize("rule", RULES)
def test_each_rule_alone(rule):
    for seed in range(8):
        assert_exact(random_rules(seed, rules=[rule]), "auto", seed)


@pytest.mark.parametrize("first", [0, 60])
def test_auto_equals_the_reference_and_grasp_finds_a_valid_plan_if_any_exists(first):
    infeasible = 0
    for seed in range(first, first + 60):
        case = random_rules(seed)
        optimum, found = assert_exact(case, "auto", seed), solve(case.network, "grasp", stall=3)
        infeasible += optimum == INF
        assert (found.status == "infeasible") == (optimum == INF), seed
        if optimum < INF:
            assert not violations(found.solution), seed
            assert found.cost >= optimum - 2e-5, seed
    assert 5 < infeasible < 25


def test_milp_equals_the_reference():
    for seed in range(24):
        formulation = ("strong", "weak")[seed % 2]
        assert_exact(random_rules(seed), "milp", seed, formulation=formulation)


def test_the_proof_alone_reaches_the_optimum(monkeypatch):
    monkeypatch.setattr(grasp, "descent", lambda _, plan: iter([plan]))
    for seed in range(200, 240):
        assert_exact(random_rules(seed, most_dcs=8), "auto", seed, alpha=1, iterations=1)


def test_the_strong_bound_is_the_reference_lp():
    rules = set(RULES) - {"single_source", "max_distance"}
    for seed in range(6):
        case = random_rules(seed, rules=rules)
        relaxed, bound = case.optimum(is_integer=False), lp_bound(case.network)
        assert (INF if bound.status == "infeasible" else bound.lower_bound) == approx(relaxed), seed


def test_an_exported_model_has_the_reference_optimum(tmp_path):
    for seed in range(60):
        case, path = random_rules(seed), tmp_path / ("model.lp", "model.mps")[seed % 2]
        write_model(case.network, path)
        highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("mip_rel_gap", 0)
        highs.readModel(str(path))
        highs.run()
        is_infeasible = highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible
        assert (INF if is_infeasible else highs.getObjectiveValue()) == approx(case.optimum()), seed


@pytest.mark.parametrize(
    ("rule", "name"),
    [
        ("dc capacity", "dcs.capacity"),
        ("max_dcs", "max_dcs"),
        ("min_dcs", "min_dcs"),
        ("direct", "direct"),
        ("unmet_cost", "unmet_cost"),
        ("single_source", "single_source"),
        ("plant choice", "plants.fixed_cost"),
        ("products", "products"),
    ],
)
def test_classic_refuses_by_name_a_rule_that_it_cannot_honour(rule, name):
    with pytest.raises(InputError, match=name):
        solve(random_rules(4, rules=[rule]).network, "classic")


def test_classic_honours_distance_and_co2():
    solved = 0
    for seed in range(20):
        case = random_rules(seed, rules=["max_distance", "co2"])
        if (result := solve(case.network, "classic")).solution:
            assert not violations(result.solution), seed
            assert result.cost >= case.optimum() - 2e-5, seed
            solved += 1
    assert solved > 10
