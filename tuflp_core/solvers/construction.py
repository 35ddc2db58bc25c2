"""Randomised greedy starts."""

import numpy as np

from tuflp_core.model.arrays import Floats
from tuflp_core.solvers.evaluate import Evaluator
from tuflp_core.solvers.kernels.screening import cost_alone, greedy_open_set
from tuflp_core.solvers.plan import Plan


def construct(evaluator: Evaluator, prices: Floats, alpha: float, rng: np.random.Generator) -> Plan:
    """Open DCs as if capacity could be bought at `prices`, then find the true flows."""
    instance = evaluator.instance
    problem = (*instance.priced(prices), instance.demand, instance.fixed_cost)
    chances = rng.random(len(instance.dcs))
    is_open = greedy_open_set(
        *problem, instance.is_forced, *cost_alone(*problem), alpha, chances, evaluator.halt
    )
    return evaluator.repaired(is_open | instance.is_forced, prices)
