"""The independent check: a plan re-costed and re-tested from the network alone."""

from collections.abc import Iterable

from tuflp_core.model.errors import SolverError
from tuflp_core.model.rules import rules_in_force
from tuflp_core.model.rules.base import ROUNDING as ROUNDING, CapacityRule, Rule
from tuflp_core.model.schema import in_order
from tuflp_core.model.solution import Solution

MOST_FAULTS_SHOWN = 5
# A fault against one of these often explains the others, so they are told first.
TOLD_FIRST = ("lanes", "status", "dc_count", "demand", "plant_capacity", "dc_capacity", "supply")


def checked(solution: Solution) -> Solution:
    """The plan itself if it is right. A wrong one is never shown."""
    if faults := violations(solution):
        shown = " ".join(faults[:MOST_FAULTS_SHOWN])
        raise SolverError(f"The plan failed its check, so it is withheld. {shown}")
    return solution


def violations(solution: Solution) -> list[str]:
    """Every way in which the plan breaks a rule or misstates a cost. Empty for a right plan."""
    return _violations(solution, rules_in_force(solution.network))


def capacity_breaches(solution: Solution) -> list[str]:
    """Those of the `violations` that are about a capacity."""
    rules = rules_in_force(solution.network)
    return _violations(solution, [rule for rule in rules if isinstance(rule, CapacityRule)])


def _violations(solution: Solution, rules: Iterable[Rule]) -> list[str]:
    by_name = {rule.name: rule for rule in rules}
    faults: list[str] = []
    for name in in_order(by_name, TOLD_FIRST):
        faults += by_name[name].violations(solution.network, solution)
    return faults
