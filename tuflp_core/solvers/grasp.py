"""GRASP: randomised greedy starts, each taken to a local optimum."""

import numpy as np

from tuflp_core.model.arrays import Bools, Floats
from tuflp_core.solvers.evaluate import Evaluator
from tuflp_core.solvers.kernels.screening import cost_alone, greedy_open_set
from tuflp_core.solvers.local_search import descent
from tuflp_core.solvers.monitor import Monitor
from tuflp_core.solvers.plan import Plan

DEFAULT_ALPHA = 0.3


def construct(evaluator: Evaluator, prices: Floats, alpha: float, rng: np.random.Generator) -> Plan:
    instance = evaluator.instance
    problem = (*instance.priced(prices), instance.demand, instance.fixed_cost)
    chances = rng.random(len(instance.dcs))
    is_open = greedy_open_set(
        *problem, instance.is_forced, *cost_alone(*problem), alpha, chances, evaluator.halt
    )
    return evaluator.repaired(is_open | instance.is_forced, prices)


def run_grasp(evaluator: Evaluator, monitor: Monitor, start: Bools | None) -> None:
    options = monitor.options
    alpha = DEFAULT_ALPHA if options.alpha is None else options.alpha
    rng = np.random.default_rng(options.seed)
    while monitor.may_iterate():
        if monitor.best is None and start is not None:
            constructed = evaluator.repaired(start)
        else:
            prices = (
                monitor.best.prices if monitor.best else np.zeros(len(evaluator.instance.plants))
            )
            constructed = construct(evaluator, prices, alpha, rng)
        plan = constructed
        try:
            for plan in descent(evaluator, constructed):  # noqa: B007
                monitor.checkpoint()
        finally:
            monitor.record_iteration(constructed.cost, plan)
