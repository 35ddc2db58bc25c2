"""The exact method of reference: HiGHS on the mixed-integer model."""

import contextlib
import math
from collections.abc import Generator

import numpy as np

from tuflp_core.solvers.construction import construct, repaired
from tuflp_core.solvers.evaluate import Evaluator
from tuflp_core.solvers.highs import TRUSTED_SHARE, run_highs
from tuflp_core.solvers.monitor import Monitor
from tuflp_core.solvers.plan import Plan, is_better
from tuflp_core.solvers.single_source import allowed_pairs


def reference_cost(evaluator: Evaluator) -> float:
    """The size of a plan's cost, to scale the model by. HiGHS never sees that plan."""
    instance = evaluator.instance
    plan = construct(evaluator, np.zeros(len(instance.limits)), 0.0, np.random.default_rng(0))
    plan = plan or evaluator.plan(np.ones(len(instance.fixed_cost), bool))
    return (plan and plan.cost) or 1.0


def milp_news(
    evaluator: Evaluator, monitor: Monitor, best: Plan | None = None
) -> Generator[tuple[Plan | None, float], None, None]:
    """Plans and valid bounds as HiGHS finds them, from `best`. An infinite bound: there is no plan.

    HiGHS chooses the sites and outlets. The flows are redone, free of its tolerances.
    """
    instance = evaluator.instance
    reference = (best and best.cost) or reference_cost(evaluator)
    while True:
        with contextlib.closing(run_highs(instance, monitor, True, reference, best)) as news:
            for kind, value in news:
                if kind != "solution":
                    is_refuted = value == math.inf and best is not None
                    is_trusted = value >= TRUSTED_SHARE * reference and not is_refuted
                    yield None, value if is_trusted else 0.0
                    continue
                is_open, outlets = value
                if instance.single_source:
                    plan = evaluator.plan(is_open, allowed=allowed_pairs(instance, outlets))
                else:
                    plan = repaired(evaluator, is_open)
                best = plan if is_better(plan, best) else best
                yield plan, 0.0
        if best is None or not best.cost:
            return
        if 2 * TRUSTED_SHARE <= best.cost / reference <= 1 / TRUSTED_SHARE:
            return
        reference = best.cost
