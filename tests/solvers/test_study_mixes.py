"""Rates, existing sites, sizes, minimums and service, mixed at random with the other rules.

The optima come from `study_model`, which shares no code with the product.
"""

from functools import cache

import highspy
import pytest

from tests.support.study_model import INF
from tests.support.study_networks import StudyCase, random_study, tables_of
from tests.support.study_tables import NEW_RULES
from tuflp_core.analysis import advise
from tuflp_core.model import InputError
from tuflp_core.model.check import violations
from tuflp_core.solvers import FORMULATIONS, lp_bound, solve, write_model
from tuflp_core.solvers.search import grasp

pytestmark = pytest.mark.slow


@cache
def solved(seed, *rules, **sizes):
    """A network and its optimum. With no `rules` it has a random mix."""
    case = random_study(seed, rules or None, **sizes)
    return case.network, case.optimum()


def slack(optimum):
    return 2e-6 * optimum + 2e-5  # the reference has HiGHS's tolerances


def assert_exact(network, optimum, seed, method="auto", **options):
    result = solve(network, method, **options)
    if optimum == INF:
        assert (result.status, bool(result.message)) == ("infeasible", True), seed
    else:
        assert result.status == "optimal", seed
        assert result.cost == pytest.approx(optimum, abs=slack(optimum)), seed
        assert not (result.trace.bound > optimum + slack(optimum)).any(), seed


@pytest.mark.parametrize("rule", NEW_RULES)
def test_each_rule_alone(rule):
    for seed in range(6):
        assert_exact(*solved(seed, rule), seed)


def test_auto_equals_the_reference():
    for seed in range(80):
        assert_exact(*solved(seed), seed)
    assert 8 < sum(solved(seed)[1] == INF for seed in range(80)) < 28


def test_all_the_rules_together():
    for seed in range(12):
        assert_exact(*solved(seed, *NEW_RULES, "direct", "unmet_cost", "plant choice"), seed)


def test_the_proof_alone_reaches_the_optimum(monkeypatch):
    monkeypatch.setattr(grasp, "descent", lambda _, plan: iter([plan]))
    for seed in range(200, 230):
        assert_exact(*solved(seed, most_dcs=8), seed, alpha=1, iterations=1)


def test_grasp_finds_a_valid_plan_if_any_exists_and_its_bound_holds():
    for seed in range(60):
        network, optimum = solved(seed)
        found = solve(network, "grasp", stall=3)
        assert (found.status == "infeasible") == (optimum == INF), seed
        if optimum < INF:
            assert not violations(found.solution), seed
            assert found.cost >= optimum - slack(optimum), seed
            assert not (found.trace.bound > optimum + slack(optimum)).any(), seed


@pytest.mark.parametrize(("formulation", "seeds"), [("strong", range(12)), ("weak", range(12, 24))])
def test_milp_equals_the_reference(formulation, seeds):
    for seed in seeds:
        assert_exact(*solved(seed), seed, "milp", formulation=formulation)


@pytest.mark.parametrize("formulation", FORMULATIONS)
def test_the_lp_bound_is_not_above_the_optimum(formulation):
    for seed in range(40, 48):
        network, optimum = solved(seed)
        if optimum < INF:
            assert lp_bound(network, formulation).lower_bound <= optimum + slack(optimum), seed


def test_an_exported_model_has_the_reference_optimum(tmp_path):
    for seed in range(60):
        (network, optimum), path = solved(seed), tmp_path / ("model.lp", "model.mps")[seed % 2]
        write_model(network, path)
        highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("mip_rel_gap", 0)
        highs.readModel(str(path))
        highs.run()
        if optimum == INF:
            assert highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible, seed
        else:
            assert highs.getObjectiveValue() == pytest.approx(optimum, abs=slack(optimum)), seed


def test_classic_gives_a_right_plan_or_refuses_by_name():
    refusals = {}
    for rule in NEW_RULES:
        for seed in range(4):
            network, optimum = solved(seed, rule)
            try:
                result = solve(network, "classic")
            except InputError as error:
                refusals[rule] = str(error)
                continue
            if result.solution is not None:
                assert not violations(result.solution), (rule, seed)
                assert result.cost >= optimum - slack(optimum), (rule, seed)
    for rule in ("sizes", "min_throughput", "service", "max_openings", "max_changes"):
        assert rule in refusals[rule]
    assert not {"rates", "drop sizes", "modes"} & refusals.keys()


def test_each_remedy_has_a_plan_in_the_reference():
    for seed in [seed for seed in range(80) if solved(seed)[1] == INF][:4]:
        advice = advise(solved(seed)[0], time_limit=60)
        remedies = [remedy for remedy in (*advice.remedies, advice.unmet) if remedy]
        assert remedies, seed
        for remedy in remedies:
            assert StudyCase(tables_of(remedy.network)).optimum() < INF, (seed, remedy.text)
