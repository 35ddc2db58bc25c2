"""When the search and the proof call on HiGHS.

`max_dcs` and single sourcing can make it hard to find any plan, or to see that there is none, and
the proof's own bound lets clients be split.
"""

import math
from collections.abc import Callable

from tuflp_core.model.arrays import Bools
from tuflp_core.solvers.flows.evaluate import Evaluator
from tuflp_core.solvers.milp.cover import Cover, find_cover
from tuflp_core.solvers.milp.formulation import MOST_VARIABLES, flow_variables
from tuflp_core.solvers.milp.method import milp_news
from tuflp_core.solvers.problem.plan import is_better
from tuflp_core.solvers.proof.branch_and_bound import Proof
from tuflp_core.solvers.runtime.monitor import Monitor
from tuflp_core.solvers.runtime.workers import Task
from tuflp_core.solvers.search.construction import repaired

ITERATIONS_FIRST = 8


class MilpFallback:
    """Hands out a set cover while there is no plan, and then one run of the whole model.

    Without a `proof`, that only looks for a first plan. `on_hint` gets the cover's open set.
    """

    def __init__(
        self,
        evaluator: Evaluator,
        monitor: Monitor,
        proof: Proof | None,
        on_hint: Callable[[Bools], None],
    ) -> None:
        self.evaluator, self.monitor, self.on_hint, self._proof = evaluator, monitor, on_hint, proof
        instance = evaluator.instance
        self._may_cover = instance.max_dcs < instance.real_dcs and not instance.has_every_lane
        self.is_covering = self._is_spent = False

    def next_task(self) -> Task | None:
        monitor, proof = self.monitor, self._proof
        done = monitor.round_iterations
        if self._may_cover and done and monitor.guide is None:
            self._may_cover, self.is_covering = False, True
            return CoverRun(self)
        has_tried = done >= ITERATIONS_FIRST or not monitor.may_iterate(done)
        is_due = has_tried and (monitor.best is None or (proof is not None and proof.is_exhausted))
        if self._is_spent or self.is_covering or not is_due:
            return None
        self._is_spent = True
        if flow_variables(self.evaluator.instance) > MOST_VARIABLES:
            return None
        return MilpRun(self.evaluator, monitor, wants_proof=proof is not None)


class CoverRun(Task):
    is_long = True

    def __init__(self, fallback: MilpFallback) -> None:
        self._handover = fallback
        self._cover: Cover | None = None

    def run(self) -> None:
        evaluator = self._handover.evaluator
        self._cover = find_cover(evaluator.instance, evaluator.halt)
        if self._cover.is_open is not None:
            self.plan = repaired(evaluator, self._cover.is_open)

    def finish(self) -> None:
        fallback, monitor = self._handover, self._handover.monitor
        fallback.is_covering = False
        if self.plan is not None:
            fallback.on_hint(self.plan.is_open)
            monitor.record(self.plan)
        elif self._cover is not None and self._cover.is_open is None:
            monitor.too_scattered = self._cover.orders
            monitor.record(bound=math.inf)


class MilpRun(Task):
    is_long = True

    def __init__(self, evaluator: Evaluator, monitor: Monitor, wants_proof: bool) -> None:
        self._evaluator, self._monitor, self._wants_proof = evaluator, monitor, wants_proof
        self.plan = monitor.best
        self._has_ended = False

    def run(self) -> None:
        for plan, bound in milp_news(self._evaluator, self._monitor, self.plan):
            self.plan = plan if is_better(plan, self.plan) else self.plan
            self.bound = max(self.bound, bound)
            if self.plan and not self._wants_proof:
                return
        self._has_ended = True

    def finish(self) -> None:
        self._monitor.record(self.plan, self.bound)
        if self._has_ended and self._wants_proof and self._evaluator.instance.single_source:
            self._monitor.exhaust()
