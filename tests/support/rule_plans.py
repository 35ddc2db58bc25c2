"""Solved random mixes of the planning rules, for the tests of what is built on a plan."""

from functools import cache

from tests.support.rule_networks import RULES, random_rules
from tuflp_core.solvers import solve


@cache
def solved_mixes():
    """Results that have a plan. The last few have every rule that lets a flow skip a site."""
    loose = set(RULES) - {"min_dcs", "routes"}
    cases = [random_rules(seed) for seed in range(60)]
    cases += [random_rules(seed, rules=loose) for seed in range(20)]
    results = [solve(case.network, "grasp", iterations=2, threads=1) for case in cases]
    return [result for result in results if result.solution is not None]
