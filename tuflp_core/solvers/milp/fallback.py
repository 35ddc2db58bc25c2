"""When the search and the proof call on HiGHS.

Limits on the DCs, a service share and single sourcing can make it hard to find any plan, or to see
that there is none. And the proof's own bound lets clients be split.
"""

import math
from collections.abc import Callable

from tuflp_core.model.arrays import Bools
from tuflp_core.solvers.flows.evaluate import Evaluator
from tuflp_core.solvers.milp.cover import Cover, find_cover
from tuflp_core.solvers.milp.formulation import MOST_VARIABLES, flow_variables
from tuflp_core.solvers.milp.method import milp_news
from tuflp_core.solvers.milp.service_cover import MOST_COSTS, find_service_cover
from tuflp_core.solvers.problem.plan import is_better
from tuflp_core.solvers.proof.branch_and_bound import Proof
from tuflp_core.solvers.runtime.monitor import Monitor
from tuflp_core.solvers.runtime.workers import Task
from tuflp_core.solvers.search.construction import repaired

ITERATIONS_FIRST = 8  # the search has this many tries before the whole model is run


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
        self.evaluator = evaluator
        self.monitor = monitor
        self.on_hint = on_hint
        self.is_covering = False
        self._proof = proof
        self._has_run_model = False
        instance = evaluator.instance
        # With every lane any one DC is a cover, and without max_dcs all of them are.
        self._may_cover = instance.max_dcs < instance.real_dcs and not instance.has_every_lane
        self.find_cover = find_cover
        if instance.has_side_rules and instance.outbound.size <= MOST_COSTS:
            self._may_cover, self.find_cover = True, find_service_cover

    def next_task(self) -> Task | None:
        monitor = self.monitor
        if self._may_cover and monitor.round_iterations > 0 and monitor.guide is None:
            self._may_cover = False
            self.is_covering = True
            return CoverRun(self)
        if not self._is_model_due() or self._has_run_model or self.is_covering:
            return None
        self._has_run_model = True
        if flow_variables(self.evaluator.instance) > MOST_VARIABLES:
            return None
        return MilpRun(self.evaluator, monitor, wants_proof=self._proof is not None)

    def _is_model_due(self) -> bool:
        """Whether the search has had its tries, and there is no plan or the proof fell short."""
        monitor, done = self.monitor, self.monitor.round_iterations
        if done < ITERATIONS_FIRST and monitor.may_iterate(done):
            return False
        return monitor.best is None or (self._proof is not None and self._proof.is_exhausted)


class CoverRun(Task):
    """Looks for DCs that reach every order. If there are none, there is no plan."""

    is_long = True

    def __init__(self, fallback: MilpFallback) -> None:
        self._fallback = fallback
        self._cover: Cover | None = None

    def run(self) -> None:
        evaluator = self._fallback.evaluator
        self._cover = self._fallback.find_cover(evaluator.instance, evaluator.halt)
        if self._cover.is_open is not None:
            self.plan = repaired(evaluator, self._cover.is_open)

    def finish(self) -> None:
        fallback, monitor = self._fallback, self._fallback.monitor
        fallback.is_covering = False
        if self.plan is not None:
            fallback.on_hint(self.plan.is_open)
            monitor.record(self.plan)
        elif self._cover is not None and self._cover.is_open is None:
            monitor.too_scattered = self._cover.orders
            monitor.record(bound=math.inf)


class MilpRun(Task):
    """Runs the whole model to its end if it `wants_proof`, and else to a first plan."""

    is_long = True

    def __init__(self, evaluator: Evaluator, monitor: Monitor, wants_proof: bool) -> None:
        self._evaluator = evaluator
        self._monitor = monitor
        self._wants_proof = wants_proof
        self.plan = monitor.best
        self._has_ended = False

    def run(self) -> None:
        for plan, bound in milp_news(self._evaluator, self._monitor, self.plan):
            if is_better(plan, self.plan):
                self.plan = plan
            self.bound = max(self.bound, bound)
            if self.plan and not self._wants_proof:
                return
        self._has_ended = True

    def finish(self) -> None:
        self._monitor.record(self.plan, self.bound)
        # Under single sourcing only the whole model has an exact bound, so no more can be done.
        if self._has_ended and self._wants_proof and self._evaluator.instance.single_source:
            self._monitor.exhaust()
