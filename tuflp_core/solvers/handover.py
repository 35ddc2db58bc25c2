"""When the search and the proof call on HiGHS.

`max_dcs` and single sourcing can make it hard to find any plan, or to see that there is none, and
the proof's own bound lets clients be split.
"""

from tuflp_core.solvers.crew import Task
from tuflp_core.solvers.evaluate import Evaluator
from tuflp_core.solvers.formulation import MOST_VARIABLES, flow_variables
from tuflp_core.solvers.milp import milp_news
from tuflp_core.solvers.monitor import Monitor
from tuflp_core.solvers.plan import is_better
from tuflp_core.solvers.proof import Proof

ITERATIONS_FIRST = 8


class Handover:
    """Hands out one run of HiGHS. Without a `proof`, that only looks for a first plan."""

    def __init__(self, evaluator: Evaluator, monitor: Monitor, proof: Proof | None) -> None:
        self._evaluator, self._monitor, self._proof = evaluator, monitor, proof
        self._is_spent = False

    def next_task(self) -> Task | None:
        monitor, proof = self._monitor, self._proof
        done = monitor.iterations
        has_tried = done >= ITERATIONS_FIRST or not monitor.may_iterate(done)
        is_due = has_tried and (monitor.best is None or (proof is not None and proof.is_exhausted))
        if self._is_spent or not is_due:
            return None
        self._is_spent = True
        if flow_variables(self._evaluator.instance) > MOST_VARIABLES:
            return None
        return MilpRun(self._evaluator, monitor, wants_proof=proof is not None)


class MilpRun(Task):
    is_long = True

    def __init__(self, evaluator: Evaluator, monitor: Monitor, wants_proof: bool) -> None:
        self._evaluator, self._monitor, self._wants_proof = evaluator, monitor, wants_proof
        self.plan = monitor.best

    def run(self) -> None:
        for plan, bound in milp_news(self._evaluator, self._monitor, self.plan):
            self.plan = plan if is_better(plan, self.plan) else self.plan
            self.bound = max(self.bound, bound)
            if self.plan and not self._wants_proof:
                return

    def finish(self) -> None:
        self._monitor.record(self.plan, self.bound)
