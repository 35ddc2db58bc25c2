"""The published GRASP: Montoya-Torres, Aponte and Rosas, Ingeniería y Desarrollo 28 (2010)."""

from dataclasses import dataclass

import numpy as np

from tuflp_core.solvers.flows.evaluate import Evaluator
from tuflp_core.solvers.kernels.classic import ClassicProblem, DrawRule, classic_construction
from tuflp_core.solvers.options import Options
from tuflp_core.solvers.problem.instance import Instance
from tuflp_core.solvers.runtime.events import draw_arrays
from tuflp_core.solvers.runtime.monitor import Monitor
from tuflp_core.solvers.runtime.workers import Task


def _classic_problem(instance: Instance) -> ClassicProblem:
    return ClassicProblem(
        inbound=instance.inbound[0],
        outbound=instance.outbound,
        demand=instance.demand,
        capacity=instance.capacity.plant,
        fixed_cost=instance.fixed_cost[instance.dc_part],
        is_forced=instance.is_forced[instance.dc_part],
        # From the smallest demand to the largest, and in a tie as in the table.
        sequence=np.lexsort((instance.clients, instance.demand)),
        dust=instance.dust,
    )


def _draw_rule(options: Options, candidates: int) -> DrawRule:
    k_best = options.k_best or 0
    if k_best == 0 and options.alpha == 0:
        k_best = 1  # the first of tied candidates, so that no seed can matter
    return DrawRule(
        alpha=float(options.alpha or 0),
        k_best=int(min(k_best, candidates)),
        per_unit=options.score == "unit",
        is_weighted=options.draw == "weighted",
    )


class Classic:
    """Hands out iterations, which know nothing of each other."""

    def __init__(self, evaluator: Evaluator, monitor: Monitor) -> None:
        self.evaluator = evaluator
        self.monitor = monitor
        self.problem = _classic_problem(evaluator.instance)
        self.rule = _draw_rule(monitor.options, candidates=evaluator.instance.inbound.size)
        self._begun = 0

    def next_task(self) -> Task | None:
        if not self.monitor.may_iterate(self._begun):
            return None
        self._begun += 1
        return Iteration(self, self._begun)


@dataclass
class Iteration(Task):
    """Serve the clients one by one from a candidate list, then re-route over the DCs opened."""

    search: Classic
    number: int
    constructed: float | None = None  # None if it is halted before its end

    def run(self) -> None:
        search, evaluator = self.search, self.search.evaluator
        instance = evaluator.instance
        rng = np.random.default_rng([search.monitor.options.seed, self.number])
        uniforms = rng.random(len(instance.clients) + len(instance.plants))
        self.draws = draw_arrays(instance, search.monitor.recorder)
        is_open, cost = classic_construction(
            search.problem, search.rule, uniforms, evaluator.halt, *self.draws
        )
        self.plan = evaluator.plan(np.append(is_open, instance.is_forced[instance.plant_part]))
        self.constructed = cost + instance.base_cost  # its fixed costs are net of closing

    def finish(self) -> None:
        monitor, instance = self.search.monitor, self.search.evaluator.instance
        if self.constructed is None:
            return
        if recorder := monitor.recorder:
            recorder.add_draws(instance, self.number, *self.draws)
            if self.plan:
                recorder.add_plans(instance, self.number, [("transport", self.plan)])
        monitor.record_iteration(self.constructed, self.plan)
