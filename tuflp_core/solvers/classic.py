"""The published GRASP: Montoya-Torres, Aponte and Rosas, Ingeniería y Desarrollo 28 (2010)."""

from dataclasses import dataclass

import numpy as np

from tuflp_core.solvers.crew import Task
from tuflp_core.solvers.evaluate import Evaluator
from tuflp_core.solvers.kernels.classic import classic_construction
from tuflp_core.solvers.monitor import Monitor


class Classic:
    """Hands out iterations, which know nothing of each other."""

    def __init__(self, evaluator: Evaluator, monitor: Monitor) -> None:
        self.evaluator, self.monitor = evaluator, monitor
        self.order = np.lexsort((evaluator.instance.clients, evaluator.instance.demand))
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
    constructed: float | None = None

    def run(self) -> None:
        evaluator, options = self.search.evaluator, self.search.monitor.options
        instance, rng = evaluator.instance, np.random.default_rng([options.seed, self.number])
        # α = 0 takes the first of tied candidates, so that no seed can matter.
        k_best = min(options.k_best or int(options.alpha == 0), instance.inbound.size)
        is_open, cost = classic_construction(
            instance.inbound,
            instance.outbound,
            instance.demand,
            instance.capacity,
            instance.fixed_cost,
            instance.is_forced,
            self.search.order,
            options.alpha or 0.0,
            k_best,
            options.score == "unit",
            options.draw == "weighted",
            rng.random(len(instance.clients) + len(instance.plants)),
            instance.dust,
            evaluator.halt,
        )
        self.plan, self.constructed = evaluator.plan(is_open), cost

    def finish(self) -> None:
        if self.constructed is not None:
            self.search.monitor.record_iteration(self.constructed, self.plan)
