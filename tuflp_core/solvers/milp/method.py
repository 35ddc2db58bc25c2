"""The exact method of reference: HiGHS on the mixed-integer model."""

import contextlib
import math
from collections.abc import Generator

from tuflp_core.model.arrays import Bools, Ints
from tuflp_core.solvers.engine_rules import milp_only_rules
from tuflp_core.solvers.flows.evaluate import Evaluator
from tuflp_core.solvers.milp.highs import GAP, TRUSTED_SHARE, run_highs
from tuflp_core.solvers.milp.model_flows import plan_from_model
from tuflp_core.solvers.problem.instance import Instance
from tuflp_core.solvers.problem.plan import Plan, is_better
from tuflp_core.solvers.proof.relaxation import cheapest_lanes_bound
from tuflp_core.solvers.runtime.monitor import Monitor
from tuflp_core.solvers.search.construction import greedy_plan, repaired
from tuflp_core.solvers.search.single_source import allowed_pairs

MOST_RUNS = 6
GAP_SLACK = 1.5  # a run whose gap was at most this many times too wide is not repeated
ACCURACY = 2e-10
"""Of the objective. It is nothing beside a proof's tolerance, unless a penalty swells the cost."""


def reference_cost(evaluator: Evaluator) -> float:
    """The size of a plan's cost, to scale the model by. HiGHS never sees that plan."""
    return _size(_guess(evaluator), evaluator.instance)


def milp_news(
    evaluator: Evaluator, monitor: Monitor, best: Plan | None = None
) -> Generator[tuple[Plan | None, float], None, None]:
    """Plans and valid bounds as HiGHS finds them, from `best`. An infinite bound: there is no plan.

    HiGHS chooses the sites and outlets. The flows are redone, free of its tolerances. It runs again
    if the best plan shows that the model's scale or the gap to stop at was a poor guess.
    """
    instance = evaluator.instance
    is_milp_only = bool(milp_only_rules(instance.network))
    guess = best or _guess(evaluator)
    for _ in range(MOST_RUNS):
        reference, gap = _size(guess, instance), _gap(guess)
        with contextlib.closing(run_highs(instance, monitor, True, reference, best, gap)) as news:
            for kind, value in news:
                if kind != "solution":
                    # A guess may break a rule that only the MILP knows, and then refutes nothing.
                    known = best if is_milp_only else best or guess
                    yield None, _trusted(value, reference, known)
                    continue
                is_open, outlets = value
                if is_milp_only:
                    plan = plan_from_model(instance, is_open, outlets, reference, evaluator.halt)
                else:
                    plan = _with_flows(evaluator, is_open, outlets)
                if is_better(plan, best):
                    best = plan
                yield plan, 0.0
        if best is None or not best.cost:
            return
        # The factor 2 keeps a bound that is somewhat below the cost within the trusted range.
        is_well_scaled = 2 * TRUSTED_SHARE <= best.cost / reference <= 1 / TRUSTED_SHARE
        if is_well_scaled and gap <= GAP_SLACK * _gap(best):
            return
        guess = best


def _guess(evaluator: Evaluator) -> Plan | None:
    """A quick plan by the fast engine, which needs some demand to work on."""
    return greedy_plan(evaluator) if len(evaluator.instance.orders) else None


def _with_flows(evaluator: Evaluator, is_open: Bools, outlets: Ints) -> Plan | None:
    if evaluator.instance.single_source:
        return evaluator.plan(is_open, allowed=allowed_pairs(evaluator.instance, outlets))
    return repaired(evaluator, is_open)


def _size(plan: Plan | None, instance: Instance) -> float:
    """Its cost, or without a plan a lower bound. 1 where there is none to divide by.

    On a scale that is millions of times off, HiGHS is slow even to see that there is no plan.
    """
    if plan is not None:
        return plan.cost or 1.0
    if not len(instance.orders) or not len(instance.plants):
        return 1.0
    least = cheapest_lanes_bound(instance)
    return least if 0 < least < math.inf else 1.0


def _gap(plan: Plan | None) -> float:
    """HiGHS takes its gap as a share of the cost, and a proof needs one of spend."""
    if plan is None or not plan.cost:
        return GAP
    return max(ACCURACY, GAP * plan.yardstick / plan.cost)


def _trusted(bound: float, reference: float, known: Plan | None) -> float:
    """As much of HiGHS's bound as its tolerances and a `known` plan leave standing."""
    if bound < TRUSTED_SHARE * reference:
        return 0.0
    if known is None:
        return bound
    # A plan that splits clients breaks a rule, so it refutes nothing.
    if not known.splits and bound > known.cost + GAP * known.yardstick + ACCURACY * known.cost:
        return 0.0
    penalty = known.cost - known.spend
    return bound - ACCURACY * penalty
