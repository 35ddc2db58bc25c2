"""The exact method of reference: HiGHS on the mixed-integer model."""

import contextlib

import numpy as np

from tuflp_core.solvers.construction import construct
from tuflp_core.solvers.evaluate import Evaluator
from tuflp_core.solvers.highs import TRUSTED_SHARE, run_highs
from tuflp_core.solvers.monitor import Monitor


def reference_cost(evaluator: Evaluator) -> float:
    """The size of a plan's cost, to scale the model by. HiGHS never sees that plan."""
    prices = np.zeros(len(evaluator.instance.plants))
    return construct(evaluator, prices, 0.0, np.random.default_rng(0)).cost


def run_milp(evaluator: Evaluator, monitor: Monitor) -> None:
    """HiGHS chooses the DCs and gives the bound. The flows are redone, free of tolerances."""
    reference = reference_cost(evaluator) or 1.0
    while True:
        with contextlib.closing(run_highs(evaluator.instance, monitor, True, reference)) as news:
            for kind, value in news:
                if kind == "solution":
                    monitor.record(evaluator.repaired(value > 0.5))
                elif value >= TRUSTED_SHARE * reference:
                    monitor.record(bound=value)
        if not monitor.best_cost < 2 * TRUSTED_SHARE * reference:
            return
        reference = monitor.best_cost
